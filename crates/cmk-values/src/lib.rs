//! The pure rules of CMake's values: lists, truth, versions, paths and the regex dialect.
//! No state and no I/O.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod config;
pub mod elf;
pub mod environment;
pub mod genex;
pub mod glob;
pub mod items;
pub mod json;
pub mod lexical;
pub mod list;
pub mod math;
pub mod memory;
pub mod number;
pub mod path;
pub mod path_part;
pub mod quote;
pub mod random;
pub mod regex;
pub mod replacement;
pub mod scan;
pub mod shell;
mod storage;
pub mod text;
pub mod truth;
mod value;
pub mod version;

pub use value::{Value, os_text};

/// A map that keeps the order of insertion.
pub type Map<K, V> = indexmap::IndexMap<K, V, foldhash::fast::RandomState>;
/// A set that keeps the order of insertion.
pub type Set<K> = indexmap::IndexSet<K, foldhash::fast::RandomState>;
