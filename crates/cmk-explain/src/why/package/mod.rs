//! A package: the call that matters most in full, and the other calls in a line each.

mod evidence;
mod failure;
mod finding;
mod module;
mod near_miss;
mod nearby;
mod rejection;
mod success;
mod unreached;
mod wrapper;

use cmk_values::{Map, Set, Value};

use self::finding::Finding;
use super::{Answer, Cause, Inquiry, Mark, Row, remedy};
use crate::Recording;
use crate::recording::{Call, listed};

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
    if call.found { success::explain(inquiry, call) } else { failure::explain(inquiry, call) }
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
    let failing = || {
        calls
            .iter()
            .find(|call| !call.found && run.first_error(run.frames[call.frame].inside()).is_some())
    };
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
    let mut answer = Answer::new(
        name,
        "package",
        if call.found { Mark::Good } else { Mark::Bad },
        format!("{headline}{at}."),
    );
    let Finding { causes, remedies } = explain(inquiry, call);
    answer.causes = causes;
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
    answer.fixes = remedy::fixes(inquiry, call, remedies);
    answer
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
        let mut causes = explain(inquiry, call).causes;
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

/// Why a target in a package's namespace does not exist.
pub fn instead_of_target(inquiry: &Inquiry<'_>, package: &Value, target: &[u8]) -> Vec<Cause> {
    let run = &inquiry.run;
    let Some(call) = calls_for(run, package).pop() else { return Vec::new() };
    if !call.found {
        let first = Cause::new(
            "package-not-found",
            format!("The package {package} was not found{}.", run.at(start(run, call))),
        );
        return [first].into_iter().chain(explain(inquiry, call).causes).collect();
    }
    let own = run.targets().filter(|name| name.starts_with(package));
    let made = Some(listed(own, 6))
        .filter(|it| !it.is_empty())
        .unwrap_or("no target in its namespace".into());
    let mut causes = vec![Cause::new(
        "other-targets",
        format!("The package {package} was found, and made {made}."),
    )];
    let components = &call.wanted.components;
    if !components.is_empty() && components.iter().all(|it| **it != *target) {
        let text = format!(
            "The call{} asks for the components {}, not for {}. Most packages make targets only \
             for those asked for.",
            run.at(start(run, call)),
            listed(components, 6),
            run.text(target)
        );
        causes.insert(0, Cause::new("component", text));
    }
    causes
}
