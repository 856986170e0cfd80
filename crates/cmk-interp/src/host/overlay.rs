//! Keeps changes to files in memory, where later reads of the same run see them.
//!
//! Every path is resolved, link by link, through the overlay and the disk together, so no spelling
//! of a path reaches the disk with a change. Only folders that were named as writable are.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use cmk_values::{Set, Value, cat, path};

use super::{Access, Change, Channel, FileKind, Host, Layer, Metadata, Process, Running};

const MOST_LINKS: u32 = 40;

#[derive(Clone)]
enum Content {
    File(Value),
    Symlink(Value),
    /// With whether what the disk has in that folder shows through.
    Folder(bool),
}

#[derive(Clone)]
struct Node {
    content: Content,
    mode: u32,
    modified: SystemTime,
    serial: u64,
}

pub struct Overlay {
    below: Rc<dyn Host>,
    /// With links resolved.
    writable: Vec<Value>,
    /// By resolved path; `None` where something was removed.
    nodes: RefCell<BTreeMap<Value, Option<Node>>>,
    serial: Cell<u64>,
    /// Told, once, that a child starts while there are changes that it cannot see.
    on_blind_child: Cell<Option<Box<dyn FnOnce()>>>,
}

/// What is at a resolved path.
enum Seen {
    Held(Node),
    OnDisk,
    Nothing,
}

impl Overlay {
    pub fn new(below: Rc<dyn Host>, writable: &[Value]) -> Self {
        let mut overlay = Self {
            below,
            writable: Vec::new(),
            nodes: RefCell::default(),
            serial: Cell::new(0),
            on_blind_child: Cell::new(None),
        };
        overlay.writable =
            writable.iter().filter_map(|folder| overlay.resolve(folder, true).ok()).collect();
        overlay
    }

    pub fn on_blind_child(&self, notify: impl FnOnce() + 'static) {
        self.on_blind_child.set(Some(Box::new(notify)));
    }

    /// Each path that differs from the disk, with what is there now; sorted.
    pub fn changes(&self) -> Vec<(Value, Option<FileKind>)> {
        let nodes = self.nodes.borrow();
        let differs = |path: &Value, node: &Option<Node>| {
            node.is_some() || self.below.link_metadata(path).is_ok()
        };
        let changed = nodes.iter().filter(|(path, node)| differs(path, node));
        changed
            .map(|(path, node)| (path.clone(), node.as_ref().map(|node| describe(node).kind)))
            .collect()
    }

    fn is_untouched(&self) -> bool {
        self.nodes.borrow().is_empty()
    }

    fn seen(&self, resolved: &[u8]) -> Seen {
        let nodes = self.nodes.borrow();
        if let Some(node) = nodes.get(resolved) {
            return node.clone().map_or(Seen::Nothing, Seen::Held);
        }
        let mut above = std::iter::successors(Some(resolved), |&it| {
            Some(path::parent(it)).filter(|_| it.len() > 1)
        });
        let hides = |folder| {
            nodes
                .get(folder)
                .is_some_and(|it| !matches!(it, Some(Node { content: Content::Folder(true), .. })))
        };
        if above.any(hides) { Seen::Nothing } else { Seen::OnDisk }
    }

    fn metadata_at(&self, resolved: &[u8]) -> io::Result<Metadata> {
        match self.seen(resolved) {
            Seen::Held(node) => Ok(describe(&node)),
            Seen::OnDisk => self.below.link_metadata(resolved),
            Seen::Nothing => Err(ErrorKind::NotFound.into()),
        }
    }

    fn link_at(&self, resolved: &[u8]) -> io::Result<Value> {
        match self.seen(resolved) {
            Seen::Held(Node { content: Content::Symlink(target), .. }) => Ok(target),
            Seen::OnDisk => self.below.read_link(resolved),
            _ => Err(ErrorKind::InvalidInput.into()),
        }
    }

    /// Resolves links and `..`. Names that do not exist stay as they are.
    fn resolve(&self, full: &[u8], follow_last: bool) -> io::Result<Value> {
        let reversed = |path: &[u8]| {
            path.rsplit(|&byte| byte == b'/')
                .filter(|it| !it.is_empty())
                .map(Value::from)
                .collect::<Vec<_>>()
        };
        if !full.starts_with(b"/") {
            return Err(ErrorKind::NotFound.into());
        }
        let (mut done, mut rest, mut links) = (Value::literal("/"), reversed(full), 0);
        while let Some(name) = rest.pop() {
            let next = match name.bytes() {
                b"." => continue,
                b".." => path::parent(&done).into(),
                name => path::join(&done, name),
            };
            match self.link_at(&next) {
                Ok(target) if follow_last || !rest.is_empty() => {
                    links += 1;
                    if links > MOST_LINKS {
                        return Err(io::Error::other("too many levels of symbolic links"));
                    }
                    done = if target.starts_with(b"/") { Value::literal("/") } else { done };
                    rest.extend(reversed(&target));
                }
                _ => done = next,
            }
        }
        Ok(done)
    }

    fn is_writable(&self, resolved: &[u8]) -> bool {
        let is_device =
            matches!(resolved, b"/dev/null" | b"/dev/tty") || resolved.starts_with(b"/dev/pts/");
        is_device || self.writable.iter().any(|folder| path::is_inside(resolved, folder))
    }

    fn read_at(&self, resolved: &[u8]) -> io::Result<Value> {
        match self.seen(resolved) {
            Seen::Held(Node { content: Content::File(bytes), .. }) => Ok(bytes),
            Seen::Held(_) => Err(ErrorKind::IsADirectory.into()),
            Seen::OnDisk => self.below.read(resolved),
            Seen::Nothing => Err(ErrorKind::NotFound.into()),
        }
    }

    fn list_at(&self, resolved: &[u8]) -> io::Result<Vec<Value>> {
        let mut names: Set<Value> = match self.seen(resolved) {
            Seen::OnDisk | Seen::Held(Node { content: Content::Folder(true), .. }) => {
                self.below.list(resolved)?.into_iter().collect()
            }
            Seen::Held(Node { content: Content::Folder(false), .. }) => Set::default(),
            Seen::Held(_) => return Err(ErrorKind::NotADirectory.into()),
            Seen::Nothing => return Err(ErrorKind::NotFound.into()),
        };
        let start = path::join(resolved, "");
        for (inner, node) in
            self.nodes.borrow().range(start.clone()..).take_while(|(it, _)| it.starts_with(&start))
        {
            match &inner[start.len()..] {
                name if name.contains(&b'/') => {}
                name if node.is_some() => names.extend([name.into()]),
                name => names.retain(|it| **it != *name),
            }
        }
        Ok(names.into_iter().collect())
    }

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
            self.nodes.borrow_mut().insert(resolved.clone(), Some(node));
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
        if self.is_writable(resolved) {
            return self
                .below
                .change(resolved, if is_folder { Change::RemoveFolder } else { Change::Remove });
        }
        if self.writable.iter().any(|folder| path::is_inside(folder, resolved)) {
            return self
                .list_at(resolved)?
                .iter()
                .try_for_each(|name| self.remove(&path::join(resolved, name)));
        }
        let mut nodes = self.nodes.borrow_mut();
        if is_folder {
            nodes.retain(|inner, _| !path::is_inside(inner, resolved));
        }
        nodes.insert(resolved.clone(), None);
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

    fn hold(&self, at: &Value, change: Change<'_>) -> io::Result<()> {
        let existing = self.metadata_at(at).map(|metadata| metadata.kind);
        let node = match (change, existing) {
            (Change::Write(_) | Change::Append(_) | Change::Remove, Ok(FileKind::Folder)) => {
                return Err(ErrorKind::IsADirectory.into());
            }
            (Change::Append(bytes), Ok(_)) => {
                return self.hold(at, Change::Write(&cat!(self.read_at(at)?, bytes)));
            }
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

    /// Asks the disk directly while nothing is held, and `held` with the resolved path otherwise.
    fn ask<T>(
        &self,
        full: &[u8],
        follow: bool,
        disk: impl FnOnce() -> io::Result<T>,
        held: impl FnOnce(&Value) -> io::Result<T>,
    ) -> io::Result<T> {
        if self.is_untouched() { disk() } else { held(&self.resolve(full, follow)?) }
    }
}

fn describe(node: &Node) -> Metadata {
    let (kind, size) = match &node.content {
        Content::File(bytes) => (FileKind::File, bytes.len()),
        Content::Symlink(target) => (FileKind::Symlink, target.len()),
        Content::Folder(_) => (FileKind::Folder, 0),
    };
    Metadata {
        kind,
        size: size as u64,
        mode: node.mode,
        modified: node.modified,
        identity: (0, node.serial),
    }
}

impl Layer for Overlay {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        self.ask(path, true, || self.below.read(path), |at| self.read_at(at))
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        self.ask(path, true, || self.below.metadata(path), |at| self.metadata_at(at))
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        self.ask(path, false, || self.below.link_metadata(path), |at| self.metadata_at(at))
    }

    fn can(&self, path: &[u8], access: Access) -> bool {
        let held = |at: &Value| match self.seen(at) {
            Seen::Held(node) => Ok(access != Access::Execute || node.mode & 0o100 != 0),
            Seen::OnDisk => Ok(self.below.can(at, access)),
            Seen::Nothing => Ok(false),
        };
        self.ask(path, true, || Ok(self.below.can(path, access)), held).unwrap_or(false)
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        self.ask(path, true, || self.below.list(path), |at| self.list_at(at))
    }

    fn read_link(&self, path: &[u8]) -> io::Result<Value> {
        self.ask(path, false, || self.below.read_link(path), |at| self.link_at(at))
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Value> {
        self.ask(
            path,
            true,
            || self.below.real_path(path),
            |at| self.metadata_at(at).map(|_| at.clone()),
        )
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        let follow = !matches!(
            change,
            Change::Remove
                | Change::RemoveFolder
                | Change::RenameTo(_)
                | Change::Symlink(_)
                | Change::HardLink(_)
        );
        let at = self.resolve(path, follow)?;
        let other = match change {
            Change::RenameTo(other) | Change::HardLink(other) => self.resolve(other, false)?,
            _ => at.clone(),
        };
        match change {
            Change::Write(_) | Change::Append(_)
                if matches!(path, b"/dev/stdout" | b"/dev/stderr") =>
            {
                self.below.change(path, change)
            }
            _ if !self.is_writable(&at) || !self.is_writable(&other) => self.hold(&at, change),
            Change::RenameTo(_) => self.below.change(&at, Change::RenameTo(&other)),
            Change::HardLink(_) => self.below.change(&at, Change::HardLink(&other)),
            _ => self.below.change(&at, change),
        }
    }

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Box<dyn Any>> {
        let at = self.resolve(path, true)?;
        if self.is_writable(&at) {
            self.below.lock(&at, timeout)
        } else {
            self.hold(&at, Change::Append(b"")).map(|()| Box::new(()) as _)
        }
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        if !self.is_untouched()
            && let Some(notify) = self.on_blind_child.take()
        {
            notify();
        }
        super::redirect::start(&*self.below, self, process, |channel| match channel {
            Channel::File(file) => self.resolve(file, true).ok().filter(|at| !self.is_writable(at)),
            _ => None,
        })
    }
}
