//! The first error of a run.

use cmk_report::run::Diagnostic;
use cmk_values::Value;

use super::finding::Finding;
use super::remedy::Remedy;
use super::{Answer, Cause, Inquiry, Mark, fault, package, pkg_config, roots, verify};
use crate::listed;
use crate::recording::{Fault, Root};

pub fn answer(inquiry: &Inquiry<'_>) -> Answer {
    let run = &inquiry.run;
    if let Some(fault) = fault::all(inquiry).first() {
        return of_fault(inquiry, fault);
    }
    let Some((index, error)) = run.errors().next() else { return without_error(inquiry) };
    if let Some(call) = run.call_around(run.entries[index].frame) {
        return package::answer_for_call(inquiry, run.askers(call).last().unwrap_or(call));
    }
    if let Some(call) = package::misread_before(run, index) {
        return package::answer_for_call(inquiry, call);
    }
    let roots = match error.code {
        cmk_report::run::Code::Generate => {
            crate::deps::uses_of_what_is_missing(run).into_iter().map(|it| it.0).take(1).collect()
        }
        _ => run.roots_of_error(index),
    };
    let mut answer = match roots.iter().find(|it| it.is_failure()) {
        Some(&Root::Package(number)) => package::answer_for_call(inquiry, &run.calls[number]),
        Some(&Root::PkgConfig(number)) => {
            let missing = run.pkg_config[number].1.modules.iter().find(|it| !it.found);
            pkg_config::answer(
                inquiry,
                number,
                &missing.map(|it| it.name.clone()).unwrap_or_default(),
            )
        }
        _ => return of_error(inquiry, index, error, &roots),
    };
    if run.pkg_config_around(index).is_none() {
        answer.notes.push(format!(
            "That leads to the error{}: {}",
            run.at(index),
            run.prose(&error.message)
        ));
    }
    answer
}

pub fn of_fault(inquiry: &Inquiry<'_>, fault: &Fault) -> Answer {
    let mut answer =
        Answer::new(fault.target(), "target", Mark::Bad, format!("{}.", fault::summary(fault)));
    let mut finding = Finding::default();
    fault::explain(inquiry, fault, &mut finding);
    verify::conclude(inquiry, finding, &|again, _| fault::is_gone(again, fault), &mut answer);
    answer
}

fn without_error(inquiry: &Inquiry<'_>) -> Answer {
    let run = &inquiry.run;
    let mut answer =
        Answer::new(&Value::new(), "error", Mark::Good, "The run has no error.".into());
    let own = || run.calls.iter().filter(|call| run.caller_of(call).is_none());
    if let Some(call) = own().find(|call| call.found && !package::is_sound(inquiry, Some(call))) {
        return package::answer_for_call(inquiry, call);
    }
    let missing: cmk_values::Set<_> =
        own().filter(|call| !call.found).map(|call| &call.wanted.name).collect();
    if !missing.is_empty() {
        let text =
            format!("It goes without {}. `cmk-eval why NAME` explains each.", listed(missing, 8));
        answer.causes.push(Cause::new("package-not-found", text));
    }
    answer
}

fn of_error(inquiry: &Inquiry<'_>, index: usize, error: &Diagnostic, behind: &[Root]) -> Answer {
    let run = &inquiry.run;
    let at =
        run.place_of_error(index, error).map(|place| format!(" at {place}")).unwrap_or_default();
    let mut answer = Answer::new(
        &Value::new(),
        "error",
        Mark::Bad,
        format!("The run failed{at}: {}", run.prose(&error.message)),
    );
    let mut finding = Finding::default();
    roots::explain_all(inquiry, behind, &mut finding);
    if !behind.iter().any(Root::is_failure) {
        if let Some(branch) = run.conditions_leading_to(index).next() {
            let condition = run.source_text(run.entries[branch].command);
            let text = format!(
                "It comes of {condition}{}, which is {}{}.",
                run.at(branch),
                run.was_taken(branch),
                roots::settings_behind(run, branch)
            );
            let turns = roots::switches(inquiry, behind).into_iter().filter_map(|it| it.1);
            finding.blame("condition", text, turns.map(Remedy::workaround));
        }
        missing_piece(inquiry, index, error, &mut finding);
    }
    finding.causes.extend(
        error
            .help
            .iter()
            .filter(|_| !finding.has_culprit())
            .map(|help| Cause::new("error", help))
            .collect::<Vec<_>>(),
    );

    let spot = |error: &Diagnostic| (error.code.clone(), error.message.clone());
    let is_gone = |again: &Inquiry<'_>, _: &Remedy| {
        again.run.errors().all(|(at, it)| spot(it) != spot(error) && at > index)
    };
    verify::conclude(inquiry, finding, &is_gone, &mut answer);
    answer
}

/// A command that fails over a target, or is unknown, because a package did not bring it.
fn missing_piece(inquiry: &Inquiry<'_>, index: usize, error: &Diagnostic, finding: &mut Finding) {
    let run = &inquiry.run;
    let command = run.entries[index].command;
    let Some((name, arguments)) = run.command(command) else { return };
    let is_absent = |word: &&Value| {
        bstr::ByteSlice::contains_str(word.bytes(), "::") && !run.targets().any(|it| it == *word)
    };
    if let Some(target) =
        arguments.iter().rfind(is_absent).filter(|_| error.code == cmk_report::run::Code::Command)
    {
        return fault::absent(inquiry, target, Some((&name, command)), finding);
    }
    let mut behind = run.roots(index, run.reads_of(command).to_vec());
    if matches!(error.code, cmk_report::run::Code::UnknownCommand(_)) {
        let shares_start = |package: &Value| package.lower().get(..2) == name.get(..2);
        behind = Vec::from_iter(
            run.calls
                .iter()
                .rposition(|call| !call.found && shares_start(&call.wanted.name))
                .map(Root::Package),
        );
    }
    roots::explain_all(inquiry, &behind, finding);
}
