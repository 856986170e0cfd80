//! `project()`, languages, compiler facts and `try_compile`.
//!
//! Internal to cmk-eval: this API may change in any release.

use cmk_interp::Interp;

pub fn register(_interp: &mut Interp) {}
