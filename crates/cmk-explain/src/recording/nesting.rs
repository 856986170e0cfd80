//! Recording frames as they open and close, with the policies in force.

use cmk_report::run::{Departure, Policies, Scope};
use cmk_values::{Map, Value};

use super::recorder::Recorder;
use super::{Ending, Frame, FrameKind, PolicyCause, ROOT, What};

impl Recorder {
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
        let (own_policies, start) = (frame.own_policies, frame.start);
        self.command = self.recording.entries[start].command;
        self.push(What::Leave(id));
        if own_policies {
            self.pop_policies();
        }
    }

    pub(super) fn pop_policies(&mut self) {
        if let Some(outer) = self.outer_policies.pop() {
            self.note_policies(outer, PolicyCause::ScopeEnded);
        }
    }

    pub(super) fn note_policies(&mut self, policies: Policies, cause: PolicyCause) {
        if std::mem::replace(&mut self.policies, policies) != policies {
            self.push(What::Policies(Box::new(policies), cause));
        }
    }

    pub(super) fn kind_of(&self, scope: Scope, name: &[u8]) -> FrameKind {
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

    pub(super) fn ending(&self, departure: Departure) -> Ending {
        let just_left = self.recording.entries.iter().rev().find_map(|entry| match entry.what {
            What::Command { .. } => Some(None),
            What::Leave(inner) => Some(Some(self.recording.frames[inner].kind)),
            _ => None,
        });
        match departure {
            Departure::Normal => Ending::Normal,
            Departure::Return
                if self.unwinding && just_left.flatten() == Some(FrameKind::Include) =>
            {
                Ending::Unwound
            }
            Departure::Return => Ending::Return,
            Departure::Jump => Ending::Jump,
            Departure::Error => Ending::Error,
        }
    }
}
