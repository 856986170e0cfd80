//! A trial build that failed: the line that matters, and who added the flag that it names.

use bstr::ByteSlice;
use cmk_report::run::Author;
use cmk_values::{Value, cat};

use super::Inquiry;
use super::finding::Finding;
use super::remedy::{Change, Remedy, own_command};
use super::roots::telling_line;
use crate::recording::{Read, What};

const FROM_ENVIRONMENT: [&str; 4] = ["CFLAGS", "CXXFLAGS", "LDFLAGS", "FFLAGS"];

pub fn explain(inquiry: &Inquiry<'_>, index: usize, finding: &mut Finding) {
    let run = &inquiry.run;
    let What::Trial { log } = &run.entries[index].what else { return };
    let command = run.entries[index].command;
    let check = run
        .command(command)
        .and_then(|(_, words)| words.first())
        .map(|it| format!(" for {it}"))
        .unwrap_or_default();
    let Some(line) = telling_line(log) else {
        return finding.blame(
            "trial",
            format!("The trial build{check} failed{}.", run.at(index)),
            None,
        );
    };
    // The trial's own source has a long path that says nothing.
    let start =
        line.rfind(&run.setup.binary_dir).and_then(|at| Some(at + line[at..].find(": ")? + 2));
    let quoted = run.prose(&line[start.unwrap_or(0)..]);

    // A trial also takes flags that no script hands it.
    let of_toolchain = run.writes.keys().filter(|name| {
        name.starts_with(b"CMAKE_") && name.contains_str("_FLAGS") && !name.contains_str("_INIT")
    });
    let mut reads = run.reads_of(command).to_vec();
    reads.extend(of_toolchain.map(|name| Read { name: name.clone(), at: index }));
    let mut flags = log
        .fields_with(|it| it.is_whitespace() || "'\"".contains(it))
        .filter(|word| is_blamed(word, line));
    match flags.find_map(|flag| Some((flag, run.origin_of(flag, &reads)?))) {
        Some((flag, write)) => {
            let (source, remedy) = source_of_flag(inquiry, flag, write);
            let text = format!("Trial builds fail over {}, {source}: “{quoted}”.", run.text(flag));
            finding.blame("flag", text, remedy);
        }
        None => finding.blame(
            "trial",
            format!("The trial build{check}{} fails: “{quoted}”.", run.at(index)),
            None,
        ),
    }
}

/// Whether a word is a flag that a line of the compiler's or the linker's names.
fn is_blamed(word: &[u8], line: &[u8]) -> bool {
    let name = word.strip_prefix(b"-Wl,").unwrap_or(word);
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_+".contains(byte);
    let stands_alone = |at: usize| {
        !line[..at].last().is_some_and(is_part) && !line.get(at + name.len()).is_some_and(is_part)
    };
    // A compiler may quote only the value that it does not know, as for `-march=`.
    let value_is_quoted = || {
        word.split_once_str("=").is_some_and(|(flag, value)| {
            !value.is_empty() && line.contains_str(value) && line.contains_str(flag)
        })
    };
    word.len() > 2
        && word.starts_with(b"-")
        && (line.find_iter(name).any(stands_alone) || value_is_quoted())
}

fn without(text: &[u8], flag: &[u8]) -> Value {
    let spaced = [cat!(" ", flag), cat!(flag, " "), cat!(";", flag), flag.into()];
    spaced
        .iter()
        .find(|it| text.contains_str(it))
        .map_or(text.into(), |it| text.replace(it, "").into())
}

/// Who added a flag, and the change that takes it out.
fn source_of_flag(inquiry: &Inquiry<'_>, flag: &[u8], write: usize) -> (String, Option<Remedy>) {
    let run = &inquiry.run;
    let Some(written) = run.write(write) else { return Default::default() };
    let environment = inquiry.machine.environment();
    let inherited = FROM_ENVIRONMENT.iter().find_map(|name| {
        Some((name, environment.get(name.as_bytes()).filter(|it| it.contains_str(flag))?))
    });
    if let (Author::Platform, Some((name, value))) = (run.author(write), inherited) {
        let change = Change::Environment((*name).into(), without(value, flag));
        return (format!("from the environment variable {name}"), Some(change.into()));
    }

    let command = run.entries[write].command;
    let remedy = match own_command(inquiry, command).filter(|text| text.contains_str(flag)) {
        Some(text) => Some(Change::Rewrite { command, text: without(&text, flag) }.into()),
        None if written.is_cache() => {
            written.value.as_ref().map(|value| Remedy::define(&written.name, without(value, flag)))
        }
        None => None,
    };
    (format!("added to {}{}", written.name, run.at(write)), remedy)
}
