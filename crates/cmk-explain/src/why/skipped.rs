//! Lines that would have set a variable or asked for a package, and what kept them from running.

use cmk_values::{Set, Value};

use super::{Cause, roots};
use crate::recording::SETTERS;
use crate::{Location, Recording};

/// For each line that sets `name`, the last time that a condition skipped it.
pub fn writes(run: &Recording, name: &Value) -> Vec<Cause> {
    let causes = lines(run, name, &SETTERS)
        .filter_map(|(place, why)| Some(format!("{place} would set it, but {}.", why?)));
    causes.collect::<Set<_>>().into_iter().map(|text| Cause::new("skipped", text)).collect()
}

/// For each `find_package` of a package that the run never asked for, why not.
pub fn calls(run: &Recording, name: &Value) -> Vec<Cause> {
    let otherwise = if run.failed { "the run failed before it searched" } else { "never ran" };
    let causes = lines(run, name, &["find_package", "find_dependency"]).map(|(place, why)| {
        format!("{place} would ask for it, but {}.", why.as_deref().unwrap_or(otherwise))
    });
    causes.collect::<Set<_>>().into_iter().take(3).map(|text| Cause::new("skipped", text)).collect()
}

/// Such as `was skipped when if(A) on line 3 was false`.
pub fn reason(run: &Recording, branch: usize) -> String {
    let entry = &run.entries[branch];
    let condition = run.source_text(entry.command);
    format!("was skipped when {condition} on line {} was {}", entry.at.line, run.was_taken(branch))
}

/// The lines where one of `commands` has `name` first, each with the condition that last skipped it.
fn lines(
    run: &Recording,
    name: &Value,
    commands: &[&str],
) -> impl Iterator<Item = (Location, Option<String>)> {
    run.skipped(commands, name, 0..run.end()).into_iter().filter_map(|line| {
        let why =
            line.branch.map(|branch| reason(run, branch) + &roots::settings_behind(run, branch));
        Some((run.location(line.spot)?, why))
    })
}
