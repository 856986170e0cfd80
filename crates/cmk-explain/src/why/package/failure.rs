//! Why a call found nothing: a switch, an error, a dependency, a component, or the search itself.

use bstr::ByteSlice;
use cmk_report::run::find_event::Rejection;
use cmk_values::{Set, Value, cat, list, path, version};

use super::{Finding, module, near_miss, rejection, start, success};
use crate::Recording;
use crate::recording::{Call, What, listed};
use crate::why::finding::reworded;
use crate::why::remedy::Remedy;
use crate::why::{Cause, Inquiry, roots, target};

const MOST_CANDIDATES: usize = 4;
/// A package may rightly be asked for inside its own call, as its Find module may do.
const MOST_ROUNDS: usize = 2;

pub fn explain(inquiry: &Inquiry<'_>, call: &Call) -> Finding {
    let (run, mut finding) = (&inquiry.run, Finding::default());
    if let Some(names) = cycle(run, call) {
        finding.say("cycle", format!("Packages ask for each other without end: {names}."));
        return finding;
    }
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

/// The packages that lead from this one back to it, if the run has gone round several times.
fn cycle(run: &Recording, call: &Call) -> Option<String> {
    let name = &call.wanted.name;
    run.askers(call).filter(|it| it.wanted.name == *name).nth(MOST_ROUNDS)?;
    let between = run.askers(call).map(|it| &it.wanted.name).take_while(|&it| it != name);
    let mut names: Vec<_> = [name].into_iter().chain(between).chain([name]).collect();
    names.reverse();
    Some(run.text(&list::join_with(names, " → ".as_bytes())))
}

fn nothing_acceptable(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, mut seen) = (&inquiry.run, Set::default());
    let distinct =
        call.search.candidates.iter().filter(|it| seen.insert(inquiry.real_path(&it.file)));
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
            // A newer version may do. An older one is no answer to a request for a newer.
            (Some(Rejection::Incompatible | Rejection::NotExact), Some(wanted), Some(own))
                if version::compare(own, wanted).is_gt() =>
            {
                let numbers =
                    own.iter().take_while(|it| it.is_ascii_digit() || **it == b'.').count();
                finding.remedies.extend(
                    reworded(inquiry, call, wanted, &own[..numbers]).map(Remedy::workaround),
                );
            }
            (Some(Rejection::Incompatible | Rejection::NotExact), ..)
                if finding.remedies.is_empty() =>
            {
                let name = &call.wanted.name;
                finding.say("nothing", format!("Install a version that fits, and name its prefix with -D{name}_ROOT=PREFIX."));
            }
            (Some(Rejection::NoVersion), Some(wanted), _) => {
                finding
                    .remedies
                    .extend(reworded(inquiry, call, wanted, b"").map(Remedy::workaround));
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
        .map(|(index, _)| index)
        .filter(|&index| run.entries[index].frame != call.frame);
    let message = match &call.declined {
        Some(Rejection::Declined(message)) => message.clone(),
        _ => Default::default(),
    };
    let missing = listed(run.missing_components(call), 5);
    if !missing.is_empty() {
        finding.say(
            "component",
            format!("{file} was loaded, but does not provide the component {missing}."),
        );
    }
    if let Some(inner) = failed_dependency(run, call, error, &message) {
        return super::explain_dependency(inquiry, inner, finding);
    }
    if call.module.is_some() {
        return module::explain(inquiry, call, finding);
    }
    roots::explain_all(inquiry, &run.obstacles(call), finding);
    match error {
        Some(index) => stopped(inquiry, call, index, finding),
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

/// The dependency to blame: the one that holds the error, that the message names, or, where a
/// Config file gave up without a word, the last that it asked for.
fn failed_dependency<'a>(
    run: &'a Recording,
    call: &'a Call,
    error: Option<usize>,
    message: &Value,
) -> Option<&'a Call> {
    let failed = || run.calls_by(call).filter(|it| !it.found && it.wanted.name != call.wanted.name);
    let holds_error =
        |it: &&Call| error.is_some_and(|at| run.frames[it.frame].inside().contains(&at));
    let is_wordless = error.is_none() && message.is_empty() && call.module.is_none();
    let last = run.calls_by(call).next_back().filter(|_| is_wordless).map(|it| it.frame);
    let is_meant = |it: &&Call| message.contains_str(&it.wanted.name) || Some(it.frame) == last;
    failed().find(holds_error).or_else(|| failed().rfind(is_meant))
}

/// An error in the package's files, and who made the targets that it names.
fn stopped(inquiry: &Inquiry<'_>, call: &Call, index: usize, finding: &mut Finding) {
    let run = &inquiry.run;
    let What::Diagnostic(error) = &run.entries[index].what else { return };
    finding.say(
        "error",
        format!(
            "Its files were found, and failed{}: “{}”",
            run.at(index),
            run.prose(&error.message)
        ),
    );
    let is_other = |file: &&Value| {
        call.file.as_ref().is_some_and(|own| inquiry.real_path(own) != inquiry.real_path(file))
    };
    if let (Some(own), Some(other)) =
        (&call.file, call.copies.iter().map(|it| &it.0).find(is_other))
    {
        let text = format!(
            "{} comes first and fails{}. It hides {}, which works.",
            run.path(own),
            run.at(index),
            run.path(other)
        );
        let root = Remedy::define(
            cat!(call.wanted.name, "_ROOT"),
            super::idle::prefix_above(path::parent(other)),
        );
        finding.suspect("broken-copy", text, [root]);
    }
    let words: Set<_> = error
        .message
        .fields_with(|it| it.is_whitespace() || ",;\"`'".contains(it))
        .filter(|it| it.contains_str("::"))
        .collect();
    for word in words.into_iter().take(40) {
        let is_in_sight = |&made: &usize| {
            made < start(run, call) && run.frames[run.directory_of(made)].inside().contains(&index)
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

/// A dependency is required only because its dependant is.
pub fn forwarded_required(run: &Recording, call: &Call) -> Option<Cause> {
    let outer =
        run.caller_of(call).filter(|outer| outer.wanted.required && call.wanted.required)?;
    let mut between = run.ancestors(call.frame).take_while(|&id| id != outer.frame);
    between.any(|id| run.frames[id].name.eq_ignore_ascii_case(b"find_dependency")).then(|| {
        let (title, at) = (run.frame_title(outer.frame), run.at(start(run, outer)));
        let text = format!(
            "That is fatal because find_dependency passes on the REQUIRED of {title}{at}, \
             whichever components are asked for."
        );
        Cause::new("required-forwarded", text)
    })
}
