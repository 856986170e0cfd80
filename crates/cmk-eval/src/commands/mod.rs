//! The sub-commands, one a module.

pub mod check;
pub mod doc;
pub mod evaluate;
pub mod explain;
pub mod find;
mod list;
pub mod shell;
mod stage;
mod targets;
pub mod test;
pub mod tool;
pub mod why;

use std::path::Path;

/// The exit status, or why the work could not begin.
pub type Status = Result<i32, Box<dyn std::error::Error>>;

/// Writes a file that an option names.
fn save(file: &Path, text: &str) -> Result<(), String> {
    cmk_conform::save(file, text.as_bytes())
        .map_err(|error| format!("cannot write {}: {error}", file.display()))
}

/// Ends the process as clap does, for options that do not go together.
fn wrong_usage(message: &str) -> ! {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, format!("{message}\n")).exit()
}
