//! The machine itself, as a [`Host`]. No other crate touches the operating system.
//!
//! Internal to cmk-eval: this API may change in any release.

mod process;
mod run;
pub mod signals;
mod temporary;
mod threads;

// What differs between systems. Both modules offer the same items.
#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod system;

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant, SystemTime};

#[cfg(windows)]
use cmk_host::registry::{Content, Key, View};
use cmk_host::{
    Access, Change, FileKind, Guard, Host, Metadata, Process, Running, System, TemporaryFolder,
};
use cmk_values::path::PathStyle;
use cmk_values::{Map, Value};

use self::run::Run;
use self::system::facts;
use self::system::files::{self, native};

/// This machine. Each thread that evaluates takes one of its own.
pub fn machine() -> Rc<dyn Host> {
    Rc::new(Native::default())
}

/// The path of the running program, if the system tells it.
pub fn own_program() -> Option<Value> {
    Some(std::env::current_exe().ok()?.as_path().into())
}

/// The columns and rows of the terminal, if standard output is one. One that tells no size has 0.
pub fn terminal_size() -> Option<(usize, usize)> {
    let size = terminal_size::terminal_size_of(io::stdout())
        .map(|(width, height)| (width.0.into(), height.0.into()));
    io::IsTerminal::is_terminal(&io::stdout()).then(|| size.unwrap_or_default())
}

/// Makes the terminal act on colour codes, which on Windows it must be told to.
pub fn prepare_terminal() {
    #[cfg(windows)]
    system::console::allow_colours();
}

/// The folder that an environment variable names, if it is absolute.
fn folder_in(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute())
}

#[derive(Default)]
struct Native {
    run: Rc<Run>,
}

const LARGEST_FILE: u64 = 512 << 20;

fn too_large() -> io::Error {
    io::Error::other(format!("it is past the limit of {} MiB for a file", LARGEST_FILE >> 20))
}

fn kind_of(metadata: &fs::Metadata) -> FileKind {
    match metadata.file_type() {
        kind if kind.is_dir() => FileKind::Folder,
        kind if kind.is_symlink() => FileKind::Symlink,
        _ => FileKind::File,
    }
}

impl Native {
    fn read_range(
        &self,
        path: &[u8],
        metadata: Metadata,
        offset: u64,
        length: u64,
    ) -> io::Result<Value> {
        let (path, length) = (native(path).to_owned(), length.min(LARGEST_FILE));
        let read = move || {
            let mut bytes = Vec::with_capacity(metadata.size.min(length) as usize);
            let mut file = File::open(path)?;
            if offset > 0 && file.seek(io::SeekFrom::Start(offset)).is_err() {
                io::copy(&mut (&file).take(offset), &mut io::sink())?;
            }
            file.take(length).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        let bytes = if metadata.is_special { self.run.wait_for(read) } else { read() };
        bytes.map(Value::from)
    }

    fn write_to(&self, path: &Path, content: &[u8], append: bool) -> io::Result<()> {
        let is_special = is_special(path);
        let mut options = File::options();
        options.create(true).write(true).append(append).truncate(!append && !is_special);
        if !is_special {
            return options.open(path)?.write_all(content);
        }
        let (path, content) = (path.to_owned(), content.to_vec());
        self.run.wait_for(move || options.open(path)?.write_all(&content))
    }
}

/// Whether opening a file, or using it, may wait for ever.
fn is_special(path: &Path) -> bool {
    files::metadata(path).is_ok_and(|metadata| metadata.is_special)
}

impl Host for Native {
    fn read(&self, path: &[u8]) -> io::Result<Value> {
        let metadata = self.metadata(path)?;
        if metadata.size >= LARGEST_FILE {
            return Err(too_large());
        }
        // A device or a pipe has no size, and may have no end.
        let bytes = self.read_range(path, metadata, 0, LARGEST_FILE)?;
        if bytes.len() as u64 >= LARGEST_FILE { Err(too_large()) } else { Ok(bytes) }
    }

    fn read_part(&self, path: &[u8], offset: u64, length: usize) -> io::Result<Value> {
        self.read_range(path, self.metadata(path)?, offset, length as u64)
    }

    fn metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        files::metadata(native(path))
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        files::link_metadata(native(path))
    }

    fn can(&self, path: &[u8], access: Access) -> bool {
        files::can(native(path), access)
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        fs::read_dir(native(path))?.map(|entry| Ok(entry?.file_name().as_os_str().into())).collect()
    }

    fn possible_folders(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        let entries = fs::read_dir(native(path))?.flatten();
        let others = entries.filter(|entry| !entry.file_type().is_ok_and(|kind| kind.is_file()));
        Ok(others.map(|entry| entry.file_name().as_os_str().into()).collect())
    }

    fn read_link(&self, path: &[u8]) -> io::Result<Value> {
        Ok(fs::read_link(native(path))?.as_path().into())
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Value> {
        files::real_path(path)
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        let path = native(path);
        match change {
            Change::Write(content) => self.write_to(path, content, false),
            Change::Append(content) => self.write_to(path, content, true),
            Change::CreateFolders => fs::create_dir_all(PathBuf::from_iter(path.components())),
            Change::Remove => files::remove(path),
            Change::RemoveFolder => fs::remove_dir_all(path),
            Change::RenameTo(new) => fs::rename(path, native(new)),
            Change::Symlink(content) => files::symlink(native(content), path),
            Change::HardLink(original) => fs::hard_link(native(original), path),
            Change::SetMode(mode) => files::set_mode(path, mode),
            Change::SetModified(time) => files::set_modified(path, time),
        }
    }

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Guard> {
        let file = files::open_to_lock(native(path))?;
        let start = Instant::now();
        while !files::try_lock(&file) {
            if self.run.is_cut_short() || timeout.is_some_and(|timeout| start.elapsed() >= timeout)
            {
                return Err(io::ErrorKind::TimedOut.into());
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(Box::new(file))
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        process::start(process, &self.run)
    }

    fn environment(&self) -> Map<Value, Value> {
        facts::environment()
    }

    fn working_dir(&self) -> Value {
        (self as &dyn Host).in_stored_case(facts::working_dir())
    }

    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn path_style(&self) -> PathStyle {
        PathStyle::NATIVE
    }

    fn sleep(&self, duration: Duration) {
        _ = self.run.wait_for(move || {
            std::thread::sleep(duration);
            Ok(())
        });
    }

    fn cache_folder(&self) -> Option<Value> {
        Some(facts::folder_of_caches()?.join("cmk-eval").as_path().into())
    }

    fn unique_word(&self) -> Value {
        static GIVEN: AtomicU64 = AtomicU64::new(0);
        format!("{}-{}", std::process::id(), GIVEN.fetch_add(1, Ordering::Relaxed)).into()
    }

    fn temporary_folder(&self, prefix: &str) -> io::Result<TemporaryFolder> {
        temporary::create(prefix)
    }

    fn begin_run(&self, timeout: Option<Duration>) -> Guard {
        Box::new(self.run.begin(timeout))
    }

    fn bare(&self) -> Option<cmk_host::Bare> {
        Some(cmk_host::Bare {
            host: Rc::new(Self { run: self.run.clone() }),
            processors: threads::processors,
            start_thread: threads::start,
        })
    }

    fn is_interrupted(&self) -> bool {
        signals::is_interrupted()
    }

    fn system(&self) -> System {
        facts::system()
    }

    #[cfg(windows)]
    fn stored_name(&self, path: &[u8]) -> Option<Value> {
        files::stored_name(path)
    }

    #[cfg(windows)]
    fn read_input(&self) -> io::Result<Value> {
        let mut bytes = Vec::new();
        io::stdin().take(LARGEST_FILE).read_to_end(&mut bytes)?;
        if bytes.len() as u64 >= LARGEST_FILE { Err(too_large()) } else { Ok(bytes.into()) }
    }

    #[cfg(windows)]
    fn decode(&self, printed: &[u8], page: cmk_host::CodePage) -> Option<Value> {
        system::console::decode(printed, page)
    }

    #[cfg(windows)]
    fn hardware(&self) -> Option<cmk_host::Hardware> {
        Some(facts::hardware())
    }

    #[cfg(windows)]
    fn registry_views(&self) -> &'static [View] {
        system::registry::views()
    }

    #[cfg(windows)]
    fn read_key(&self, key: &Key, view: View) -> io::Result<Content> {
        system::registry::read(key, view)
    }

    #[cfg(windows)]
    fn write_key(&self, key: &Key, name: &[u8], text: Option<&[u8]>) -> io::Result<()> {
        system::registry::write(key, name, text)
    }
}
