//! The `find_package` calls of a run: those that are under way, and those that have ended.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_host::Metadata;
use cmk_values::{Map, Value};

use crate::find_event::{PackageMode, Prefix};
use crate::{Origin, TargetId};

/// Shared by the find commands and the commands that a package's files call.
#[derive(Default)]
pub struct Packages {
    /// In the order of beginning. A package can come more than once.
    pub calls: Vec<PackageRecord>,
    /// The `<Pkg>_ROOT` folders of each running call, outermost first.
    pub roots: Vec<Vec<Prefix>>,
    /// Whether a running `find_package(GLOBAL)` makes every imported target global.
    pub imports_globally: bool,
    /// Whether a failed `find_package(UNWIND_INCLUDE)` is on its way out to the enclosing one.
    pub is_unwinding: bool,
    pub provider: DependencyProvider,
    /// The lines of each running call that `--debug-find` logs, innermost last.
    pub log: Rc<RefCell<Vec<Vec<String>>>>,
    pub known_files: Rc<RefCell<KnownFiles>>,
}

/// What searches have learnt of the disk since it last changed.
#[derive(Default)]
pub struct KnownFiles {
    /// The run's count of changes when this was learnt.
    pub changes: u64,
    pub entries: Map<Value, Option<Metadata>>,
    /// Not by path, as `/lib` is often `/usr/lib`.
    pub listings: Map<Metadata, Rc<[Value]>>,
}

/// One `find_package` call.
#[derive(Debug, Clone)]
pub struct PackageRecord {
    pub name: Value,
    pub found: bool,
    /// `None` if no file was loaded and no provider answered.
    pub mode: Option<PackageMode>,
    pub version: Option<Value>,
    /// The Find module, Config file or CPS file.
    pub file: Option<Value>,
    /// The package whose files made the call.
    pub asked_by: Option<Value>,
    pub origin: Origin,
    /// The targets that its own files made during this call; not those of its dependencies.
    pub targets: Vec<TargetId>,
}

/// What `cmake_language(SET_DEPENDENCY_PROVIDER)` has set.
#[derive(Default)]
pub struct DependencyProvider {
    /// `project()` sets this while the files of `CMAKE_PROJECT_TOP_LEVEL_INCLUDES` run.
    pub may_be_set: bool,
    /// The command that gets each `find_package` call first.
    pub for_find_package: Option<Value>,
}
