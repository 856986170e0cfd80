//! The rule that holds a module to its own documentation.

use bstr::ByteSlice;
use cmk_report::run::Place;

use super::variables::is_result;
use crate::check::Findings;
use crate::check::trial::Trial;
use crate::check::wording::some_of;
use crate::doc;

/// The variables that the documentation promises without a condition.
fn promised(trial: &Trial<'_>) -> Vec<String> {
    let markup = doc::extract(&trial.text());
    let mut terms = doc::terms(&markup);
    // Most results of a module with components depend on which are asked for.
    if markup.to_lowercase().contains("component") {
        terms
            .retain(|term| term.name.eq_ignore_ascii_case(&format!("{}_VERSION", trial.package())));
    }
    let is_results = |term: &doc::Term| term.heading.to_lowercase().contains("result");
    let has_section = terms.iter().any(is_results);
    let is_promise = |term: &doc::Term| {
        let is_name = term.name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let words = term.description.to_lowercase();
        let hedged = words
            .split(|it: char| !it.is_alphabetic())
            .any(|it| ["if", "when", "only", "optional", "may"].contains(&it));
        let standard = is_result(trial, &term.name.as_str().into());
        is_name
            && !term.name.ends_with("_FOUND")
            && !hedged
            && if has_section { is_results(term) } else { standard }
    };
    terms.into_iter().filter(is_promise).map(|term| term.name).collect()
}

pub fn documented_variables(trial: &Trial<'_>) -> Findings {
    let (run, mut names) = (trial.present()?, promised(trial));
    if names.is_empty() {
        return Err("the module promises no variable without a condition".into());
    }
    // What the module assigns somewhere may rightly be empty here, and so unset.
    let text = trial.text();
    let assigns = |name: &str| {
        text.lines().any(|line| {
            !line.contains_str("``")
                && !line.trim_ascii_start().starts_with(b"#")
                && line.contains_str(name)
        })
    };
    let is_essential = |name: &str| {
        is_result(trial, &name.into())
            && !name.ends_with("DEFINITIONS")
            && !name.ends_with("LIBRARY_DIRS")
    };
    names.retain(|name| run.get(name).is_none() && (is_essential(name) || !assigns(name)));
    let line = names.first().and_then(|name| text.lines().position(|line| line.contains_str(name)));
    let place = Place {
        file: trial.file.clone(),
        line: line.map_or(1, |at| at as u32 + 1),
        ..Default::default()
    };
    let message = format!("documented, but not set: {}", some_of(&names));
    trial.warn_if(!names.is_empty(), run, &[place], message)
}
