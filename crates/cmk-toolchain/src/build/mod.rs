//! Running the commands of a trial build, or recalling what they gave before.
//!
//! A build whose every flag is understood gets a [`plan`]. Its [`inputs`] are all the files that it
//! could read or look for in vain, and their fingerprint says whether an outcome in [`memory`] still
//! holds. What must be built goes to the [`workers`], and so does what a [`scout`] guesses will
//! come next. Any other build is simply run.

mod flags;
mod folder;
mod inputs;
mod job;
mod memory;
mod plan;
mod run;
mod scout;
mod shell;
mod tools;
mod trials;
mod workers;

pub use run::run_steps;
pub use scout::Guesser;
pub use trials::{Run, Trials};
