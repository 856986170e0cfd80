//! Lines that would have set a variable, and the conditions that kept them from running.

use cmk_interp::{Invocation, Listfile};
use cmk_values::{Set, Value};

use super::Cause;
use crate::Recording;
use crate::recording::{Spot, What};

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
        match (command.name.lower().word(), depth) {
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
    let mut causes = Set::default();
    for (id, file) in
        run.files.iter().enumerate().filter_map(|(id, it)| Some((id as u32, it.parsed.as_ref()?)))
    {
        let sets_it = |it: &Invocation| {
            file.arguments(it).first().is_some_and(|first| first.text == *name)
                && SETTERS.contains(&it.name.lower().word())
        };
        for (index, command) in file.commands().iter().enumerate().filter(|(_, it)| sets_it(it)) {
            let guards = guards(file, index);
            let skipped = run.all().rev().find_map(|(at, entry)| match entry.what {
                What::Branch(taken)
                    if entry.at.file == id && guards.contains(&(entry.at.line, taken)) =>
                {
                    Some((run.command_at(at)?.0, taken))
                }
                _ => None,
            });
            if let (Some((condition, taken)), Some(place)) =
                (skipped, run.location(Spot { file: id, line: command.line }))
            {
                let (text, line) = (run.source_text(condition), run.entries[condition].at.line);
                causes.insert(format!(
                    "{place} would set it, but was skipped when {text} on line {line} was {taken}."
                ));
            }
        }
    }
    causes.into_iter().map(|text| Cause::new("skipped", text)).collect()
}
