//! Computed properties, generator expressions, transitive usage requirements and export files.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod features;
pub mod imported;
pub mod property;

pub use property::target_property;
