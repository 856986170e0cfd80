//! What a project says it would export.

use cmk_values::{Map, Value};

use crate::{Interp, Place, TargetId};

/// What `install(TARGETS ... EXPORT)` and `export()` have said.
#[derive(Default)]
pub struct Exports {
    pub sets: Map<Value, ExportSet>,
    pub of_build_tree: Vec<Export>,
    /// The package that each imported target came from, where one is known.
    pub packages: Map<TargetId, Value>,
}

/// Targets that are exported together.
#[derive(Default)]
pub struct ExportSet {
    pub members: Vec<Member>,
    /// From `export(SETUP)`.
    pub dependencies: Map<Value, Dependency>,
}

/// A target of an export set.
#[derive(Clone)]
pub struct Member {
    pub target: TargetId,
    /// Where its file, or its objects, are installed.
    pub destination: Option<Value>,
    pub includes: Vec<Value>,
    /// Where each file set is installed.
    pub file_sets: Map<Value, Value>,
}

impl Member {
    pub fn new(target: TargetId) -> Self {
        Self { target, destination: None, includes: Vec::new(), file_sets: Map::default() }
    }
}

/// A package that an export file finds first.
#[derive(Clone, Default)]
pub struct Dependency {
    /// `None`: only if an exported target needs it.
    pub enabled: Option<bool>,
    pub arguments: Vec<Value>,
}

/// One `export()` or `install(EXPORT)`.
#[derive(Clone, Default)]
pub struct Export {
    /// An export set's name; without it, `targets`.
    pub set: Option<Value>,
    pub targets: Vec<TargetId>,
    pub namespace: Value,
    /// A name if it is installed, else a path.
    pub file: Value,
    /// Whether it finds the packages that its targets need.
    pub finds_dependencies: bool,
    /// Makes it a CPS file.
    pub package_info: Option<PackageInfo>,
    pub places: Vec<Place>,
}

/// What a CPS file says of its package.
#[derive(Clone, Default)]
pub struct PackageInfo {
    pub name: Value,
    /// By their names in the file, such as `website`.
    pub attributes: Vec<(&'static str, Value)>,
    pub default_targets: Vec<Value>,
    pub default_configurations: Vec<Value>,
    /// `cps_path`: the file's folder, starting with `@prefix@` if it can.
    pub place: Value,
}

impl Export {
    pub fn set<'a>(&self, interp: &'a Interp) -> Option<&'a ExportSet> {
        interp.state.project.exports.sets.get(self.set.as_ref()?)
    }

    pub fn members(&self, interp: &Interp) -> Vec<Member> {
        let listed = || self.targets.iter().map(|&id| Member::new(id)).collect();
        self.set(interp).map_or_else(listed, |set| set.members.clone())
    }

    pub fn has(&self, interp: &Interp, id: TargetId) -> bool {
        self.targets.contains(&id)
            || self.set(interp).is_some_and(|set| set.members.iter().any(|it| it.target == id))
    }
}
