//! What a project declares beside its directories and targets.

use cmk_values::{Map, Set, Value};

use super::exports::Exports;
use super::install::Rule;
use crate::{DirectoryId, Place, PolicyStatus, Properties, TargetId};

/// Written by the project commands, and read when flags, exports and installed files are computed.
#[derive(Default)]
pub struct Project {
    pub definitions: Map<(Owner, Value), Definition>,
    pub system_includes: SystemIncludes,
    pub exports: Exports,
    /// In order.
    pub install_rules: Vec<Rule>,
    /// The properties of installed files, by their path under the prefix.
    pub installed_files: Map<Value, Properties>,
    /// The source files that are marked as generated, for every directory to see.
    pub generated_sources: Set<Value>,
    pub files_to_generate: Vec<FileToGenerate>,
    /// Each `cmake_language(PRINT_PROPERTIES)` that waits for the end: its targets and options.
    pub deferred_prints: Vec<(Vec<TargetId>, Vec<Value>)>,
    pub has_custom_commands: bool,
    pub link_signatures: Map<TargetId, Signature>,
    /// What was written to each target's link lists, and where, if it has a name with `::`.
    pub link_places: Map<TargetId, Vec<(Value, Vec<Place>)>>,
}

/// What a property can hang on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Global,
    Directory,
    Target,
    Source,
    Test,
    Variable,
    Cache,
    Install,
}

/// What `define_property` said.
#[derive(Debug, Default)]
pub struct Definition {
    pub inherited: bool,
    pub brief: Value,
    pub full: Value,
    pub initialize_from: Option<Value>,
}

/// The folders that `SYSTEM` marked in `include_directories` and `target_include_directories`.
#[derive(Default)]
pub struct SystemIncludes {
    pub of_directory: Map<DirectoryId, Value>,
    pub of_target: Map<TargetId, Value>,
}

/// The two ways to write `target_link_libraries`. One target must keep to one.
#[derive(Clone, Copy, PartialEq)]
pub enum Signature {
    Plain,
    Keywords,
}

/// A `file(GENERATE)`, which waits for the end of the project.
pub struct FileToGenerate {
    pub output: Value,
    /// The file to take in place of `content`.
    pub input: Option<Value>,
    pub content: Value,
    pub condition: Option<Value>,
    pub target: Option<Value>,
    /// Whether the input's permissions are left behind.
    pub plain_permissions: bool,
    pub mode: Option<u32>,
    pub newline: Option<&'static str>,
    pub directory: DirectoryId,
    pub relative_paths: PolicyStatus,
    pub places: Vec<Place>,
}
