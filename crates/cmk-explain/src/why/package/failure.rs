//! Why a call found nothing: a switch, an error, a dependency, a component, or the search itself.

use bstr::ByteSlice;
use cmk_interp::find_event::Rejection;
use cmk_values::{Set, cat, truth};

use super::{Finding, near_miss, rejection, start, success};
use crate::Recording;
use crate::recording::{Call, FrameKind, What, listed};
use crate::why::{Cause, Inquiry, target, variable};

const MOST_CANDIDATES: usize = 4;

pub fn explain(inquiry: &Inquiry<'_>, call: &Call) -> Finding {
    let (run, mut finding) = (&inquiry.run, Finding::default());
    match (&call.disabled_by, &call.file) {
        (Some(switch), _) => {
            finding.say(
                "disabled",
                format!(
                    "{} is switched off by {switch}{}.",
                    call.wanted.name,
                    run.set_where(switch, start(run, call))
                ),
            );
            finding.define(switch, "OFF");
        }
        (None, Some(_)) => after_loading(inquiry, call, &mut finding),
        (None, None) => nothing_acceptable(inquiry, call, &mut finding),
    }
    finding
}

fn nothing_acceptable(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, host) = (&inquiry.run, inquiry.session.interp.host());
    let mut seen = Set::default();
    let distinct = call
        .search
        .candidates
        .iter()
        .filter(|it| seen.insert(host.real_path(&it.file).unwrap_or(it.file.clone())));
    let distinct: Vec<_> = distinct.collect();
    finding
        .causes
        .extend(distinct.iter().take(MOST_CANDIDATES).map(|it| rejection::describe(run, call, it)));
    if let Some(more @ 1..) = distinct.len().checked_sub(MOST_CANDIDATES) {
        finding.say(
            "version",
            format!("{more} more copies were turned down; --debug-find-pkg lists them."),
        );
    }
    success::stale_folder(run, call, finding);
    near_miss::explain(inquiry, call, finding);
    for candidate in distinct {
        match (&candidate.rejection, &call.wanted.version, &candidate.version) {
            (Some(Rejection::Ignored(variable)), ..) => finding.define(*variable, ""),
            (Some(Rejection::Incompatible | Rejection::NotExact), Some(wanted), Some(own)) => {
                let numbers =
                    own.iter().take_while(|it| it.is_ascii_digit() || **it == b'.').count();
                finding.reword(inquiry, call, wanted, &own[..numbers], None);
            }
            (Some(Rejection::NoVersion), Some(wanted), _) => {
                finding.reword(inquiry, call, wanted, b"", None)
            }
            _ => {}
        }
    }
}

/// A Find module or a Config file ran, and the package is not found all the same.
fn after_loading(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, name) = (&inquiry.run, &call.wanted.name);
    let (inside, file) = (
        run.frames[call.frame].inside(),
        call.file.as_ref().map(|it| run.path(it)).unwrap_or_default(),
    );
    let error = run
        .first_error(inside.clone())
        .filter(|&(index, _)| run.entries[index].frame != call.frame);
    let message = match &call.declined {
        Some(Rejection::Declined(message)) => message.clone(),
        _ => Default::default(),
    };
    let failed: Vec<_> =
        run.calls_by(call).filter(|it| !it.found && it.wanted.name != *name).collect();
    let was_last =
        |inner: &Call| run.calls_by(call).next_back().is_some_and(|it| it.frame == inner.frame);
    let holds_error = |inner: &Call| {
        error.is_some_and(|(index, _)| run.frames[inner.frame].inside().contains(&index))
    };
    let is_named = |inner: &Call| message.contains_str(&inner.wanted.name);
    let culprit = failed.iter().find(|it| holds_error(it)).or_else(|| {
        failed.iter().rfind(|it| {
            is_named(it)
                || error.is_none() && message.is_empty() && call.module.is_none() && was_last(it)
        })
    });
    let missing = missing_components(run, call);
    if !missing.is_empty() {
        finding.say(
            "component",
            format!("{file} was loaded, but does not provide the component {missing}."),
        );
    }
    if let Some(inner) = culprit {
        finding.say(
            "dependency",
            format!("It needs {}{}, which was not found.", inner.wanted, run.at(start(run, inner))),
        );
        finding.causes.extend(forwarded_required(run, inner));
        let Finding { causes, remedies } = explain(inquiry, inner);
        finding.causes.extend(causes);
        return finding.remedies.extend(remedies);
    }
    if call.module.is_some() {
        return module(inquiry, call, finding);
    }
    match error {
        Some((index, _)) => stopped(run, call, index, finding),
        None if !missing.is_empty() && message.is_empty() => {}
        None => {
            let verdict = run.writes_of(cat!(name, "_FOUND")).rfind(|&(index, _)| {
                inside.contains(&index) && run.entries[index].frame != call.frame
            });
            let reason = if message.is_empty() {
                ".".into()
            } else {
                format!(": “{}”", run.prose(&message))
            };
            match (verdict, &call.declined) {
                (Some((index, _)), _) => finding.say(
                    "declined",
                    format!("{file} set {name}_FOUND to false{}{reason}", run.at(index)),
                ),
                (None, Some(why)) => {
                    finding.say("declined", format!("{file} was loaded, but {why}."))
                }
                (None, None) => {
                    finding.say("error", format!("{file} could not be loaded to its end."))
                }
            }
        }
    }
}

/// The required components that the package says it lacks, or says nothing of while it answers
/// for others.
fn missing_components(run: &Recording, call: &Call) -> String {
    let (name, end) = (&call.wanted.name, run.frames[call.frame].end);
    let is_required = |it: &&cmk_values::Value| {
        let mut writes = run
            .writes_of(cat!(name, "_FIND_REQUIRED_", it))
            .filter(|(index, _)| *index > start(run, call));
        writes
            .next()
            .is_none_or(|(_, write)| write.value.as_ref().is_none_or(|it| truth::is_on(it)))
    };
    let tested = |it: &cmk_values::Value| {
        let verdict = cat!(name, "_", it, "_FOUND");
        let mentions = |what: &What| matches!(what, What::Command { arguments, .. } if arguments.contains(&verdict));
        run.between(run.frames[call.frame].inside())
            .any(|(_, entry)| mentions(&entry.what))
            .then_some(verdict)
    };
    let lacks = |it: &&cmk_values::Value| {
        tested(it)
            .is_some_and(|verdict| run.value_at(verdict, end).is_none_or(|it| truth::is_off(it)))
    };
    listed(call.wanted.components.iter().filter(is_required).filter(lacks), 5)
}

/// An error in the package's files, and who made the targets that it names.
fn stopped(run: &Recording, call: &Call, index: usize, finding: &mut Finding) {
    let What::Diagnostic(error) = &run.entries[index].what else { return };
    finding.say(
        "error",
        format!(
            "Its files were found, and failed{}: “{}”",
            run.at(index),
            run.prose(&error.message)
        ),
    );
    let words: Set<_> = error
        .message
        .fields_with(|it| it.is_whitespace() || ",;\"`'".contains(it))
        .filter(|it| it.contains_str("::"))
        .collect();
    for word in words.into_iter().take(40) {
        let is_in_sight = |&made: &usize| {
            let directory = run
                .ancestors(run.entries[made].frame)
                .find(|&id| run.frames[id].kind == FrameKind::Directory);
            made < start(run, call)
                && directory.is_some_and(|id| run.frames[id].inside().contains(&index))
        };
        if let Some(made) =
            target::makers(run, word).rfind(is_in_sight).filter(|_| finding.causes.len() < 4)
        {
            finding.say(
                "target-exists",
                format!(
                    "{} existed already: it was made {}.",
                    run.text(word),
                    target::made_by(run, made)
                ),
            );
        }
    }
}

fn module(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, name) = (&inquiry.run, &call.wanted.name);
    let (inside, file) = (
        run.frames[call.frame].inside(),
        call.file.as_ref().map(|it| run.path(it)).unwrap_or_default(),
    );
    let said = run.between(inside.clone()).rev().find_map(|(_, entry)| match &entry.what {
        _ if run.call_around(entry.frame).is_some_and(|it| it.frame != call.frame) => None,
        What::Diagnostic(it) if it.severity.is_error() => Some(it.message.bytes()),
        What::Printed(text) if text.contains_str("NOT find") => {
            Some(text.strip_prefix(b"-- ").unwrap_or(text))
        }
        _ => None,
    });
    match said {
        Some(text) => {
            finding.say("module", format!("The module {file} ran, and says: “{}”", run.prose(text)))
        }
        None => finding
            .say("module", format!("The module {file} ran, and did not set {name}_FOUND to true.")),
    }
    let still_missing =
        |variable| run.value_at(variable, inside.end).is_none_or(|it| truth::is_off(it));
    let mut seen = Set::default();
    let failed = run.items.iter().filter(|it| {
        inside.contains(&it.entry)
            && it.result.is_none()
            && still_missing(&it.variable)
            && seen.insert(&it.variable)
    });
    let mut failed: Vec<_> = failed.collect();
    // What the module itself calls missing matters; its other searches may be optional.
    let is_named = |variable: &[u8]| {
        said.is_none_or(|text| {
            text.contains_str(variable.strip_suffix(b"_RELEASE").unwrap_or(variable))
        })
    };
    failed.retain(|item| is_named(&item.variable));
    let lacks_files = !failed.is_empty();
    for item in failed.into_iter().take(3) {
        finding.say(
            "item-not-found",
            format!("For {}, {}", item.variable, variable::failed_search(inquiry, item)),
        );
    }
    if let Some(inner) = run.calls_by(call).rfind(|it| it.wanted.name == *name) {
        let Finding { causes, remedies } = explain(inquiry, inner);
        finding.causes.extend(causes.into_iter().filter(|cause| cause.code != "nothing"));
        finding.remedies.extend(remedies);
    } else if let Some((config, _)) = call.copies.first().filter(|_| call.sought.is_empty()) {
        finding.say(
            "module-hides-config",
            format!(
                "{} is there too, but with a Find module at hand config mode is never tried.",
                run.path(config)
            ),
        );
        finding.define("CMAKE_FIND_PACKAGE_PREFER_CONFIG", "ON");
    } else if lacks_files {
        finding.say("nothing", format!("Install {name}'s development files, or name their prefix with -D{name}_ROOT=PREFIX."));
    }
}

/// A dependency is required only because its dependant is.
pub fn forwarded_required(run: &Recording, call: &Call) -> Option<Cause> {
    let outer =
        run.caller_of(call).filter(|outer| outer.wanted.required && call.wanted.required)?;
    let mut between = run.ancestors(call.frame).take_while(|&id| id != outer.frame);
    between.any(|id| run.frames[id].name.eq_ignore_ascii_case(b"find_dependency")).then(|| {
        let text = format!("That is fatal because find_dependency passes on the REQUIRED of {}{}, whichever components are asked for.", run.frame_title(outer.frame), run.at(start(run, outer)));
        Cause::new("required-forwarded", text)
    })
}
