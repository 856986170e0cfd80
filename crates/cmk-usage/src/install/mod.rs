//! What a project says it would install, and the tree that this comes to.

mod folders;
mod tree;

use cmk_interp::{DirectoryId, Place, TargetId};
use cmk_values::{Value, cat, glob};
pub use tree::{Content, Entry, Tree};

use crate::export::Export;

/// Every `install()` rule of the run, in order.
#[derive(Default)]
pub struct Rules(pub Vec<Rule>);

#[derive(Clone)]
pub struct Rule {
    pub subject: Subject,
    /// Relative to the prefix, or absolute; may hold generator expressions.
    pub destination: Value,
    pub permissions: Option<u32>,
    /// Empty for all.
    pub configurations: Vec<Value>,
    pub optional: bool,
    /// Whether a plain installation leaves it out.
    pub excluded: bool,
    pub directory: DirectoryId,
    pub places: Vec<Place>,
}

#[derive(Clone)]
pub enum Subject {
    /// A program or library. The name link is `libz.so` beside `libz.so.1`.
    Artifact {
        target: TargetId,
        file: bool,
        name_link: bool,
    },
    Objects(TargetId),
    /// A file set, by the stem of its properties (`HEADER`) and its name.
    FileSet {
        target: TargetId,
        stem: &'static str,
        name: Value,
    },
    Files {
        files: Vec<Value>,
        rename: Option<Value>,
    },
    Folders(Folders),
    Export(Export),
    /// A form that only a real installation can carry out, such as `CODE`.
    NotStaged(&'static str),
}

#[derive(Clone, Default)]
pub struct Folders {
    pub folders: Vec<Value>,
    /// `FILES_MATCHING`: a file is left out unless a filter matches it.
    pub only_matching: bool,
    pub keep_permissions: bool,
    pub filters: Vec<Filter>,
}

#[derive(Clone)]
pub struct Filter {
    /// A regular expression for the full path, or a glob for its end.
    pub pattern: Value,
    pub is_regex: bool,
    pub exclude: bool,
    pub permissions: Option<u32>,
}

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
