//! The only door to files, environment, clock and processes.
//!
//! Paths are absolute. A host that changes part of another's behaviour implements [`Layer`].

mod counted;
mod layer;
mod native;
mod no_children;
mod overlay;
mod process;
mod redirect;
mod signals;

use std::any::Any;
use std::io;
use std::time::{Duration, SystemTime};

use cmk_values::{Map, Value, path};

pub(crate) use counted::Counted;
pub use layer::Layer;
pub use native::Native;
pub use no_children::NoChildren;
pub use overlay::Overlay;
pub use signals::{INTERRUPTED, is_interrupted};

use crate::Stream;

/// How many links in a row are followed, as on Linux.
const MOST_LINKS: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FileKind {
    File,
    Folder,
    Symlink,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Metadata {
    pub kind: FileKind,
    pub size: u64,
    /// Permission bits.
    pub mode: u32,
    pub modified: SystemTime,
    /// Device and inode: equal for two names of one file.
    pub identity: (u64, u64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Execute,
}

/// A change to the file at some path.
#[derive(Debug, Clone, Copy)]
pub enum Change<'a> {
    /// Creates or replaces a file; its folder must exist.
    Write(&'a [u8]),
    Append(&'a [u8]),
    /// Creates a folder and those above it.
    CreateFolders,
    /// Removes a file or a link.
    Remove,
    /// Removes a folder with all that it holds.
    RemoveFolder,
    RenameTo(&'a [u8]),
    /// Makes the path a symbolic link with this content.
    Symlink(&'a [u8]),
    /// Makes the path another name for this file.
    HardLink(&'a [u8]),
    SetMode(u32),
    SetModified(SystemTime),
}

/// Where a child's input comes from, or where its output goes.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub enum Channel {
    /// Output goes to the caller; input is empty.
    #[default]
    Captured,
    /// The stream of cmk-eval's own process.
    Inherited,
    File(Value),
}

#[derive(Debug, Clone, Default)]
pub struct Process {
    /// Commands, each feeding the next. They share their standard error.
    pub pipeline: Vec<Vec<Value>>,
    pub folder: Value,
    pub environment: Map<Value, Value>,
    pub input: Channel,
    pub output: Channel,
    pub error: Channel,
    /// Sends standard error where standard output goes, in the order of writing.
    pub merge: bool,
    pub timeout: Option<Duration>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Exit {
    Code(i32),
    Signal(i32),
    TimedOut,
    NotStarted(io::ErrorKind),
}

/// A pipeline that has been started.
pub trait Running {
    /// Waits for the end, handing captured output on as it comes. Gives one exit a command.
    fn finish(self: Box<Self>, output: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit>;
}

/// A pipeline that has ended before it began.
impl Running for Vec<Exit> {
    fn finish(self: Box<Self>, _: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit> {
        *self
    }
}

#[derive(Debug, Clone, Default)]
pub struct Finished {
    pub exits: Vec<Exit>,
    pub output: Vec<u8>,
    pub error: Vec<u8>,
}

impl Finished {
    pub fn gather(running: Box<dyn Running>) -> Self {
        let (mut output, mut error) = (Vec::new(), Vec::new());
        let exits = running.finish(&mut |stream, bytes| match stream {
            Stream::Output => output.extend_from_slice(bytes),
            Stream::Error => error.extend_from_slice(bytes),
        });
        Self { exits, output, error }
    }

    pub fn succeeded(&self) -> bool {
        self.exits.last() == Some(&Exit::Code(0))
    }
}

/// What `uname` says.
#[derive(Debug, Clone, Default)]
pub struct System {
    pub name: Value,
    pub node: Value,
    pub release: Value,
    pub version: Value,
    pub machine: Value,
}

/// How the process is doing.
#[derive(Debug, Clone, Copy)]
pub struct Vitals {
    pub interrupted: bool,
    /// In bytes; 0 where the system does not tell.
    pub peak_memory: u64,
}

pub trait Host {
    fn read(&self, path: &[u8]) -> io::Result<Value>;
    /// The first bytes of a device, which may have no end.
    fn read_device(&self, path: &[u8], length: usize) -> io::Result<Value>;
    /// Follows symbolic links.
    fn metadata(&self, path: &[u8]) -> io::Result<Metadata>;
    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata>;
    fn can(&self, path: &[u8], access: Access) -> bool;
    /// The names in a folder, in the order that the system gives them.
    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>>;
    fn read_link(&self, path: &[u8]) -> io::Result<Value>;
    /// The path with every link resolved. It must exist.
    fn real_path(&self, path: &[u8]) -> io::Result<Value>;
    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()>;
    /// Takes an exclusive lock on a file, creating it. Dropping the result releases the lock.
    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Box<dyn Any>>;
    fn start(&self, process: &Process) -> Box<dyn Running>;
    /// The environment and the folder that a run starts with.
    fn environment(&self) -> Map<Value, Value>;
    fn working_dir(&self) -> Value;
    fn now(&self) -> SystemTime;
    fn system(&self) -> System;
    fn vitals(&self) -> Vitals;
}

impl dyn Host + '_ {
    pub fn kind(&self, path: &[u8]) -> Option<FileKind> {
        self.metadata(path).ok().map(|metadata| metadata.kind)
    }

    pub fn exists(&self, path: &[u8]) -> bool {
        self.kind(path).is_some()
    }

    pub fn is_file(&self, path: &[u8]) -> bool {
        self.kind(path) == Some(FileKind::File)
    }

    pub fn is_folder(&self, path: &[u8]) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    pub fn is_symlink(&self, path: &[u8]) -> bool {
        self.link_metadata(path).is_ok_and(|metadata| metadata.kind == FileKind::Symlink)
    }

    pub fn is_program(&self, path: &[u8]) -> bool {
        self.is_file(path) && self.can(path, Access::Execute)
    }

    /// A path from the command line, made absolute. Links stay as they are spelled, except that
    /// `..` leads out of where a link points, as it does for the system.
    pub fn absolute(&self, given: &[u8]) -> Value {
        let start = if given.starts_with(b"/") { "/".into() } else { self.working_dir() };
        let step = |mut here: Value, part: &[u8]| {
            for _ in 0..if part == b".." { MOST_LINKS } else { 0 } {
                let Ok(target) = self.read_link(&here) else { break };
                here = path::collapse(path::parent(&here), &target);
            }
            path::collapse(b"/", &path::join(&here, part))
        };
        given.split(|&byte| byte == b'/').fold(start, step)
    }

    pub fn create_folders(&self, path: &[u8]) -> io::Result<()> {
        self.change(path, Change::CreateFolders)
    }

    /// Writes a file, and creates its folder if need be.
    pub fn write(&self, path: &[u8], content: &[u8]) -> io::Result<()> {
        self.change(path, Change::Write(content)).or_else(|_| {
            self.create_folders(path::parent(path))?;
            self.change(path, Change::Write(content))
        })
    }

    pub fn run(&self, process: &Process) -> Finished {
        Finished::gather(self.start(process))
    }
}
