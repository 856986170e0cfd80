//! `project()`, languages, compiler facts and `try_compile`.
//!
//! Internal to cmk-eval: this API may change in any release.

mod assumed;
mod build;
mod compiler;
mod enable;
mod features;
mod language;
mod pkg_config;
mod platform;
mod probe;
mod project;
mod publish;
mod saved;
mod store;
mod system;
mod try_compile;

use cmk_interp::Interp;

pub use self::build::{Guesser, Run, Trials};
pub use self::pkg_config::RememberedPkgConfig;
pub use self::store::{SIZE_LIMIT as CACHE_SIZE_LIMIT, measure as measure_cache};

pub fn register(interp: &mut Interp) {
    interp.add_project_command("project", project::project);
    interp.add_project_command("enable_language", enable::enable_language);
    interp.add_project_command("try_compile", try_compile::try_compile);
    interp.add_project_command("try_run", try_compile::try_run);
}
