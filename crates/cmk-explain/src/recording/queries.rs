//! Questions to a recording: what was around an entry, and what a variable held there.

use std::ops::Range;

use cmk_report::run::{Author, Diagnostic};
use cmk_values::Value;

use super::{
    Call, Entry, Frame, FrameId, FrameKind, Listfile, ROOT, Reach, Recording, What, Write,
};

/// Whether the evaluator writes this variable for every call, file or match.
pub fn is_bookkeeping(name: &[u8]) -> bool {
    let starts = ["CMAKE_CURRENT_", "CMAKE_MATCH_", "CMAKE_PARENT_LIST_FILE", "__INCGUARD_"];
    let positional =
        name.strip_prefix(b"ARGV").is_some_and(|rest| rest.iter().all(u8::is_ascii_digit));
    positional
        || name == b"ARGC"
        || name == b"ARGN"
        || starts.iter().any(|it| name.starts_with(it.as_bytes()))
}

impl Frame {
    /// The indexes of the entries inside it.
    pub fn inside(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_top_directory(&self) -> bool {
        self.kind == FrameKind::Directory && self.parent == ROOT
    }

    pub fn is_package(&self) -> bool {
        matches!(self.kind, FrameKind::Package(_))
    }

    pub fn is_function_or_macro(&self) -> bool {
        matches!(self.kind, FrameKind::Function | FrameKind::Macro)
    }
}

impl What {
    /// The arguments, if this is a call of `command`.
    pub fn arguments_of(&self, command: &str) -> Option<&[Value]> {
        match self {
            Self::Command { name, arguments, .. }
                if name.eq_ignore_ascii_case(command.as_bytes()) =>
            {
                Some(arguments)
            }
            _ => None,
        }
    }

    /// Whether this is a call of `command` whose first argument is `first`, in any letter case.
    pub fn is_call(&self, command: &str, first: &[u8]) -> bool {
        let own = self.arguments_of(command).and_then(<[Value]>::first);
        own.is_some_and(|own| own.eq_ignore_ascii_case(first))
    }

    /// The name of the target or alias that this makes.
    pub fn made_target(&self) -> Option<&Value> {
        match self {
            Self::Target { name, .. } | Self::Alias { name, .. } => Some(name),
            _ => None,
        }
    }
}

impl Recording {
    /// The names of all targets and aliases.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Value> {
        self.entries.iter().filter_map(|entry| entry.what.made_target())
    }

    /// The directory that an entry was made in.
    pub(crate) fn directory_of(&self, index: usize) -> FrameId {
        let mut frames = self.ancestors(self.entries[index].frame);
        frames.find(|&id| self.frames[id].kind == FrameKind::Directory).unwrap_or(ROOT)
    }

    /// The end of the run, as the top directory sees it.
    pub(crate) fn end(&self) -> usize {
        self.entries.len()
    }

    /// A frame and those around it, innermost first.
    pub(crate) fn ancestors(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(frame), |&id| (id != ROOT).then(|| self.frames[id].parent))
    }

    pub(crate) fn author(&self, index: usize) -> &Author {
        &self.authors[self.entries[index].author as usize]
    }

    pub(crate) fn between(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (usize, &Entry)> {
        range.map(|index| (index, &self.entries[index]))
    }

    pub(crate) fn all(&self) -> impl DoubleEndedIterator<Item = (usize, &Entry)> {
        self.between(0..self.entries.len())
    }

    /// The writes to a variable and to its cache entry.
    pub(crate) fn writes_of(
        &self,
        name: impl AsRef<[u8]>,
    ) -> impl DoubleEndedIterator<Item = (usize, &Write)> {
        self.writes_before(name, usize::MAX)
    }

    pub(crate) fn writes_before(
        &self,
        name: impl AsRef<[u8]>,
        end: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, &Write)> {
        let indexes = self.writes.get(name.as_ref()).map_or(&[][..], Vec::as_slice);
        let earlier = &indexes[..indexes.partition_point(|&index| index < end)];
        earlier.iter().filter_map(|&index| Some((index, self.write(index)?)))
    }

    pub(crate) fn write(&self, index: usize) -> Option<&Write> {
        if let What::Write(write) = &self.entries[index].what { Some(write) } else { None }
    }

    /// The name and the arguments of the command with this entry.
    pub(crate) fn command(&self, index: usize) -> Option<(Value, &[Value])> {
        match &self.entries.get(index)?.what {
            What::Command { name, arguments, .. } => Some((name.lower(), arguments)),
            _ => None,
        }
    }

    /// Whether an entry stands in one of the project's own files.
    pub(crate) fn is_own(&self, index: usize) -> bool {
        let file = &self.files[self.entries[index].at.file as usize];
        !file.standard && *self.author(index) == Author::Project
    }

    /// The pkg-config call that is running at an entry, by its index.
    pub(crate) fn pkg_config_around(&self, index: usize) -> Option<usize> {
        let begun =
            self.pkg_config.partition_point(|(frame, _)| self.frames[*frame].start <= index);
        begun.checked_sub(1).filter(|&last| index < self.frames[self.pkg_config[last].0].end)
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = (usize, &Diagnostic)> {
        self.all().filter_map(|(index, entry)| match &entry.what {
            What::Diagnostic(it) if it.severity.is_error() => Some((index, &**it)),
            _ => None,
        })
    }

    /// The write that gives a variable its value at an entry: the normal one, or else the cache's.
    pub(crate) fn source_of(&self, name: impl AsRef<[u8]>, at: usize) -> Option<(usize, &Write)> {
        let is_open = |frame: FrameId| frame == ROOT || self.frames[frame].inside().contains(&at);
        let earlier = || self.writes_before(name.as_ref(), at).rev();
        let is_seen = |&(index, write): &(usize, &Write)| match write.reach {
            Reach::Cache(_) => false,
            // The scope that makes such a write keeps its own view.
            Reach::ParentScope if is_open(self.frames[self.entries[index].frame].scope) => false,
            _ => is_open(write.scope),
        };
        let is_set = |(_, write): &(usize, &Write)| write.value.is_some();
        let cached = || earlier().find(|(_, write)| write.is_cache()).filter(is_set);
        earlier().find(is_seen).filter(is_set).or_else(cached)
    }

    pub(crate) fn value_at(&self, name: impl AsRef<[u8]>, at: usize) -> Option<&Value> {
        self.source_of(name, at)?.1.value.as_ref()
    }

    /// The command that was running in its frame when an entry was made, with its index.
    pub(crate) fn command_at(&self, index: usize) -> Option<(usize, &Value, &[Value])> {
        let Entry { frame, at, .. } = self.entries[index];
        let frame = self
            .ancestors(frame)
            .find(|&id| !matches!(self.frames[id].kind, FrameKind::Package(_)))?;
        let mut earlier = self.between(self.frames[frame].start..index + 1).rev();
        earlier.find_map(|(index, entry)| match &entry.what {
            What::Command { name, arguments, .. } if entry.frame == frame => {
                Some((entry.at == at).then_some((index, name, &arguments[..])))
            }
            _ => None,
        })?
    }

    /// Whether an entry is the work of the start-up or of `project()`.
    pub(crate) fn is_preamble(&self, index: usize) -> bool {
        let entry = &self.entries[index];
        let is_project = |file: &Listfile| {
            let at = file.commands().partition_point(|command| command.line < entry.at.line);
            file.commands()
                .get(at)
                .is_some_and(|it| it.line == entry.at.line && file.name_of(it) == "project")
        };
        *self.author(index) == Author::Platform
            || self.files[entry.at.file as usize].parsed.as_ref().is_some_and(is_project)
    }

    pub(crate) fn first_error(&self, range: Range<usize>) -> Option<(usize, &Diagnostic)> {
        self.between(range).find_map(|(index, entry)| match &entry.what {
            What::Diagnostic(diagnostic) if diagnostic.severity.is_error() => {
                Some((index, &**diagnostic))
            }
            _ => None,
        })
    }

    /// The innermost `find_package` call that is running in a frame.
    pub(crate) fn call_around(&self, frame: FrameId) -> Option<&Call> {
        self.ancestors(frame).find_map(|id| match self.frames[id].kind {
            FrameKind::Package(call) => Some(&self.calls[call]),
            _ => None,
        })
    }

    /// The version file that runs in a frame, if that is the scope of a version check.
    pub(crate) fn version_file_of(&self, id: FrameId) -> Option<FrameId> {
        self.frames
            .get(id + 1)
            .filter(|it| it.parent == id && it.kind == FrameKind::VersionFile)
            .map(|_| id + 1)
    }

    pub(crate) fn caller_of(&self, call: &Call) -> Option<&Call> {
        self.call_around(self.frames[call.frame].parent)
    }

    /// The calls that lead to this one, innermost first.
    pub(crate) fn askers(&self, call: &Call) -> impl Iterator<Item = &Call> {
        std::iter::successors(self.caller_of(call), |inner| self.caller_of(inner))
    }

    /// The calls that the files of this one make themselves.
    pub(crate) fn calls_by<'a>(
        &'a self,
        call: &'a Call,
    ) -> impl DoubleEndedIterator<Item = &'a Call> {
        self.calls
            .iter()
            .filter(|inner| self.caller_of(inner).is_some_and(|it| it.frame == call.frame))
    }

    /// The entries that lead to one, innermost first: itself, then each call on the way out.
    pub(crate) fn trail(&self, index: usize) -> impl Iterator<Item = usize> {
        let frames = self.ancestors(self.entries[index].frame).filter(|&id| id != ROOT);
        std::iter::once(index).chain(frames.map(|id| self.frames[id].start))
    }
}
