//! The observer that makes a [`Recording`].

use std::rc::Rc;

use cmk_interp::find_event::FindEvent;
use cmk_interp::{Author, CallStack, Event, Listfile, Observer, Policies, Scope, Stop};
use cmk_values::{Map, Value, cat, path};

use super::{
    Ending, Entry, File, Frame, FrameId, FrameKind, LONGEST_VALUE, MOST_BYTES, MOST_ENTRIES,
    PolicyCause, ROOT, Reach, Recording, Spot, What,
};

pub struct Recorder {
    pub(super) recording: Recording,
    survey: Option<Value>,
    file_ids: Map<Value, u32>,
    pub(super) frame: FrameId,
    /// The open variable scopes, outermost first, with what each binds.
    pub(super) scopes: Vec<(FrameId, Map<Value, Option<Value>>)>,
    pub(super) cache: Map<Value, Value>,
    policies: Policies,
    /// The policies around each open policy scope.
    outer_policies: Vec<Policies>,
    /// The calls and items that are running, innermost last.
    pub(super) open_searches: Vec<super::searches::Open>,
    pub(super) restoring: bool,
    pub(super) unwinding: bool,
    bytes: usize,
    at: Spot,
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

    fn add_file(&mut self, path: &Value, parsed: Option<&Rc<Listfile>>) -> u32 {
        let files = &mut self.recording.files;
        let standard = path::is_inside(path, &self.recording.settings.cmake_root);
        files.push(File { path: path.clone(), parsed: parsed.cloned(), standard });
        self.file_ids.insert(path.clone(), files.len() as u32 - 1);
        files.len() as u32 - 1
    }

    fn file_id(&mut self, path: &Value) -> u32 {
        self.file_ids.get(path).copied().unwrap_or_else(|| self.add_file(path, None))
    }

    fn locate(&mut self, stack: &CallStack) {
        let origin = stack.origin();
        self.at = Spot {
            file: stack.file_of(origin).map_or(0, |file| self.file_id(file)),
            line: origin.line,
        };
        let (author, authors) = (stack.author_of(origin), &mut self.recording.authors);
        let known = authors.iter().rposition(|it| it == author);
        self.author = known.unwrap_or(authors.len()) as u32;
        authors.extend(known.is_none().then(|| author.clone()));
    }

    fn is_platform(&self) -> bool {
        self.recording.authors[self.author as usize] == Author::Platform
    }

    pub(super) fn enter(
        &mut self,
        kind: FrameKind,
        name: Value,
        variables: bool,
        own_policies: bool,
    ) {
        let (id, parent) = (self.recording.frames.len(), self.frame);
        // The top directory goes on in the scope of the start-up.
        if variables && (kind, parent) != (FrameKind::Directory, ROOT) {
            self.scopes.push((id, Map::default()));
        }
        self.outer_policies.extend(own_policies.then_some(self.policies));
        let file = match kind {
            FrameKind::Function
            | FrameKind::Macro
            | FrameKind::Block
            | FrameKind::Private
            | FrameKind::Package(_) => self.at.file,
            _ => self.file_id(&name),
        };
        let (scope, start) = (self.scopes[self.scopes.len() - 1].0, self.recording.entries.len());
        let platform = self.is_platform();
        self.recording.frames.push(Frame {
            kind,
            name,
            parent,
            scope,
            own_policies,
            platform,
            file,
            start,
            end: start,
            ending: Ending::Normal,
        });
        self.push(What::Enter(id));
        self.frame = id;
    }

    pub(super) fn leave(&mut self, ending: Ending) {
        let id = self.frame;
        self.scopes.pop_if(|(owner, _)| *owner == id);
        let frame = &mut self.recording.frames[id];
        (frame.end, frame.ending, self.frame) =
            (self.recording.entries.len(), ending, frame.parent);
        let own_policies = frame.own_policies;
        self.push(What::Leave(id));
        if own_policies {
            self.pop_policies();
        }
    }

    fn pop_policies(&mut self) {
        if let Some(outer) = self.outer_policies.pop() {
            self.note_policies(outer, PolicyCause::ScopeEnded);
        }
    }

    fn note_policies(&mut self, policies: Policies, cause: PolicyCause) {
        if std::mem::replace(&mut self.policies, policies) != policies {
            self.push(What::Policies(Box::new(policies), cause));
        }
    }

    fn kind_of(&self, scope: Scope, name: &[u8]) -> FrameKind {
        let frames = &self.recording.frames;
        let around = &frames[self.frame];
        match (scope, around.kind) {
            (Scope::Directory, _) => FrameKind::Directory,
            (Scope::Function, _) => FrameKind::Function,
            (Scope::Macro, _) => FrameKind::Macro,
            (Scope::Block, _) => FrameKind::Block,
            (Scope::Private, _) => FrameKind::Private,
            (Scope::File, FrameKind::Package(call))
                if self.recording.calls[call].module.as_deref() == Some(name) =>
            {
                FrameKind::FindModule
            }
            (Scope::File, FrameKind::Package(_)) => FrameKind::ConfigFile,
            (Scope::File, FrameKind::Private)
                if matches!(frames[around.parent].kind, FrameKind::Package(_)) =>
            {
                FrameKind::VersionFile
            }
            (Scope::File, _) => FrameKind::Include,
        }
    }

    fn ending(&self, stop: Option<&Stop>) -> Ending {
        let just_left = self.recording.entries.iter().rev().find_map(|entry| match entry.what {
            What::Command { .. } => Some(None),
            What::Leave(inner) => Some(Some(self.recording.frames[inner].kind)),
            _ => None,
        });
        match stop {
            None => Ending::Normal,
            Some(Stop::Return(_))
                if self.unwinding && just_left.flatten() == Some(FrameKind::Include) =>
            {
                Ending::Unwound
            }
            Some(Stop::Return(_)) => Ending::Return,
            Some(Stop::Break | Stop::Continue) => Ending::Jump,
            Some(_) => Ending::Error,
        }
    }

    fn command(&mut self, name: &Value, expanded: &[Value], stack: &CallStack) {
        let frame = &mut self.recording.frames[self.frame];
        // Only its first command tells where a function was defined.
        if matches!(frame.kind, FrameKind::Function | FrameKind::Macro) && frame.end == frame.start
        {
            (frame.file, frame.end) = (self.at.file, usize::MAX);
        }
        if let Some(invocation) = stack.invocation().filter(|_| !self.is_platform()) {
            let arguments = expanded.iter().map(|it| self.kept(it)).collect();
            let span = (invocation.span.start, invocation.span.end);
            self.push(What::Command {
                name: name.clone(),
                arguments,
                span,
                last_line: invocation.last_line,
            });
        }
    }
}

impl Observer for Recorder {
    fn event(&mut self, event: &Event<'_>, stack: &CallStack) {
        self.recording.truncated |=
            self.recording.entries.len() >= MOST_ENTRIES || self.bytes >= MOST_BYTES;
        if self.recording.truncated {
            return;
        }
        self.locate(stack);
        match *event {
            Event::Loaded(file) => _ = self.add_file(&file.path, Some(file)),
            Event::Command { name, expanded, .. } => self.command(name, expanded, stack),
            Event::Branch { taken } if !self.is_platform() => self.push(What::Branch(taken)),
            Event::Entered { scope, name, variables, policies } => {
                self.enter(self.kind_of(scope, name), name.into(), variables, policies)
            }
            Event::Left { stop } => self.leave(self.ending(stop)),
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
            Event::TargetCreated { target } => self.push(What::Target {
                name: target.name.clone(),
                kind: target.kind,
                visibility: target.visibility(),
            }),
            Event::TargetAlias { alias, target } => {
                self.push(What::Alias { name: alias.clone(), target: target.name.clone() })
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
