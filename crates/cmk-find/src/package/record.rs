//! What each call came to: for scripts as global properties, and for the dump as a record.

use cmk_interp::find_event::{FindEvent, Wanted};
use cmk_interp::state::PackageRecord;
use cmk_interp::{Author, Interp, TargetId};
use cmk_values::{Value, cat, list};

use super::{Loaded, Request};
use crate::tell;

/// A call that has begun.
pub struct Open {
    index: usize,
    earlier_targets: usize,
}

pub fn begin(interp: &mut Interp, request: &Request) -> Open {
    if interp.is_observed() {
        let wanted = Wanted {
            name: request.name.clone(),
            version: request.version.as_ref().map(|it| it.complete.clone()),
            exact: request.exact,
            required: request.required.is_some(),
            components: request.component_list().items().collect(),
        };
        tell(interp, FindEvent::PackageBegun(&wanted));
    }
    let origin = interp.stack().origin();
    let asked_by = match interp.stack().author_of(origin) {
        Author::Package(name) => Some(name.clone()),
        _ => None,
    };
    let earlier_targets = interp.target_ids().count();
    let records = &mut interp.state.packages.calls;
    records.push(PackageRecord {
        name: request.name.clone(),
        found: false,
        mode: None,
        version: None,
        file: None,
        asked_by,
        origin,
        targets: Vec::new(),
    });
    Open { index: records.len() - 1, earlier_targets }
}

pub fn end(interp: &mut Interp, open: Open, Loaded { mode, file, .. }: Loaded, found: bool) {
    let begun = interp.state.packages.calls[open.index].clone();
    let names = [begun.name.clone(), begun.name.upper()];
    let mut variables = ["_VERSION", "_VERSION_STRING"]
        .iter()
        .flat_map(|end| names.iter().map(move |name| cat!(name, end)));
    let version = variables
        .find_map(|name| {
            interp.get_normal(&name).or(interp.cached(&name)).filter(|it| found && !it.is_empty())
        })
        .cloned();
    let author = Author::Package(begun.name.clone());
    let is_own = |&id: &TargetId| *interp.stack().author_of(interp.target(id).origin) == author;
    let targets = interp.target_ids().skip(open.earlier_targets).filter(is_own).collect();
    tell(
        interp,
        FindEvent::PackageEnded { found, mode, file: file.as_ref(), version: version.as_ref() },
    );
    interp.state.packages.calls[open.index] =
        PackageRecord { found, mode, version, file, targets, ..begun };
}

pub fn is_found(interp: &Interp, request: &Request) -> bool {
    interp.is_on(request.variable("_FOUND")) || interp.is_on(cat!(request.name.upper(), "_FOUND"))
}

/// Sets the global properties that FeatureSummary reads. Tells whether the package was found.
pub fn publish(interp: &mut Interp, request: &Request) -> bool {
    let name = &request.name;
    let found = is_found(interp, request);
    let properties = interp.global_properties_mut();
    for (property, belongs) in [("PACKAGES_FOUND", found), ("PACKAGES_NOT_FOUND", !found)] {
        let others =
            properties.get(property).into_iter().flat_map(Value::items).filter(|it| it != name);
        let all = list::join(others.chain(belongs.then(|| name.clone())));
        properties.set(property, all);
    }
    let version = request.version.as_ref().map(|version| match version.max {
        Some(_) => version.complete.clone(),
        None => cat!(if request.exact { "== " } else { ">= " }, version.min),
    });
    properties.set(cat!("_CMAKE_", name, "_TRANSITIVE_DEPENDENCY"), "False");
    properties.set(cat!("_CMAKE_", name, "_QUIET"), if request.quiet { "TRUE" } else { "FALSE" });
    properties.set(cat!("_CMAKE_", name, "_REQUIRED_VERSION"), version.unwrap_or_default());
    if request.required.is_some() {
        properties.set(cat!("_CMAKE_", name, "_TYPE"), "REQUIRED");
    }
    found
}
