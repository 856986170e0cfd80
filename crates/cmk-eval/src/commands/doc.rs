//! `cmk-eval doc`.

use std::path::PathBuf;

use clap::Args;
use cmk_conform::doc;
use cmk_driver::{CacheStep, Evaluated, Listeners, Request, Subject, Variables, Wants};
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

fn locate(run: &Evaluated, given: &Value) -> Result<Value, String> {
    let existing =
        |name: &Value| Some(run.files.absolute(name)).filter(|file| run.files.is_file(file));
    let stem = given.strip_suffix(b".cmake").unwrap_or(given);
    let names = [cat!(stem, ".cmake"), cat!("Find", stem, ".cmake")];
    let standard = path::join(&run.details.setup.cmake_root, "Modules");
    let own = run.report.variable("CMAKE_MODULE_PATH").map(|it| it.value.to_value());
    let folders: Vec<_> = own.unwrap_or_default().items().chain([standard.clone()]).collect();
    let modules = names.iter().flat_map(|name| folders.iter().map(move |it| path::join(it, name)));
    let mut candidates = [given.clone()].into_iter().chain(modules).chain(names.clone());
    if let Some(file) = candidates.find_map(|it| existing(&it)) {
        return Ok(file);
    }

    let standard = run.files.list(&standard).unwrap_or_default();
    let near = standard.iter().find(|it| names.iter().any(|name| name.eq_ignore_ascii_case(it)));
    let help = match near {
        Some(near) => format!("did you mean {near}?"),
        None => "give its file, or its folder with -DCMAKE_MODULE_PATH=DIR".into(),
    };
    Err(format!("there is no module {given}; {help}"))
}

/// The text of an `.. include::` in `module`. An absolute name counts from the top of the manual.
fn included(run: &Evaluated, module: &Value, name: &str) -> Option<String> {
    let manual = path::join(&run.details.setup.cmake_root, "Help");
    let folder = if name.starts_with('/') { &manual } else { path::parent(module) };
    let text = name.ends_with(".rst").then(|| run.files.read(&path::join(folder, name)))?;
    Some(text.ok()?.to_string())
}

pub fn run(arguments: &Arguments) -> Status {
    let request = Request {
        modules: modules(arguments.cmake_root.as_deref()),
        cache_steps: arguments.define.iter().map(value).map(CacheStep::Define).collect(),
        wants: Wants::state(Variables::All),
        ..Request::new(Subject::Empty)
    };
    let run = &cmk_driver::evaluate(&request, cmk_native::machine(), Listeners::default())?;
    let file = locate(run, &value(&arguments.module))?;
    let code = run.files.read(&file).map_err(|error| format!("cannot read {file}: {error}"))?;
    let mut text = doc::extract(&code);
    if text.trim().is_empty() {
        let reason = "no comment in it starts with #.rst: or #[[.rst:";
        return Err(format!("{file} has no documentation: {reason}").into());
    }
    if !arguments.raw {
        text = doc::to_plain_text(&doc::with_includes(&text, |name| included(run, &file, name)));
    }
    write_output(printable_lines(text.as_bytes()).as_bytes());
    Ok(0)
}
