//! Imported targets, as a program without a build type gets them.

use bstr::ByteSlice;
use cmk_interp::{Author, Interp, TargetId};
use cmk_report::details::ImportedTarget;
use cmk_usage::Setting;
use cmk_usage::imported::Imported;
use cmk_values::{Map, Value, genex};

use crate::gather;

pub fn imported_targets(interp: &Interp) -> Vec<ImportedTarget> {
    let imported = interp.target_ids().filter(|&id| interp.target(id).is_imported());
    imported.map(|id| describe(interp, id)).collect()
}

fn describe(interp: &Interp, id: TargetId) -> ImportedTarget {
    let target = interp.target(id);
    let chosen = Imported::select(target, b"");
    let properties = target.properties().iter().filter(|(name, _)| name.contains_str("INTERFACE_"));
    let interface: Map<_, _> =
        properties.map(|(name, text)| (name.clone(), items(interp, id, text))).collect();
    let linked_targets =
        interface.values().flatten().filter(|item| interp.find_target(item).is_some());
    ImportedTarget {
        name: target.name.clone(),
        kind: target.kind,
        package: match interp.stack().author_of(target.origin) {
            Author::Package(name) => Some(name.clone()),
            _ => None,
        },
        place: gather::place(interp, target.origin),
        artifact: chosen.as_ref().and_then(|it| it.artifact().cloned()),
        suffix: chosen.map(|it| it.suffix).unwrap_or_default(),
        linked_targets: linked_targets.cloned().collect(),
        interface,
    }
}

fn items(interp: &Interp, id: TargetId, text: &Value) -> Vec<Value> {
    let text = Value::from(text.replace("$<LINK_ONLY:", "$<1:"));
    let evaluated =
        cmk_usage::evaluate(interp, &text, &Setting::for_target(interp, id, &Value::new()));
    evaluated.unwrap_or_else(|_| genex::strip(&text)).items().collect()
}
