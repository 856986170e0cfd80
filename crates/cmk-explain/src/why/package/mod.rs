//! A package: the call that matters most in full, and the other calls in a line each.

mod failure;
mod near_miss;
mod nearby;
mod rejection;
mod success;
mod unreached;
mod wrapper;

use bstr::ByteSlice;
use cmk_interp::find_event::Step;
use cmk_values::{Map, Value};

use super::remedy::{self, Remedy};
use super::{Answer, Cause, Inquiry, Mark, Row};
use crate::Recording;
use crate::recording::{Call, What, listed};

/// Causes that a line about one call among many can do without.
const UNREMARKABLE: [&str; 4] = ["mode", "prefix", "known-folder", "item"];

/// The cause of one call's outcome, with what might change it.
#[derive(Default)]
struct Finding {
    causes: Vec<Cause>,
    remedies: Vec<Remedy>,
}

impl Finding {
    fn say(&mut self, code: &'static str, text: impl Into<String>) {
        let cause = Cause::new(code, text);
        if !self.causes.contains(&cause) {
            self.causes.push(cause);
        }
    }

    fn define(&mut self, name: impl Into<Value>, value: impl Into<Value>) {
        self.remedies.push(Remedy::Define(name.into(), value.into()));
    }

    /// Offers the call with `old` replaced, where the project wrote that word out.
    fn reword(
        &mut self,
        inquiry: &Inquiry<'_>,
        call: &Call,
        old: &[u8],
        new: &[u8],
        package: Option<Value>,
    ) {
        let Some((command, ..)) = inquiry.run.command_at(inquiry.run.frames[call.frame].start)
        else {
            return;
        };
        let Some(text) = remedy::own_command(inquiry, command) else { return };
        let is_edge = |at: usize| text.get(at).is_some_and(|byte| b"()\" \t\n".contains(byte));
        if let Some(at) =
            text.find_iter(old).find(|&at| at > 0 && is_edge(at - 1) && is_edge(at + old.len()))
        {
            let text = cmk_values::cat!(text[..at], new, text[at + old.len()..]);
            let text = if text.starts_with(b"find_package(\"") {
                text.replacen("\"", "", 2).into()
            } else {
                text
            };
            self.remedies.push(Remedy::Rewrite { command, text, package });
        }
    }
}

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
    if !others.is_empty() {
        answer.add(format!("The other calls for {name} (--call N explains one in full)"), others);
    }
    focus.into_iter().for_each(|call| evidence(inquiry, call, &mut answer));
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
    let askers: Vec<_> =
        std::iter::successors(run.caller_of(call), |inner| run.caller_of(inner)).collect();
    if let Some(outermost) = askers.last() {
        let chain: Vec<_> = askers.iter().map(|it| it.wanted.name.to_string()).collect();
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
        groups
            .entry(key)
            .or_insert((
                Vec::new(),
                row.with(
                    causes
                        .into_iter()
                        .filter(|cause| !said.contains(cause))
                        .map(|cause| cause.text),
                ),
            ))
            .0
            .push(index + 1);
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

fn evidence(inquiry: &Inquiry<'_>, call: &Call, answer: &mut Answer) {
    let run = &inquiry.run;
    answer.add("Other copies, which it hides", success::hidden(inquiry, call));
    if call.found {
        let turned_down = call.search.candidates.iter().filter(|it| it.rejection.is_some());
        let texts: cmk_values::Set<_> =
            turned_down.map(|it| rejection::describe(run, call, it).text).collect();
        answer.add(
            "Turned down first",
            texts.into_iter().map(|text| Row::new(Mark::Bad, None, text)),
        );
        let targets = run.between(run.frames[call.frame].inside()).filter_map(|(_, entry)| {
            match &entry.what {
                What::Target { name, .. }
                    if run
                        .call_around(entry.frame)
                        .is_some_and(|it| it.wanted.name == call.wanted.name) =>
                {
                    Some(name)
                }
                _ => None,
            }
        });
        let targets = listed(targets, 8);
        answer.add("Targets", (!targets.is_empty()).then(|| Row::new(Mark::Plain, None, targets)));
    } else if !call.sought.is_empty() && call.file.is_none() {
        let mut by_setting = Map::<_, Vec<_>>::default();
        for prefix in call.search.prefixes.iter().filter(|it| it.step != Step::Redirects) {
            by_setting.entry(&prefix.setting).or_default().push(run.path(&prefix.path));
        }
        let searched = by_setting.into_iter().map(|(setting, paths)| {
            Row::new(Mark::Plain, None, format!("{setting}: {}", listed(paths, 8)))
        });
        let switches: cmk_values::Set<_> = call.search.skipped.iter().map(|(_, by)| by).collect();
        let skipped = (!switches.is_empty()).then(|| {
            Row::new(
                Mark::Plain,
                None,
                format!("other steps are switched off by {}", listed(switches, 4)),
            )
        });
        answer.add("Prefixes searched, in order", searched.chain(skipped));
    }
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
    let own = run.entries.iter().filter_map(|entry| match &entry.what {
        What::Target { name, .. } | What::Alias { name, .. } if name.starts_with(package) => {
            Some(name)
        }
        _ => None,
    });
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
            "The call{} asks for the components {}, not for {}. Most packages make targets only for those asked for.",
            run.at(start(run, call)),
            listed(components, 6),
            run.text(target)
        );
        causes.insert(0, Cause::new("component", text));
    }
    causes
}
