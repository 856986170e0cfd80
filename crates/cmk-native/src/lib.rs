//! The machine itself, as a [`Host`]. No other crate touches the operating system.
//!
//! Internal to cmk-eval: this API may change in any release.

mod children;
mod process;
mod run;
pub mod signals;
mod temporary;

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant, SystemTime};

use cmk_host::{
    Access, Change, FileKind, Guard, Host, Metadata, Process, Running, System, TemporaryFolder,
};
use cmk_values::path::PathStyle;
use cmk_values::{Map, Value};
use rustix::fs::{AtFlags, CWD, Timespec, Timestamps};

use self::run::Run;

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

#[derive(Default)]
struct Native {
    run: Rc<Run>,
}

const LARGEST_FILE: u64 = 512 << 20;

fn too_large() -> io::Error {
    io::Error::other(format!("it is past the limit of {} MiB for a file", LARGEST_FILE >> 20))
}

fn native(path: &[u8]) -> &Path {
    Path::new(cmk_values::os_text(path))
}

fn describe(metadata: fs::Metadata) -> Metadata {
    let kind = match metadata.file_type() {
        kind if kind.is_dir() => FileKind::Folder,
        kind if kind.is_symlink() => FileKind::Symlink,
        _ => FileKind::File,
    };
    Metadata {
        kind,
        size: metadata.len(),
        mode: metadata.mode() & 0o7777,
        modified: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH),
        changed: SystemTime::UNIX_EPOCH
            + Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32),
        identity: (metadata.dev(), metadata.ino()),
        is_special: kind == FileKind::File && !metadata.is_file(),
    }
}

/// Whether a path exists and has nothing to resolve. Resolving takes a system call for each name.
#[cfg(target_os = "linux")]
fn is_real(path: &[u8]) -> bool {
    use rustix::fs::{Mode, OFlags, ResolveFlags, openat2};
    let flags = OFlags::PATH | OFlags::CLOEXEC;
    cmk_values::path::is_collapsed(path)
        && openat2(CWD, native(path), flags, Mode::empty(), ResolveFlags::NO_SYMLINKS).is_ok()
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
        let mut options = File::options();
        options.create(true).write(true).append(append).truncate(!append);
        if !is_special(path) {
            return options.open(path)?.write_all(content);
        }
        let (path, content) = (path.to_owned(), content.to_vec());
        self.run.wait_for(move || options.open(path)?.write_all(&content))
    }
}

/// Whether opening a file, or using it, may wait for ever.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| describe(metadata).is_special)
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
        fs::metadata(native(path)).map(describe)
    }

    fn link_metadata(&self, path: &[u8]) -> io::Result<Metadata> {
        fs::symlink_metadata(native(path)).map(describe)
    }

    fn can(&self, path: &[u8], access: Access) -> bool {
        let access = match access {
            Access::Read => rustix::fs::Access::READ_OK,
            Access::Write => rustix::fs::Access::WRITE_OK,
            Access::Execute => rustix::fs::Access::EXEC_OK,
        };
        rustix::fs::access(native(path), access).is_ok()
    }

    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        fs::read_dir(native(path))?.map(|entry| Ok(entry?.file_name().as_os_str().into())).collect()
    }

    fn read_link(&self, path: &[u8]) -> io::Result<Value> {
        Ok(fs::read_link(native(path))?.as_path().into())
    }

    fn real_path(&self, path: &[u8]) -> io::Result<Value> {
        #[cfg(target_os = "linux")]
        if is_real(path) {
            return Ok(path.into());
        }
        Ok(fs::canonicalize(native(path))?.as_path().into())
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        let path = native(path);
        match change {
            Change::Write(content) => self.write_to(path, content, false),
            Change::Append(content) => self.write_to(path, content, true),
            Change::CreateFolders => fs::create_dir_all(PathBuf::from_iter(path.components())),
            Change::Remove => fs::remove_file(path),
            Change::RemoveFolder => fs::remove_dir_all(path),
            Change::RenameTo(new) => fs::rename(path, native(new)),
            Change::Symlink(content) => std::os::unix::fs::symlink(native(content), path),
            Change::HardLink(original) => fs::hard_link(native(original), path),
            Change::SetMode(mode) => fs::set_permissions(path, fs::Permissions::from_mode(mode)),
            Change::SetModified(time) => {
                let since = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
                let time = Timespec::try_from(since).map_err(io::Error::other)?;
                let times = Timestamps { last_access: time, last_modification: time };
                Ok(rustix::fs::utimensat(CWD, path, &times, AtFlags::empty())?)
            }
        }
    }

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Guard> {
        let file = File::options().append(true).create(true).open(native(path))?;
        let start = Instant::now();
        while rustix::fs::fcntl_lock(&file, rustix::fs::FlockOperation::NonBlockingLockExclusive)
            .is_err()
        {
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
        std::env::vars_os()
            .map(|(name, value)| (name.as_os_str().into(), value.as_os_str().into()))
            .collect()
    }

    /// Spelled as the shell has it, with its symbolic links, where `PWD` is to be trusted.
    fn working_dir(&self) -> Value {
        let real =
            std::env::current_dir().map_or_else(|_| Value::literal("/"), |it| it.as_path().into());
        let identity = |path: &Value| self.metadata(path).ok().map(|metadata| metadata.identity);
        let logical = std::env::var_os("PWD")
            .map(|it| cmk_values::path::collapse(b"/", it.as_encoded_bytes()));
        logical.filter(|it| *it == real || identity(it) == identity(&real)).unwrap_or(real)
    }

    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn path_style(&self) -> PathStyle {
        PathStyle::Unix
    }

    fn sleep(&self, duration: Duration) {
        _ = self.run.wait_for(move || {
            std::thread::sleep(duration);
            Ok(())
        });
    }

    fn cache_folder(&self) -> Option<Value> {
        let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
        let caches = folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")))?;
        Some(caches.join("cmk-eval").as_path().into())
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

    fn is_interrupted(&self) -> bool {
        signals::is_interrupted()
    }

    fn system(&self) -> System {
        let names = rustix::system::uname();
        System {
            name: names.sysname().to_bytes().into(),
            node: names.nodename().to_bytes().into(),
            release: names.release().to_bytes().into(),
            version: names.version().to_bytes().into(),
            machine: names.machine().to_bytes().into(),
        }
    }
}
