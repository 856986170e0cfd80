//! The names of permissions, and `file(CHMOD)`.

use cmk_interp::host::Change;
use cmk_interp::{Interp, Outcome, Stop, bail, keywords};
use cmk_values::{Value, path};

use crate::scripting::paths::{self, cannot};

const NAMES: [(&str, u32); 11] = [
    ("OWNER_READ", 0o400),
    ("OWNER_WRITE", 0o200),
    ("OWNER_EXECUTE", 0o100),
    ("GROUP_READ", 0o40),
    ("GROUP_WRITE", 0o20),
    ("GROUP_EXECUTE", 0o10),
    ("WORLD_READ", 0o4),
    ("WORLD_WRITE", 0o2),
    ("WORLD_EXECUTE", 0o1),
    ("SETUID", 0o4000),
    ("SETGID", 0o2000),
];

pub fn parse(names: &[Value]) -> Outcome<u32> {
    names.iter().try_fold(0, |mode, name| match NAMES.iter().find(|(known, _)| name == known) {
        Some((_, bit)) => Ok(mode | bit),
        None => bail!("`{name}` is not a permission such as OWNER_READ or WORLD_EXECUTE"),
    })
}

keywords! {
    struct Options {
        any: Option<Vec<Value>> = "PERMISSIONS",
        files: Option<Vec<Value>> = "FILE_PERMISSIONS",
        folders: Option<Vec<Value>> = "DIRECTORY_PERMISSIONS",
    }
}

pub fn change(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    apply(interp, arguments, false).map_err(Stop::into_fatal)
}

pub fn change_recursively(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    apply(interp, arguments, true).map_err(Stop::into_fatal)
}

fn apply(interp: &Interp, arguments: &[Value], recurse: bool) -> Outcome {
    let (options, rest) = Options::parse(arguments);
    rest.refuse_missing()?;
    let mode = |names: &Option<Vec<Value>>| names.as_deref().map(parse).transpose();
    let (file_mode, folder_mode) =
        match (mode(&options.any)?, mode(&options.files)?, mode(&options.folders)?) {
            (None, None, None) | (Some(_), Some(_), Some(_)) => {
                bail!("give one or two of PERMISSIONS, FILE_PERMISSIONS and DIRECTORY_PERMISSIONS")
            }
            (any, files, folders) => (files.or(any), folders.or(any)),
        };
    let host = interp.host();
    let mut files: Vec<_> =
        rest.unknown.iter().map(|name| paths::in_source(interp, name)).collect();
    // Everything is listed first, and changed from the inside out, in case a folder gets closed.
    let mut listed = 0;
    while let Some(file) = files.get(listed).filter(|_| recurse).cloned() {
        if listed < rest.unknown.len() || !host.is_symlink(&file) {
            files.extend(
                host.list(&file).unwrap_or_default().iter().map(|name| path::join(&file, name)),
            );
        }
        listed += 1;
    }
    for file in files.iter().rev() {
        if let Some(mode) = if host.is_folder(file) { folder_mode } else { file_mode } {
            host.change(file, Change::SetMode(mode))
                .map_err(cannot("set the permissions of", file))?;
        }
    }
    Ok(())
}
