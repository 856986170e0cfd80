//! Temporary folders, listed so that a process that must end at once can still remove them.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use cmk_host::TemporaryFolder;

fn listed() -> MutexGuard<'static, Vec<PathBuf>> {
    static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Removal(PathBuf);

impl Drop for Removal {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
        listed().retain(|folder| *folder != self.0);
    }
}

pub fn create(prefix: &str) -> io::Result<TemporaryFolder> {
    let mut folders = listed();
    let folder = tempfile::TempDir::with_prefix(prefix)?.keep();
    folders.push(folder.clone());
    Ok(TemporaryFolder { path: folder.as_path().into(), guard: Box::new(Removal(folder)) })
}

/// Removes every folder, and lets no other be made before the process ends with `status`.
pub fn remove_all_and_exit(status: i32) -> ! {
    let folders = listed();
    folders.iter().for_each(|folder| _ = fs::remove_dir_all(folder));
    std::process::exit(status)
}
