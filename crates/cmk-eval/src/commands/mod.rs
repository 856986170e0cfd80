//! The sub-commands, one a module.

mod cache;
pub mod check;
pub mod deps;
pub mod doc;
pub mod evaluate;
pub mod explain;
pub mod find;
mod list;
pub mod shell;

pub mod test;
pub mod tool;
pub mod why;

use std::path::Path;

use cmk_host::FileKind;
use cmk_native::machine;

use crate::options::value;

/// The exit status, or why the work could not begin.
pub type Status = Result<i32, Box<dyn std::error::Error>>;

/// Writes a file that an option names.
fn save(file: &Path, text: &str) -> Result<(), String> {
    let machine = machine();
    machine
        .save(&machine.absolute(&value(file)), text.as_bytes())
        .map_err(|error| format!("cannot write {}: {error}", file.display()))
}

/// Ends the process as clap does, for options that do not go together.
fn wrong_usage(message: &str) -> ! {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, format!("{message}\n")).exit()
}

/// What is at a path of the command line.
pub fn kind_of(path: impl AsRef<Path>) -> Option<FileKind> {
    let machine = machine();
    machine.kind(&machine.absolute(&value(path)))
}

/// What a path of the command line asks to evaluate; by default, the project here.
fn subject_at(path: Option<&Path>) -> cmk_driver::Subject {
    cmk_driver::Subject::at(&*machine(), &path.map_or(".".into(), value))
}

/// Answers `--list-presets`, and tells whether it was given.
fn list_presets(
    options: &crate::options::Evaluation,
    project: Option<&Path>,
) -> Result<bool, cmk_driver::SetupError> {
    let list = options.preset_list(project)?;
    Ok(list.inspect(|list| crate::render::write_output(list.as_bytes())).is_some())
}
