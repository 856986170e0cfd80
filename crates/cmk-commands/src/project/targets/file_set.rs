//! `target_sources(FILE_SET)`. A set is kept in the properties that show it.

use cmk_interp::{Interp, Outcome, TargetKind, bail, keywords};
use cmk_values::{Value, cat, list};

use super::requirements::Group;
use super::{append, set};
use crate::project::rooted;

keywords! {
    struct Options {
        name: Option<Value> = "FILE_SET",
        kind: Option<Value> = "TYPE",
        folders: Vec<Value> = "BASE_DIRS",
        files: Vec<Value> = "FILES",
    }
}

/// Each type, with the stem of its properties.
const KINDS: [(&str, &str); 2] = [("HEADERS", "HEADER"), ("CXX_MODULES", "CXX_MODULE")];

pub fn add(interp: &mut Interp, group: Group<'_>) -> Outcome {
    for words in group.items.chunk_by(|_, next| *next != "FILE_SET") {
        let (options, rest) = Options::parse(words);
        rest.refuse_unknown()?;
        add_one(interp, group, options)?;
    }
    Ok(())
}

fn add_one(interp: &mut Interp, group: Group<'_>, mut options: Options) -> Outcome {
    let Some(name) = options.name.take().filter(|name| !name.is_empty()) else {
        bail!("FILE_SET needs a name after it");
    };
    let (id, base) = (group.id, interp.source_dir().clone());
    if interp.target(id).kind == TargetKind::Utility {
        bail!("a custom target cannot have file sets");
    }
    let stem = match existing(interp, group, &name, options.kind.as_ref())? {
        Some(stem) => stem,
        None => {
            if options.folders.is_empty() {
                options.folders.push(base.clone());
            }
            declare(interp, group, &name, options.kind.as_ref())?
        }
    };
    let full = |paths: &[Value]| -> Vec<Value> {
        paths.iter().flat_map(Value::items).map(|it| rooted(&base, &it)).collect()
    };
    let folders = full(&options.folders);
    append(interp, id, cat!(stem, "_SET_", name), list::join(full(&options.files)));
    append(interp, id, cat!(stem, "_DIRS_", name), list::join(&folders));
    if stem == "HEADER" {
        let includes = list::join(folders.iter().map(|it| cat!("$<BUILD_INTERFACE:", it, ">")));
        if group.own {
            append(interp, id, "INCLUDE_DIRECTORIES", &includes);
        }
        if group.interface {
            append(interp, id, "INTERFACE_INCLUDE_DIRECTORIES", &includes);
        }
    }
    Ok(())
}

/// The stem of the set with this name, if the target has one; it must be as it was declared.
fn existing(
    interp: &Interp,
    group: Group<'_>,
    name: &Value,
    given: Option<&Value>,
) -> Outcome<Option<&'static str>> {
    let properties = interp.target(group.id).properties();
    let lists = |all| properties.get(all).is_some_and(|all| list::position(all, name).is_some());
    for (kind, stem) in KINDS {
        let scope = (lists(cat!(stem, "_SETS")), lists(cat!("INTERFACE_", stem, "_SETS")));
        if scope == (false, false) {
            continue;
        }
        if given.is_some_and(|given| given != kind) {
            bail!("the file set {name} is already of type {kind}");
        }
        if scope != (group.own, group.interface) {
            bail!("the file set {name} was made with another of PUBLIC, PRIVATE and INTERFACE");
        }
        return Ok(Some(stem));
    }
    Ok(None)
}

fn declare(
    interp: &mut Interp,
    group: Group<'_>,
    name: &Value,
    given: Option<&Value>,
) -> Outcome<&'static str> {
    let wanted = given.unwrap_or(name);
    let Some((kind, stem)) = KINDS.into_iter().find(|(kind, _)| wanted == kind) else {
        bail!("the file set {name} needs a TYPE, either HEADERS or CXX_MODULES");
    };
    let well_formed = name.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'_')
        && name.first().is_some_and(|it| it.is_ascii_lowercase() || it.is_ascii_digit());
    if name != kind && !well_formed {
        bail!(
            "a file set's name has letters, digits and `_`, and starts in lower case, unlike {name}"
        );
    }
    if kind == "CXX_MODULES" && !group.own && !interp.target(group.id).is_imported() {
        bail!("C++ modules must be compiled, so their file set cannot be only INTERFACE");
    }
    if group.own {
        append(interp, group.id, cat!(stem, "_SETS"), name);
    }
    if group.interface {
        append(interp, group.id, cat!("INTERFACE_", stem, "_SETS"), name);
    }
    set(interp, group.id, cat!(stem, "_SET_", name), "");
    Ok(stem)
}
