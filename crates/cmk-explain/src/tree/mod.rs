//! `explain`: the run as a tree of directories, functions, macros, includes and packages.

mod fate;
mod leaves;
mod node;

use cmk_values::{Value, glob};

pub use self::fate::Fate;
pub use self::node::{FrameFacts, Node, json};
use crate::recording::{Ending, FrameId, FrameKind, ROOT, What, is_bookkeeping};
use crate::{Location, Recording};

/// Whatever is asked, deeper frames are folded.
const DEEPEST: usize = 60;
/// How many earlier siblings a frame may be a repetition of.
const LOOK_BACK: usize = 20;

#[derive(Debug, Clone, Default)]
pub struct Selection {
    pub depth: Option<usize>,
    /// Globs: show only these variables, and the frames that write them.
    pub variables: Vec<Value>,
    /// Show only this package's calls, and the way to them.
    pub package: Option<Value>,
    /// Unfold the standard modules, `project()` and names that start with `_`.
    pub all: bool,
}

struct Builder<'a> {
    run: &'a Recording,
    selection: &'a Selection,
}

pub fn build(run: &Recording, selection: &Selection) -> Vec<Node> {
    Builder { run, selection }.children(ROOT, 0, selection.package.is_none())
}

impl Builder<'_> {
    fn shows(&self, name: &Value) -> bool {
        match &self.selection.variables[..] {
            [] => !is_bookkeeping(name) && (self.selection.all || !name.starts_with(b"_")),
            globs => globs.iter().any(|pattern| glob::matches(pattern, name)),
        }
    }

    fn unfolds_everything(&self) -> bool {
        self.selection.all || !self.selection.variables.is_empty()
    }

    fn is_selected_package(&self, id: FrameId) -> bool {
        let frame = &self.run.frames[id];
        frame.is_package() && self.selection.package.as_ref() == Some(&frame.name)
    }

    fn holds(&self, id: FrameId, wanted: impl Fn(&What) -> bool) -> bool {
        self.run.between(self.run.frames[id].inside()).any(|(_, entry)| wanted(&entry.what))
    }

    fn holds_frame(&self, id: FrameId, wanted: impl Fn(FrameId) -> bool) -> bool {
        self.holds(id, |what| matches!(*what, What::Enter(inner) if wanted(inner)))
    }

    /// Whether `--package` and `--var` leave a frame in the tree.
    fn is_wanted(&self, id: FrameId, selected: bool) -> bool {
        let is_shown = |what: &What| matches!(what, What::Write(write) if self.shows(&write.name));
        (selected || self.holds_frame(id, |inner| self.is_selected_package(inner)))
            && (self.selection.variables.is_empty() || self.holds(id, is_shown))
    }

    fn is_standard(&self, id: FrameId) -> bool {
        let frame = &self.run.frames[id];
        !matches!(frame.kind, FrameKind::Package(_) | FrameKind::Private)
            && self.run.files[frame.file as usize].standard
    }

    /// Whether a frame is a file of a package that only another package asked for.
    fn is_in_dependency(&self, id: FrameId) -> bool {
        let FrameKind::Package(call) = self.run.frames[self.run.frames[id].parent].kind else {
            return false;
        };
        let call = &self.run.calls[call];
        self.selection.depth.is_none()
            && !self.is_selected_package(call.frame)
            && self.run.caller_of(call).is_some_and(|outer| outer.wanted.name != call.wanted.name)
    }

    /// Frames that get no line at all: those of `project()`, and a package's private functions.
    fn is_silent(&self, id: FrameId) -> bool {
        let frame = &self.run.frames[id];
        let private = frame.is_function_or_macro()
            && frame.name.starts_with(b"_")
            && self.run.call_around(id).is_some();
        !self.unfolds_everything() && (frame.platform || private)
    }

    /// `selected` is false on the way to the chosen package, where only frames are shown.
    fn children(&self, id: FrameId, depth: usize, selected: bool) -> Vec<Node> {
        let (frame, mut nodes, mut run_of_leaves) = (&self.run.frames[id], Vec::new(), Vec::new());
        let mut index = frame.start + usize::from(id != ROOT);
        while index < frame.end {
            if let What::Enter(inner) = self.run.entries[index].what {
                let inner_nodes = self.frame(inner, depth, selected, &mut nodes);
                if !inner_nodes.is_empty() {
                    nodes.extend(self.leaves(&std::mem::take(&mut run_of_leaves)));
                    nodes.extend(inner_nodes);
                }
                index = self.run.frames[inner].end;
            } else if selected {
                run_of_leaves.push(index);
            }
            index += 1;
        }
        nodes.extend(self.leaves(&run_of_leaves));
        nodes
    }

    /// What shows through a folded frame: packages, and the project's own code.
    fn showing_through(&self, id: FrameId, depth: usize, selected: bool) -> Vec<Node> {
        let (mut nodes, mut index) = (Vec::new(), self.run.frames[id].start + 1);
        while index < self.run.frames[id].end {
            if let What::Enter(inner) = self.run.entries[index].what
                && !self.is_standard(inner)
                && !self.is_silent(inner)
            {
                let kind = self.run.frames[inner].kind;
                if matches!(kind, FrameKind::Package(_) | FrameKind::Directory)
                    || self.run.call_around(inner).is_none()
                        && kind != FrameKind::Private
                        && kind != FrameKind::Block
                {
                    let inner_nodes = self.frame(inner, depth, selected, &mut nodes);
                    nodes.extend(inner_nodes);
                    index = self.run.frames[inner].end;
                }
            }
            index += 1;
        }
        nodes
    }

    /// The lines for a frame. One that repeats an earlier sibling only adds to that one's count.
    fn frame(&self, id: FrameId, depth: usize, selected: bool, siblings: &mut [Node]) -> Vec<Node> {
        let (run, frame) = (self.run, &self.run.frames[id]);
        let selected = selected || self.is_selected_package(id);
        if !self.is_wanted(id, selected) {
            return Vec::new();
        }
        if self.is_silent(id) {
            return self.showing_through(id, depth + 1, selected);
        }
        // The scope of a version check and the version file in it are one to the reader.
        let body = run.version_file_of(id).unwrap_or(id);
        let in_package = run.frames[frame.parent].is_package();
        let (text, at) = (run.frame_title(body), self.site(id).filter(|_| !in_package));
        let has_package = || self.holds_frame(id, |inner| run.frames[inner].is_package());
        if at.is_some() && !self.unfolds_everything() && !has_package() {
            let same =
                siblings.iter_mut().rev().take(LOOK_BACK).find(|it| it.at == at && it.text == text);
            if let Some(earlier) = same.and_then(|it| it.frame.as_mut()) {
                earlier.times += 1;
                return Vec::new();
            }
        }
        let too_deep = depth >= self.selection.depth.unwrap_or(DEEPEST).min(DEEPEST);
        let standard =
            (self.is_standard(body) || self.is_in_dependency(id)) && !self.unfolds_everything();
        let children = match (too_deep, standard) {
            (true, _) => Vec::new(),
            (_, true) => self.showing_through(body, depth + 1, selected),
            _ => self.children(body, depth + 1, selected),
        };
        let (is_top, told_by_package) = (frame.is_top_directory(), standard && in_package);
        let facts = FrameFacts {
            variable_scope: frame.scope == id || is_top,
            policy_scope: run.frames[body].own_policies,
            folded: too_deep || standard,
            times: 1,
            outcome: self.outcome(id),
            ending: self.ending(body),
            fate: if selected && !is_top && !told_by_package {
                self.fate(id)
            } else {
                Fate::default()
            },
        };
        let says_nothing = (frame.kind == FrameKind::Include || self.is_in_dependency(id))
            && children.is_empty()
            && facts.fate.is_empty()
            && facts.ending.is_none();
        if says_nothing && run.call_around(id).is_some() && !self.unfolds_everything() {
            return Vec::new();
        }
        vec![Node { kind: run.frames[body].kind.name(), text, at, frame: Some(facts), children }]
    }

    /// The line that opened a frame. Where the standard modules are folded, it is the line outside.
    fn site(&self, id: FrameId) -> Option<Location> {
        let mut spots =
            self.run.trail(self.run.frames[id].start).map(|index| self.run.entries[index].at);
        self.run
            .location(spots.find(|&spot| self.unfolds_everything() || !self.run.is_standard(spot))?)
    }

    fn outcome(&self, id: FrameId) -> Option<(bool, String)> {
        let FrameKind::Package(call) = self.run.frames[id].kind else { return None };
        let call = &self.run.calls[call];
        let version =
            call.version.as_ref().map(|it| format!(" {}", self.run.text(it))).unwrap_or_default();
        let words = match call.mode.filter(|_| call.found) {
            Some(mode) => format!("found{version}, {} mode", mode.name()),
            None => "not found".into(),
        };
        Some((call.found, words))
    }

    fn ending(&self, id: FrameId) -> Option<String> {
        let frame = &self.run.frames[id];
        let passes_on = matches!(frame.kind, FrameKind::Macro | FrameKind::Block);
        let text = match frame.ending {
            Ending::Return if passes_on => "return() passes through, to its caller",
            Ending::Return => "return() ends it here",
            Ending::Unwound
                if matches!(frame.kind, FrameKind::ConfigFile | FrameKind::FindModule) =>
            {
                "UNWIND_INCLUDE returns from it, and stops here"
            }
            Ending::Unwound => "UNWIND_INCLUDE returns from it, and goes on outwards",
            Ending::Error => "an error ends it",
            Ending::Normal | Ending::Jump => return None,
        };
        Some(text.into())
    }
}
