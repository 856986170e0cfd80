//! A machine that has nothing but a project's files, in memory.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use cmk_host::{
    Access, Change, Exit, FileKind, Guard, Host, Layer, Metadata, Overlay, Process, Running,
    System, TemporaryFolder,
};
use cmk_values::path::{self, PathStyle};
use cmk_values::{Map, Value, cat};

/// The folder that holds the project.
pub const PROJECT: &str = "/project";

/// A browser's stack cannot grow, and may not hold CMake's 1,000.
const DEEPEST_CALLS: usize = 200;

pub type Clock = fn() -> SystemTime;

/// `files` holds texts by their path in the project.
pub fn with_files(files: &BTreeMap<String, String>, clock: Clock) -> io::Result<Rc<dyn Host>> {
    let empty = Empty { clock, words_given: Cell::new(0) };
    let host: Rc<dyn Host> = Rc::new(Disk(Overlay::new(Rc::new(empty), &[])));
    host.create_folders(PROJECT.as_bytes())?;
    for (name, text) in files {
        host.write(&path::join(PROJECT.as_bytes(), name), text.as_bytes())?;
    }
    Ok(host)
}

/// Memory is all the disk that this machine has, so no change counts as held back from it.
struct Disk(Overlay);

impl Layer for Disk {
    fn below(&self) -> &dyn Host {
        &self.0
    }

    fn is_held(&self, _: &[u8]) -> bool {
        false
    }
}

/// A Linux with no files and no programs.
struct Empty {
    clock: Clock,
    words_given: Cell<usize>,
}

fn absent<T>() -> io::Result<T> {
    Err(ErrorKind::NotFound.into())
}

impl Host for Empty {
    fn read(&self, _: &[u8]) -> io::Result<Value> {
        absent()
    }

    fn read_part(&self, _: &[u8], _: u64, _: usize) -> io::Result<Value> {
        absent()
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        if path != b"/" {
            return absent();
        }
        Ok(Metadata {
            kind: FileKind::Folder,
            size: 0,
            mode: 0o755,
            modified: SystemTime::UNIX_EPOCH,
            changed: SystemTime::UNIX_EPOCH,
            identity: (0, 0),
            is_special: false,
        })
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        self.metadata(path)
    }

    fn can(&self, path: &[u8], _: Access) -> bool {
        self.metadata(path).is_ok()
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        self.metadata(path).map(|_| Vec::new())
    }

    fn read_link(&self, _: &[u8]) -> io::Result<Value> {
        absent()
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Value> {
        self.metadata(path).map(|_| path.into())
    }

    fn change(&self, _: &[u8], _: Change<'_>) -> io::Result<()> {
        Err(ErrorKind::ReadOnlyFilesystem.into())
    }

    fn lock(&self, _: &[u8], _: Option<Duration>) -> io::Result<Guard> {
        Ok(Box::new(()))
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        Box::new(vec![Exit::NotStarted(ErrorKind::NotFound); process.pipeline.len()])
    }

    fn environment(&self) -> Map<Value, Value> {
        Map::from_iter([("CMAKE_MAXIMUM_RECURSION_DEPTH".into(), Value::number(DEEPEST_CALLS))])
    }

    fn working_dir(&self) -> Value {
        PROJECT.into()
    }

    fn now(&self) -> SystemTime {
        (self.clock)()
    }

    fn system(&self) -> System {
        let (name, node, machine) = ("Linux".into(), "playground".into(), "x86_64".into());
        System { name, node, machine, ..System::default() }
    }

    fn path_style(&self) -> PathStyle {
        PathStyle::Unix
    }

    fn sleep(&self, _: Duration) {}

    fn cache_folder(&self) -> Option<Value> {
        None
    }

    fn unique_word(&self) -> Value {
        self.words_given.set(self.words_given.get() + 1);
        Value::number(self.words_given.get())
    }

    fn temporary_folder(&self, prefix: &str) -> io::Result<TemporaryFolder> {
        Ok(TemporaryFolder { path: cat!("/tmp/", prefix, self.unique_word()), guard: Box::new(()) })
    }

    fn begin_run(&self, _: Option<Duration>) -> Guard {
        Box::new(())
    }

    fn is_interrupted(&self) -> bool {
        false
    }
}
