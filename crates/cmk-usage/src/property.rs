//! Reading properties as scripts see them: stored, computed or inherited.

pub use cmk_interp::state::{Definition, Owner};
use cmk_interp::{DirectoryId, Interp, Mode, Policy, TargetId, TargetKind, Visibility};
use cmk_values::{Value, list};

use crate::features::known_features;

/// What `define_property` said of a property, if anything.
pub fn definition<'a>(interp: &'a Interp, owner: Owner, name: &[u8]) -> Option<&'a Definition> {
    interp.state.project.definitions.get(&(owner, name.into()))
}

/// Whether a property that is not set is looked up in the scope above.
pub fn is_inherited(interp: &Interp, owner: Owner, name: &[u8]) -> bool {
    definition(interp, owner, name).is_some_and(|definition| definition.inherited)
        || matches!(owner, Owner::Directory | Owner::Target) && name.starts_with(b"RULE_LAUNCH_")
}

fn word(name: &[u8]) -> &str {
    std::str::from_utf8(name).unwrap_or_default()
}

pub fn global_property(interp: &Interp, name: &[u8]) -> Option<Value> {
    let digit = |on: bool| Value::number(u8::from(on));
    Some(match name {
        b"CACHE_VARIABLES" => cache_variables(interp),
        b"COMMANDS" => list::join(interp.command_names()),
        b"IN_TRY_COMPILE" => digit(interp.settings().in_try_compile),
        b"GENERATOR_IS_MULTI_CONFIG" => digit(is_multi_config(interp)),
        b"CMAKE_ROLE" if interp.settings().mode == Mode::Script => Value::literal("SCRIPT"),
        b"CMAKE_ROLE" => Value::literal("PROJECT"),
        b"ENABLED_LANGUAGES" => interp.global_properties().get(name).cloned().unwrap_or_default(),
        _ => interp.global_properties().get(name).cloned().or_else(|| {
            known_features(word(name.strip_prefix(b"CMAKE_")?.strip_suffix(b"_KNOWN_FEATURES")?))
        })?,
    })
}

pub fn is_multi_config(interp: &Interp) -> bool {
    interp.settings().mode == Mode::Project
        && interp.cached("CMAKE_GENERATOR").is_some_and(|name| {
            matches!(name.word(), "Ninja Multi-Config" | "Xcode")
                || name.starts_with(b"Visual Studio")
        })
}

fn cache_variables(interp: &Interp) -> Value {
    list::join(interp.cache_entries().into_iter().map(|(name, _)| name))
}

pub fn directory_property(interp: &Interp, id: DirectoryId, name: &[u8]) -> Option<Value> {
    own_directory_property(interp, id, name).or_else(|| {
        let parent = interp.directory(id).parent;
        is_inherited(interp, Owner::Directory, name).then(|| from_above(interp, parent, name))?
    })
}

/// The nearest value in a directory and those around it, or else the global one.
pub fn from_above(interp: &Interp, start: Option<DirectoryId>, name: &[u8]) -> Option<Value> {
    std::iter::successors(start, |&id| interp.directory(id).parent)
        .find_map(|id| own_directory_property(interp, id, name))
        .or_else(|| global_property(interp, name))
}

fn own_directory_property(interp: &Interp, id: DirectoryId, name: &[u8]) -> Option<Value> {
    let directory = interp.directory(id);
    let source_dir = |&id: &DirectoryId| interp.directory(id).source_dir.clone();
    let targets = |imported: bool| {
        let all = directory.targets.iter().map(|&id| interp.target(id));
        list::join(all.filter(|it| it.is_imported() == imported).map(|it| &it.name))
    };
    Some(match word(name) {
        "SOURCE_DIR" => directory.source_dir.clone(),
        "BINARY_DIR" => directory.binary_dir.clone(),
        "PARENT_DIRECTORY" => directory.parent.as_ref().map(source_dir).unwrap_or_default(),
        "SUBDIRECTORIES" => list::join(directory.children.iter().map(source_dir)),
        "BUILDSYSTEM_TARGETS" => targets(false),
        "IMPORTED_TARGETS" => targets(true),
        "TESTS" => list::join(directory.tests.keys()),
        "CACHE_VARIABLES" => cache_variables(interp),
        "VARIABLES" => {
            let mut names = interp.variable_names_in(id);
            names.extend(interp.cache_entries().into_iter().map(|(name, _)| name));
            names.sort_unstable();
            list::join(names)
        }
        "LISTFILE_STACK" if id == interp.directory_id() => {
            list::join(interp.stack().places().iter().rev().map(|place| &place.file))
        }
        "LISTFILE_STACK" => directory.list_files.first().cloned().unwrap_or_default(),
        "DEFINITIONS" if interp.is_new(Policy::DEFINITIONS_IS_PLAIN_PROPERTY) => return None,
        "COMPILE_DEFINITIONS"
        | "COMPILE_OPTIONS"
        | "INCLUDE_DIRECTORIES"
        | "LINK_DIRECTORIES"
        | "LINK_OPTIONS" => directory.properties.get(name).cloned().unwrap_or_default(),
        _ => directory.properties.get(name)?.clone(),
    })
}

/// A property of a target. `ALIASED_TARGET` belongs to a name, not a target: see [`alias_property`].
pub fn target_property(interp: &Interp, id: TargetId, name: impl AsRef<[u8]>) -> Option<Value> {
    let (target, name) = (interp.target(id), name.as_ref());
    let stored = target.properties();
    let boolean = |on: bool| Value::literal(if on { "TRUE" } else { "FALSE" });
    Some(match word(name) {
        "NAME" => target.name.clone(),
        "TYPE" => Value::literal(target.kind.name()),
        "IMPORTED" => boolean(target.is_imported()),
        "IMPORTED_GLOBAL" => boolean(target.visibility() == Visibility::ImportedGlobal),
        "SYMBOLIC" => boolean(stored.is_on(name)),
        "SOURCE_DIR" => interp.directory(target.directory).source_dir.clone(),
        "BINARY_DIR" => interp.directory(target.directory).binary_dir.clone(),
        "HEADER_SET" => stored.get("HEADER_SET_HEADERS")?.clone(),
        "HEADER_DIRS" => stored.get("HEADER_DIRS_HEADERS")?.clone(),
        "CXX_MODULE_SET" => stored.get("CXX_MODULE_SET_CXX_MODULES")?.clone(),
        "CXX_MODULE_DIRS" => stored.get("CXX_MODULE_DIRS_CXX_MODULES")?.clone(),
        "HEADER_SETS"
        | "INTERFACE_HEADER_SETS"
        | "CXX_MODULE_SETS"
        | "INTERFACE_CXX_MODULE_SETS" => stored.get(name).cloned().unwrap_or_default(),
        _ => match location_config(target.kind, name) {
            Some(config) => crate::imported::location(interp, id, config),
            None => stored.get(name).cloned().or_else(|| {
                is_inherited(interp, Owner::Target, name)
                    .then(|| from_above(interp, Some(target.directory), name))?
            })?,
        },
    })
}

/// The configuration that a property such as `LOCATION_DEBUG` asks about, if it is one of those.
pub fn location_config(kind: TargetKind, name: &[u8]) -> Option<&[u8]> {
    use TargetKind::{InterfaceLibrary, ObjectLibrary, Utility};
    if matches!(kind, InterfaceLibrary | ObjectLibrary | Utility) {
        return None;
    }
    let before = || {
        let config = name.strip_suffix(b"_LOCATION")?;
        (config != b"IMPORTED" && !name.starts_with(b"XCODE_ATTRIBUTE_")).then_some(config)
    };
    if name == b"LOCATION" { Some(b"") } else { name.strip_prefix(b"LOCATION_").or_else(before) }
}

/// `ALIASED_TARGET` or `ALIAS_GLOBAL`, for the target that `name` was found to mean.
pub fn alias_property(interp: &Interp, name: &Value, id: TargetId, key: &[u8]) -> Option<Value> {
    let real = &interp.target(id).name;
    (real != name).then(|| match key {
        b"ALIASED_TARGET" => real.clone(),
        _ => {
            Value::literal(if interp.find_global_target(name).is_some() { "TRUE" } else { "FALSE" })
        }
    })
}
