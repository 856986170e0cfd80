//! A package: the call that matters most in full, and the other calls in a line each.

mod evidence;
mod failure;
mod idle;
mod mismatch;
mod misread;
mod module;
mod near_miss;
mod rejection;
mod success;
mod unreached;
mod wrapper;

use cmk_values::{Map, Set, Value};

use super::finding::Finding;
use super::remedy::Remedy;
use super::{Answer, Cause, Inquiry, Mark, Row, fault, verify};
use crate::Recording;
use crate::recording::{Call, Fault, listed};

/// Causes that a line about one call among many can do without.
const UNREMARKABLE: [&str; 4] = ["mode", "prefix", "known-folder", "item"];

pub fn is_known(run: &Recording, name: &Value) -> bool {
    run.calls.iter().any(|call| call.wanted.name == *name)
        || wrapper::swallowed(run, name).is_some()
}

fn start(run: &Recording, call: &Call) -> usize {
    run.frames[call.frame].start
}

/// The calls for a package, but for those that its own Find module makes.
fn calls_for<'a>(run: &'a Recording, name: &Value) -> Vec<&'a Call> {
    let is_inner =
        |call: &Call| run.caller_of(call).is_some_and(|outer| outer.wanted.name == *name);
    run.calls.iter().filter(|call| call.wanted.name == *name && !is_inner(call)).collect()
}

fn explain(inquiry: &Inquiry<'_>, call: &Call) -> Finding {
    if inquiry.run.has_succeeded(call) {
        success::explain(inquiry, call)
    } else {
        failure::explain(inquiry, call)
    }
}

/// A setting that had no effect comes first: it shows what the user meant.
fn with_settings(inquiry: &Inquiry<'_>, call: &Call) -> Finding {
    let (mut of_settings, mut finding) = (Finding::default(), explain(inquiry, call));
    idle::explain(inquiry, call, &mut of_settings);
    finding.suspects.splice(0..0, of_settings.suspects);
    finding.causes.extend(of_settings.causes);
    let run = &inquiry.run;
    if call.wanted.required
        && !call.found
        && run.first_error(run.frames[call.frame].inside()).is_none()
    {
        let text = format!(
            "The call is REQUIRED, and its module lets the run go on all the same: it must report under the name {}.",
            call.wanted.name
        );
        finding.say("required-ignored", text);
    }
    finding
}

/// Adds why a package that something else needs was not found.
pub fn explain_dependency(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let run = &inquiry.run;
    let code = if run.caller_of(call).is_some() { "dependency" } else { "package-not-found" };
    finding.say(
        code,
        format!("It needs {}{}, which was not found.", call.wanted, run.at(start(run, call))),
    );
    finding.causes.extend(failure::forwarded_required(run, call));
    let mut inner = with_settings(inquiry, call);
    for suspect in &mut inner.suspects {
        suspect.cause.text = format!("It needs {}. {}", call.wanted.name, suspect.cause.text);
    }
    finding.absorb(inner);
}

pub fn answer_for_call(inquiry: &Inquiry<'_>, call: &Call) -> Answer {
    let mut answer = in_full(inquiry, call);
    evidence::add(inquiry, call, &mut answer);
    answer
}

/// A fault in the package's targets, or a link to a target that it was to make.
fn fault_of(inquiry: &Inquiry<'_>, call: &Call) -> Option<Fault> {
    let inside = inquiry.run.frames[call.frame].inside();
    let namespace = cmk_values::cat!(call.wanted.name.lower(), "::");
    fault::all(inquiry)
        .into_iter()
        .find(|it| inside.contains(&it.entry()) || it.target().lower().starts_with(&namespace))
}

fn outcome(run: &Recording, call: &Call) -> String {
    let version = call.version.as_ref().map(|it| format!(" {}", run.text(it))).unwrap_or_default();
    match (call.found, &call.file) {
        (true, Some(file)) => format!("found{version} through {}", run.path(file)),
        (true, None) => format!("found{version}"),
        (false, _) => "not found".into(),
    }
}

pub fn answer(inquiry: &Inquiry<'_>) -> Answer {
    let (run, name) = (&inquiry.run, &inquiry.question.name);
    let calls = calls_for(run, name);
    let chosen = inquiry.question.call.and_then(|number| calls.get(number.checked_sub(1)?));
    let failing =
        || calls.iter().find(|call| run.first_error(run.frames[call.frame].inside()).is_some());
    let swallowed = wrapper::swallowed(run, name).filter(|&frame| {
        chosen.is_none() && failing().is_none() && calls.iter().all(|call| call.frame < frame)
    });
    let focus = chosen.or_else(failing).or(calls.last()).copied().filter(|_| swallowed.is_none());
    let mut answer = match focus {
        Some(call) => in_full(inquiry, call),
        None => wrapper::answer(run, name, swallowed.unwrap_or_default()),
    };
    let failures = calls.iter().filter(|call| !call.found).count();
    if answer.mark == Mark::Good && failures > 0 {
        answer.headline += &format!(" {failures} of its {} calls did not find it.", calls.len());
    }
    if let (Some(number), None) = (inquiry.question.call, chosen) {
        answer
            .notes
            .push(format!("There is no call {number}: the run has {} for {name}.", calls.len()));
    }
    let others = other_calls(inquiry, &calls, focus, &answer.causes);
    answer.add(format!("The other calls for {name} (--call N explains one in full)"), others);
    if let Some(call) = focus {
        evidence::add(inquiry, call, &mut answer);
    }
    answer
}

fn in_full(inquiry: &Inquiry<'_>, call: &Call) -> Answer {
    let (run, name) = (&inquiry.run, &call.wanted.name);
    let headline = match (call.found, &call.version) {
        (true, Some(version)) => format!("{name} {} was found", run.text(version)),
        (true, None) => format!("{name} was found"),
        (false, _) => format!("{} was not found", call.wanted),
    };
    let at = run
        .place(start(run, call))
        .map(|place| format!(" by the call at {place}"))
        .unwrap_or_default();
    let mark = if call.found { Mark::Good } else { Mark::Bad };
    let mut answer = Answer::new(name, "package", mark, format!("{headline}{at}."));
    let mut finding = with_settings(inquiry, call);
    let has_succeeded = run.has_succeeded(call);
    let fault = has_succeeded.then(|| fault_of(inquiry, call)).flatten();
    if let Some(fault) = &fault {
        answer.headline = format!("{headline}, but {}.", fault::summary(fault));
        let mut of_fault = Finding::default();
        fault::explain(inquiry, fault, &mut of_fault);
        of_fault.absorb(finding);
        finding = of_fault;
    } else if has_succeeded {
        mismatch::explain(inquiry, call, &mut finding);
        misread::explain(inquiry, call, &mut finding);
    } else if call.found {
        answer.headline = format!("{name} counts as found{at}, but its files fail.");
    }
    if call.found && (fault.is_some() || !has_succeeded || finding.has_culprit()) {
        answer.mark = Mark::Doubtful;
    }
    let askers: Vec<_> = run.askers(call).collect();
    if let Some(outermost) = askers.last() {
        let names: Set<_> = askers.iter().map(|it| it.wanted.name.to_string()).collect();
        let chain = Vec::from_iter(names);
        let text = format!(
            "It is a dependency of {}, which is asked for{}.",
            chain.join(", a dependency of "),
            run.at(start(run, outermost))
        );
        answer.causes.push(Cause::new("asked-by", text));
    }
    answer.causes.extend(failure::forwarded_required(run, call).filter(|_| !call.found));
    if let Some((option, value)) = run.switch_of(start(run, call)).filter(|_| !call.found) {
        let text = format!(
            "With -D{option}={} the project goes without it.",
            if value { "ON" } else { "OFF" }
        );
        answer.causes.push(Cause::new("switch", text));
    }
    let is_mended = |again: &Inquiry<'_>, remedy: &Remedy| match &fault {
        Some(fault) => fault::is_gone(again, fault),
        None if has_succeeded => is_sound(again, verify::same_call(run, call, &again.run, name)),
        None => verify::is_found(run, call, &again.run, remedy),
    };
    verify::conclude(inquiry, finding, &is_mended, &mut answer);
    answer
}

/// Whether a call found its package, and nothing about that looks wrong.
pub fn is_sound(inquiry: &Inquiry<'_>, call: Option<&Call>) -> bool {
    let (Some(call), mut finding) = (call, Finding::default()) else { return false };
    mismatch::explain(inquiry, call, &mut finding);
    call.found && !finding.has_culprit() && misread::first(&inquiry.run, call).is_none()
}

/// The call whose result a condition on the way to an entry reads under a wrong name.
pub fn misread_before(run: &Recording, index: usize) -> Option<&Call> {
    let conditions: Vec<_> =
        run.conditions_leading_to(index).map(|branch| run.entries[branch].command).collect();
    run.calls.iter().rfind(|call| {
        call.found && misread::first(run, call).is_some_and(|it| conditions.contains(&it.command))
    })
}

/// Calls that came out alike, for like reasons, share a row.
fn other_calls(
    inquiry: &Inquiry<'_>,
    calls: &[&Call],
    focus: Option<&Call>,
    said: &[Cause],
) -> Vec<Row> {
    let run = &inquiry.run;
    let mut groups = Map::<_, (Vec<usize>, Row)>::default();
    for (index, call) in
        calls.iter().enumerate().filter(|(_, it)| focus.is_none_or(|focus| focus.frame != it.frame))
    {
        let mut causes = explain(inquiry, call).into_causes();
        causes.retain(|cause| !UNREMARKABLE.contains(&cause.code));
        let chain = causes.iter().take_while(|cause| cause.code == "dependency").count();
        causes.truncate(chain + 1);
        let asked =
            call.wanted.version.as_ref().map(|_| format!("{}: ", call.wanted)).unwrap_or_default();
        let key = (outcome(run, call), causes.iter().map(|cause| cause.code).collect::<Vec<_>>());
        let row = Row::new(
            if call.found { Mark::Good } else { Mark::Bad },
            run.place(start(run, call)),
            asked + &key.0,
        );
        causes.retain(|cause| !said.contains(cause));
        let row = row.with(causes.into_iter().map(|cause| cause.text));
        let (numbers, _) = groups.entry(key).or_insert((Vec::new(), row));
        numbers.push(index + 1);
    }
    let mut rows: Vec<_> = groups
        .into_values()
        .map(|(numbers, row)| {
            let word = if numbers.len() > 1 { "calls" } else { "call" };
            Row { text: format!("{} ({word} {})", row.text, listed(numbers, 3)), ..row }
        })
        .collect();
    rows.sort_by_key(|row| (row.details.is_empty(), row.mark == Mark::Good));
    rows
}
