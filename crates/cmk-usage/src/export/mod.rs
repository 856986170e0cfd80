//! Export files: code that makes a project's targets again, as imported ones.

mod description;
pub(crate) mod file_set;
mod files;
mod interface;
mod rewrite;
mod text;

use cmk_interp::{Interp, Place, TargetId};
use cmk_values::{Map, Value, cat, path};

use self::description::Exporter;
use crate::Result;
use crate::install::{Rules, Subject};

/// Stands for the folder that the package is installed in, wherever that is by now.
const PREFIX: &str = "${_IMPORT_PREFIX}";

/// What `install(TARGETS ... EXPORT)` and `export()` have said.
#[derive(Default)]
pub struct Exports {
    pub sets: Map<Value, ExportSet>,
    pub of_build_tree: Vec<Export>,
    /// The package that each imported target came from, where one is known.
    pub packages: Map<TargetId, Value>,
}

#[derive(Default)]
pub struct ExportSet {
    pub members: Vec<Member>,
    /// From `export(SETUP)`.
    pub dependencies: Map<Value, Dependency>,
}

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

#[derive(Clone, Default)]
pub struct Dependency {
    /// `None`: only if an exported target needs it.
    pub enabled: Option<bool>,
    pub arguments: Vec<Value>,
}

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
    pub places: Vec<Place>,
}

impl Export {
    fn set<'a>(&self, interp: &'a Interp) -> Option<&'a ExportSet> {
        interp.state::<Exports>()?.sets.get(self.set.as_ref()?)
    }

    pub fn members(&self, interp: &Interp) -> Vec<Member> {
        let listed = || self.targets.iter().map(|&id| Member::new(id)).collect();
        self.set(interp).map_or_else(listed, |set| set.members.clone())
    }

    fn has(&self, interp: &Interp, id: TargetId) -> bool {
        self.targets.contains(&id)
            || self.set(interp).is_some_and(|set| set.members.iter().any(|it| it.target == id))
    }
}

/// The configuration that is generated and installed.
pub fn config(interp: &Interp) -> Value {
    match crate::property::is_multi_config(interp) {
        true => Value::literal("Release"),
        false => interp.value("CMAKE_BUILD_TYPE"),
    }
}

/// Every `install(EXPORT)`, with its destination.
pub fn installed(interp: &Interp) -> impl Iterator<Item = (&Export, &Value)> {
    let rules = interp.state::<Rules>().into_iter().flat_map(|all| &all.0);
    rules.filter_map(|rule| match &rule.subject {
        Subject::Export(export) => Some((export, &rule.destination)),
        _ => None,
    })
}

/// The file of an `export()`.
pub fn build_tree_file(interp: &Interp, export: &Export) -> Result<Value> {
    let others = interp.state::<Exports>().iter().flat_map(|all| &all.of_build_tree).collect();
    let description = Exporter::new(interp, export, others, false).describe();
    Ok(text::for_build_tree(&description.map_err(|error| error.at(&export.places))?))
}

/// The files of an `install(EXPORT)`, by name: the main one, and that of the configuration.
pub fn install_files(
    interp: &Interp,
    export: &Export,
    destination: &Value,
) -> Result<Vec<(Value, Value)>> {
    let others = installed(interp).map(|(other, _)| other).collect();
    let description = Exporter::new(interp, export, others, true).describe();
    let description = description.map_err(|error| error.at(&export.places))?;
    let prefix = match path::is_absolute(destination) {
        true => text::Prefix::Fixed(interp.value("CMAKE_INSTALL_PREFIX")),
        false => text::Prefix::Above(path::relative(&path::collapse(b"/", destination), b"/")),
    };
    let stem = export.file.strip_suffix(b".cmake").unwrap_or(&export.file);
    let (main, of_config) = text::for_installation(&description, &prefix, stem);
    let of_config =
        of_config.map(|text| (cat!(stem, "-", description.config.lower(), ".cmake"), text));
    Ok([(export.file.clone(), main)].into_iter().chain(of_config).collect())
}
