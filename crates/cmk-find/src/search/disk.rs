//! The disk as searches see it. A folder is read once, and nothing is asked about a path under a
//! folder that is missing, until the run writes something or starts a child.

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

use cmk_interp::host::{Access, FileKind, Metadata};
use cmk_interp::state::KnownFiles;
use cmk_interp::{Host, Interp};
use cmk_values::{Value, path};

#[derive(Clone)]
pub struct Disk {
    host: Rc<dyn Host>,
    changes: Rc<Cell<u64>>,
    known: Rc<RefCell<KnownFiles>>,
}

impl Disk {
    pub fn of(interp: &mut Interp) -> Self {
        let known = interp.state.packages.known_files.clone();
        Self { host: interp.host().clone(), changes: interp.host_changes().clone(), known }
    }

    fn known(&self) -> RefMut<'_, KnownFiles> {
        let mut known = self.known.borrow_mut();
        if std::mem::replace(&mut known.changes, self.changes.get()) != self.changes.get() {
            known.entries.clear();
            known.listings.clear();
        }
        known
    }

    fn kind(&self, path: &[u8]) -> Option<FileKind> {
        self.entry(path).map(|it| it.kind)
    }

    fn entry(&self, path: &[u8]) -> Option<Metadata> {
        let is_root = path.len() == path::root(path).len();
        let path = path.strip_suffix(b"/").filter(|_| !is_root).unwrap_or(path);
        let mut known = self.known();
        if let Some(&entry) = known.entries.get(path) {
            return entry;
        }
        let above = |&path: &&'_ [u8]| path.len() > 1;
        let mut folder = Some(path::parent(path)).filter(above);
        while let Some(current) = folder {
            match known.entries.get(current) {
                Some(Some(Metadata { kind: FileKind::Folder, .. })) => break,
                Some(_) => return None,
                None => folder = Some(path::parent(current)).filter(above),
            }
        }
        let entry = self.host.metadata(path).ok();
        known.entries.insert(path.into(), entry);
        entry
    }

    pub fn is_folder(&self, path: &[u8]) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    /// As in CMake, what cannot be read does not exist.
    pub fn exists(&self, path: &[u8]) -> bool {
        self.kind(path).is_some() && self.host.can(path, Access::Read)
    }

    pub fn is_file(&self, path: &[u8]) -> bool {
        self.kind(path) == Some(FileKind::File) && self.host.can(path, Access::Read)
    }

    pub fn is_program(&self, path: &[u8]) -> bool {
        self.kind(path) == Some(FileKind::File) && self.host.can(path, Access::Execute)
    }

    pub fn same_file(&self, left: &[u8], right: &[u8]) -> bool {
        self.entry(left).is_some_and(|left| Some(left) == self.entry(right))
    }

    /// The names in a folder, in the system's order; none if it is missing.
    pub fn list(&self, folder: &[u8]) -> Rc<[Value]> {
        let Some(found @ Metadata { kind: FileKind::Folder, .. }) = self.entry(folder) else {
            return Rc::default();
        };
        let mut known = self.known();
        let read = || self.host.list(folder).unwrap_or_default().into();
        known.listings.entry(found).or_insert_with(read).clone()
    }
}
