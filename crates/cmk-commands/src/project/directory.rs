//! The commands that set requirements for a whole directory.

use cmk_interp::{Interp, Outcome, Policy, bail};
use cmk_values::{Value, cat, list, path, truth};

use super::{rooted, targets};

fn append(interp: &mut Interp, property: &str, items: &[Value]) -> Outcome {
    let properties = &mut interp.current_directory_mut().properties;
    items.iter().for_each(|item| properties.append(property, item));
    Ok(())
}

fn joined(earlier: Option<&Value>, items: &Value, before: bool) -> Value {
    match earlier.filter(|it| !it.is_empty()) {
        Some(earlier) if before => cat!(items, ";", earlier),
        Some(earlier) => cat!(earlier, ";", items),
        None => items.clone(),
    }
}

fn insert(interp: &mut Interp, property: &str, items: &Value, before: bool) {
    let properties = &mut interp.current_directory_mut().properties;
    properties.set(property, joined(properties.get(property), items, before));
}

pub fn add_compile_definitions(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    append(interp, "COMPILE_DEFINITIONS", arguments)
}

pub fn add_compile_options(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    append(interp, "COMPILE_OPTIONS", arguments)
}

pub fn add_link_options(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    append(interp, "LINK_OPTIONS", arguments)
}

pub fn link_libraries(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if let Some(last) = arguments.last().filter(|it| matches!(it.word(), "debug" | "optimized")) {
        bail!("`{last}` needs a library after it");
    }
    append(interp, "LINK_LIBRARIES", arguments)
}

/// `NAME` or `NAME=VALUE`, if the flag is a plain definition.
fn definition(flag: &Value) -> Option<Value> {
    let text = flag.strip_prefix(b"-D").or_else(|| flag.strip_prefix(b"/D"))?;
    let name = text.split(|&byte| byte == b'=').next()?;
    let is_identifier = name.first().is_some_and(|it| !it.is_ascii_digit())
        && name.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'_');
    is_identifier.then(|| flag.share(text))
}

/// Flags that are not definitions are kept, as one command line, in `DEFINITIONS`.
pub fn add_definitions(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let properties = &mut interp.current_directory_mut().properties;
    for flag in arguments.iter().filter(|flag| !flag.is_empty()) {
        match definition(flag) {
            Some(definition) => properties.append("COMPILE_DEFINITIONS", definition),
            None => properties.append_text("DEFINITIONS", cat!(" ", flag)),
        }
    }
    Ok(())
}

pub fn remove_definitions(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let properties = &mut interp.current_directory_mut().properties;
    for flag in arguments {
        let (property, unwanted, glue) = match definition(flag) {
            Some(definition) => ("COMPILE_DEFINITIONS", definition, b';'),
            None => ("DEFINITIONS", flag.clone(), b' '),
        };
        if let Some(all) = properties.get(property) {
            let kept = all.split(|&byte| byte == glue).filter(|it| **it != *unwanted);
            properties.set(property, list::join_with(kept, &[glue]));
        }
    }
    Ok(())
}

/// Whether the first word is `BEFORE` and not `AFTER`, if it is either.
fn take_order(words: &mut &[Value]) -> Option<bool> {
    words.first().filter(|word| matches!(word.word(), "BEFORE" | "AFTER"))?;
    words.split_off_first().map(|word| word == "BEFORE")
}

/// Also reaches the targets that the directory has already.
pub fn include_directories(interp: &mut Interp, mut arguments: &[Value]) -> Outcome {
    let before =
        take_order(&mut arguments).unwrap_or(interp.is_on("CMAKE_INCLUDE_DIRECTORIES_BEFORE"));
    let (mut folders, mut system) = (Vec::new(), None::<Value>);
    for argument in arguments {
        match argument.word() {
            "SYSTEM" => drop(system.get_or_insert_default()),
            _ if argument.is_empty() => bail!("an include directory cannot be the empty string"),
            _ => {
                for line in argument.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii) {
                    let folder = match line {
                        [] => continue,
                        _ if truth::is_off(line) => line.into(),
                        _ => rooted(interp.source_dir(), &path::tidy(line)),
                    };
                    system.iter_mut().for_each(|marked| marked.push_item(&folder));
                    folders.push(folder);
                }
            }
        }
    }
    if folders.is_empty() {
        return Ok(());
    }
    if before {
        folders.reverse();
    }
    let (folders, here) = (list::join(folders), interp.directory_id());
    insert(interp, "INCLUDE_DIRECTORIES", &folders, before);
    let mut built = interp.current_directory().targets.clone();
    built.retain(|&id| !interp.target(id).is_imported());
    for &id in &built {
        let all =
            joined(interp.target(id).properties().get("INCLUDE_DIRECTORIES"), &folders, before);
        targets::set(interp, id, "INCLUDE_DIRECTORIES", all);
    }
    if let Some(system) = system {
        let marked = &mut interp.state.project.system_includes;
        marked.of_directory.entry(here).or_default().push_item(&system);
        built.iter().for_each(|&id| marked.of_target.entry(id).or_default().push_item(&system));
    }
    Ok(())
}

pub fn link_directories(interp: &mut Interp, mut arguments: &[Value]) -> Outcome {
    let before =
        take_order(&mut arguments).unwrap_or(interp.is_on("CMAKE_LINK_DIRECTORIES_BEFORE"));
    let folders =
        list::join(arguments.iter().map(
            |it| match interp.is_new(Policy::LINK_FOLDERS_ARE_RELATIVE) {
                true => rooted(interp.source_dir(), &path::tidy(it)),
                false => path::tidy(it),
            },
        ));
    if !folders.is_empty() {
        insert(interp, "LINK_DIRECTORIES", &folders, before);
    }
    Ok(())
}

pub fn include_regular_expression(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let ([pattern] | [pattern, _]) = arguments else {
        bail!("include_regular_expression() takes one or two patterns");
    };
    interp.current_directory_mut().properties.set("INCLUDE_REGULAR_EXPRESSION", pattern);
    Ok(())
}
