//! Giving each preset the fields of those that it inherits, and checking what comes of it.

use cmk_values::{Set, Value};

use crate::files::{Files, Written};
use crate::json::{Json, Node};
use crate::{Fault, Kind};

const NOT_INHERITED: [&str; 5] = ["name", "hidden", "inherits", "displayName", "description"];
/// From this version on, a configure preset needs neither a generator nor a build folder.
const OPTIONAL_GENERATOR: u8 = 3;

pub fn resolve(files: &mut Files) -> Result<(), Fault> {
    let (mut begun, mut done) = (Set::default(), Set::default());
    let mut pending: Vec<_> = (0..files.presets.len()).rev().collect();
    // Each preset is met twice: before its parents, and after them.
    while let Some(&index) = pending.last() {
        let parents = parents(files, &files.presets[index])?;
        if begun.insert(index) {
            if parents.iter().any(|parent| begun.contains(parent) && !done.contains(parent)) {
                let Written { fields, name, .. } = &files.presets[index];
                return Err(fields.fault(format!("the preset \"{name}\" inherits from itself")));
            }
            pending.extend(parents.into_iter().filter(|parent| !done.contains(parent)));
            continue;
        }
        pending.pop();
        if done.insert(index) {
            for parent in parents {
                let inherited = files.presets[parent].fields.clone();
                take_fields(&mut files.presets[index].fields, inherited);
            }
        }
    }

    let mut visible = files.presets.values().filter(|preset| !preset.is_hidden());
    visible.try_for_each(|it| check(files, it).map_err(|fault| files.fault_in(it, fault)))
}

fn parents(files: &Files, preset: &Written) -> Result<Vec<usize>, Fault> {
    let names = preset.fields.items_of("inherits").iter();
    names.map(|name| reachable(files, preset, preset.kind, name)).collect()
}

/// The position of the preset that `from` names.
fn reachable(files: &Files, from: &Written, kind: Kind, name: &Node) -> Result<usize, Fault> {
    let text = name.text().cloned().unwrap_or_default();
    let Some((index, _, named)) = files.presets.get_full(&(kind, text.clone())) else {
        return Err(name.fault(format!("there is no {} preset \"{text}\"", kind.name())));
    };
    if !files.all[from.file].reach.contains(&named.file) {
        let file = &files.all[named.file].path;
        return Err(name.fault(format!("\"{text}\" is in {file}, which is not included here")));
    }
    Ok(index)
}

/// What the child has stays. Of objects, such as `cacheVariables`, it takes the members it lacks.
fn take_fields(child: &mut Node, parent: Node) {
    let (Json::Object(own), Json::Object(inherited)) = (&mut child.json, parent.json) else {
        return;
    };
    for (name, field) in inherited {
        if NOT_INHERITED.contains(&name.word()) || matches!(field.json, Json::Null) {
            continue;
        }
        match (own.get_mut(&name).map(|it| &mut it.json), &field.json) {
            (Some(Json::Object(members)), Json::Object(more)) if name != "condition" => {
                for (key, member) in more {
                    members.entry(key.clone()).or_insert_with(|| member.clone());
                }
            }
            (Some(Json::Text(text)), _) if text.is_empty() => drop(own.insert(name, field)),
            (Some(_), _) => {}
            (None, _) => drop(own.insert(name, field)),
        }
    }
}

fn check(files: &Files, preset: &Written) -> Result<(), Fault> {
    match (preset.kind, preset.fields.get("configurePreset")) {
        (Kind::Configure, _) => check_configure(&preset.fields, files.all[preset.file].version),
        (Kind::Workflow, _) => check_steps(files, preset),
        (_, Some(name)) => reachable(files, preset, Kind::Configure, name).map(drop),
        (_, None) => Err(preset.fields.fault("a \"configurePreset\" is missing")),
    }
}

fn check_configure(fields: &Node, version: u8) -> Result<(), Fault> {
    for name in ["generator", "binaryDir"] {
        if version < OPTIONAL_GENERATOR && fields.text_of(name).is_none() {
            return Err(fields.fault(format!("\"version\" {version} needs a \"{name}\"")));
        }
    }
    for (category, error) in fields.members_of("errors") {
        let warns = fields.get("warnings").and_then(|it| it.switch(category.word()));
        if matches!(error.json, Json::Bool(true)) && warns == Some(false) {
            return Err(error.fault(format!("\"{category}\" is an error but its warning is off")));
        }
    }
    Ok(())
}

/// A workflow configures once, first, and its other steps build on that.
fn check_steps(files: &Files, workflow: &Written) -> Result<(), Fault> {
    let mut configured: Option<&Value> = None;
    for step in workflow.fields.items_of("steps") {
        let kind = step.text_of("type").and_then(|kind| Kind::parse(kind.word()));
        let (Some(kind), Some(name)) = (kind, step.get("name")) else { continue };
        let preset = &files.presets[reachable(files, workflow, kind, name)?];
        if (kind == Kind::Configure) != configured.is_none() {
            return Err(step.fault("the first step, and no other, must configure"));
        }
        if kind != Kind::Configure && preset.fields.text_of("configurePreset") != configured {
            return Err(step.fault("this step follows another configure preset than the first"));
        }
        configured.get_or_insert(&preset.name);
    }
    configured.map(drop).ok_or_else(|| workflow.fields.fault("there are no steps"))
}
