//! Telling where a walk back from a failure has ended, and what would change that.

use bstr::ByteSlice;
use cmk_values::{Value, list, path, truth};

use super::finding::Finding;
use super::remedy::Remedy;
use super::{Inquiry, item, package, pkg_config, trial};
use crate::recording::{Root, What};
use crate::{Recording, listed};

const MOST_ROOTS: usize = 3;
const MOST_SETTINGS: usize = 2;

pub fn explain_all(inquiry: &Inquiry<'_>, roots: &[Root], finding: &mut Finding) {
    // Checks that fail together mostly fail alike, and any one language of several will do.
    let is_repeat = |at: usize| {
        matches!(roots[at], Root::Trial(_) | Root::Language(_))
            && roots[..at]
                .iter()
                .any(|it| std::mem::discriminant(it) == std::mem::discriminant(&roots[at]))
    };
    let failures = (0..roots.len()).filter(|&at| roots[at].is_failure() && !is_repeat(at));
    failures.take(MOST_ROOTS).for_each(|at| explain(inquiry, &roots[at], finding));
}

fn explain(inquiry: &Inquiry<'_>, root: &Root, finding: &mut Finding) {
    let run = &inquiry.run;
    match root {
        Root::Item(number) => item::explain(inquiry, &run.items[*number], finding),
        Root::Package(number) => package::explain_dependency(inquiry, &run.calls[*number], finding),
        Root::PkgConfig(number) => pkg_config::explain(inquiry, *number, finding),
        Root::Trial(index) => trial::explain(inquiry, *index, finding),
        Root::Child(index) => {
            if let Some(text) = complaint_of_child(run, *index) {
                finding.blame("child", text, None);
            }
        }
        Root::Language(language) => {
            let text = format!("The language {language} is not enabled, and this depends on it.");
            finding.blame("no-language", text, Remedy::enable_language(inquiry, language));
        }
        Root::Setting(_) => {}
    }
}

/// Such as `python3 failed at FindFoo.cmake:3, and said “No module named numpy”.`
pub fn complaint_of_child(run: &Recording, index: usize) -> Option<String> {
    let What::Child { command, said } = &run.entries[index].what else { return None };
    let (program, at) = (run.text(path::name(command.first()?)), run.at(index));
    Some(match telling_line(said) {
        Some(line) => format!("{program} failed{at}, and said “{}”.", run.prose(line)),
        None => {
            format!("{} failed{at}, and said nothing.", run.value(&list::join_with(command, b" ")))
        }
    })
}

/// The line of a program's output that tells what went wrong: the first error, or else the last line.
pub fn telling_line(output: &[u8]) -> Option<&[u8]> {
    const SIGNS: [&str; 7] = [
        "error:",
        "Error:",
        "error ",
        "undefined reference",
        "undefined symbol",
        "cannot find",
        "unrecognized",
    ];
    let mut lines = output.lines().map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let is_complaint = |line: &&[u8]| {
        SIGNS.iter().any(|sign| line.contains_str(sign)) && !line.contains_str(" -o ")
    };
    lines.clone().find(is_complaint).or_else(|| lines.next_back())
}

/// Such as `WITH_X is OFF, set at CMakeLists.txt:3`.
pub fn setting(run: &Recording, write: usize) -> Option<String> {
    let written = run.write(write)?;
    let value = written
        .value
        .as_ref()
        .filter(|it| !it.is_empty())
        .map_or("not set".into(), |it| run.value(it));
    Some(match run.command(run.entries[write].command) {
        Some((name, [_, policy, ..])) if name == "cmake_policy" => {
            format!("policy {policy} is {value}")
        }
        _ => format!("{} is {value}{}", written.name, run.set_where(&written.name, write + 1)),
    })
}

/// The settings among some roots that are on or off, each with the remedy that turns it.
pub fn switches(inquiry: &Inquiry<'_>, roots: &[Root]) -> Vec<(String, Option<Remedy>)> {
    let run = &inquiry.run;
    let switch = |root: &Root| {
        let Root::Setting(index) = *root else { return None };
        let value: &Value = run.write(index)?.value.as_ref()?;
        let remedy = match run.command(run.entries[index].command) {
            Some((name, [_, policy, ..])) if name == "cmake_policy" => {
                let other = if value == "NEW" { "OLD" } else { "NEW" };
                Some(Remedy::define(cmk_values::cat!("CMAKE_POLICY_DEFAULT_", policy), other))
            }
            _ if truth::is_on(value) => Remedy::reset(inquiry, index, b"OFF"),
            _ if truth::is_off(value) && !value.is_empty() && !truth::is_not_found(value) => {
                Remedy::reset(inquiry, index, b"ON")
            }
            _ => return None,
        };
        Some((setting(run, index)?, remedy))
    };
    roots.iter().filter_map(switch).take(MOST_SETTINGS).collect()
}

/// `, as WITH_X is OFF, set at CMakeLists.txt:3`, or nothing.
pub fn settings_behind(run: &Recording, branch: usize) -> String {
    let roots = run.roots(branch, run.reads_of_branches([branch]));
    let told = roots.iter().filter_map(|root| match root {
        Root::Setting(write) => setting(run, *write),
        Root::Language(language) => Some(format!("the language {language} is not enabled")),
        _ => None,
    });
    let told: Vec<_> = told.take(MOST_SETTINGS).collect();
    if told.is_empty() { String::new() } else { format!(", as {}", listed(told, MOST_SETTINGS)) }
}
