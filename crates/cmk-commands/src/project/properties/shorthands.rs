//! The older commands that get or set the properties of one kind of thing.

use cmk_interp::{Interp, Outcome, Policy, bail};
use cmk_usage::property::{directory_property, global_property};
use cmk_values::{Value, cat};

use super::owner::{self, Elsewhere};
use super::{Edit, get, set, target};
use crate::project::sources;

type Edits<'a> = Vec<(&'a Value, Edit<'a>)>;

fn pairs(words: &[Value]) -> Outcome<Edits<'_>> {
    match words.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[name, value]| (name, Edit::Set(value))).collect()),
        (_, [name, ..]) => {
            bail!("PROPERTIES takes pairs of a name and a value; `{name}` is left over")
        }
    }
}

/// What stands before `PROPERTIES`, and the pairs after it.
fn subjects_and_pairs(arguments: &[Value]) -> Outcome<(&[Value], Edits<'_>)> {
    match arguments.iter().position(|word| *word == "PROPERTIES") {
        Some(at) if arguments.len() > 1 => Ok((&arguments[..at], pairs(&arguments[at + 1..])?)),
        _ => bail!("this command takes names, then PROPERTIES and pairs of a name and a value"),
    }
}

pub fn set_target_properties(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (targets, edits) = subjects_and_pairs(arguments)?;
    if edits.is_empty() {
        bail!("PROPERTIES needs a name and a value after it");
    }
    target::write(interp, targets, &edits)
}

pub fn set_tests_properties(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (tests, edits) = subjects_and_pairs(arguments)?;
    set::on_tests(interp, tests, &edits)
}

pub fn set_source_files_properties(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let is_option = |word: &Value| {
        matches!(
            word.word(),
            "PROPERTIES"
                | "ABSTRACT"
                | "GENERATED"
                | "WRAP_EXCLUDE"
                | "COMPILE_FLAGS"
                | "OBJECT_DEPENDS"
        )
    };
    if arguments.len() < 2 {
        bail!("this command takes files, then PROPERTIES and pairs of a name and a value");
    }
    let (files, mut words) =
        arguments.split_at(arguments.iter().position(is_option).unwrap_or(arguments.len()));
    let (mut edits, on) = (Vec::new(), Value::literal("1"));
    while let Some(word) = words.split_off_first() {
        match word.word() {
            "PROPERTIES" => edits.extend(pairs(std::mem::take(&mut words))?),
            "ABSTRACT" | "GENERATED" | "WRAP_EXCLUDE" => edits.push((word, Edit::Set(&on))),
            "COMPILE_FLAGS" | "OBJECT_DEPENDS" => match words.split_off_first() {
                Some(value) => edits.push((word, Edit::Set(value))),
                None => bail!("{word} needs a value after it"),
            },
            _ => bail!("`{word}` is not an argument that this command takes here"),
        }
    }
    set::on_sources(interp, files, &edits)
}

pub fn set_directory_properties(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((_, words)) = arguments.split_first() else {
        bail!("this command takes PROPERTIES and pairs of a name and a value");
    };
    for (name, edit) in pairs(words)? {
        if matches!(name.word(), "VARIABLES" | "MACROS") {
            bail!("{name} is read-only");
        }
        set::on_directory(interp, interp.directory_id(), name, edit);
    }
    Ok(())
}

pub fn get_cmake_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [variable, name, ..] = arguments else {
        bail!("get_cmake_property() takes a variable and a property");
    };
    let value = match name.word() {
        "VARIABLES" | "MACROS" => {
            Some(directory_property(interp, interp.directory_id(), name).unwrap_or_default())
        }
        "COMPONENTS" => Some(global_property(interp, name).unwrap_or_default()),
        _ => global_property(interp, name),
    };
    interp.set(variable, value.unwrap_or("NOTFOUND".into()));
    Ok(())
}

pub fn get_directory_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (variable, id, words) = match arguments {
        [variable, keyword, folder, words @ ..] if *keyword == "DIRECTORY" => {
            (variable, owner::directory(interp, folder)?, words)
        }
        [variable, words @ ..] => (variable, interp.directory_id(), words),
        [] => bail!("get_directory_property() takes a variable and a property"),
    };
    let value = match words {
        [keyword, name, ..] if *keyword == "DEFINITION" => interp.get_in(id, name).cloned(),
        [name, ..] if !matches!(name.word(), "" | "DEFINITION" | "DIRECTORY") => {
            directory_property(interp, id, name)
        }
        _ => bail!("no property is named, nor a variable after DEFINITION"),
    };
    interp.set(variable, value.unwrap_or_default());
    Ok(())
}

pub fn get_target_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [variable, subject, name] = arguments else {
        bail!("get_target_property() takes a variable, a target and a property");
    };
    let value = match target::read(interp, subject, name) {
        Err(_)
            if interp.find_target(subject).is_none()
                && !interp.is_new(Policy::MISSING_TARGET_IS_ERROR) =>
        {
            interp.warn_if_unset(
                Policy::MISSING_TARGET_IS_ERROR,
                format!("The missing target {subject} is let pass."),
            );
            None
        }
        other => other?,
    };
    interp.set(variable, value.unwrap_or_else(|| cat!(variable, "-NOTFOUND")));
    Ok(())
}

pub fn get_source_file_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let ([variable, file, options @ .., name], 3 | 5) = (arguments, arguments.len()) else {
        bail!("this command takes a variable, a file, an optional directory and a property");
    };
    let (_, elsewhere) = Elsewhere::split(options);
    let (id, file) = (elsewhere.directories(interp)?[0], elsewhere.file(interp, file));
    if *name == "LOCATION" {
        sources::declare(interp, id, &file);
    }
    let value = sources::property(interp, id, &file, name);
    interp.set(variable, value.unwrap_or("NOTFOUND".into()));
    Ok(())
}

pub fn get_test_property(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (test, name, id, variable) = match arguments {
        [test, name, keyword, folder, variable, ..] if *keyword == "DIRECTORY" => {
            (test, name, owner::directory(interp, folder)?, variable)
        }
        [test, name, variable, ..] => (test, name, interp.directory_id(), variable),
        _ => bail!("get_test_property() takes a test, a property and a variable"),
    };
    let value = get::test_property(interp, id, test, name);
    interp.set(variable, value.unwrap_or("NOTFOUND".into()));
    Ok(())
}
