//! Why the search did not get to a file of the right name: its prefix, its layout or its architecture.

use bstr::ByteSlice;
use cmk_report::run::find_event::{Prefix, Rejection, Step};
use cmk_values::{Set, Value, cat, list, path};

use super::success::setting;
use super::{Finding, start};
use crate::Recording;
use crate::recording::{Call, listed};
use crate::why::Inquiry;
use crate::why::remedy::Remedy;

pub fn explain(inquiry: &Inquiry<'_>, call: &Call, file: &Value, finding: &mut Finding) {
    let (run, at, shown) = (&inquiry.run, start(&inquiry.run, call), inquiry.run.path(file));
    if let Some(prefix) = call.search.prefixes.iter().find(|it| it.path == *file) {
        let text =
            format!("{} names the file {shown} itself, and must name a folder.", prefix.setting);
        return finding.say("no-prefix", text);
    }
    let holds = |prefix: &&Prefix| prefix.path != "/" && path::is_inside(file, &prefix.path);
    let is_incidental = |it: &Prefix| {
        it.root.is_some() && matches!(it.step, Step::SystemEnvironment | Step::Platform)
    };
    let searched = call
        .search
        .prefixes
        .iter()
        .filter(holds)
        .filter(|it| !is_incidental(it))
        .max_by_key(|it| it.path.len());
    let dropped = call
        .search
        .dropped
        .iter()
        .filter(|(it, why)| holds(&it) && *why != Rejection::Stale)
        .max_by_key(|(it, _)| it.path.len());
    if let Some((prefix, why)) =
        dropped.filter(|(it, _)| searched.is_none_or(|other| other.path.len() <= it.path.len()))
    {
        return dropped_prefix(run, call, file, prefix, why, finding);
    }
    let Some(prefix) = searched else {
        let switches: Set<_> = call.search.skipped.iter().map(|(_, by)| by).collect();
        if switches.is_empty() {
            let reason = "it lies under none of the prefixes that are searched";
            return finding.say("no-prefix", format!("{shown} is there, but {reason}."));
        }
        let reason = format!("{} switches steps of the search off", listed(switches, 3));
        let text = format!("{shown} is there, but no searched prefix leads to it, and {reason}.");
        return finding.say("step-off", text);
    };
    let below =
        Value::from(path::strip_folder(path::parent(file), &prefix.path).unwrap_or_default());
    if !architecture_folder(inquiry, call, file, &below, finding) {
        let name = &call.wanted.name;
        finding.say(
            "layout",
            format!(
                "{shown} is there, but the search does not reach it. Under the prefix {}, from \
                 {}, it is in {}/, and only fixed layouts are tried, such as {name}*/, \
                 {name}*/cmake/, lib/cmake/{name}*/ and share/{name}*/.",
                run.folder(&prefix.path),
                setting(run, prefix, at),
                run.text(&below)
            ),
        );
    }
}

fn dropped_prefix(
    run: &Recording,
    call: &Call,
    file: &Value,
    prefix: &Prefix,
    why: &Rejection,
    finding: &mut Finding,
) {
    let (at, shown) = (start(run, call), run.path(file));
    let (code, reason) = match why {
        Rejection::Ignored(variable) => {
            ("ignored", format!("it is listed in {variable}{}", run.set_where(variable, at)))
        }
        Rejection::OutsideRoots(mode) => {
            let roots = ["CMAKE_FIND_ROOT_PATH", "CMAKE_SYSROOT"]
                .into_iter()
                .find_map(|name| Some((name, run.value_at(name, at)?)));
            let roots = roots
                .map(|(name, value)| format!("{name} ({})", run.value(value)))
                .unwrap_or("the sysroot".into());
            let only = if mode.starts_with("CMAKE_") { " is ONLY" } else { " is given" };
            (
                "find-root",
                format!(
                    "{mode}{only}{}, so every prefix is moved under {roots}",
                    run.set_where(mode, at)
                ),
            )
        }
        other => ("policy", other.to_string()),
    };
    finding.say(
        code,
        format!(
            "{shown} is there, but its prefix {} from {} is not searched: {reason}.",
            run.folder(&prefix.path),
            prefix.setting
        ),
    );
}

/// `lib/<arch>`, `lib64` and `lib32` are searched only when a compiler has told which apply.
fn architecture_folder(
    inquiry: &Inquiry<'_>,
    call: &Call,
    file: &Value,
    below: &Value,
    finding: &mut Finding,
) -> bool {
    let (run, at) = (&inquiry.run, start(&inquiry.run, call));
    let parts: Vec<_> = below.split_str("/").map(Value::from).collect();
    let Some((folder, variable)) =
        parts.windows(2).find_map(|pair| match (pair[0].word(), &pair[1]) {
            ("lib64" | "lib32" | "libx32", _) => Some((pair[0].clone(), "CMAKE_SIZEOF_VOID_P")),
            ("lib", triple)
                if triple.iter().filter(|&&it| it == b'-').count() >= 2
                    && !triple.lower().starts_with(&call.wanted.name.lower()) =>
            {
                Some((list::join_with(pair, b"/"), "CMAKE_LIBRARY_ARCHITECTURE"))
            }
            _ => None,
        })
    else {
        return false;
    };
    let shown = run.path(file);
    let value = run.value_at(variable, at).filter(|it| !it.is_empty());
    let has_language = ["C", "CXX", "Fortran"]
        .iter()
        .any(|it| run.value_at(cat!("CMAKE_", it, "_COMPILER_LOADED"), at).is_some());
    let width =
        value.map(|it| cat!("lib", Value::number(cmk_values::number::atoi(it).saturating_mul(8))));
    match value {
        None if !has_language => {
            finding.say(
                "no-language",
                format!(
                    "{shown} is there, but {folder}/ is searched only when {variable} says so, \
                     and that is not set because no language is enabled yet."
                ),
            );
            finding.remedies.extend(Remedy::enable_language(inquiry, b"CXX"));
        }
        Some(_) if width.as_ref() == Some(&folder) => finding.say(
            "library-folder-off",
            format!(
                "{shown} is there, but {folder}/ is searched only while the global property \
                 FIND_LIBRARY_USE_{}_PATHS is true, and Debian and its kin turn it off.",
                folder.upper()
            ),
        ),
        Some(own) if folder.ends_with(own) => return false,
        _ => finding.say(
            "architecture",
            format!(
                "{shown} is there, but {folder}/ is for another architecture: \
                 {variable} is {}.",
                value.map_or("not set".into(), |it| run.value(it))
            ),
        ),
    }
    true
}
