//! Rules on the variables and cache entries that a call leaves.

use bstr::ByteSlice;
use cmk_report::CacheEntry;
use cmk_values::{Value, cat, path};

use crate::check::run::{Binding, Run};
use crate::check::trial::Trial;
use crate::check::wording::some_of;
use crate::check::{Finding, Findings, Severity, Tried};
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

pub fn found_variable(trial: &Trial<'_>) -> Findings {
    let (run, wanted) = (completed(trial)?, cat!(trial.package(), "_FOUND"));

    let variables = run.variables();
    let other =
        variables.iter().find(|it| it.name != wanted && it.name.eq_ignore_ascii_case(&wanted));
    Ok(match other {
        Some(Binding { name, place, .. }) if run.is_on(name) && !run.is_on(&wanted) => {
            // Those who follow the module's own documentation do not break.
            let is_documented = doc::extract(&trial.text()).contains(name.word());
            let severity = if is_documented { Severity::Warning } else { Severity::Error };
            let message = format!("the module sets {name}, and not {wanted}");
            vec![trial.finding(severity, run, std::slice::from_ref(place), message)]
        }
        _ if run.get(&wanted).is_some() => Vec::new(),
        None if !run.seen.taken.is_empty() && !trial.text().upper().contains_str("_FOUND") => {
            vec![trial.error(run, &[], format!("the module finds files, and never sets {wanted}"))]
        }
        _ => vec![trial.warning(
            run,
            &[],
            format!("{wanted} is neither true nor false after the call"),
        )],
    })
}

fn preset(name: &str, value: &str) -> String {
    if value.is_empty() { String::new() } else { format!("list(APPEND {name} {value})\n") }
}

pub fn caller_variables(trial: &Trial<'_>) -> Findings {
    let remember =
        |(name, value)| format!("{}set(callers_{name} \"${{{name}}}\")\n", preset(name, value));
    let setup = CALLERS.map(remember).concat();
    let runs = trial.run_both_ways(&(setup.clone() + &trial.call("")))?;
    let change = |run: &Run, name: &str, value: &str| {
        let (before, after) = (run.value(cat!("callers_", name)), run.value(name));
        if run.error().is_some() || before.items().eq(after.items()) {
            return None;
        }
        let place = run.evaluated.report.variable(name).map(|it| Binding::of(it).place);
        let message = format!("{name} changes from \"{before}\" to \"{after}\"");
        let finding = trial.warning(run, place.as_slice(), message);
        Some(Finding { call: finding.call.replace(&setup, &preset(name, value)), ..finding })
    };
    let first_change = |(name, value)| runs.iter().find_map(|run| change(run, name, value));
    Ok(CALLERS.into_iter().filter_map(first_change).collect())
}

/// One warning for the package's cache entries that are at fault.
fn cache_entries(
    trial: &Trial<'_>,
    at_fault: impl Fn(&Value, &CacheEntry) -> bool,
    lead: &str,
) -> Findings {
    let run = completed(trial)?;
    let own = run.cache().iter().filter(|entry| run.is_own(&entry.variable));
    let faulty = own.filter(|entry| at_fault(&entry.variable.name.to_value(), entry));
    let (names, places): (Vec<_>, Vec<_>) =
        faulty.map(|entry| Binding::of(&entry.variable)).map(|it| (it.name, it.place)).unzip();
    trial.warn_if(!names.is_empty(), run, &places, format!("{lead}: {}", some_of(&names)))
}

pub fn results_not_cached(trial: &Trial<'_>) -> Findings {
    let is_stale =
        |name: &Value, entry: &CacheEntry| is_result(trial, name) && entry.kind != "UNINITIALIZED";
    cache_entries(trial, is_stale, "results are kept in the cache")
}

pub fn cache_advanced(trial: &Trial<'_>) -> Findings {
    // Options, and the entries that point the search somewhere, are meant to be seen.
    let is_shown = |name: &Value, entry: &CacheEntry| {
        let steers =
            name.contains_str("_ROOT") || name.upper() == cat!(trial.package().upper(), "_DIR");
        matches!(&*entry.kind, "PATH" | "FILEPATH") && !steers && !entry.advanced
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
    let cached = run.cache().iter().filter(|it| it.kind != "INTERNAL");
    let left = run.variables().into_iter().chain(cached.map(|it| Binding::of(&it.variable)));
    let mut strays: Vec<_> = left.map(|it| (it.name, it.place)).collect();
    let locates = |name: &Value| run.calls().iter().any(|it| *name == cat!(it.name, "_DIR"));
    strays.retain(|(name, place)| {
        let reserved =
            ["_", "CMAKE_", "PC_", "PKG_"].iter().any(|start| name.starts_with_str(start));
        path::name(&place.file) == path::name(&trial.file)
            && !reserved
            && !locates(name)
            && !letters(name).contains_str(stem)
    });
    let (names, places): (Vec<_>, Vec<_>) = strays.into_iter().unzip();
    let message = format!("names without the package's are left set: {}", some_of(&names));
    trial.warn_if(!names.is_empty(), run, &places, message)
}
