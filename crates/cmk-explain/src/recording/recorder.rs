//! The observer that makes a [`Recording`].

use cmk_report::run::find_event::FindEvent;
use cmk_report::run::{Author, Event, Observer, Policies, Position};
use cmk_syntax::Span;
use cmk_values::{Map, Value, cat, path};

use super::{
    Ending, Entry, File, FrameId, LONGEST_VALUE, Listfile, MOST_BYTES, MOST_ENTRIES, PolicyCause,
    ROOT, Reach, Recording, Spot, What,
};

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
        }
    }

    /// Closes what a limit left open, and swaps the recording for an empty one.
    pub fn finish(&mut self, empty: Recording) -> Recording {
        while self.frame != ROOT {
            self.leave(Ending::Normal);
        }
        self.recording.frames[ROOT].end = self.recording.entries.len();
        std::mem::replace(&mut self.recording, empty)
    }

    pub(super) fn push(&mut self, what: What) {
        self.recording.entries.push(Entry {
            what,
            at: self.at,
            frame: self.frame,
            author: self.author,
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

    fn command(&mut self, name: &Value, expanded: &[Value], span: Span, last_line: u32) {
        let frame = &mut self.recording.frames[self.frame];
        // Only its first command tells where a function was defined.
        if frame.is_function_or_macro() && frame.end == frame.start {
            (frame.file, frame.end) = (self.at.file, usize::MAX);
        }
        if !self.is_platform() {
            let arguments = expanded.iter().map(|it| self.kept(it)).collect();
            let span = (span.start, span.end);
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
        self.locate(stack);
        match *event {
            Event::Begun(setup) => self.recording.setup = setup.clone(),
            Event::Loaded { path, text } => _ = self.add_file(path, Some(text)),
            Event::Command { name, expanded, span, last_line, .. } => {
                self.command(name, expanded, span, last_line)
            }
            Event::Branch { taken } if !self.is_platform() => self.push(What::Branch(taken)),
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

    fn wants_copies_of(&self, package: &Value) -> bool {
        self.survey.as_ref() == Some(package)
    }
}
