//! What Windows tells of files, and the changes that it makes in its own way.

use std::fs::{self, File};
use std::io;
use std::os::windows::fs::{FileTypeExt, OpenOptionsExt, symlink_dir, symlink_file};
use std::path::Path;
use std::time::{Duration, SystemTime};

use cmk_host::{Access, FileKind, Metadata};
use cmk_values::{Value, path};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_OPEN_REPARSE_POINT, FILE_READ_ATTRIBUTES,
    FILE_WRITE_ATTRIBUTES,
};

use super::api;
use crate::kind_of;

/// From the year 1601, where Windows counts from, to 1970; in tenths of a microsecond.
const TICKS_BEFORE_1970: i64 = 116_444_736_000_000_000;

/// Windows takes either kind of slash, and Rust's library lifts the limit on a path's length.
pub fn native(path: &[u8]) -> &Path {
    Path::new(cmk_values::os_text(path))
}

/// Opens a file or a folder without the right to read it.
fn open(path: &Path, access: u32, flags: u32) -> io::Result<File> {
    File::options().access_mode(access).custom_flags(FILE_FLAG_BACKUP_SEMANTICS | flags).open(path)
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    describe(path, 0)
}

pub fn link_metadata(path: &Path) -> io::Result<Metadata> {
    describe(path, FILE_FLAG_OPEN_REPARSE_POINT)
}

fn describe(path: &Path, flags: u32) -> io::Result<Metadata> {
    let file = match open(path, FILE_READ_ATTRIBUTES, flags) {
        Ok(file) => file,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(error),
        // A file that the system keeps to itself, or a store app's alias, still has an entry.
        Err(error) => {
            let entry = fs::symlink_metadata(path).ok();
            let entry = entry.filter(|entry| flags != 0 || !entry.is_symlink());
            return entry.map(|entry| from_entry(path, &entry)).ok_or(error);
        }
    };
    if !api::is_on_disk(&file) {
        return Ok(device());
    }
    let mut metadata = from_entry(path, &file.metadata()?);
    if let Ok(identity) = api::identity(&file) {
        metadata.identity = identity;
    }
    if let Ok(ticks) = api::change_time(&file) {
        let ticks = ticks.saturating_sub(TICKS_BEFORE_1970).max(0) as u64;
        metadata.changed = SystemTime::UNIX_EPOCH + Duration::from_nanos(ticks.saturating_mul(100));
    }
    Ok(metadata)
}

/// Permission bits are made up, and only the owner's: who else may use a file is not in them.
fn from_entry(path: &Path, entry: &fs::Metadata) -> Metadata {
    let kind = kind_of(entry);
    let is_program = path.extension().is_some_and(|extension| {
        ["exe", "com", "bat", "cmd"].iter().any(|it| extension.eq_ignore_ascii_case(it))
    });
    let write = if entry.permissions().readonly() && kind == FileKind::File { 0 } else { 0o200 };
    let execute = if is_program || kind == FileKind::Folder { 0o100 } else { 0 };
    let modified = entry.modified().unwrap_or(SystemTime::UNIX_EPOCH);
    Metadata {
        kind,
        size: entry.len(),
        mode: 0o400 | write | execute,
        modified,
        changed: modified,
        identity: identity_by_name(path),
        is_special: false,
    }
}

/// For a file whose number the system does not tell.
fn identity_by_name(path: &Path) -> (u64, u64) {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    (u64::MAX, BuildHasherDefault::<DefaultHasher>::new().hash_one(path))
}

fn device() -> Metadata {
    Metadata {
        kind: FileKind::File,
        size: 0,
        mode: 0o666,
        modified: SystemTime::UNIX_EPOCH,
        changed: SystemTime::UNIX_EPOCH,
        identity: (u64::MAX, 0),
        is_special: true,
    }
}

/// Any file that exists may be tried as a program, as in CMake.
pub fn can(path: &Path, access: Access) -> bool {
    metadata(path).is_ok_and(|metadata| access != Access::Write || metadata.mode & 0o200 != 0)
}

pub fn stored_name(full: &[u8]) -> Option<Value> {
    // The call would take these for wildcards.
    if path::name(full).iter().any(|byte| b"*?<>\"".contains(byte)) {
        return None;
    }
    api::listed_name(path::native(full).as_path()).map(|name| name.as_os_str().into())
}

pub fn real_path(path: &[u8]) -> io::Result<Value> {
    Ok(fs::canonicalize(native(path))?.as_path().into())
}

/// As on Unix, this removes a link to a folder, and a file that cannot be written.
pub fn remove(path: &Path) -> io::Result<()> {
    let entry = fs::symlink_metadata(path)?;
    if entry.file_type().is_symlink_dir() {
        return fs::remove_dir(path);
    }
    if entry.is_file() && entry.permissions().readonly() {
        set_mode(path, 0o666)?;
    }
    fs::remove_file(path)
}

pub fn symlink(content: &Path, link: &Path) -> io::Result<()> {
    let content = path::native(content.as_os_str().as_encoded_bytes());
    match link.with_file_name("").join(content.as_path()).is_dir() {
        true => symlink_dir(content.as_path(), link),
        false => symlink_file(content.as_path(), link),
    }
}

/// Only the owner's right to write has a counterpart.
pub fn set_mode(path: &Path, mode: u32) -> io::Result<()> {
    let mut permissions = fs::metadata(path)?.permissions();
    permissions.set_readonly(mode & 0o200 == 0);
    fs::set_permissions(path, permissions)
}

pub fn set_modified(path: &Path, time: SystemTime) -> io::Result<()> {
    open(path, FILE_WRITE_ATTRIBUTES, 0)?.set_modified(time)
}

pub fn open_to_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).append(true).create(true).open(path)
}

pub fn try_lock(file: &File) -> bool {
    file.try_lock().is_ok()
}
