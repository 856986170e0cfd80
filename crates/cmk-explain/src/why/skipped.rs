//! Lines that would have set a variable or asked for a package, and what kept them from running.

use cmk_syntax::Command;
use cmk_values::{Set, Value};

use super::Cause;
use crate::recording::{Listfile, Spot, What};
use crate::{Location, Recording};

const SETTERS: [&str; 7] = [
    "set",
    "option",
    "find_file",
    "find_path",
    "find_library",
    "find_program",
    "get_filename_component",
];

/// The lines of the `if`, `elseif` and `else` clauses that decide whether a command runs, each with
/// the outcome that keeps it from running.
fn guards(file: &Listfile, index: usize) -> Vec<(u32, bool)> {
    let (mut guards, mut depth, mut in_own_clause) = (Vec::new(), 0, true);
    for command in file.commands()[..index].iter().rev() {
        match (file.name_of(command).word(), depth) {
            ("endif", _) => depth += 1,
            ("if", 1..) => depth -= 1,
            ("else", 0) => in_own_clause = false,
            (clause @ ("if" | "elseif"), 0) => {
                guards.push((command.line, !in_own_clause));
                in_own_clause = clause == "if";
            }
            _ => {}
        }
    }
    guards
}

/// For each line that sets `name` in so many words, the last time that a condition skipped it.
pub fn writes(run: &Recording, name: &Value) -> Vec<Cause> {
    let causes = lines(run, name, &SETTERS)
        .into_iter()
        .filter_map(|(place, why)| Some(format!("{place} would set it, but {}.", why?)));
    causes.collect::<Set<_>>().into_iter().map(|text| Cause::new("skipped", text)).collect()
}

/// For each `find_package` of a package that the run never asked for, why not.
pub fn calls(run: &Recording, name: &Value) -> Vec<Cause> {
    let otherwise = if run.failed { "the run failed before it searched" } else { "never ran" };
    let causes =
        lines(run, name, &["find_package", "find_dependency"]).into_iter().map(|(place, why)| {
            format!("{place} would ask for it, but {}.", why.as_deref().unwrap_or(otherwise))
        });
    causes.collect::<Set<_>>().into_iter().take(3).map(|text| Cause::new("skipped", text)).collect()
}

/// The lines where one of `commands` has `name` first, each with the condition that last skipped it.
fn lines(run: &Recording, name: &Value, commands: &[&str]) -> Vec<(Location, Option<String>)> {
    let mut lines = Vec::new();
    for (id, file) in
        run.files.iter().enumerate().filter_map(|(id, it)| Some((id as u32, it.parsed.as_ref()?)))
    {
        let fits = |it: &Command| {
            commands.contains(&file.name_of(it).word())
                && file.arguments_of(it).next().as_ref() == Some(name)
        };
        for (index, command) in file.commands().iter().enumerate().filter(|(_, it)| fits(it)) {
            let guards = guards(file, index);
            let why = run.all().rev().find_map(|(at, entry)| match entry.what {
                What::Branch(taken)
                    if entry.at.file == id && guards.contains(&(entry.at.line, taken)) =>
                {
                    let condition = run.source_text(run.command_at(at)?.0);
                    Some(format!(
                        "was skipped when {condition} on line {} was {taken}",
                        entry.at.line
                    ))
                }
                _ => None,
            });
            lines.extend(
                run.location(Spot { file: id, line: command.line }).map(|place| (place, why)),
            );
        }
    }
    lines
}
