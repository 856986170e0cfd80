//! Keeps changes to files and to the registry in memory, where later reads of the same run see them.
//!
//! Every path is resolved, link by link, through the overlay and the disk together, so no spelling
//! of a path reaches the disk with a change. Only folders that were named as writable are.

mod changes;
mod layer;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::SystemTime;

use bstr::ByteSlice;
use cmk_values::{Map, Set, Value, path};

use crate::registry::Entries;
use crate::{FileKind, Host, MOST_LINKS, Metadata};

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

/// A host whose changes stay in memory, except in its writable folders.
pub struct Overlay {
    below: Rc<dyn Host>,
    /// With links resolved.
    writable: Vec<Value>,
    /// By resolved path; `None` where something was removed.
    nodes: RefCell<BTreeMap<Value, Option<Node>>>,
    /// Where changes are held; all that lies outside it is writable.
    guarded: Value,
    /// What the disk had at each of those paths when it was changed.
    replaced: RefCell<Map<Value, Option<Metadata>>>,
    /// Whether a child has run since `replaced` was last compared with the disk.
    child_has_run: Cell<bool>,
    serial: Cell<u64>,
    registry: Entries,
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
            guarded: Value::new(),
            replaced: RefCell::default(),
            child_has_run: Cell::new(false),
            serial: Cell::new(0),
            registry: Entries::default(),
            on_blind_child: Cell::new(None),
        };
        overlay.writable =
            writable.iter().filter_map(|folder| overlay.resolve(folder, true).ok()).collect();
        overlay
    }

    /// Holds only the changes inside one folder.
    #[must_use]
    pub fn guarding(self, folder: &[u8]) -> Self {
        Self { guarded: self.resolve(folder, true).unwrap_or(folder.into()), ..self }
    }

    pub fn on_blind_child(&self, notify: impl FnOnce() + 'static) {
        self.on_blind_child.set(Some(Box::new(notify)));
    }

    /// Says that a child starts, or would have if its outcome were not known.
    pub fn note_child(&self) {
        if !self.is_untouched()
            && let Some(notify) = self.on_blind_child.take()
        {
            notify();
        }
    }

    /// Each path that differs from the disk, with what is there now; sorted.
    pub fn changes(&self) -> Vec<(Value, Option<FileKind>)> {
        self.catch_up();
        let nodes = self.nodes.borrow();
        let differs = |path: &Value, node: &Option<Node>| {
            node.is_some() || self.below.link_metadata(path).is_ok()
        };
        let changed = nodes.iter().filter(|(path, node)| differs(path, node));
        changed
            .map(|(path, node)| (path.clone(), node.as_ref().map(|node| describe(node).kind)))
            .collect()
    }

    /// Each value of the registry that was changed, with whether it was removed.
    pub fn registry_changes(&self) -> Vec<(Value, bool)> {
        self.registry.changes()
    }

    fn keep(&self, resolved: &Value, node: Option<Node>) {
        self.replaced
            .borrow_mut()
            .insert(resolved.clone(), self.below.link_metadata(resolved).ok());
        self.nodes.borrow_mut().insert(resolved.clone(), node);
    }

    /// What a child has made on the disk is newer than what is held for that path.
    fn catch_up(&self) {
        if self.child_has_run.take() {
            let replaced = self.replaced.borrow();
            let is_as_before =
                |at: &Value| replaced.get(at) == Some(&self.below.link_metadata(at).ok());
            self.nodes.borrow_mut().retain(|at, _| is_as_before(at));
        }
    }

    fn is_untouched(&self) -> bool {
        self.catch_up();
        self.nodes.borrow().is_empty()
    }

    fn seen(&self, resolved: &[u8]) -> Seen {
        let nodes = self.nodes.borrow();
        if let Some(node) = nodes.get(resolved) {
            return node.clone().map_or(Seen::Nothing, Seen::Held);
        }
        let mut above = path::ancestors(resolved);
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

    /// The resolved root of an absolute path, and the names below it.
    fn split_root<'a>(&self, full: &'a [u8]) -> (Value, &'a [u8]) {
        let (root, names) = full.split_at(path::root(full).len());
        if !cfg!(windows) {
            return (Value::literal("/"), names);
        }
        // A drive may stand for a folder of another, and a root with no drive is on the current one.
        let root = path::collapse(b"/", root);
        (self.below.in_stored_case(self.below.real_path(&root).unwrap_or(root)), names)
    }

    /// Where letter case does not count, the spelling that the last name has here or on the disk.
    fn spelled_once(&self, full: Value) -> Value {
        if !cfg!(windows) {
            return full;
        }
        let held = self.nodes.borrow().keys().find(|it| path::same_letters(it, &full)).cloned();
        let stored = || Some(path::join(path::parent(&full), self.below.stored_name(&full)?));
        held.or_else(stored).unwrap_or(full)
    }

    /// Resolves links and `..`. Names that do not exist stay as they are.
    fn resolve(&self, full: &[u8], follow_last: bool) -> io::Result<Value> {
        let reversed = |path: &[u8]| {
            path.rsplit(|&byte| path::is_slash(byte))
                .filter(|it| !it.is_empty())
                .map(Value::from)
                .collect::<Vec<_>>()
        };
        if !self.below.path_style().is_absolute(full) {
            return Err(ErrorKind::NotFound.into());
        }
        let (mut done, below_root) = self.split_root(full);
        let (mut rest, mut links) = (reversed(below_root), 0);
        while let Some(name) = rest.pop() {
            let next = match as_the_system_reads(&name) {
                b"" | b"." => continue,
                b".." => path::ancestors(&done).nth(1).unwrap_or(&done).into(),
                name => self.spelled_once(path::join(&done, name)),
            };
            match self.link_at(&next) {
                Ok(target) if follow_last || !rest.is_empty() => {
                    links += 1;
                    if links > MOST_LINKS {
                        return Err(io::Error::other("too many levels of symbolic links"));
                    }
                    let mut names = target.bytes();
                    if path::is_full(&target) {
                        (done, names) = self.split_root(&target);
                    }
                    rest.extend(reversed(names));
                }
                _ => done = next,
            }
        }
        Ok(done)
    }

    fn is_writable(&self, resolved: &[u8]) -> bool {
        let is_device = match cfg!(windows) {
            true => path::name(resolved).eq_ignore_ascii_case(b"nul"),
            false => {
                matches!(resolved, b"/dev/null" | b"/dev/tty") || resolved.starts_with(b"/dev/pts/")
            }
        };
        let is_guarded = self.guarded.is_empty() || path::is_inside(resolved, &self.guarded);
        is_device
            || !is_guarded
            || self.writable.iter().any(|folder| path::is_inside(resolved, folder))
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
}

/// Windows drops the dots and spaces at the end of a name.
fn as_the_system_reads(name: &[u8]) -> &[u8] {
    if !cfg!(windows) {
        return name;
    }
    match name.trim_end_with(|it| it == ' ') {
        b".." => b"..",
        name => name.trim_end_with(|it| it == ' ' || it == '.'),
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
        changed: node.modified,
        identity: (0, node.serial),
        is_special: false,
    }
}
