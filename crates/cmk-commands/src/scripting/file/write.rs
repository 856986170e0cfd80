//! The sub-commands of `file` that create, change and remove.

use std::io;

use cmk_interp::host::{Change, FileKind};
use cmk_interp::{Host, Interp, Outcome, Stop, bail};
use cmk_values::text::with_native_newlines;
use cmk_values::{Value, list, path};

use crate::scripting::paths::{self, cannot};

/// Writes even to a read-only file, which stays read-only.
pub fn put(host: &dyn Host, file: &[u8], change: Change<'_>) -> io::Result<()> {
    if host.change(file, change).is_ok() {
        return Ok(());
    }
    let Ok(metadata) = host.metadata(file) else {
        host.create_folders(path::parent(file))?;
        return host.change(file, change);
    };
    host.change(file, Change::SetMode(metadata.mode | 0o200))?;
    host.change(file, change).and(host.change(file, Change::SetMode(metadata.mode)))
}

fn write(interp: &Interp, arguments: &[Value], change: fn(&[u8]) -> Change<'_>) -> Outcome {
    let file = paths::writable(interp, paths::in_source(interp, &arguments[0]))?;
    let text = with_native_newlines(list::join_with(&arguments[1..], b""));
    put(&**interp.host(), &file, change(&text)).map_err(cannot("write", &file))
}

pub fn replace(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    write(interp, arguments, |text| Change::Write(text))
}

pub fn append(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    write(interp, arguments, |text| Change::Append(text))
}

pub fn touch_file(host: &dyn Host, file: &[u8], create: bool) -> io::Result<()> {
    match host.exists(file) {
        true => host.change(file, Change::SetModified(host.now())),
        false if create => host.change(file, Change::Append(b"")),
        false => Ok(()),
    }
}

fn touch_all(interp: &Interp, names: &[Value], create: bool) -> Outcome {
    for name in names {
        let file = paths::writable(interp, paths::in_source(interp, name))?;
        touch_file(&**interp.host(), &file, create).map_err(cannot("touch", &file))?;
    }
    Ok(())
}

pub fn touch(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    touch_all(interp, arguments, true)
}

pub fn touch_existing(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    touch_all(interp, arguments, false)
}

/// With a `RESULT` variable a failure is no error: the variable gets its reason, or else 0.
pub fn conclude(
    interp: &mut Interp,
    variable: Option<&Value>,
    result: io::Result<()>,
    error: impl FnOnce(io::Error) -> Stop,
) -> Outcome {
    let Some(variable) = variable.filter(|name| !name.is_empty()) else {
        return result.map_err(error);
    };
    interp.set(variable, result.map_or_else(|error| paths::reason(&error), |()| "0".into()));
    Ok(())
}

pub fn make_folders(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (names, variable) = match arguments.iter().position(|word| word == "RESULT") {
        None => (arguments, None),
        Some(at) if at + 2 == arguments.len() => (&arguments[..at], arguments.last()),
        Some(_) => bail!("RESULT must come last, with one variable after it"),
    };
    let (mut folder, mut result) = (Value::new(), Ok(()));
    for name in names {
        folder = paths::writable(interp, paths::in_source(interp, name))?;
        result = interp.host().create_folders(&folder);
        if result.is_err() {
            break;
        }
    }
    conclude(interp, variable, result, cannot("create the folder", &folder))
}

/// Removes a file, a link, or a folder with all that it holds.
pub fn remove_tree(host: &dyn Host, file: &[u8]) -> io::Result<()> {
    match host.link_metadata(file)?.kind {
        FileKind::Folder => host.change(file, Change::RemoveFolder),
        _ => host.change(file, Change::Remove),
    }
}

fn remove_all(
    interp: &mut Interp,
    names: &[Value],
    remove: fn(&dyn Host, &[u8]) -> io::Result<()>,
) -> Outcome {
    for name in names {
        if name.is_empty() {
            interp.warn_author("an empty name is ignored: it would mean the source folder");
        } else {
            // CMake says nothing of a file that is missing or cannot be removed.
            let _ = remove(&**interp.host(), &paths::in_source(interp, name));
        }
    }
    Ok(())
}

pub fn remove_files(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    remove_all(interp, arguments, |host, file| host.change(file, Change::Remove))
}

pub fn remove_trees(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    remove_all(interp, arguments, remove_tree)
}
