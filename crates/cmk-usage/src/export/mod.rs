//! Export files: code that makes a project's targets again, as imported ones.

mod cps;
mod description;
pub(crate) mod file_set;
mod files;
mod interface;
mod rewrite;
mod text;

use cmk_interp::Interp;
pub use cmk_interp::state::exports::{Dependency, Export, ExportSet, Member};
use cmk_values::{Value, cat, path};

use self::description::Exporter;
use crate::Result;
use crate::install::Subject;

/// Stands for the folder that the package is installed in, wherever that is by now.
const PREFIX: &str = "${_IMPORT_PREFIX}";

/// The configuration that is generated and installed.
pub fn config(interp: &Interp) -> Value {
    match crate::property::is_multi_config(interp) {
        true => Value::literal("Release"),
        false => interp.value("CMAKE_BUILD_TYPE"),
    }
}

/// Every `install(EXPORT)`, with its destination.
pub fn installed(interp: &Interp) -> impl Iterator<Item = (&Export, &Value)> {
    let rules = interp.state.project.install_rules.iter();
    rules.filter_map(|rule| match &rule.subject {
        Subject::Export(export) => Some((export, &rule.destination)),
        _ => None,
    })
}

/// The file of an `export()`.
pub fn build_tree_file(interp: &Interp, export: &Export) -> Result<Value> {
    let others = interp.state.project.exports.of_build_tree.iter().collect();
    let description = Exporter::new(interp, export, others, false).describe();
    let text = description.and_then(|description| match &export.package_info {
        Some(info) => cps::for_build_tree(interp, info, &description),
        None => Ok(text::for_build_tree(&description)),
    });
    text.map_err(|error| error.at(&export.places))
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
    if let Some(info) = &export.package_info {
        let files = cps::for_installation(interp, info, &description, &export.file);
        return files.map_err(|error| error.at(&export.places));
    }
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
