//! The file system of a case that lives in memory.

use std::cell::Cell;
use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_host::{Access, Change, Host, Layer, Metadata, Overlay};
use cmk_values::{Value, made_up_path, path};

/// The overlay resolves each path link by link, which is slow. While every change lies in a folder
/// that the disk does not have, paths outside that folder can go straight to the disk.
pub struct InMemory {
    machine: Rc<dyn Host>,
    overlay: Overlay,
    confined: Cell<bool>,
}

impl InMemory {
    const TOP: &[u8] = made_up_path!("/cmk-case").as_bytes();
    pub const ROOT: &str = made_up_path!("/cmk-case/in-memory");

    pub fn new(machine: Rc<dyn Host>) -> Self {
        let confined = Cell::new(machine.link_metadata(Self::TOP).is_err());
        Self { overlay: Overlay::new(machine.clone(), &[]), machine, confined }
    }

    fn is_inside(file: &[u8]) -> bool {
        path::is_inside(file, Self::TOP) && !file.contains_str("..")
    }

    fn source(&self, file: &[u8]) -> &dyn Host {
        if self.confined.get() && !file.contains_str(Self::TOP) {
            &*self.machine
        } else {
            &self.overlay
        }
    }
}

impl Layer for InMemory {
    fn below(&self) -> &dyn Host {
        &self.overlay
    }

    fn read(&self, file: &[u8]) -> io::Result<Value> {
        self.source(file).read(file)
    }

    fn metadata(&self, file: &[u8]) -> io::Result<Metadata> {
        self.source(file).metadata(file)
    }

    fn can(&self, file: &[u8], access: Access) -> bool {
        self.source(file).can(file, access)
    }

    fn list(&self, folder: &[u8]) -> io::Result<Vec<Value>> {
        self.source(folder).list(folder)
    }

    fn real_path(&self, file: &[u8]) -> io::Result<Value> {
        self.source(file).real_path(file)
    }

    fn change(&self, file: &[u8], change: Change<'_>) -> io::Result<()> {
        let stays_inside = match change {
            Change::Symlink(_) => false,
            Change::RenameTo(other) => Self::is_inside(other),
            _ => true,
        };
        self.confined.set(self.confined.get() && stays_inside && Self::is_inside(file));
        self.below().change(file, change)
    }
}
