//! Writing a file that the user keeps.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Leaves the old content or the new, never half of one. Links and permissions stay, and missing
/// folders are made.
pub fn save(file: &Path, content: &[u8]) -> io::Result<()> {
    let old = file.metadata().ok();
    // A pipe or a device, such as /dev/stdout, must not be replaced.
    if old.as_ref().is_some_and(|it| !it.is_file()) {
        return fs::write(file, content);
    }
    let file = file.canonicalize().or_else(|_| std::path::absolute(file))?;
    let folder = file.parent().unwrap_or(&file);
    fs::create_dir_all(folder)?;
    let usual = Permissions::from_mode(0o666);
    let mut draft = tempfile::Builder::new().permissions(usual).tempfile_in(folder)?;
    draft.write_all(content)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&file)?;
    Ok(())
}
