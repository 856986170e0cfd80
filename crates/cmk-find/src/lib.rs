//! `find_package` and the other find commands.
//!
//! Internal to cmk-eval: this API may change in any release.

use cmk_interp::Interp;

pub fn register(_interp: &mut Interp) {}
