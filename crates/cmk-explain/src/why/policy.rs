//! A policy: each change of its setting, and the scope that bounded it.

use cmk_report::run::{Policy, PolicyStatus};
use cmk_values::Value;

use super::{Answer, Cause, Mark, Row};
use crate::Recording;
use crate::recording::{FrameKind, PolicyCause, What};

fn word(status: PolicyStatus) -> &'static str {
    match status {
        PolicyStatus::Unset => "unset",
        PolicyStatus::Old => "OLD",
        PolicyStatus::New => "NEW",
    }
}

/// The row for the entry at `index`, which makes the policy `status`.
fn change(run: &Recording, index: usize, cause: PolicyCause, status: PolicyStatus) -> Row {
    let entry = &run.entries[index];
    let reason = match (cause, &run.entries[index.saturating_sub(1)].what) {
        (PolicyCause::Set, _) => run
            .command_at(index)
            .map(|(command, ..)| format!("by {}", run.source_text(command)))
            .unwrap_or_default(),
        (PolicyCause::Definition, _) => {
            format!("as where {} was defined", run.frame_title(entry.frame))
        }
        (PolicyCause::ScopeEnded, What::Leave(frame)) => {
            format!("again, as the policy scope of {} ends", run.frame_title(*frame))
        }
        (PolicyCause::ScopeEnded, What::PolicyScope { .. }) => "again, by cmake_policy(POP)".into(),
        (PolicyCause::ScopeEnded, _) => {
            format!("again, after {}", run.frame_title(entry.frame))
        }
    };
    let frame = &run.frames[entry.frame];
    let is_file =
        matches!(frame.kind, FrameKind::ConfigFile | FrameKind::FindModule | FrameKind::Include);
    let detail = (cause == PolicyCause::Set && is_file && !frame.own_policies).then(|| {
        let at = run.at(frame.start);
        format!("That file was loaded with NO_POLICY_SCOPE{at}, so the setting outlasts it.")
    });
    Row::new(Mark::Plain, run.location(entry.at), format!("{} {reason}", word(status))).with(detail)
}

pub fn answer(run: &Recording, name: &Value) -> Answer {
    let (mut status, mut rows) = (PolicyStatus::Unset, Vec::new());
    // The changes that still stand, so that the end of a scope can uncover an earlier one.
    let mut standing: Vec<(PolicyStatus, usize)> = Vec::new();
    let last =
        run.frames.iter().skip(1).rfind(|frame| frame.parent == 0).map_or(run.end(), |top| top.end);
    for (index, entry) in run.between(0..last) {
        let (What::Policies(policies, cause), Some(policy)) = (&entry.what, Policy::parse(name))
        else {
            continue;
        };
        if std::mem::replace(&mut status, policies.status(policy)) == status {
            continue;
        }
        match cause {
            PolicyCause::ScopeEnded => standing
                .truncate(standing.iter().rposition(|it| it.0 == status).map_or(0, |at| at + 1)),
            _ => standing.push((status, rows.len())),
        }
        rows.push(change(run, index, *cause, status));
    }
    let mut answer = Answer::new(
        name,
        "policy",
        Mark::Plain,
        format!("{name} is {} at the end of the top directory.", word(status)),
    );
    answer.causes.push(match standing.last().map(|&(_, row)| &rows[row]) {
        Some(Row { at: Some(at), text, details, .. }) => {
            Cause::new("set", format!("It became {text} at {at}. {}", details.concat()).trim_end())
        }
        _ if status != PolicyStatus::Unset => {
            Cause::new("set", "The minimum version of CMake makes it so.")
        }
        _ => Cause::new(
            "unset",
            "No minimum version in force is new enough to set it, so its OLD behaviour holds.",
        ),
    });
    answer.add_history("Each change", rows);
    answer
}
