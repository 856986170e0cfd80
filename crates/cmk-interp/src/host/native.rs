//! The machine itself.

use std::any::Any;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use cmk_values::{Map, Value};
use rustix::fs::{AtFlags, CWD, Timespec, Timestamps};

use super::{Access, Change, FileKind, Host, Metadata, Process, Running, System, Vitals};

pub struct Native;

const LARGEST_FILE: u64 = 512 << 20;

fn too_large() -> io::Error {
    io::Error::other(format!("it is past the limit of {} MiB for a file", LARGEST_FILE >> 20))
}

pub(super) fn native(path: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(path))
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
        identity: (metadata.dev(), metadata.ino()),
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

impl Host for Native {
    fn read(&self, path: &[u8]) -> io::Result<Value> {
        let file = File::open(native(path))?;
        let size = rustix::fs::fstat(&file)?.st_size as u64;
        if size >= LARGEST_FILE {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        let length = rustix::io::retry_on_intr(|| {
            rustix::io::read(&file, rustix::buffer::spare_capacity(&mut bytes))
        })?;
        if length as u64 == size {
            return Ok(bytes.into());
        }
        // A device or a pipe has no size, and may have no end.
        file.take(LARGEST_FILE).read_to_end(&mut bytes)?;
        if bytes.len() as u64 >= LARGEST_FILE { Err(too_large()) } else { Ok(bytes.into()) }
    }

    fn read_device(&self, path: &[u8], length: usize) -> io::Result<Value> {
        let mut bytes = Vec::new();
        File::open(native(path))?.take(LARGEST_FILE.min(length as u64)).read_to_end(&mut bytes)?;
        Ok(bytes.into())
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

    /// The portable way costs a system call more, and two allocations for each name.
    #[cfg(target_os = "linux")]
    fn list(&self, path: &[u8]) -> io::Result<Vec<Value>> {
        use rustix::fs::{Mode, OFlags, RawDir};
        let flags = OFlags::DIRECTORY | OFlags::CLOEXEC;
        let folder = rustix::fs::open(native(path), flags, Mode::empty())?;
        let (mut buffer, mut names) = (Vec::with_capacity(32 << 10), Vec::new());
        let mut entries = RawDir::new(folder, buffer.spare_capacity_mut());
        while let Some(entry) = entries.next() {
            match entry?.file_name().to_bytes() {
                b"." | b".." => {}
                name => names.push(name.into()),
            }
        }
        Ok(names)
    }

    #[cfg(not(target_os = "linux"))]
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
            Change::Write(content) => fs::write(path, content),
            Change::Append(content) => {
                File::options().append(true).create(true).open(path)?.write_all(content)
            }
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

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Box<dyn Any>> {
        let file = File::options().append(true).create(true).open(native(path))?;
        let start = Instant::now();
        while rustix::fs::fcntl_lock(&file, rustix::fs::FlockOperation::NonBlockingLockExclusive)
            .is_err()
        {
            if super::is_interrupted() || timeout.is_some_and(|timeout| start.elapsed() >= timeout)
            {
                return Err(io::ErrorKind::TimedOut.into());
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(Box::new(file))
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        super::process::start(process)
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
        let logical =
            std::env::var_os("PWD").map(|it| cmk_values::path::collapse(b"/", it.as_bytes()));
        logical.filter(|it| *it == real || identity(it) == identity(&real)).unwrap_or(real)
    }

    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn vitals(&self) -> Vitals {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or_default();
        let peak_memory = 1024 * cmk_values::number::atoi(peak.as_bytes()).unsigned_abs();
        Vitals { interrupted: super::is_interrupted(), peak_memory }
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
