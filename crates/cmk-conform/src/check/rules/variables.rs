//! Rules on the variables and cache entries that a call leaves.

use bstr::ByteSlice;
use cmk_interp::{CacheEntry, CacheType};
use cmk_values::{Value, cat, path};

use super::Findings;
use crate::check::Finding;
use crate::check::run::Run;
use crate::check::trial::{Trial, Tried, some_of};
use crate::doc;

const RESULTS: [&str; 7] = [
    "FOUND",
    "INCLUDE_DIRS",
    "LIBRARIES",
    "LIBRARY_DIRS",
    "DEFINITIONS",
    "VERSION",
    "VERSION_STRING",
];

/// What the caller may have set, with a harmless value for those that start empty.
const CALLERS: [(&str, &str); 13] = [
    ("CMAKE_MODULE_PATH", "/callers/modules"),
    ("CMAKE_PREFIX_PATH", "/callers/prefix"),
    ("CMAKE_REQUIRED_DEFINITIONS", "-DCALLERS"),
    ("CMAKE_REQUIRED_FLAGS", "-DCALLERS"),
    ("CMAKE_REQUIRED_INCLUDES", "/callers/include"),
    ("CMAKE_REQUIRED_LIBRARIES", "m"),
    ("CMAKE_REQUIRED_LINK_OPTIONS", "-g"),
    ("CMAKE_REQUIRED_QUIET", "OFF"),
    ("CMAKE_FIND_LIBRARY_PREFIXES", ""),
    ("CMAKE_FIND_LIBRARY_SUFFIXES", ""),
    ("CMAKE_C_FLAGS", ""),
    ("CMAKE_CXX_FLAGS", ""),
    ("CMAKE_CXX_STANDARD", ""),
];

/// Whether a name is one of the package's standard results, in any letter case.
pub fn is_result(trial: &Trial<'_>, name: &Value) -> bool {
    let rest = name.upper().strip_prefix(&*cat!(trial.package().upper(), "_")).map(Value::from);
    rest.is_some_and(|rest| RESULTS.contains(&rest.word()))
}

/// The plain run, if it came to its end.
fn completed<'a>(trial: &'a Trial<'_>) -> Tried<&'a Run> {
    trial.plain.error().map_or(Ok(&trial.plain), |_| Err("a plain call fails".into()))
}

fn documentation(trial: &Trial<'_>) -> String {
    doc::extract(&trial.host.read(&trial.file).unwrap_or_default())
}

pub fn found_variable(trial: &Trial<'_>) -> Findings {
    let (run, wanted) = (completed(trial)?, cat!(trial.package(), "_FOUND"));
    let is_on = |name: &Value| run.interp().is_on(name);
    let variables = run.variables();
    let other =
        variables.iter().find(|(name, ..)| **name != wanted && name.eq_ignore_ascii_case(&wanted));
    Ok(match other {
        Some((name, _, origin)) if is_on(name) && !is_on(&wanted) => {
            // Those who follow the module's own documentation do not break.
            let documented = documentation(trial).contains(name.word());
            let finding = if documented { Trial::warning } else { Trial::error };
            vec![finding(
                trial,
                run,
                &[run.place(*origin)],
                format!("the module sets {name}, and not {wanted}"),
            )]
        }
        _ if run.interp().get(&wanted).is_some() => Vec::new(),
        None if !run.seen.taken.is_empty()
            && !trial.host.read(&trial.file).unwrap_or_default().upper().contains_str("_FOUND") =>
        {
            vec![trial.error(run, &[], format!("the module finds files, and never sets {wanted}"))]
        }
        _ => vec![trial.warning(
            run,
            &[],
            format!("{wanted} is neither true nor false after the call"),
        )],
    })
}

pub fn caller_variables(trial: &Trial<'_>) -> Findings {
    let mut setup = String::new();
    for (name, value) in CALLERS {
        setup.extend((!value.is_empty()).then(|| format!("list(APPEND {name} {value})\n")));
        setup += &format!("set(callers_{name} \"${{{name}}}\")\n");
    }
    let mut findings: Vec<Finding> = Vec::new();
    let mut changed = Vec::new();
    for mut run in trial
        .run_both_ways(&(setup.clone() + &trial.call("")))?
        .into_iter()
        .filter(|it| it.error().is_none())
    {
        let code = std::mem::take(&mut run.call);
        for (name, value) in CALLERS {
            let [before, after] =
                [cat!("callers_", name), name.into()].map(|name| run.interp().value(name));
            if before.items().ne(after.items()) && !changed.contains(&name) {
                changed.push(name);
                let preset = if value.is_empty() {
                    String::new()
                } else {
                    format!("list(APPEND {name} {value})\n")
                };
                run.call = code.replace(&setup, &preset);
                let origin = run
                    .interp()
                    .normal_variables()
                    .find(|it| it.0 == name)
                    .map(|it| run.place(it.2));
                findings.push(trial.warning(
                    &run,
                    origin.as_slice(),
                    format!("{name} changes from \"{before}\" to \"{after}\""),
                ));
            }
        }
    }
    Ok(findings)
}

/// One warning for the package's cache entries that are at fault.
fn cache_entries(
    trial: &Trial<'_>,
    at_fault: impl Fn(&Value, &CacheEntry) -> bool,
    lead: &str,
) -> Findings {
    let run = completed(trial)?;
    let mut entries = run.interp().cache_entries();
    entries.retain(|(name, entry)| run.is_own(entry.origin) && at_fault(name, entry));
    let names: Vec<_> = entries.iter().map(|entry| entry.0).collect();
    let places: Vec<_> = entries.iter().map(|entry| run.place(entry.1.origin)).collect();
    let finding = || trial.warning(run, &places, format!("{lead}: {}", some_of(&names)));
    Ok((!names.is_empty()).then(finding).into_iter().collect())
}

pub fn results_not_cached(trial: &Trial<'_>) -> Findings {
    let is_stale = |name: &Value, entry: &CacheEntry| {
        is_result(trial, name) && entry.kind != CacheType::Uninitialized
    };
    cache_entries(trial, is_stale, "results are kept in the cache")
}

pub fn cache_advanced(trial: &Trial<'_>) -> Findings {
    // Options, and the entries that point the search somewhere, are meant to be seen.
    let is_shown = |name: &Value, entry: &CacheEntry| {
        let steers =
            name.contains_str("_ROOT") || name.upper() == cat!(trial.package().upper(), "_DIR");
        matches!(entry.kind, CacheType::Path | CacheType::FilePath)
            && !steers
            && !entry.properties.is_on("ADVANCED")
    };
    cache_entries(trial, is_shown, "cache entries are not advanced")
}

pub fn names_prefixed(trial: &Trial<'_>) -> Findings {
    let run = completed(trial)?;
    let letters = |text: &Value| -> Vec<u8> {
        text.upper().iter().copied().filter(u8::is_ascii_alphanumeric).collect()
    };
    // The digits at the end of a name such as SQLite3 are often left out.
    let package = letters(trial.package());
    let stem =
        &package[..package.iter().rposition(u8::is_ascii_alphabetic).map_or(0, |last| last + 1)];
    let cached = run
        .interp()
        .cache_entries()
        .into_iter()
        .filter(|it| it.1.kind != CacheType::Internal)
        .map(|it| (it.0, it.1.origin));
    let mut strays: Vec<_> = run
        .variables()
        .into_iter()
        .map(|it| (it.0, it.2))
        .chain(cached)
        .map(|(name, it)| (name, run.place(it)))
        .collect();
    let locates = |name: &Value| {
        cmk_find::packages(run.interp()).iter().any(|it| *name == cat!(it.name, "_DIR"))
    };
    strays.retain(|(name, place)| {
        let reserved =
            ["_", "CMAKE_", "PC_", "PKG_"].iter().any(|start| name.starts_with_str(start));
        path::name(&place.file) == path::name(&trial.file)
            && !reserved
            && !locates(name)
            && !letters(name).contains_str(stem)
    });
    let (names, places): (Vec<_>, Vec<_>) = strays.into_iter().unzip();
    let finding = || {
        trial.warning(
            run,
            &places,
            format!("names without the package's are left set: {}", some_of(&names)),
        )
    };
    Ok((!names.is_empty()).then(finding).into_iter().collect())
}

/// The variables that the documentation promises without a condition.
fn promised(trial: &Trial<'_>) -> Vec<String> {
    let markup = documentation(trial);
    let mut terms = doc::terms(&markup);
    // Most results of a module with components depend on which are asked for.
    if markup.to_lowercase().contains("component") {
        terms
            .retain(|term| term.name.eq_ignore_ascii_case(&format!("{}_VERSION", trial.package())));
    }
    let is_results = |term: &doc::Term| term.heading.to_lowercase().contains("result");
    let has_section = terms.iter().any(is_results);
    let is_promise = |term: &doc::Term| {
        let is_name = term.name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let words = term.description.to_lowercase();
        let hedged = words
            .split(|it: char| !it.is_alphabetic())
            .any(|it| ["if", "when", "only", "optional", "may"].contains(&it));
        let standard = is_result(trial, &term.name.as_str().into());
        is_name
            && !term.name.ends_with("_FOUND")
            && !hedged
            && if has_section { is_results(term) } else { standard }
    };
    terms.into_iter().filter(is_promise).map(|term| term.name).collect()
}

pub fn documented_variables(trial: &Trial<'_>) -> Findings {
    let (run, mut names) = (trial.present()?, promised(trial));
    if names.is_empty() {
        return Err("the module promises no variable without a condition".into());
    }
    // What the module assigns somewhere may rightly be empty here, and so unset.
    let text = trial.host.read(&trial.file).unwrap_or_default();
    let assigns = |name: &str| {
        text.lines().any(|line| {
            !line.contains_str("``")
                && !line.trim_ascii_start().starts_with(b"#")
                && line.contains_str(name)
        })
    };
    let is_essential = |name: &str| {
        is_result(trial, &name.into())
            && !name.ends_with("DEFINITIONS")
            && !name.ends_with("LIBRARY_DIRS")
    };
    names.retain(|name| run.interp().get(name).is_none() && (is_essential(name) || !assigns(name)));
    let line = names.first().and_then(|name| text.lines().position(|line| line.contains_str(name)));
    let place = cmk_interp::Place {
        file: trial.file.clone(),
        line: line.map_or(1, |at| at as u32 + 1),
        ..Default::default()
    };
    let finding =
        || trial.warning(run, &[place], format!("documented, but not set: {}", some_of(&names)));
    Ok((!names.is_empty()).then(finding).into_iter().collect())
}
