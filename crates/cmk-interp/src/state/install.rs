//! What a project says it would install.

use cmk_values::Value;

use super::exports::Export;
use crate::{DirectoryId, Place, TargetId};

/// One thing that an `install()` puts in one place.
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

/// What a rule installs.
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

/// What `install(DIRECTORY)` copies.
#[derive(Clone, Default)]
pub struct Folders {
    pub folders: Vec<Value>,
    /// `FILES_MATCHING`: a file is left out unless a filter matches it.
    pub only_matching: bool,
    pub keep_permissions: bool,
    pub filters: Vec<Filter>,
}

/// A `PATTERN` or `REGEX` of `install(DIRECTORY)`.
#[derive(Clone)]
pub struct Filter {
    /// A regular expression for the full path, or a glob for its end.
    pub pattern: Value,
    pub is_regex: bool,
    pub exclude: bool,
    pub permissions: Option<u32>,
}
