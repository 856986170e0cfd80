//! Why a Find module that ran did not find its package.

use bstr::ByteSlice;
use cmk_values::{Set, truth};

use super::{Finding, failure};
use crate::recording::{Call, What};
use crate::why::{Inquiry, item};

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
            format!("For {}, {}", item.variable, item::failed_search(inquiry, item)),
        );
    }
    if let Some(inner) = run.calls_by(call).rfind(|it| it.wanted.name == *name) {
        let mut of_config = failure::explain(inquiry, inner);
        of_config.causes.retain(|cause| cause.code != "nothing");
        finding.absorb(of_config);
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
        finding.say(
            "nothing",
            format!(
                "Install {name}'s development files, or name their prefix with \
                 -D{name}_ROOT=PREFIX."
            ),
        );
    }
}
