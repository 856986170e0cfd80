//! `set_property`.

use cmk_interp::{CacheType, DirectoryId, Interp, Outcome, Policy, Severity, bail};
use cmk_usage::property::Owner;
use cmk_values::{Value, list, truth};

use super::Edit;
use super::owner::{self, Elsewhere};
use crate::project::sources;

pub fn set_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [scope, words @ ..] = arguments else {
        bail!("set_property() takes a scope and a PROPERTY");
    };
    let owner = owner::parse(scope)?;
    let is_keyword =
        |word: &Value| matches!(word.bytes(), b"PROPERTY" | b"APPEND" | b"APPEND_STRING");
    let (subjects, options) =
        words.split_at(words.iter().position(is_keyword).unwrap_or(words.len()));
    let (mut name, mut value, mut append) = (None, None::<Value>, None);
    for option in options.chunk_by(|_, next| !is_keyword(next)) {
        match option {
            [keyword, rest @ ..] if *keyword == "PROPERTY" => {
                name = rest.first().or(name);
                if let [_, values @ ..] = rest {
                    value = match (value, values) {
                        (earlier, []) => earlier,
                        (None, [only]) => Some(only.clone()),
                        (earlier, _) => Some(list::join(earlier.iter().chain(values))),
                    };
                }
            }
            [keyword] => append = Some(*keyword == "APPEND"),
            _ => bail!("`{}` is not an argument that this command takes here", option[1]),
        }
    }
    let Some(name) = name.filter(|name| !name.is_empty()) else {
        bail!("no property is named: give one after PROPERTY");
    };
    let nothing = Value::new();
    let edit = match (append, &value) {
        (Some(true), _) => Edit::Append(value.as_ref().unwrap_or(&nothing)),
        (Some(false), _) => Edit::AppendText(value.as_ref().unwrap_or(&nothing)),
        (None, Some(value)) => Edit::Set(value),
        (None, None) => Edit::Remove,
    };
    write(interp, owner, subjects, name, edit)
}

fn write(
    interp: &mut Interp,
    owner: Owner,
    subjects: &[Value],
    name: &Value,
    edit: Edit<'_>,
) -> Outcome {
    match (owner, subjects) {
        (Owner::Global, []) => edit.apply(interp.global_properties_mut(), name),
        (Owner::Global, _) => bail!("GLOBAL takes no name, but is given `{}`", subjects[0]),
        (Owner::Variable, _) => bail!("a VARIABLE has no properties to set; use set()"),
        (Owner::Directory, []) => on_directory(interp, interp.directory_id(), name, edit),
        (Owner::Directory, [folder]) => {
            on_directory(interp, owner::directory(interp, folder)?, name, edit)
        }
        (Owner::Directory, _) => bail!("DIRECTORY takes at most one folder"),
        (Owner::Target, _) => {
            return super::target::write(interp, distinct(subjects), &[(name, edit)]);
        }
        (Owner::Source, _) => on_sources(interp, subjects, &[(name, edit)])?,
        (Owner::Test, _) => on_tests(interp, subjects, &[(name, edit)])?,
        (Owner::Cache, _) => on_cache(interp, subjects, name, edit)?,
        (Owner::Install, _) => {
            for file in distinct(subjects) {
                let all = &mut interp.state.project.installed_files;
                edit.apply(all.entry(file.clone()).or_default(), name);
            }
        }
    }
    Ok(())
}

/// Sorted, which shows in what is set before a name that is unknown.
fn distinct(names: &[Value]) -> Vec<&Value> {
    let mut names: Vec<_> = names.iter().collect();
    names.sort_unstable();
    names.dedup();
    names
}

pub fn on_directory(interp: &mut Interp, id: DirectoryId, name: &Value, edit: Edit<'_>) {
    edit.on_entries(Owner::Directory, name).apply(&mut interp.directory_mut(id).properties, name);
}

pub fn on_sources(interp: &mut Interp, words: &[Value], edits: &[(&Value, Edit<'_>)]) -> Outcome {
    let (files, elsewhere) = Elsewhere::split(words);
    for id in elsewhere.directories(interp)? {
        for file in distinct(files) {
            let file = elsewhere.file(interp, file);
            for &(name, edit) in edits {
                if *name == "GENERATED" {
                    set_generated(interp, id, &file, edit);
                } else {
                    edit.on_entries(Owner::Source, name)
                        .apply(sources::declare(interp, id, &file), name);
                }
            }
        }
    }
    Ok(())
}

/// From CMP0118 on, a file that is generated stays so.
fn set_generated(interp: &mut Interp, id: DirectoryId, file: &Value, edit: Edit<'_>) {
    let is_on = truth::is_on(&edit.value());
    if !interp.is_new(Policy::GENERATED_IS_USABLE_EVERYWHERE)
        && !interp.is_new(Policy::GENERATED_IS_SEEN_EVERYWHERE)
    {
        edit.apply(sources::declare(interp, id, file), &"GENERATED".into());
    } else if edit.is_append() || !is_on && !truth::is_off(&edit.value()) {
        interp.diagnose(
            Severity::AuthorError,
            cmk_interp::Code::Command,
            "GENERATED can only be set to true",
        );
    } else if is_on {
        sources::mark_generated(interp, id, file);
    } else {
        sources::declare(interp, id, file);
    }
}

pub fn on_tests(interp: &mut Interp, words: &[Value], edits: &[(&Value, Edit<'_>)]) -> Outcome {
    let (tests, elsewhere) = Elsewhere::split(words);
    let id = elsewhere.directories(interp)?[0];
    for test in distinct(tests) {
        let Some(properties) = interp.directory_mut(id).tests.get_mut(test) else {
            bail!("there is no test named {test} in this directory");
        };
        edits.iter().for_each(|(name, edit)| edit.apply(properties, name));
    }
    Ok(())
}

fn on_cache(interp: &mut Interp, entries: &[Value], name: &Value, edit: Edit<'_>) -> Outcome {
    let value = edit.value();
    let kind = CacheType::parse(&value);
    match name.word() {
        "ADVANCED" if !truth::is_on(&value) && !truth::is_off(&value) => {
            bail!("ADVANCED is true or false, and `{value}` is neither")
        }
        "TYPE" if kind.is_none() => bail!("`{value}` is not a type of cache entry"),
        "ADVANCED" | "TYPE" | "HELPSTRING" | "STRINGS" | "VALUE" => {}
        _ => {
            bail!("a cache entry has ADVANCED, HELPSTRING, STRINGS, TYPE and VALUE, but no {name}")
        }
    }
    for key in distinct(entries) {
        let Some(entry) = interp.cache_entry_mut(key) else {
            bail!("there is no cache entry named {key}");
        };
        match (name.word(), kind) {
            ("TYPE", Some(kind)) => entry.kind = kind,
            ("VALUE", _) => {
                let mut changed = if edit.is_append() { entry.value.clone() } else { Value::new() };
                match edit {
                    Edit::Append(items) if !items.is_empty() => changed.push_item(items),
                    _ => changed.push(&value),
                }
                let (kind, help) = (entry.kind, entry.properties.get("HELPSTRING").cloned());
                interp.store_cache(key, changed, kind, help.unwrap_or_default());
            }
            _ => edit.apply(&mut entry.properties, name),
        }
    }
    Ok(())
}
