//! What each find command did, gathered from its events.

use cmk_report::run::find_event::{FindEvent, PackageMode, Prefix, Rejection, Step, Wanted};
use cmk_values::Value;

use super::recorder::Recorder;
use super::{Ending, FrameId, FrameKind, Root, What};

pub struct Candidate {
    pub file: Value,
    pub prefix: Option<Prefix>,
    pub layout: &'static str,
    pub version: Option<Value>,
    pub rejection: Option<Rejection>,
    /// The index of its entry.
    pub entry: usize,
}

/// Where a command looked, and what it met.
#[derive(Default)]
pub struct Search {
    pub prefixes: Vec<Prefix>,
    pub dropped: Vec<(Prefix, Rejection)>,
    pub skipped: Vec<(Step, &'static str)>,
    pub candidates: Vec<Candidate>,
}

/// One `find_package` call.
#[derive(Default)]
pub struct Call {
    pub wanted: Wanted,
    pub frame: FrameId,
    pub disabled_by: Option<Value>,
    /// Whether module mode was tried, and the module that it ran.
    pub tried_module: bool,
    pub module: Option<Value>,
    /// The names of the files that config mode sought; none if it did not run.
    pub sought: Vec<Value>,
    pub search: Search,
    pub copies: Vec<(Value, Prefix)>,
    pub declined: Option<Rejection>,
    pub found: bool,
    pub mode: Option<PackageMode>,
    pub file: Option<Value>,
    pub version: Option<Value>,
}

/// One `find_file`, `find_path`, `find_library` or `find_program`.
#[derive(Default)]
pub struct Item {
    pub command: &'static str,
    pub variable: Value,
    pub names: Vec<Value>,
    pub search: Search,
    pub result: Option<Value>,
    pub searched: bool,
    /// The index of the entry that ends it.
    pub entry: usize,
}

#[derive(Clone, Copy)]
pub enum Open {
    Call(usize),
    Item(usize),
}

impl Call {
    pub fn taken(&self) -> Option<&Candidate> {
        self.search.candidates.last().filter(|candidate| candidate.rejection.is_none())
    }
}

fn push_new<T: PartialEq>(all: &mut Vec<T>, item: T) {
    if !all.contains(&item) {
        all.push(item);
    }
}

impl Recorder {
    pub(super) fn search(&mut self, event: FindEvent<'_>) {
        let recording = &mut self.recording;
        match (event, self.open_searches.last().copied()) {
            (FindEvent::PackageBegun(wanted), _) => {
                let index = recording.calls.len();
                recording.calls.push(Call {
                    wanted: wanted.clone(),
                    frame: recording.frames.len(),
                    ..Call::default()
                });
                self.open_searches.push(Open::Call(index));
                self.enter(FrameKind::Package(index), wanted.name.clone(), false, false);
            }
            (FindEvent::ItemBegun { command, variable, names }, _) => {
                self.open_searches.push(Open::Item(recording.items.len()));
                recording.items.push(Item {
                    command,
                    variable: variable.clone(),
                    names: names.to_vec(),
                    ..Item::default()
                });
            }
            (FindEvent::Unwinding, _) => {
                self.unwinding = true;
                self.push(What::Unwinding);
            }
            (FindEvent::ItemEnded { result, searched }, Some(Open::Item(index))) => {
                let item = &mut recording.items[index];
                (item.result, item.searched, item.entry) =
                    (result.cloned(), searched, recording.entries.len());
                self.open_searches.pop();
                self.note_outcome(result.is_none().then_some(Root::Item(index)));
                self.push(What::Item(index));
            }
            (_, Some(Open::Item(index))) => {
                recording.items[index].search.take(event, recording.entries.len())
            }
            (_, Some(Open::Call(index))) => self.in_call(index, event),
            (_, None) => {}
        }
    }

    fn in_call(&mut self, index: usize, event: FindEvent<'_>) {
        let call = &mut self.recording.calls[index];
        call.search.take(event, self.recording.entries.len());
        match event {
            FindEvent::Disabled(switch) => call.disabled_by = Some(switch.clone()),
            FindEvent::Module(file) => (call.tried_module, call.module) = (true, file.cloned()),
            FindEvent::Sought(names) => call.sought = names.to_vec(),
            FindEvent::Copies { files, prefixes } => {
                (call.copies, call.search.prefixes) = (files.to_vec(), prefixes.to_vec())
            }
            FindEvent::Declined { why, .. } => call.declined = Some(why.clone()),
            FindEvent::Prefixes(_) => self.push(What::Prefixes(index)),
            FindEvent::Tried(path) => self.push(What::Tried(path.into())),
            FindEvent::Candidate { .. } => {
                let last = call.search.candidates.len() - 1;
                self.push(What::Candidate(index, last));
            }
            FindEvent::PackageEnded { found, mode, file, version } => {
                (call.found, call.mode, call.file, call.version) =
                    (found, mode, file.cloned(), version.cloned());
                self.open_searches.pop();
                self.unwinding = false;
                self.leave(Ending::Normal);
                self.note_outcome((!found).then_some(Root::Package(index)));
            }
            _ => {}
        }
    }
}

impl Search {
    fn take(&mut self, event: FindEvent<'_>, entry: usize) {
        match event {
            FindEvent::Prefixes(prefixes) => self.prefixes = prefixes.to_vec(),
            FindEvent::PrefixDropped { prefix, why } => {
                push_new(&mut self.dropped, (prefix.clone(), why.clone()))
            }
            FindEvent::StepSkipped { step, by } => push_new(&mut self.skipped, (step, by)),
            FindEvent::Candidate { file, prefix, layout, version, rejection } => {
                self.candidates.push(Candidate {
                    file: file.clone(),
                    prefix: prefix.cloned(),
                    layout,
                    version: version.cloned(),
                    rejection: rejection.cloned(),
                    entry,
                })
            }
            _ => {}
        }
    }
}
