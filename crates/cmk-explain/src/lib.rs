//! `why`, `deps`, `explain` and the page to step through. All read a [`Recording`] of the event
//! stream, and none reaches into the evaluator.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod deps;
pub mod page;
pub mod pkg_config;
mod recording;
pub mod tree;
pub mod why;

pub use recording::{Location, Recording, listed};

use cmk_report::SCHEMA;
