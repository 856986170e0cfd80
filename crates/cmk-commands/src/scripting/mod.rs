//! Commands that compute values and touch files and processes.

use cmk_interp::Interp;

pub fn register(_interp: &mut Interp) {}
