//! The tree that a project's install rules come to.

mod folders;
mod tree;

pub use cmk_interp::state::install::{Filter, Folders, Rule, Subject};
use cmk_values::{Value, cat, glob};
pub use tree::Tree;

/// Whether a `PATTERN` takes a file: it must match whole names at the end of the path.
pub fn ends_in_glob(file: &[u8], pattern: &[u8]) -> bool {
    let mut names = file.rsplit(|&byte| byte == b'/');
    let mut parts = pattern.rsplit(|&byte| byte == b'/');
    parts.all(|part| names.next().is_some_and(|name| glob::matches(part, name)))
}

/// Where under its destination an object library's files go.
pub(crate) fn objects_folder(name: &Value, config: &Value) -> Value {
    let dash = if config.is_empty() { "" } else { "-" };
    cat!("objects", dash, config, "/", name)
}
