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

/// The exit status, or why the work could not begin.
pub type Status = Result<i32, Box<dyn std::error::Error>>;
