//! What Unix tells of files, and the changes that it makes in its own way.

use std::fs::{self, File};
use std::io;
pub use std::os::unix::fs::symlink;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;
use std::time::{Duration, SystemTime};

use cmk_host::{Access, FileKind, Metadata};
use cmk_values::Value;
use rustix::fs::{AtFlags, CWD, FlockOperation, Timespec, Timestamps};

use crate::kind_of;

pub fn native(path: &[u8]) -> &Path {
    Path::new(cmk_values::os_text(path))
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    fs::metadata(path).map(describe)
}

pub fn link_metadata(path: &Path) -> io::Result<Metadata> {
    fs::symlink_metadata(path).map(describe)
}

fn describe(metadata: fs::Metadata) -> Metadata {
    let kind = kind_of(&metadata);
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

pub fn can(path: &Path, access: Access) -> bool {
    let access = match access {
        Access::Read => rustix::fs::Access::READ_OK,
        Access::Write => rustix::fs::Access::WRITE_OK,
        Access::Execute => rustix::fs::Access::EXEC_OK,
    };
    rustix::fs::access(path, access).is_ok()
}

pub fn real_path(path: &[u8]) -> io::Result<Value> {
    #[cfg(target_os = "linux")]
    if is_real(path) {
        return Ok(path.into());
    }
    Ok(fs::canonicalize(native(path))?.as_path().into())
}

/// Whether a path exists and has nothing to resolve. Resolving takes a system call for each name.
#[cfg(target_os = "linux")]
fn is_real(path: &[u8]) -> bool {
    use rustix::fs::{Mode, OFlags, ResolveFlags, openat2};
    let flags = OFlags::PATH | OFlags::CLOEXEC;
    cmk_values::path::is_collapsed(path)
        && openat2(CWD, native(path), flags, Mode::empty(), ResolveFlags::NO_SYMLINKS).is_ok()
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

pub fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    fs::set_permissions(path, fs::Permissions::from_mode(mode))
}

pub fn set_modified(path: &Path, time: SystemTime) -> io::Result<()> {
    let since = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    let time = Timespec::try_from(since).map_err(io::Error::other)?;
    let times = Timestamps { last_access: time, last_modification: time };
    Ok(rustix::fs::utimensat(CWD, path, &times, AtFlags::empty())?)
}

pub fn open_to_lock(path: &Path) -> io::Result<File> {
    File::options().append(true).create(true).open(path)
}

/// Takes the kind of lock that CMake takes.
pub fn try_lock(file: &File) -> bool {
    rustix::fs::fcntl_lock(file, FlockOperation::NonBlockingLockExclusive).is_ok()
}
