//! The build folder of `--cache-from`, which is only read. A path into it becomes the same path in
//! the run's own build folder, with a copy of what is there.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_host::{Change, Exit, FileKind, Host, Layer, Process, Running};
use cmk_values::{Value, cat, path};

/// What may stand around a path in a list, a flag or an expression.
const BORDERS: &[u8] = b"; \"'=,:>";

#[derive(Clone)]
pub struct OtherFolder {
    /// The machine, whose writes are real.
    pub machine: Rc<dyn Host>,
    /// Each way in which the folder is written.
    spellings: Vec<Value>,
    /// The project, if it lies in that folder.
    source_inside: Option<Value>,
    own: Value,
}

impl OtherFolder {
    /// `recorded` is where the folder's cache says that it is.
    pub fn new(
        machine: Rc<dyn Host>,
        folder: &Value,
        recorded: Option<Value>,
        source: &Value,
        own: &Value,
    ) -> Self {
        let real = machine.real_path(folder).ok();
        let mut spellings: Vec<_> =
            [Some(folder.clone()), real, recorded].into_iter().flatten().collect();
        spellings.retain(|it| it.len() > 1);
        let source_inside =
            spellings.iter().any(|it| path::is_inside(source, it)).then(|| source.clone());
        Self { machine, spellings, source_inside, own: own.clone() }
    }

    pub fn path(&self) -> &[u8] {
        self.spellings.first().map_or(b"/", Value::bytes)
    }

    pub fn holds_project(&self) -> bool {
        self.source_inside.is_some()
    }

    /// Where a path of that folder is in the run's own.
    pub fn counterpart(&self, theirs: &[u8]) -> Option<Value> {
        let rest = self.spellings.iter().find_map(|it| path::strip_folder(theirs, it))?;
        // After a build in the sources, only CMake's own folders can be told from the project's.
        let is_project = self.source_inside.as_ref().is_some_and(|it| path::is_inside(theirs, it))
            && !rest.starts_with(b"_deps")
            && !rest.starts_with(b"CMakeFiles");
        let is_ours =
            path::is_inside(theirs, &self.own) && !path::is_inside(self.path(), &self.own);
        (!is_project && !is_ours).then(|| path::collapse(&self.own, rest))
    }

    /// The text with each path into that folder replaced. With `copies`, what is there comes along.
    pub fn moved(&self, text: &[u8], copies: bool) -> io::Result<Value> {
        let (mut done, mut rest) = (Value::new(), text);
        while let Some((start, end)) = self.next_path(rest) {
            let theirs = &rest[start..end];
            let ours = self.counterpart(theirs).unwrap_or(theirs.into());
            if copies && ours != self.own {
                self.copy(theirs, &ours)?;
            }
            done.push(cat!(rest[..start], ours));
            rest = &rest[end..];
        }
        Ok(cat!(done, rest))
    }

    /// Where the first path into the folder starts and ends.
    fn next_path(&self, text: &[u8]) -> Option<(usize, usize)> {
        let is_whole = |&(start, end): &(usize, usize)| {
            let word =
                text[..start].rsplit(|byte| BORDERS.contains(byte)).next().unwrap_or_default();
            !word.contains(&b'/')
                && text.get(end).is_none_or(|next| *next == b'/' || BORDERS.contains(next))
        };
        let mentions =
            self.spellings.iter().flat_map(|it| text.find_iter(it).map(|at| (at, at + it.len())));
        let (start, after) = mentions.filter(is_whole).min()?;
        let up_to = |borders: &[u8]| {
            text[after..].find_byteset(borders).map_or(text.len(), |at| after + at)
        };
        // A space belongs to a path that exists with it.
        let item_end = up_to(b";");
        Some((
            start,
            if self.machine.exists(&text[start..item_end]) { item_end } else { up_to(BORDERS) },
        ))
    }

    /// Copies a file or a tree. What is at `to` already stays.
    pub fn copy(&self, from: &[u8], to: &[u8]) -> io::Result<()> {
        let host = &self.machine;
        let Ok(found) = host.link_metadata(from) else { return Ok(()) };
        if found.kind == FileKind::Folder && from != to && !path::is_inside(to, from) {
            host.create_folders(to)?;
            return host
                .list(from)?
                .iter()
                .try_for_each(|name| self.copy(&path::join(from, name), &path::join(to, name)));
        }
        if found.is_special || found.kind == FileKind::Folder || host.link_metadata(to).is_ok() {
            return Ok(());
        }
        host.create_folders(path::parent(to))?;
        if found.kind == FileKind::Symlink {
            return host.change(to, Change::Symlink(&self.moved(&host.read_link(from)?, false)?));
        }
        host.change(to, Change::Write(&host.read(from)?))?;
        host.change(to, Change::SetMode(found.mode))?;
        host.change(to, Change::SetModified(found.modified))
    }
}

/// Gives a script's child the run's own copy of any path in the other folder.
pub struct ChildrenKeptOut {
    pub below: Rc<dyn Host>,
    pub other: OtherFolder,
}

impl ChildrenKeptOut {
    fn kept_out(&self, process: &Process) -> io::Result<Process> {
        let mut process = process.clone();
        let arguments = process.pipeline.iter_mut().flat_map(|command| command.iter_mut().skip(1));
        for word in arguments.chain([&mut process.folder]) {
            *word = self.other.moved(word, true)?;
        }
        Ok(process)
    }
}

impl Layer for ChildrenKeptOut {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        if !process.is_scripted {
            return self.below.start(process);
        }
        match self.kept_out(process) {
            Ok(process) => self.below.start(&process),
            Err(error) => Box::new(vec![Exit::NotStarted(error.kind()); process.pipeline.len()]),
        }
    }
}
