//! The names that a search might answer to: for listing packages.

use std::collections::BTreeMap;

use cmk_interp::{Interp, Outcome};
use cmk_values::{Value, cat, path};

use super::layouts::{Layouts, holds_cps, tables};
use super::{Request, prefixes};
use crate::search::Disk;

fn config_name(file: &[u8]) -> Option<&[u8]> {
    let endings = [&b"Config.cmake"[..], b"-config.cmake", b".cps"];
    endings.into_iter().find_map(|end| file.strip_suffix(end)).filter(|name| !name.ends_with(b"-"))
}

/// Those of Find modules, of the package files in the usual places and of the user's registry;
/// sorted, and each once whatever its letter case. Whether one is found takes a search to tell.
pub fn candidate_names(interp: &mut Interp) -> Outcome<Vec<Value>> {
    let (request, disk) = (Request::parse(interp, &["_".into()])?, Disk::of(interp));
    let mut names = Vec::new();
    let standard = cat!(interp.settings().cmake_root, "/Modules");
    for folder in interp.items("CMAKE_MODULE_PATH").iter().chain([&standard]) {
        let files = interp.host().list(&interp.system_path(folder)).unwrap_or_default();
        let modules =
            files.iter().filter_map(|it| it.strip_prefix(b"Find")?.strip_suffix(b".cmake"));
        // FindPackageHandleStandardArgs and its like are helpers.
        names.extend(modules.filter(|name| !name.starts_with(b"Package")).map(Value::from));
    }
    let any_name = Layouts::new(interp, disk.clone(), &[Value::new()]);
    for prefix in prefixes::of(interp, &disk, &request) {
        for layout in tables(interp).into_iter().flatten() {
            let layout =
                if holds_cps(layout) { layout.replace("<name>", "*") } else { layout.to_string() };
            for folder in any_name.folders(&prefix.path, &layout) {
                names.extend(
                    disk.list(&folder).iter().filter_map(|it| config_name(it)).map(Value::from),
                );
            }
        }
    }
    if let Some(home) = interp.env("HOME") {
        names.extend(disk.list(&interp.system_path(&path::join(home, ".cmake/packages"))).to_vec());
    }
    let by_lower_case =
        names.into_iter().rev().filter(|it| !it.is_empty()).map(|it| (it.lower(), it));
    Ok(by_lower_case.collect::<BTreeMap<_, _>>().into_values().collect())
}
