//! Commands that describe a project: targets, properties, tests and installation.

use cmk_interp::Interp;

pub fn register(_interp: &mut Interp) {}
