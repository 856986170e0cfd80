//! What a run tells the front ends beside its report. None of it is promised to other programs.
#![allow(missing_docs)]

use cmk_values::{Map, Set, Value};

use crate::Flags;
use crate::run::find_event::PackageMode;
use crate::run::{Diagnostic, Place, Setup, TargetKind};

/// The parts that were not asked for are empty.
#[derive(Debug, Default)]
pub struct Details {
    pub setup: Setup,
    /// The exit status that CMake would have.
    pub status: i32,
    /// Those of the report, with the text of their places; and log messages.
    pub diagnostics: Vec<Diagnostic>,
    /// In the order of beginning. A package can come more than once.
    pub calls: Vec<Call>,
    /// Why the package that was asked for gives no answer.
    pub lack: Option<Lack>,
    pub graph: Graph,
    /// Each library target of the package that was asked for.
    pub libraries: Vec<(Value, Flags)>,
    /// Whether the release of CMake that the run follows reads plain flags from a CPS file.
    pub reads_cps_flags: bool,
    pub imported: Vec<ImportedTarget>,
    /// The names that a search might answer to.
    pub package_names: Vec<Value>,
    /// `None` too if the project has errors.
    pub installation: Option<Installation>,
}

/// One `find_package` call.
#[derive(Debug, Clone)]
pub struct Call {
    pub name: Value,
    pub found: bool,
    pub mode: Option<PackageMode>,
    pub version: Option<Value>,
    /// The Find module, Config file or CPS file.
    pub file: Option<Value>,
    /// The package whose files made the call.
    pub asked_by: Option<Value>,
    pub place: Place,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lack {
    NotFound,
    /// The run ended in an error.
    Failed,
    /// It is unclear which target is meant, or CMake would refuse the targets.
    Targets,
}

/// Every target that a program takes on with a package, and what each of them links.
#[derive(Debug, Default)]
pub struct Graph {
    pub targets: Vec<Value>,
    pub edges: Vec<Edge>,
}

/// A link from one target to another, or to a plain library or flag.
#[derive(Debug)]
pub struct Edge {
    pub from: Value,
    pub to: Value,
    /// Whether it brings compile requirements, and whether it reaches the link line.
    pub compile: bool,
    pub link: bool,
}

/// An imported target, as a program without a build type gets it.
#[derive(Debug)]
pub struct ImportedTarget {
    pub name: Value,
    pub kind: TargetKind,
    /// The package whose files made it.
    pub package: Option<Value>,
    pub place: Place,
    /// What the properties of the chosen configuration end in: `_RELEASE`, or nothing.
    pub suffix: Value,
    pub artifact: Option<Value>,
    /// The evaluated items of each interface property. Expressions that need more context are left out.
    pub interface: Map<Value, Vec<Value>>,
    /// Those of the items that name a target.
    pub linked_targets: Set<Value>,
}

/// What `cmake --install` would leave, for the run's build type.
#[derive(Debug, Default)]
pub struct Installation {
    /// By absolute path. A rule may put some outside the prefix.
    pub entries: Map<Value, Entry>,
    /// The rules that only a real installation can carry out, such as `CODE`.
    pub not_staged: Vec<(&'static str, Vec<Place>)>,
    /// The targets that are in an installed export file.
    pub exported: Set<Value>,
}

#[derive(Debug, Clone)]
pub enum Content {
    Folder,
    /// A copy of the file at this path.
    Copy(Value),
    Link(Value),
    /// An export file.
    Text(Value),
    /// Something that a build would make.
    Placeholder,
}

#[derive(Debug, Clone)]
pub struct Entry {
    pub content: Content,
    pub permissions: u32,
    /// The call stack of the `install()` that makes it.
    pub places: Vec<Place>,
}
