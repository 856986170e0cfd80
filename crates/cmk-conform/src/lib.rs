//! The case runner and the checks.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod case;
