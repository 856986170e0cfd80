//! Finding a CMake installation's module tree, and the modules embedded in the binary.
//!
//! Internal to cmk-eval: this API may change in any release.

mod embedded;
mod tree;

pub use embedded::Embedded;
pub use tree::{ModuleTree, TreeError};
