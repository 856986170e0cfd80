//! Carrying out the commands of a trial build.

mod run;
mod shell;

pub use run::run_steps;
