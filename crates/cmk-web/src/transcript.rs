//! What a run prints and reports, in order.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cmk_report::run::{
    Code, Console, Diagnostic, Event, Observer, Place, Position, Severity, Stream,
};
use cmk_values::{Set, Value};
use serde::Serialize;

use crate::place::Extent;

const MOST_ENTRIES: usize = 500;
const MOST_PLACES: usize = 5;
const LONGEST_TEXT: usize = 2_000;

#[derive(Serialize)]
pub struct Entry {
    /// `output`, `warning`, `error`, or `note` for what the playground cannot do.
    kind: &'static str,
    text: String,
    help: Option<String>,
    /// The places of the call stack that the learner can edit, innermost first.
    places: Vec<Extent>,
}

fn editable(stack: &[Place]) -> Vec<Extent> {
    stack.iter().filter_map(Extent::of).take(MOST_PLACES).collect()
}

/// A text as a page can show it: whole, or its start and a mark.
pub fn shortened(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(LONGEST_TEXT)]);
    if text.len() > LONGEST_TEXT {
        format!("{start}… ({} bytes)", text.len())
    } else {
        start.into()
    }
}

/// The usual advice speaks of a machine and a command line, which a page does not have.
fn help(diagnostic: &Diagnostic) -> Option<String> {
    let own = match diagnostic.code {
        Code::NoCompiler => {
            "the playground has no compiler. Write project(Name NONE), which enables no language"
        }
        Code::Timeout => "look for a loop that never ends",
        Code::PackageNotFound(_) => "click the package's name to see why",
        Code::ModuleNotEmbedded(_) => "the playground has only the most common of CMake's modules",
        _ => return diagnostic.help.clone(),
    };
    Some(own.into())
}

#[derive(Default)]
pub struct Transcript {
    pub entries: RefCell<Vec<Entry>>,
    pub left_out: Cell<usize>,
    /// Whether the run reached a limit on time or memory.
    pub is_cut_short: Cell<bool>,
}

impl Transcript {
    fn add(&self, room: usize, entry: impl FnOnce() -> Entry) {
        let mut entries = self.entries.borrow_mut();
        if entries.len() < room {
            entries.push(entry());
        } else {
            self.left_out.set(self.left_out.get() + 1);
        }
    }
}

impl Console for Transcript {
    fn print(&self, _: Stream, text: &[u8]) {
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        let entry =
            || Entry { kind: "output", text: shortened(text), help: None, places: Vec::new() };
        self.add(MOST_ENTRIES, entry);
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) {
        let is_limit = matches!(diagnostic.code, Code::Limit | Code::Timeout);
        self.is_cut_short.set(self.is_cut_short.get() || is_limit);
        // An error is shown even after a flood of messages, and a limit after a flood of errors.
        let (kind, room) = match diagnostic.severity {
            _ if is_limit => ("error", 3 * MOST_ENTRIES),
            Severity::Log => ("output", MOST_ENTRIES),
            severity if severity.is_error() => ("error", 2 * MOST_ENTRIES),
            _ => ("warning", MOST_ENTRIES),
        };
        self.add(room, || Entry {
            kind,
            text: shortened(&diagnostic.message),
            help: help(diagnostic),
            places: editable(&diagnostic.stack),
        });
    }
}

/// Adds a note for each program that a script tries to start.
pub struct ChildNotes {
    transcript: Rc<Transcript>,
    named: Set<Value>,
}

impl ChildNotes {
    pub fn new(transcript: Rc<Transcript>) -> Self {
        Self { transcript, named: Set::default() }
    }
}

impl Observer for ChildNotes {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        let Event::Child { command: [program, ..], succeeded: false, .. } = event else { return };
        if self.named.insert(program.clone()) {
            let program = shortened(program);
            self.transcript.add(MOST_ENTRIES, || Entry {
                kind: "note",
                text: format!("The playground cannot start programs, so {program} did not run."),
                help: None,
                places: editable(&at.places()),
            });
        }
    }
}
