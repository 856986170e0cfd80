//! `cmk-eval doc`.

use std::path::PathBuf;
use std::rc::Rc;

use clap::{ArgMatches, Args};
use cmk_conform::doc;
use cmk_driver::{Session, Silent, Subject};
use cmk_interp::Interp;
use cmk_interp::host::Native;
use cmk_values::quote::printable_lines;
use cmk_values::{Value, cat, path};

use super::Status;
use crate::options::{Evaluation, value};
use crate::render::write_output;

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval doc FindZLIB
  cmk-eval doc cmake/FindBell.cmake --raw")]
pub struct Arguments {
    /// A module's file or name (FindZLIB), or the name of its package (ZLIB)
    module: PathBuf,
    /// Print the reStructuredText as it is written
    #[arg(long)]
    raw: bool,
    #[command(flatten)]
    evaluation: Evaluation,
}

fn locate(interp: &Interp, given: &Value) -> Result<Value, String> {
    let (file, name) = (interp.system_path(given), given.strip_suffix(b".cmake").unwrap_or(given));
    if interp.host().is_file(&file) {
        return Ok(file);
    }
    let names = [cat!(name, ".cmake"), cat!("Find", name, ".cmake")];
    let here =
        || names.iter().map(|it| interp.system_path(it)).find(|it| interp.host().is_file(it));
    names.iter().find_map(|name| interp.find_module(name)).or_else(here).ok_or_else(|| {
        let standard = interp.host().list(&path::join(&interp.settings().cmake_root, "Modules")).unwrap_or_default();
        match standard.iter().find(|it| names.iter().any(|name| name.eq_ignore_ascii_case(it))) {
            Some(near) => format!("there is no module {given}; did you mean {near}?"),
            None => format!("there is no module {given}. Give its file, or its folder with -DCMAKE_MODULE_PATH=DIR"),
        }
    })
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    // An empty script gives the module tree and the -D options a place to live.
    let subject = Subject::Script { file: "/dev/null".into(), arguments: Vec::new() };
    let mut session = Session::new(
        arguments.evaluation.plan(subject, matches),
        Rc::new(Native),
        Rc::new(Silent),
    )?;
    session.run();
    let file = session.interp.system_path(&locate(&session.interp, &value(&arguments.module))?);
    let markup = doc::extract(
        &session
            .interp
            .host()
            .read(&file)
            .map_err(|error| format!("cannot read {file}: {error}"))?,
    );
    if markup.trim().is_empty() {
        return Err(format!(
            "{file} has no documentation: no comment in it starts with #.rst: or #[[.rst:"
        )
        .into());
    }
    // An absolute name counts from the top of CMake's manual.
    let manual = path::join(&session.interp.settings().cmake_root, "Help");
    let included = |name: &str| {
        let folder = if name.starts_with('/') { &manual } else { path::parent(&file) };
        let text =
            name.ends_with(".rst").then(|| session.interp.host().read(&path::join(folder, name)));
        Some(text?.ok()?.to_string())
    };
    let text = if arguments.raw {
        markup
    } else {
        doc::to_plain_text(&doc::with_includes(&markup, included))
    };
    write_output(printable_lines(text.as_bytes()).as_bytes());
    Ok(0)
}
