//! The source files that a directory knows, with their properties.

use cmk_interp::{DirectoryId, Interp, Policy, Properties};
use cmk_usage::property::{Owner, from_above, is_inherited};
use cmk_values::{Value, lexical, path, truth};

/// The full path that `name` means. A relative name is in the source folder, unless the directory
/// knows it only in its build folder. A name without an extension may mean a known file with one.
pub fn locate(interp: &Interp, id: DirectoryId, name: &[u8]) -> Value {
    let directory = interp.directory(id);
    let places = [&directory.source_dir, &directory.binary_dir].map(|it| path::collapse(it, name));
    let completed = || {
        let mut known = directory.sources.keys().filter(|_| !path::name(name).contains(&b'.'));
        known.find(|file| places.contains(&lexical::with_extension(file, b"", true)))
    };
    let exact = places.iter().find(|file| directory.sources.contains_key(*file));
    exact.or_else(completed).unwrap_or(&places[0]).clone()
}

pub fn declare<'a>(interp: &'a mut Interp, id: DirectoryId, name: &[u8]) -> &'a mut Properties {
    let file = locate(interp, id, name);
    interp.directory_mut(id).sources.entry(file).or_default()
}

pub fn mark_generated(interp: &mut Interp, id: DirectoryId, name: &[u8]) {
    declare(interp, id, name).set("GENERATED", "1");
    let file = locate(interp, id, name);
    interp.state.project.generated_sources.insert(file);
}

/// Most are `None` if the directory does not know the file.
pub fn property(interp: &Interp, id: DirectoryId, file: &[u8], name: &Value) -> Option<Value> {
    let file = locate(interp, id, file);
    let stored = interp.directory(id).sources.get(&file);
    let is_shared = || {
        let shared = interp.is_new(Policy::GENERATED_IS_USABLE_EVERYWHERE)
            || interp.is_new(Policy::GENERATED_IS_SEEN_EVERYWHERE);
        shared && is_generated(interp, &file)
    };
    match name.word() {
        "GENERATED"
            if interp.is_new(Policy::GENERATED_IS_SEEN_EVERYWHERE)
                && (is_shared() || stored.is_none()) =>
        {
            Some(Value::number(u8::from(is_shared())))
        }
        "GENERATED" => {
            let marked = stored?.get(name).is_some_and(|value| truth::is_on(value));
            Some(Value::number(u8::from(marked || is_shared())))
        }
        "LOCATION" => stored.map(|_| file.clone()),
        "LANGUAGE" => Some(stored?.get(name).cloned().unwrap_or_else(|| language(interp, &file))),
        _ => stored?.get(name).cloned().or_else(|| {
            is_inherited(interp, Owner::Source, name).then(|| from_above(interp, Some(id), name))?
        }),
    }
}

fn language(interp: &Interp, file: &[u8]) -> Value {
    cmk_usage::features::language_of(interp, file).unwrap_or_default()
}

/// Whether a custom command says that it makes this file.
pub fn is_generated(interp: &Interp, file: &Value) -> bool {
    interp.state.project.generated_sources.contains(file)
}
