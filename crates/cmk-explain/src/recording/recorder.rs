//! The observer that makes a [`Recording`].

use cmk_report::run::find_event::FindEvent;
use cmk_report::run::{Author, Event, Observer, Policies, Position};
use cmk_syntax::Span;
use cmk_values::{Map, Value, cat, path};

use super::{
    Ending, Entry, File, FrameId, LONGEST_VALUE, Listfile, MOST_BYTES, MOST_ENTRIES, NO_COMMAND,
    PolicyCause, ROOT, Reach, Read, Recording, Root, Spot, What,
};
use crate::pkg_config::PkgConfigLog;

/// A command's read is kept unless it is among this many of its last.
const RECENT_READS: usize = 32;

/// What the evaluator looks at on every call or message.
fn is_of_no_interest(name: &[u8]) -> bool {
    name == b"CMAKE_MAXIMUM_RECURSION_DEPTH"
        || name.starts_with(b"CMAKE_MESSAGE_")
        || name.starts_with(b"CMAKE_CURRENT_")
}

pub struct Recorder {
    pub(super) recording: Recording,
    survey: Option<Value>,
    file_ids: Map<Value, u32>,
    pub(super) frame: FrameId,
    /// The open variable scopes, outermost first, with what each binds.
    pub(super) scopes: Vec<(FrameId, Map<Value, Option<Value>>)>,
    pub(super) cache: Map<Value, Value>,
    pub(super) policies: Policies,
    /// The policies around each open policy scope.
    pub(super) outer_policies: Vec<Policies>,
    /// The calls and items that are running, innermost last.
    pub(super) open_searches: Vec<super::searches::Open>,
    pub(super) restoring: bool,
    pub(super) unwinding: bool,
    bytes: usize,
    pub(super) at: Spot,
    author: u32,
    pub(super) command: usize,
    pkg_config: PkgConfigLog,
    pkg_config_frames: Vec<FrameId>,
}

impl Recorder {
    pub fn new(recording: Recording, survey: Option<Value>) -> Self {
        Self {
            recording,
            survey,
            file_ids: Map::default(),
            frame: ROOT,
            scopes: vec![(ROOT, Map::default())],
            cache: Map::default(),
            policies: Policies::default(),
            outer_policies: Vec::new(),
            open_searches: Vec::new(),
            restoring: false,
            unwinding: false,
            bytes: 0,
            at: Spot::default(),
            author: 0,
            command: NO_COMMAND,
            pkg_config: PkgConfigLog::default(),
            pkg_config_frames: Vec::new(),
        }
    }

    /// Closes what a limit left open, and swaps the recording for an empty one.
    pub fn finish(&mut self, empty: Recording) -> Recording {
        while self.frame != ROOT {
            self.leave(Ending::Normal);
        }
        self.recording.frames[ROOT].end = self.recording.entries.len();
        self.recording.pkg_config =
            self.pkg_config_frames.drain(..).zip(self.pkg_config.calls.drain(..)).collect();
        std::mem::replace(&mut self.recording, empty)
    }

    pub(super) fn push(&mut self, what: What) {
        self.recording.entries.push(Entry {
            what,
            at: self.at,
            frame: self.frame,
            author: self.author,
            command: self.command,
        });
    }

    /// A copy, as a shared value would have to be copied at each append to its variable.
    pub(super) fn kept(&mut self, value: &[u8]) -> Value {
        self.bytes += value.len().min(LONGEST_VALUE);
        value.get(..LONGEST_VALUE).map_or_else(|| value.into(), |start| cat!(start, "…"))
    }

    fn add_file(&mut self, path: &Value, text: Option<&Value>) -> u32 {
        let files = &mut self.recording.files;
        let standard = path::is_inside(path, &self.recording.setup.cmake_root);
        let parsed = text.map(|text| Listfile::new(path.clone(), text.clone()));
        files.push(File { path: path.clone(), parsed, standard });
        self.file_ids.insert(path.clone(), files.len() as u32 - 1);
        files.len() as u32 - 1
    }

    pub(super) fn file_id(&mut self, path: &Value) -> u32 {
        self.file_ids.get(path).copied().unwrap_or_else(|| self.add_file(path, None))
    }

    fn locate(&mut self, stack: &dyn Position) {
        self.at =
            Spot { file: stack.file().map_or(0, |file| self.file_id(file)), line: stack.line() };
        let (author, authors) = (stack.author(), &mut self.recording.authors);
        let known = authors.iter().rposition(|it| it == author);
        self.author = known.unwrap_or(authors.len()) as u32;
        if known.is_none() {
            authors.push(author.clone());
        }
    }

    pub(super) fn is_platform(&self) -> bool {
        self.recording.authors[self.author as usize] == Author::Platform
    }

    fn read(&mut self, name: &[u8], at: &dyn Position) {
        if is_of_no_interest(name) {
            return;
        }
        let (name, now) = (Value::from(name), self.recording.entries.len());
        if *at.author() != Author::Platform {
            let reads = self.recording.reads.entry(self.command).or_default();
            if reads.iter().rev().take(RECENT_READS).all(|read| read.name != name) {
                reads.push(Read { name: name.clone(), at: now });
                self.bytes += size_of::<Read>();
            }
        }
        self.recording.last_reads.insert(name, now);
    }

    /// Notes how the running command's search, trial or child came out. Only a failure gets an entry.
    fn attempt(&mut self, failure: Option<(What, Root)>) {
        if !self.is_platform() {
            let (what, root) = failure.unzip();
            self.note_outcome(root);
            what.into_iter().for_each(|what| self.push(what));
        }
    }

    pub(super) fn note_outcome(&mut self, failure: Option<Root>) {
        self.recording.outcomes.insert(self.command, failure);
    }

    fn command(&mut self, name: &Value, expanded: &[Value], span: Span, last_line: u32) {
        let frame = &mut self.recording.frames[self.frame];
        // Only its first command tells where a function was defined.
        if frame.is_function_or_macro() && frame.end == frame.start {
            (frame.file, frame.end) = (self.at.file, usize::MAX);
        }
        if !self.is_platform() {
            let arguments = expanded.iter().map(|it| self.kept(it)).collect();
            let span = (span.start, span.end);
            self.command = self.recording.entries.len();
            self.push(What::Command { name: name.clone(), arguments, span, last_line });
        }
    }
}

impl Observer for Recorder {
    fn event(&mut self, event: &Event<'_>, stack: &dyn Position) {
        self.recording.truncated |=
            self.recording.entries.len() >= MOST_ENTRIES || self.bytes >= MOST_BYTES;
        if self.recording.truncated {
            return;
        }
        if let Event::Read(name) = *event {
            return self.read(name, stack);
        }
        self.locate(stack);
        self.pkg_config.event(event, stack);
        self.pkg_config_frames.resize(self.pkg_config.calls.len(), self.frame);
        let next = self.recording.entries.len();
        match *event {
            Event::Default { name, .. } => {
                _ = self.recording.options.entry(name.into()).or_insert(self.command)
            }
            Event::Trial { succeeded, log } => {
                self.attempt(
                    (!succeeded).then(|| (What::Trial { log: log.into() }, Root::Trial(next))),
                );
            }
            Event::Child { command, succeeded, said } => {
                let child = || What::Child { command: command.into(), said: said.into() };
                self.attempt((!succeeded).then(|| (child(), Root::Child(next))));
            }
            Event::Begun(setup) => self.recording.setup = setup.clone(),
            Event::Loaded { path, text } => _ = self.add_file(path, Some(text)),
            Event::Command { name, expanded, span, last_line, .. } => {
                self.command(name, expanded, span, last_line)
            }
            Event::Branch { taken } if !self.is_platform() => {
                self.recording.branches.entry(self.at).or_default().push(next);
                self.push(What::Branch(taken));
            }
            Event::Entered { scope, name, variables, policies } => {
                self.enter(self.kind_of(scope, name), name.into(), variables, policies)
            }
            Event::Left(departure) => self.leave(self.ending(departure)),
            Event::Variable { name, value, parent_scope: true } => {
                self.write(name, value, Reach::ParentScope)
            }
            Event::Variable { name, value, .. } => {
                let reach =
                    if std::mem::take(&mut self.restoring) { Reach::Restored } else { Reach::Here };
                self.write(name, value, reach);
            }
            Event::Cache { name, entry } => {
                self.write(name, entry.map(|it| it.0), Reach::Cache(entry.map(|it| it.1)))
            }
            Event::Environment { name, value } => {
                self.push(What::Environment { name: name.into(), value: value.cloned() })
            }
            Event::Policies { policies } => self.note_policies(*policies, PolicyCause::Set),
            Event::PoliciesInForce(policies) => {
                let begins = self.recording.frames[self.frame].end
                    == self.recording.frames[self.frame].start;
                self.note_policies(
                    *policies,
                    if begins { PolicyCause::Definition } else { PolicyCause::ScopeEnded },
                );
            }
            Event::PolicyScope { pushed } => {
                self.push(What::PolicyScope { pushed });
                if pushed { self.outer_policies.push(self.policies) } else { self.pop_policies() }
            }
            Event::TargetCreated { name, kind, visibility } => {
                self.push(What::Target { name: name.clone(), kind, visibility })
            }
            Event::TargetAlias { alias, target } => {
                self.push(What::Alias { name: alias.clone(), target: target.clone() })
            }
            Event::TargetProperty { target, name, value } => {
                let value = value.map(|value| self.kept(value));
                self.push(What::Property { target: target.clone(), name: name.clone(), value });
            }
            Event::Find(FindEvent::Restoring) => self.restoring = true,
            Event::Find(event) => self.search(event),
            Event::Printed { text, .. } => {
                let text = self.kept(text.trim_ascii_end());
                self.push(What::Printed(text));
            }
            Event::Diagnostic(diagnostic) => {
                self.push(What::Diagnostic(Box::new(diagnostic.clone())))
            }
            _ => {}
        }
    }

    fn wants_expanded_arguments(&self) -> bool {
        !self.recording.truncated
    }

    fn wants_reads(&self) -> bool {
        true
    }

    fn wants_copies_of(&self, package: &Value) -> bool {
        self.survey.as_ref().is_some_and(|name| name.is_empty() || name == package)
    }
}
