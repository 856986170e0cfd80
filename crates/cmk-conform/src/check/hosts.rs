//! Machines that differ from the real one in one way: files are gone, or a prefix has a twin.

use std::io::{self, ErrorKind};
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_host::{Access, Host, Layer, Metadata, Process, Running};
use cmk_values::{Value, path};

/// Some files are not there, under any of their names. pkg-config knows no package either.
pub struct Hiding {
    pub below: Rc<dyn Host>,
    /// With links resolved.
    pub hidden: Vec<Value>,
}

impl Hiding {
    fn changed(&self, mut process: Process) -> Process {
        let nowhere = ["PKG_CONFIG_LIBDIR", "PKG_CONFIG_PATH"]
            .map(|name| (name.into(), "/nonexistent".into()));
        process.environment.extend(nowhere);
        process
    }

    fn visible<'a>(&self, file: &'a [u8]) -> io::Result<&'a [u8]> {
        match self.below.real_path(file) {
            Ok(real) if self.hidden.contains(&real) => Err(ErrorKind::NotFound.into()),
            _ => Ok(file),
        }
    }
}

impl Layer for Hiding {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, file: &[u8]) -> io::Result<Value> {
        self.below.read(self.visible(file)?)
    }

    fn metadata(&self, file: &[u8]) -> io::Result<Metadata> {
        self.below.metadata(self.visible(file)?)
    }

    fn link_metadata(&self, file: &[u8]) -> io::Result<Metadata> {
        self.below.link_metadata(self.visible(file)?)
    }

    fn can(&self, file: &[u8], access: Access) -> bool {
        self.below.can(file, access) && self.visible(file).is_ok()
    }

    fn list(&self, folder: &[u8]) -> io::Result<Vec<Value>> {
        let mut names = self.below.list(folder)?;
        let suspect = |name: &Value| self.hidden.iter().any(|it| path::name(it).starts_with(name));
        names.retain(|name| !suspect(name) || self.visible(&path::join(folder, name)).is_ok());
        Ok(names)
    }

    fn rewritten(&self, process: Process) -> Process {
        self.below.rewritten(self.changed(process))
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.below.start(&self.changed(process.clone()))
    }
}

/// What is in a prefix is also at [`Self::PREFIX`], as if it had been copied there.
pub struct Moved {
    pub below: Rc<dyn Host>,
    pub original: Value,
}

impl Moved {
    pub const PREFIX: &str = cmk_values::made_up_path!("/cmk-eval-moved/prefix");

    /// Where a file of the original prefix is after the move.
    pub fn new_place(original: &[u8], file: &[u8]) -> Option<Value> {
        path::strip_folder(file, original).map(|rest| path::collapse(Self::PREFIX.as_bytes(), rest))
    }

    fn changed(&self, mut process: Process) -> Process {
        for word in process.pipeline.iter_mut().flatten().chain(process.environment.values_mut()) {
            *word = word.replace(Self::PREFIX, &self.original).into();
        }
        process
    }

    fn real(&self, file: &[u8]) -> Value {
        path::strip_folder(file, Self::PREFIX.as_bytes())
            .map_or(file.into(), |rest| path::join(&self.original, rest))
    }
}

impl Layer for Moved {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, file: &[u8]) -> io::Result<Value> {
        self.below.read(&self.real(file))
    }

    fn read_part(&self, file: &[u8], offset: u64, length: usize) -> io::Result<Value> {
        self.below.read_part(&self.real(file), offset, length)
    }

    fn metadata(&self, file: &[u8]) -> io::Result<Metadata> {
        self.below.metadata(&self.real(file))
    }

    fn link_metadata(&self, file: &[u8]) -> io::Result<Metadata> {
        self.below.link_metadata(&self.real(file))
    }

    fn can(&self, file: &[u8], access: Access) -> bool {
        self.below.can(&self.real(file), access)
    }

    fn list(&self, folder: &[u8]) -> io::Result<Vec<Value>> {
        self.below.list(&self.real(folder))
    }

    fn read_link(&self, link: &[u8]) -> io::Result<Value> {
        self.below.read_link(&self.real(link))
    }

    fn real_path(&self, file: &[u8]) -> io::Result<Value> {
        let real = self.below.real_path(&self.real(file))?;
        let original = self.below.real_path(&self.original)?;
        let moved = file.starts_with_str(Self::PREFIX).then(|| Self::new_place(&original, &real));
        Ok(moved.flatten().unwrap_or(real))
    }

    fn rewritten(&self, process: Process) -> Process {
        self.below.rewritten(self.changed(process))
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.below.start(&self.changed(process.clone()))
    }
}
