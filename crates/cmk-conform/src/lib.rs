//! The case runner, the checks, and modules' own documentation.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod case;
pub mod check;
pub mod doc;
pub mod junit;
