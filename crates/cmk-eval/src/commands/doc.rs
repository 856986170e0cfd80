//! `cmk-eval doc`.

use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use cmk_conform::doc;
use cmk_driver::{CacheStep, Plan, Session, Silent, Subject};
use cmk_interp::Interp;
use cmk_interp::host::Native;
use cmk_values::quote::printable_lines;
use cmk_values::{Value, cat, path};

use super::Status;
use crate::options::{modules, value};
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
    /// Set a variable, such as CMAKE_MODULE_PATH
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    define: Vec<PathBuf>,
    /// The folder that holds CMake's Modules/, or `none` for the embedded modules
    #[arg(long, value_name = "DIR")]
    cmake_root: Option<PathBuf>,
}

fn locate(interp: &Interp, given: &Value) -> Result<Value, String> {
    let existing =
        |name: &Value| Some(interp.system_path(name)).filter(|file| interp.host().is_file(file));
    let stem = given.strip_suffix(b".cmake").unwrap_or(given);
    let names = [cat!(stem, ".cmake"), cat!("Find", stem, ".cmake")];
    let found = existing(given)
        .or_else(|| names.iter().find_map(|name| interp.find_module(name)))
        .or_else(|| names.iter().find_map(existing));
    if let Some(file) = found {
        return Ok(interp.system_path(&file));
    }
    let standard = path::join(&interp.settings().cmake_root, "Modules");
    let standard = interp.host().list(&standard).unwrap_or_default();
    let near = standard.iter().find(|it| names.iter().any(|name| name.eq_ignore_ascii_case(it)));
    let help = match near {
        Some(near) => format!("did you mean {near}?"),
        None => "give its file, or its folder with -DCMAKE_MODULE_PATH=DIR".into(),
    };
    Err(format!("there is no module {given}; {help}"))
}

/// The text of an `.. include::` in `module`. An absolute name counts from the top of the manual.
fn included(interp: &Interp, module: &Value, name: &str) -> Option<String> {
    let manual = path::join(&interp.settings().cmake_root, "Help");
    let folder = if name.starts_with('/') { &manual } else { path::parent(module) };
    let text = name.ends_with(".rst").then(|| interp.host().read(&path::join(folder, name)))?;
    Some(text.ok()?.to_string())
}

pub fn run(arguments: &Arguments) -> Status {
    // An empty script gives the module tree and the -D options a place to live.
    let plan = Plan {
        modules: modules(arguments.cmake_root.as_deref()),
        cache_steps: arguments.define.iter().map(value).map(CacheStep::Define).collect(),
        ..Plan::new(Subject::Script { file: "/dev/null".into(), arguments: Vec::new() })
    };
    let mut session = Session::new(plan, Rc::new(Native), Rc::new(Silent))?;
    session.run();
    let interp = &session.interp;
    let file = locate(interp, &value(&arguments.module))?;
    let code = interp.host().read(&file).map_err(|error| format!("cannot read {file}: {error}"))?;
    let mut text = doc::extract(&code);
    if text.trim().is_empty() {
        let reason = "no comment in it starts with #.rst: or #[[.rst:";
        return Err(format!("{file} has no documentation: {reason}").into());
    }
    if !arguments.raw {
        text = doc::to_plain_text(&doc::with_includes(&text, |name| included(interp, &file, name)));
    }
    write_output(printable_lines(text.as_bytes()).as_bytes());
    Ok(0)
}
