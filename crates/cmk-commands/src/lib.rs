//! Scripting and project commands, a family a module.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod project;
pub mod scripting;

use cmk_interp::Interp;

pub fn register(interp: &mut Interp) {
    scripting::register(interp);
    project::register(interp);
}
