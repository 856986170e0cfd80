//! A result of a package that the project reads under another name than it has.

use bstr::ByteSlice;
use cmk_values::{Map, Value};

use super::Finding;
use crate::Recording;
use crate::recording::{Call, What};
use crate::why::Inquiry;
use crate::why::remedy::{Change, own_command};

pub struct Misread<'a> {
    pub command: usize,
    pub read: &'a Value,
    meant: &'a Value,
}

/// `Foo_INCLUDE_DIRS` and `FOO_INCLUDE_DIR` are alike.
fn likeness(name: &Value) -> Vec<u8> {
    name.upper().replace("LIBRARIES", "LIBRARY").replace("DIRS", "DIR")
}

/// The first line of the project that reads an unset variable, where the call has set one like it.
pub fn first<'a>(run: &'a Recording, call: &Call) -> Option<Misread<'a>> {
    let inside = run.frames[call.frame].inside();
    let start = call.wanted.name.upper();
    let written = run.between(inside.clone()).filter_map(|(_, entry)| match &entry.what {
        What::Write(write) if write.name.upper().starts_with(&start) => Some(&write.name),
        _ => None,
    });
    let results: Map<_, _> = written.map(|name| (likeness(name), name)).collect();
    let is_set = |name: &Value, at: usize| run.value_at(name, at).is_some();
    let mut later = run
        .reads
        .range(inside.end..run.end().max(inside.end))
        .filter(|(command, _)| run.is_own(**command));
    later.find_map(|(&command, reads)| {
        let mut unset = reads
            .iter()
            .filter(|it| it.name.upper().starts_with(&start) && !run.writes.contains_key(&it.name));
        unset.find_map(|read| {
            let meant = *results.get(&likeness(&read.name)).filter(|it| is_set(it, read.at))?;
            // A project may try each spelling, and a command may read more than is written.
            let is_read_too = run.last_reads.get(meant).is_some_and(|&at| at > inside.end);
            (!is_read_too && run.source_text(command).contains(read.name.word()))
                .then_some(Misread { command, read: &read.name, meant })
        })
    })
}

pub fn explain(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let Some(Misread { command, read, meant }) = first(&inquiry.run, call) else { return };
    let text = format!(
        "The project reads {read}{}, which is not set: the package sets {meant}.",
        inquiry.run.at(command)
    );
    let respelled = own_command(inquiry, command)
        .map(|text| Change::Rewrite { command, text: text.replace(read, meant).into() }.into());
    finding.blame("misread-result", text, respelled);
}
