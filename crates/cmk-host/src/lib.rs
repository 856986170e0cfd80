//! The only door to files, environment, clock and processes.
//!
//! Paths are absolute. A host that changes part of another's behaviour implements [`Layer`].
//!
//! Internal to cmk-eval: this API may change in any release.

mod bare;
mod chunks;
mod layer;
mod no_children;
mod overlay;
mod process;
mod redirect;
pub mod registry;
mod save;

use std::io;
use std::time::{Duration, SystemTime};

use cmk_values::path::PathStyle;
use cmk_values::{Map, Value, path};

pub use bare::{Bare, Work};
pub use chunks::Chunks;
pub use layer::Layer;
pub use no_children::NoChildren;
pub use overlay::Overlay;
pub use process::{Channel, CodePage, Exit, Finished, Process, Running, Stream};

use self::registry::{Content, Key, View};

/// How many links in a row are followed, as on Linux.
const MOST_LINKS: usize = 40;

/// What a path leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FileKind {
    File,
    Folder,
    Symlink,
}

/// What the system tells of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Metadata {
    pub kind: FileKind,
    pub size: u64,
    /// Permission bits.
    pub mode: u32,
    pub modified: SystemTime,
    /// When it was last changed in any way. Unlike `modified`, no program can set this.
    pub changed: SystemTime,
    /// Device and inode: equal for two names of one file.
    pub identity: (u64, u64),
    /// Whether it is a pipe or a device, which counts as a file.
    pub is_special: bool,
}

/// A use of a file that may be allowed.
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

/// What `uname` says.
#[derive(Debug, Clone, Default)]
pub struct System {
    pub name: Value,
    pub node: Value,
    pub release: Value,
    pub version: Value,
    pub machine: Value,
}

/// Processors and memory, on a system that has no `/proc` to tell of them. Sizes are in bytes.
#[derive(Debug, Clone, Default)]
pub struct Hardware {
    pub logical_cores: usize,
    pub physical_cores: usize,
    /// Instruction sets, by the names that Linux gives them.
    pub features: Vec<&'static str>,
    pub total_memory: u64,
    pub free_memory: u64,
    pub total_virtual_memory: u64,
    pub free_virtual_memory: u64,
}

/// Anything that is kept only for what dropping it does, such as a lock.
pub trait Resource {}

impl<T> Resource for T {}

/// Releases what it stands for when it is dropped.
pub type Guard = Box<dyn Resource>;

/// A new, private folder that goes with all that it holds when this is dropped.
pub struct TemporaryFolder {
    pub path: Value,
    pub guard: Guard,
}

/// A machine, as a run sees it.
pub trait Host {
    /// The whole content of a file.
    fn read(&self, path: &[u8]) -> io::Result<Value>;
    /// Up to `length` bytes of a large file, or of a device, which may have no end.
    fn read_part(&self, path: &[u8], offset: u64, length: usize) -> io::Result<Value>;
    /// Follows symbolic links.
    fn metadata(&self, path: &[u8]) -> io::Result<Metadata>;
    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata>;
    fn can(&self, path: &[u8], access: Access) -> bool;
    /// The names in a folder, in the order that the system gives them.
    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>>;
    /// The names in a folder of the disk, perhaps without those that are surely no folders.
    fn possible_folders(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        self.list(path)
    }
    fn read_link(&self, path: &[u8]) -> io::Result<Value>;
    /// The path with every link resolved. It must exist.
    fn real_path(&self, path: &[u8]) -> io::Result<Value>;
    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()>;
    /// Takes an exclusive lock on a file, creating it. Dropping the result releases the lock.
    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Guard>;
    fn start(&self, process: &Process) -> Box<dyn Running>;
    /// The environment and the folder that a run starts with.
    fn environment(&self) -> Map<Value, Value>;
    fn working_dir(&self) -> Value;
    fn now(&self) -> SystemTime;
    fn system(&self) -> System;
    fn path_style(&self) -> PathStyle;
    fn sleep(&self, duration: Duration);
    /// Where cmk-eval keeps what it remembers between runs, if the user has such a folder.
    fn cache_folder(&self) -> Option<Value>;
    /// A word for a file's name that no other thread or process is given.
    fn unique_word(&self) -> Value;
    fn temporary_folder(&self, prefix: &str) -> io::Result<TemporaryFolder>;
    /// Begins a run, which lasts until the result is dropped. No wait goes on past its timeout, and
    /// a run that is cut short takes with it all that its children have started.
    fn begin_run(&self, timeout: Option<Duration>) -> Guard;
    /// Whether the user has asked for all work to end, as with Ctrl-C.
    fn is_interrupted(&self) -> bool;
    /// Whether a path was changed in memory only, so that a child sees something else there.
    fn is_held(&self, _path: &[u8]) -> bool {
        false
    }
    /// How the disk spells the last name of a path, where letter case does not count.
    fn stored_name(&self, _path: &[u8]) -> Option<Value> {
        None
    }
    /// A child as it would reach the machine, where a layer changes its words or its environment.
    fn rewritten(&self, process: Process) -> Process {
        process
    }
    /// `None` where children are not simply started on the machine.
    fn bare(&self) -> Option<Bare> {
        None
    }
    /// All of the program's own standard input.
    fn read_input(&self) -> io::Result<Value> {
        self.read(b"/dev/stdin")
    }
    /// What a child has printed, as UTF-8. `None` where there are no code pages.
    fn decode(&self, _printed: &[u8], _page: CodePage) -> Option<Value> {
        None
    }
    fn hardware(&self) -> Option<Hardware> {
        None
    }
    /// The views of the Windows registry, with the system's own first. None without a registry.
    fn registry_views(&self) -> &'static [View] {
        &[]
    }
    fn read_key(&self, _key: &Key, _view: View) -> io::Result<Content> {
        Err(io::ErrorKind::NotFound.into())
    }
    /// Sets a text value in the system's own view, and creates its key if need be. `None` removes it.
    fn write_key(&self, _key: &Key, _name: &[u8], _text: Option<&[u8]>) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// Common questions and changes, in terms of the methods above.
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

    /// The program of a name in a folder. On Windows the name may lack its extension.
    pub fn program_in(&self, folder: &[u8], name: impl AsRef<[u8]>) -> Option<Value> {
        let mut files = path::program_files(name.as_ref()).map(|file| path::join(folder, file));
        files.find(|file| self.is_program(file))
    }

    /// A collapsed path in the letter case that the disk has, as far as it exists.
    pub fn in_stored_case(&self, full: Value) -> Value {
        if !cfg!(windows) || !path::is_full(&full) {
            return full;
        }
        let (root, names) = full.split_at(path::root(&full).len());
        let is_drive = root.get(1) == Some(&b':');
        let mut done = Value::from(if is_drive { root.to_ascii_uppercase() } else { root.into() });
        for name in names.split(|&byte| byte == b'/').filter(|name| !name.is_empty()) {
            let stored = self.stored_name(&path::join(&done, name));
            // A short name such as `PROGRA~1` stays.
            let stored = stored.filter(|stored| path::same_letters(stored, name));
            done = path::join(&done, stored.as_deref().unwrap_or(name));
        }
        done
    }

    /// A path from the command line, made absolute. Links stay as they are spelled, except that on
    /// Unix `..` leads out of where a link points, as it does for the system.
    pub fn absolute(&self, given: &[u8]) -> Value {
        if cfg!(windows) {
            return self.in_stored_case(path::collapse(&self.working_dir(), given));
        }
        let start =
            if self.path_style().is_absolute(given) { "/".into() } else { self.working_dir() };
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
