//! Why a Find module that ran did not find its package.

use bstr::ByteSlice;

use super::{Finding, failure};
use crate::recording::{Call, Root, What};
use crate::why::finding::with_config_mode;
use crate::why::remedy::Remedy;
use crate::why::{Inquiry, roots, trial};

pub fn explain(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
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
    let is_config_attempt = |root: &Root| matches!(root, Root::Package(inner) if run.calls[*inner].wanted.name == *name);
    let mut obstacles = run.obstacles(call);
    obstacles.retain(|root| !is_config_attempt(root));
    roots::explain_all(inquiry, &obstacles, finding);
    if !finding.has_culprit() {
        last_complaint(inquiry, call, obstacles.is_empty(), finding);
    }
    if obstacles.is_empty() {
        empty_results(inquiry, call, finding);
    }
    let lacks_files = obstacles.iter().any(|root| matches!(root, Root::Item(_)));

    if let Some(inner) = run.calls_by(call).rfind(|it| it.wanted.name == *name) {
        let mut of_config = failure::explain(inquiry, inner);
        of_config.causes.retain(|cause| cause.code != "nothing");
        finding.absorb(of_config);
    } else if let Some((config, _)) = call.copies.first().filter(|_| call.sought.is_empty()) {
        let text = format!(
            "{} is there too, but with a Find module at hand config mode is never tried.",
            run.path(config)
        );
        let preferring = Remedy::define("CMAKE_FIND_PACKAGE_PREFER_CONFIG", "ON").workaround();
        finding.blame(
            "module-hides-config",
            text,
            with_config_mode(inquiry, call).into_iter().chain([preferring]),
        );
    } else if lacks_files
        && finding.suspects.is_empty()
        && !finding.causes.iter().any(|it| it.code == "dependency")
    {
        finding.say(
            "nothing",
            format!(
                "Install {name}'s development files, or name their prefix with \
                 -D{name}_ROOT=PREFIX."
            ),
        );
    }
}

/// Where the walk is lost among a module's own functions, its last failed child or trial may tell.
fn last_complaint(inquiry: &Inquiry<'_>, call: &Call, is_only_lead: bool, finding: &mut Finding) {
    let run = &inquiry.run;
    let mut own = run
        .between(run.frames[call.frame].inside())
        .filter(|(index, _)| run.pkg_config_around(*index).is_none());
    let failure = own.rfind(|(_, entry)| match &entry.what {
        What::Child { said, .. } => !said.is_empty(),
        other => is_only_lead && matches!(other, What::Trial { .. }),
    });
    match failure.map(|(index, _)| (index, roots::complaint_of_child(run, index))) {
        Some((_, Some(text))) => finding.blame("child", text, None),
        Some((index, None)) => trial::explain(inquiry, index, finding),
        None => {}
    }
}

/// No search failed, and a variable that the module requires is false all the same.
fn empty_results(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let run = &inquiry.run;
    let Some(verdict) = run.standard_verdict(call) else { return };
    for name in run.unmet_variables(verdict).into_iter().take(2) {
        let last = run.writes_before(&name, verdict).next_back().map(|(index, _)| index);
        let reads = last.map_or(&[][..], |index| run.reads_of(run.entries[index].command));
        let names = reads.iter().map(|read| &read.name).chain([&name]);
        let of_pkg_config = names
            .flat_map(|it| run.writes_before(it, verdict))
            .find_map(|(index, _)| run.pkg_config_around(index));
        let reason = match (
            of_pkg_config.map(|number| &run.pkg_config[number].1).filter(|it| it.found),
            last,
        ) {
            (Some(found), _) => {
                let modules = crate::listed(found.modules.iter().map(|it| &it.name), 3);
                format!(
                    "that is empty: pkg-config found {modules}, and leaves out the folders that compilers search anyway"
                )
            }
            (_, Some(index)) => format!("makes it false{}", run.at(index)),
            _ => "never sets it".into(),
        };
        finding.blame("empty-result", format!("The module requires {name}, and {reason}."), None);
    }
}
