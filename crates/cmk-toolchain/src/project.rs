//! The `project` command.

use bstr::ByteSlice;
use cmk_interp::{
    Author, CacheType, DirectoryId, Feature, Include, Interp, Outcome, Policy, Stop, bail, fatal,
};
use cmk_values::{Value, cat, list, number, path};

/// What the evaluator passes when it supplies a missing `project()`.
const INJECTED: &str = "__CMAKE_INJECTED_PROJECT_COMMAND__";
const FIELDS: [&str; 5] =
    ["VERSION", "COMPAT_VERSION", "SPDX_LICENSE", "DESCRIPTION", "HOMEPAGE_URL"];
const VERSION_PARTS: [&str; 4] = ["_MAJOR", "_MINOR", "_PATCH", "_TWEAK"];

#[derive(Default)]
struct Declaration {
    /// In the order of [`FIELDS`].
    fields: [Option<Value>; 5],
    languages: Vec<Value>,
    injected: bool,
}

pub fn project(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, words)) = arguments.split_first() else { bail!("project() needs a name") };
    let is_top = interp.directory_id() == DirectoryId::TOP;
    if is_top
        && interp.has(Feature::MinimumBeforeProject)
        && interp.get("CMAKE_MINIMUM_REQUIRED_VERSION").is_none()
    {
        interp.warn_author("call cmake_minimum_required() before the top project()");
    }
    if interp.has(Feature::WarnsOfKeywordAsName)
        && (*name == "LANGUAGES" || FIELDS.contains(&name.word()))
    {
        interp.warn_author(format!(
            "the first argument of project() is its name, and {name} is a keyword"
        ));
    }
    crate::system::before_build_tool(interp, |interp| {
        include_listed(interp, "CMAKE_PROJECT_INCLUDE_BEFORE")?;
        include_listed(interp, cat!("CMAKE_PROJECT_", name, "_INCLUDE_BEFORE"))
    })?;
    publish_name(interp, name, is_top);
    let declaration = read(interp, words)?;
    check_generator_options(interp)?;
    publish_fields(interp, name, &declaration, is_top)?;
    interp.as_author(Author::Platform, |interp| {
        crate::enable::enable(interp, &declaration.languages)
    })?;
    include_listed(interp, "CMAKE_PROJECT_INCLUDE")?;
    include_listed(interp, cat!("CMAKE_PROJECT_", name, "_INCLUDE"))
}

/// Includes the files or modules that a variable lists.
pub fn include_listed(interp: &mut Interp, variable: impl AsRef<[u8]>) -> Outcome {
    for name in interp.items(&variable) {
        let is_module = !path::is_absolute(&name) && !name.ends_with(b".cmake");
        let module = is_module.then(|| interp.find_module(&cat!(name, ".cmake"))).flatten();
        let file = path::collapse(interp.source_dir(), module.as_ref().unwrap_or(&name));
        if !interp.host().is_file(&file) {
            bail!(
                "{} names {name}, which is neither a file nor a module",
                variable.as_ref().as_bstr()
            );
        }
        interp
            .as_author(Author::Project, |interp| interp.include(&file, Include::NoPolicyScope))?;
    }
    Ok(())
}

fn publish_name(interp: &mut Interp, name: &Value, is_top: bool) {
    let places = [
        ("_BINARY_DIR", interp.binary_dir().clone()),
        ("_SOURCE_DIR", interp.source_dir().clone()),
        ("_IS_TOP_LEVEL", Value::literal(if is_top { "ON" } else { "OFF" })),
    ];
    for (suffix, value) in places {
        let own = cat!(name, suffix);
        let was_normal =
            interp.has(Feature::ProjectUpdatesVariables) && interp.get_normal(&own).is_some();
        interp.define_cache(&own, &value, CacheType::Static, "", false);
        if was_normal || interp.is_new(Policy::PROJECT_SETS_NORMAL_VARIABLES) {
            interp.set(own, &value);
        }
        interp.set(cat!("PROJECT", suffix), value);
    }
    interp.set("PROJECT_NAME", name);
    publish_for_top(interp, "NAME", name, is_top);
}

/// `CMAKE_PROJECT_<field>` belongs to the top project, or to the first that gives it.
fn publish_for_top(interp: &mut Interp, field: impl AsRef<[u8]>, value: &Value, is_top: bool) {
    let name = cat!("CMAKE_PROJECT_", field);
    if is_top || interp.get(&name).is_none() {
        interp.unset(&name);
        interp.define_cache(name, value, CacheType::Static, "", false);
    }
}

fn read(interp: &mut Interp, mut words: &[Value]) -> Outcome<Declaration> {
    let field = |word: &Value| FIELDS.iter().position(|known| word == known);
    let is_keyword =
        |word: &Value| field(word).is_some() || *word == "LANGUAGES" || *word == INJECTED;
    let mut declaration = Declaration::default();
    let mut seen: Vec<&Value> = Vec::new();
    while let Some(word) = words.split_off_first() {
        if !is_keyword(word) {
            declaration.languages.push(word.clone());
            continue;
        }
        if seen.contains(&word) {
            fatal!("{word} is given twice");
        }
        seen.push(word);
        match (field(word), words.first()) {
            (Some(index), Some(value)) if !is_keyword(value) => {
                declaration.fields[index] = Some(value.clone());
                words = &words[1..];
            }
            (Some(_), _) => interp.warn(format!("{word} has no value after it")),
            (None, _) if *word == INJECTED => declaration.injected = true,
            (None, _) if !declaration.languages.is_empty() => {
                interp.warn(format!(
                    "these stand before LANGUAGES, and are taken as languages too: {}",
                    list::join(&declaration.languages)
                ));
            }
            (None, _) => {}
        }
    }
    let named = seen.iter().any(|word| **word == "LANGUAGES");
    if !named && !declaration.languages.is_empty() && seen.iter().any(|word| field(word).is_some())
    {
        fatal!(
            "with VERSION, DESCRIPTION or the like, the languages need the keyword LANGUAGES before them"
        );
    }
    if !named && declaration.languages.is_empty() {
        declaration.languages = vec!["C".into(), "CXX".into()];
    }
    Ok(declaration)
}

/// The parts of a version; before CMP0096, without their leading zeros.
fn version_parts(interp: &Interp, field: &str, text: &Value) -> Outcome<Vec<Value>> {
    let parts: Vec<_> = text.split_str(".").filter(|_| !text.is_empty()).collect();
    if parts.len() > 4
        || parts.iter().any(|part| part.is_empty() || !part.iter().all(u8::is_ascii_digit))
    {
        return Err(Stop::fatal(format!(
            "{field} is `{text}`, and must be up to four numbers with dots between"
        )));
    }
    let spell = |part: &[u8]| {
        if interp.is_new(Policy::VERSION_KEEPS_ZEROS) {
            part.into()
        } else {
            Value::number(number::atoi(part) as u32)
        }
    };
    Ok(parts.into_iter().map(spell).collect())
}

fn publish_fields(
    interp: &mut Interp,
    name: &Value,
    declaration: &Declaration,
    is_top: bool,
) -> Outcome {
    let [version, compatible, license, description, homepage] = &declaration.fields;
    let mut values = vec![
        ("DESCRIPTION".into(), description.clone()),
        ("HOMEPAGE_URL".into(), homepage.clone()),
    ];
    let is_open = interp.needs_no_key(cmk_interp::Gate::EXPORT_CPS)
        || interp.non_empty(cmk_interp::Gate::EXPORT_CPS.variable()).is_some();
    if (compatible.is_some() || license.is_some()) && !is_open {
        fatal!(
            "COMPAT_VERSION and SPDX_LICENSE need the gate CMAKE_EXPERIMENTAL_EXPORT_PACKAGE_INFO"
        );
    }
    if let Some(compatible) = compatible {
        version_parts(interp, "COMPAT_VERSION", compatible)?;
        if version
            .as_ref()
            .is_none_or(|version| cmk_values::version::compare(compatible, version).is_gt())
        {
            fatal!("COMPAT_VERSION needs a VERSION that is no lower");
        }
    }
    values.extend(
        interp
            .has(Feature::ProjectCompatVersion)
            .then(|| ("COMPAT_VERSION".into(), compatible.clone())),
    );
    values.extend(
        interp.has(Feature::ProjectLicense).then(|| ("SPDX_LICENSE".into(), license.clone())),
    );
    match version {
        Some(_) if !interp.is_new(Policy::PROJECT_SETS_VERSION) => {
            fatal!("VERSION needs policy CMP0048 to be NEW")
        }
        Some(text) => {
            let parts = version_parts(interp, "VERSION", text)?;
            values.push((Value::from("VERSION"), Some(list::join_with(&parts, b"."))));
            values.extend(
                VERSION_PARTS
                    .iter()
                    .enumerate()
                    .map(|(at, part)| (cat!("VERSION", part), parts.get(at).cloned())),
            );
        }
        None => empty_version(interp, name, declaration.injected, is_top),
    }
    for (field, value) in values {
        let value = value.unwrap_or_default();
        interp.as_author(
            if value.is_empty() { Author::Platform } else { Author::Project },
            |interp| {
                interp.set(cat!("PROJECT_", field), &value);
                interp.set(cat!(name, "_", field), &value);
                publish_for_top(interp, field, &value, is_top);
            },
        );
    }
    Ok(())
}

/// A project without a version empties the version variables that are set.
fn empty_version(interp: &mut Interp, name: &Value, injected: bool, is_top: bool) {
    let owners = [&b"PROJECT"[..], name].into_iter().chain(is_top.then_some(&b"CMAKE_PROJECT"[..]));
    let names = owners.flat_map(|owner| {
        [""].iter().chain(&VERSION_PARTS).map(move |part| cat!(owner, "_VERSION", part))
    });
    let set: Vec<_> = names.filter(|name| interp.non_empty(name).is_some()).collect();
    if interp.is_new(Policy::PROJECT_SETS_VERSION) {
        set.iter().for_each(|name| interp.set(name, ""));
    } else if !set.is_empty() && !injected {
        interp.warn_if_unset(
            Policy::PROJECT_SETS_VERSION,
            format!("These keep their values: {}.", list::join(set)),
        );
    }
}

/// Only the generators of IDEs choose a platform or a toolset.
fn check_generator_options(interp: &Interp) -> Outcome {
    let generator = interp.value("CMAKE_GENERATOR");
    if generator.ends_with(b"Makefiles") || generator.starts_with(b"Ninja") {
        for (name, field) in [("PLATFORM", "architecture"), ("TOOLSET", "toolset")] {
            if let Some(choice) = interp.non_empty(cat!("CMAKE_GENERATOR_", name)) {
                let message =
                    format!("the generator {generator} takes no {field}, and is given {choice}");
                let help = format!("in a preset, give the {field} a \"strategy\" of \"external\"");
                return Err(cmk_interp::Stop::fatal(message).with_help(help));
            }
        }
    }
    Ok(())
}
