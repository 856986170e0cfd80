//! `why`, `explain` and the page to step through. All three read a [`Recording`] of the event
//! stream, and none reaches into the evaluator.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod page;
mod recording;
pub mod tree;
pub mod why;

pub use recording::{Location, Recording, listed};

/// The version of the JSON reports.
const SCHEMA: u32 = 1;
