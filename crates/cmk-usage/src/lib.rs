//! Computed properties, generator expressions, transitive usage requirements and export files.
//!
//! Internal to cmk-eval: this API may change in any release.

#[macro_use]
mod error;

pub mod artifact;
mod compatible;
mod compile;
mod evaluator;
pub mod export;
pub mod features;
mod fortran;
pub mod genex;
mod graph;
pub mod imported;
pub mod install;
mod language_flags;
mod link;
pub mod marker;
pub mod property;
pub mod recipe;
mod rule;
mod soundness;
mod sources;
mod spelling;
mod standard;
pub mod template;
mod transitive;
mod usage;
mod validate;
pub mod words;

pub use error::{Error, Result};
pub use genex::{Setting, evaluate};
pub use graph::all_linked;
pub use property::target_property;
pub use usage::{Consumer, Edge, Include, LinkItem, Usage, build, consume, for_config, graph};
pub use validate::{link_faults, note_link_place};
