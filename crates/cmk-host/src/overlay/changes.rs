//! Making a change in memory, or across the border of a writable folder.

use std::io::{self, ErrorKind};

use cmk_values::{Value, cat, path};

use super::{Content, Node, Overlay, Seen};
use crate::{Change, FileKind, Metadata};

impl Overlay {
    fn fresh(&self, content: Content) -> Node {
        let mode = if matches!(content, Content::File(_)) { 0o644 } else { 0o755 };
        Node {
            content,
            mode,
            modified: self.below.now(),
            serial: self.serial.replace(self.serial.get() + 1),
        }
    }

    /// What is at a path, as a node that can be changed and put back.
    fn copy_of(&self, resolved: &[u8]) -> io::Result<Node> {
        if let Seen::Held(node) = self.seen(resolved) {
            return Ok(node);
        }
        let Metadata { kind, mode, modified, .. } = self.metadata_at(resolved)?;
        let content = match kind {
            FileKind::File => Content::File(self.below.read(resolved)?),
            FileKind::Symlink => Content::Symlink(self.below.read_link(resolved)?),
            FileKind::Folder => Content::Folder(true),
        };
        Ok(Node { mode, modified, ..self.fresh(content) })
    }

    fn put(&self, resolved: &Value, node: Node) -> io::Result<()> {
        if self.metadata_at(path::parent(resolved))?.kind != FileKind::Folder {
            return Err(ErrorKind::NotADirectory.into());
        }
        if !self.is_writable(resolved) {
            self.keep(resolved, Some(node));
            return Ok(());
        }
        match &node.content {
            Content::Symlink(target) => {
                return self.below.change(resolved, Change::Symlink(target));
            }
            Content::File(bytes) => self.below.change(resolved, Change::Write(bytes))?,
            Content::Folder(_) => self.below.create_folders(resolved)?,
        }
        self.below.change(resolved, Change::SetMode(node.mode))
    }

    fn remove(&self, resolved: &Value) -> io::Result<()> {
        let is_folder = self.metadata_at(resolved)?.kind == FileKind::Folder;
        let holds_guarded = path::is_inside(&self.guarded, resolved) && self.guarded != *resolved;
        if self.is_writable(resolved) && !holds_guarded {
            return self
                .below
                .change(resolved, if is_folder { Change::RemoveFolder } else { Change::Remove });
        }
        if holds_guarded || self.writable.iter().any(|folder| path::is_inside(folder, resolved)) {
            return self
                .list_at(resolved)?
                .iter()
                .try_for_each(|name| self.remove(&path::join(resolved, name)));
        }
        if is_folder {
            self.nodes.borrow_mut().retain(|inner, _| !path::is_inside(inner, resolved));
        }
        self.keep(resolved, None);
        Ok(())
    }

    fn copy_tree(&self, from: &Value, to: &Value) -> io::Result<()> {
        let node = self.copy_of(from)?;
        let Content::Folder(_) = node.content else { return self.put(to, node) };
        self.put(to, Node { content: Content::Folder(false), ..node })?;
        self.list_at(from)?
            .iter()
            .try_for_each(|name| self.copy_tree(&path::join(from, name), &path::join(to, name)))
    }

    fn rename(&self, from: &Value, to: &Value) -> io::Result<()> {
        let is_folder = self.metadata_at(from)?.kind == FileKind::Folder;
        match self.metadata_at(to).map(|existing| existing.kind == FileKind::Folder) {
            _ if from == to => return Ok(()),
            _ if path::is_inside(to, from) => return Err(ErrorKind::InvalidInput.into()),
            Ok(true) if !is_folder => return Err(ErrorKind::IsADirectory.into()),
            Ok(true) if !self.list_at(to)?.is_empty() => {
                return Err(ErrorKind::DirectoryNotEmpty.into());
            }
            Ok(false) if is_folder => return Err(ErrorKind::NotADirectory.into()),
            Ok(_) => self.remove(to)?,
            Err(_) => {}
        }
        self.copy_tree(from, to)?;
        self.remove(from)
    }

    /// In place where the file is held already, so that many appends cost no more than one write.
    fn append(&self, at: &Value, bytes: &[u8]) -> io::Result<()> {
        if let Some(Some(Node { content: Content::File(held), modified, .. })) =
            self.nodes.borrow_mut().get_mut(at)
        {
            held.push(bytes);
            *modified = self.below.now();
            return Ok(());
        }
        self.hold(at, Change::Write(&cat!(self.read_at(at)?, bytes)))
    }

    pub(super) fn hold(&self, at: &Value, change: Change<'_>) -> io::Result<()> {
        let existing = self.metadata_at(at).map(|metadata| metadata.kind);
        let node = match (change, existing) {
            (Change::Write(_) | Change::Append(_) | Change::Remove, Ok(FileKind::Folder)) => {
                return Err(ErrorKind::IsADirectory.into());
            }
            (Change::Append(bytes), Ok(_)) => return self.append(at, bytes),
            (Change::Write(bytes) | Change::Append(bytes), _) => Node {
                mode: self.metadata_at(at).map_or(0o644, |it| it.mode),
                ..self.fresh(Content::File(bytes.into()))
            },
            (Change::Remove | Change::RemoveFolder, _) => return self.remove(at),
            (Change::RenameTo(new), _) => return self.rename(at, &self.resolve(new, false)?),
            (Change::CreateFolders, Ok(FileKind::Folder)) => return Ok(()),
            (Change::CreateFolders | Change::Symlink(_) | Change::HardLink(_), Ok(_)) => {
                return Err(ErrorKind::AlreadyExists.into());
            }
            // A drive that is not there cannot be made.
            (Change::CreateFolders, Err(error)) if path::root(at) == at.bytes() => {
                return Err(error);
            }
            (Change::CreateFolders, Err(_)) => {
                self.hold(&path::parent(at).into(), change)?;
                self.fresh(Content::Folder(false))
            }
            (Change::Symlink(target), Err(_)) => self.fresh(Content::Symlink(target.into())),
            // A copy: through a real link, a later write would reach the original.
            (Change::HardLink(original), Err(_)) => {
                self.copy_of(&self.resolve(original, false)?)?
            }
            (Change::SetMode(mode), _) => Node { mode, ..self.copy_of(at)? },
            (Change::SetModified(modified), _) => Node { modified, ..self.copy_of(at)? },
        };
        self.put(at, node)
    }
}
