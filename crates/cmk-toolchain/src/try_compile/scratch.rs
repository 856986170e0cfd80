//! The folder of one trial, which stays in memory until a child needs it. Making and removing it
//! on the disk would take as long as all the rest of a remembered trial.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;
use std::time::SystemTime;

use cmk_interp::Host;
use cmk_interp::host::{Access, Change, FileKind, Layer, Metadata, Process, Running};
use cmk_values::{Map, Value, path};

pub struct Scratch {
    below: Rc<dyn Host>,
    pub folder: Value,
    /// The files directly in it, each with its permissions if they were set.
    files: RefCell<Map<Value, (Value, Option<u32>)>>,
    inner_folders: RefCell<Vec<Value>>,
    is_on_disk: Cell<bool>,
}

impl Scratch {
    pub fn new(below: Rc<dyn Host>, folder: Value) -> Self {
        let (files, inner_folders, is_on_disk) = Default::default();
        Self { below, folder, files, inner_folders, is_on_disk }
    }

    /// A file that cannot be written shows in what the child says.
    pub fn put_on_disk(&self) -> &dyn Host {
        self.is_on_disk.set(true);
        self.inner_folders.take().iter().for_each(|folder| _ = self.below.create_folders(folder));
        for (file, (content, mode)) in self.files.take() {
            _ = self.below.write(&file, &content);
            mode.inspect(|&mode| _ = self.below.change(&file, Change::SetMode(mode)));
        }
        &*self.below
    }

    /// What stays behind is inside the build folder, and does no harm.
    pub fn clean_up(&self) {
        // Scripts write their sources to this one, and expect it to be there.
        let stays = self.folder.ends_with(b"/CMakeTmp");
        if stays && self.below.list(&self.folder).is_ok_and(|names| names.is_empty()) {
            return;
        }
        if stays || self.is_on_disk.get() {
            _ = self.below.change(&self.folder, Change::RemoveFolder);
        }
        if stays {
            _ = self.below.create_folders(&self.folder);
        }
    }

    /// The host for anything that is not done in memory.
    fn disk_for(&self, path: &[u8]) -> &dyn Host {
        if path::is_inside(path, &self.folder) { self.put_on_disk() } else { &*self.below }
    }
}

impl Layer for Scratch {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        let held = self.files.borrow().get(path).map(|(content, _)| content.clone());
        held.map_or_else(|| self.below.read(path), Ok)
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        let files = self.files.borrow();
        let (kind, number, size, mode) = match files.get_full(path) {
            Some((at, _, (content, mode))) => (FileKind::File, at + 1, content.len(), *mode),
            None if *self.folder == *path && !files.is_empty() => (FileKind::Folder, 0, 0, None),
            None => return self.below.metadata(path),
        };
        Ok(Metadata {
            kind,
            size: size as u64,
            mode: mode.unwrap_or(0o644),
            modified: SystemTime::UNIX_EPOCH,
            changed: SystemTime::UNIX_EPOCH,
            identity: (u64::MAX, number as u64),
            is_special: false,
        })
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        let is_held = !self.is_on_disk.get() && path::is_inside(path, &self.folder);
        let mut files = self.files.borrow_mut();
        match (change, files.get_mut(path)) {
            (Change::SetMode(new), Some((_, mode))) => *mode = Some(new),
            (Change::CreateFolders, _) if is_held => {
                self.inner_folders.borrow_mut().push(path.into())
            }
            (Change::Write(content), _) if is_held && *path::parent(path) == *self.folder => {
                files.insert(path.into(), (content.into(), None));
            }
            _ => {
                drop(files);
                return self.disk_for(path).change(path, change);
            }
        }
        Ok(())
    }

    fn read_part(&self, path: &[u8], offset: u64, length: usize) -> io::Result<Value> {
        self.disk_for(path).read_part(path, offset, length)
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        self.disk_for(path).link_metadata(path)
    }

    fn can(&self, path: &[u8], access: Access) -> bool {
        self.disk_for(path).can(path, access)
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        self.disk_for(path).list(path)
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Value> {
        self.disk_for(path).real_path(path)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.put_on_disk().start(process)
    }
}
