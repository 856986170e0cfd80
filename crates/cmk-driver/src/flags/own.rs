//! The flags of a project's own targets.

use cmk_interp::{Interp, TargetId, TargetKind};
use cmk_report::{Flags, OwnFlags};
use cmk_usage::{Consumer, Result};
use cmk_values::{Map, Set, Value};

use super::{choice, consumer, for_consumer, of_usage};

/// Reports what CMake would refuse, each fault once.
pub fn of_own_targets(interp: &mut Interp) -> Map<TargetId, OwnFlags> {
    let mut reported: Set<Value> =
        interp.diagnostics().iter().map(|it| it.message.clone()).collect();
    let mut all = Map::default();
    for id in interp.target_ids() {
        if interp.target(id).is_imported() || interp.target(id).kind == TargetKind::Utility {
            continue;
        }
        let [to_use, to_build] = [to_use(interp, id), to_build(interp, id)].map(|result| {
            result.unwrap_or_else(|error| {
                if reported.insert(error.message.as_str().into()) {
                    interp.report(error.into());
                }
                None
            })
        });
        all.insert(id, OwnFlags { to_use, to_build });
    }
    all
}

fn to_use(interp: &Interp, id: TargetId) -> Result<Option<Flags>> {
    let target = interp.target(id);
    let language = if interp.get("CMAKE_CXX_COMPILER_ID").is_some() { "CXX" } else { "C" };
    let consumer =
        Consumer { link_items: vec![target.name.clone()], ..consumer::plain(interp, language) };
    choice::is_linkable(target).then(|| for_consumer(interp, &consumer)).transpose()
}

/// What a build that names no configuration would build.
fn built_config(interp: &Interp) -> Value {
    let chosen = interp.non_empty("CMAKE_BUILD_TYPE").cloned();
    if !cmk_usage::property::is_multi_config(interp) {
        return chosen.unwrap_or_default();
    }
    let usual = interp.non_empty("CMAKE_DEFAULT_BUILD_TYPE").cloned();
    let first = interp.items("CMAKE_CONFIGURATION_TYPES").into_iter().next();
    chosen.or(usual).or(first).unwrap_or_default()
}

/// As C++ if any of it is.
fn to_build(interp: &Interp, id: TargetId) -> Result<Option<Flags>> {
    let config = built_config(interp);
    let language = cmk_usage::features::link_language(interp, id, &config);
    let is_compiled = interp.target(id).kind != TargetKind::InterfaceLibrary;
    let usage =
        language.filter(|_| is_compiled).map(|it| cmk_usage::build(interp, id, &config, &it));
    Ok(usage.transpose()?.as_ref().map(of_usage))
}
