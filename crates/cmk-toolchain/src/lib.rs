//! `project()`, languages, compiler facts and `try_compile`.
//!
//! Internal to cmk-eval: this API may change in any release.

mod compiler;
mod enable;
mod facts;
mod probe;
mod project;
mod store;
mod system;

use cmk_interp::Interp;

pub use enable::WithoutCompilerGoOn;
pub use store::FactStore;

pub fn register(interp: &mut Interp) {
    interp.add_project_command("project", project::project);
    interp.add_project_command("enable_language", enable::enable_language);
}
