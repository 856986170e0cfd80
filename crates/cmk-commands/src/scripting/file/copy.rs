//! The sub-commands of `file` that copy, move, link or compare single files.

use std::io::{self, ErrorKind};

use cmk_interp::host::Change;
use cmk_interp::{Host, Interp, Outcome, Policy, Stop, bail, keywords};
use cmk_values::{Value, path};

use super::write::conclude;
use crate::scripting::paths::{self, reason};

pub fn differ(host: &dyn Host, left: &[u8], right: &[u8]) -> bool {
    !host.have_same_content(left, right)
}

/// Copies content and permissions. The folder of `to` must exist.
pub fn copy_file(host: &dyn Host, from: &[u8], to: &[u8]) -> io::Result<()> {
    let source = host.metadata(from)?;
    if host.metadata(to).is_ok_and(|old| old.identity == source.identity) && !differ(host, from, to)
    {
        return Ok(());
    }
    // A link or a read-only file is replaced. If it stays, writing tells why.
    host.copy_content(from, to, || _ = host.change(to, Change::Remove))?;
    host.change(to, Change::SetMode(source.mode))
}

/// Copies what a folder holds into another, keeping links as links.
pub fn copy_folder(
    host: &dyn Host,
    from: &[u8],
    to: &[u8],
    wanted: &dyn Fn(&[u8], &[u8]) -> bool,
) -> io::Result<()> {
    if path::strip_folder(to, from).is_some_and(|rest| !rest.is_empty()) {
        return Err(io::Error::other("a folder cannot be copied into itself"));
    }
    let names = host.list(from)?;
    host.create_folders(to)?;
    for name in names {
        let (from, to) = (path::join(from, &name), path::join(to, &name));
        if host.is_folder(&from) && host.is_symlink(&from) {
            replace_link(host, &to, Change::Symlink(&host.read_link(&from)?))?;
        } else if host.is_folder(&from) {
            copy_folder(host, &from, &to, wanted)?;
        } else if wanted(&from, &to) {
            copy_file(host, &from, &to)?;
        }
    }
    Ok(())
}

pub fn replace_link(host: &dyn Host, link: &[u8], change: Change<'_>) -> io::Result<()> {
    if host.link_metadata(link).is_ok() {
        host.change(link, Change::Remove)?;
    }
    host.change(link, change)
}

fn cannot<'a>(
    verb: &'a str,
    from: &'a Value,
    to: &'a Value,
) -> impl FnOnce(io::Error) -> Stop + 'a {
    move |error| Stop::error(format!("cannot {verb} \"{from}\" to \"{to}\": {}", reason(&error)))
}

pub fn different(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if arguments[1] != "FILES" {
        bail!("FILES must follow the variable, not `{}`", arguments[1]);
    }
    let (left, right) = (interp.system_path(&arguments[2]), interp.system_path(&arguments[3]));
    interp.set(&arguments[0], if differ(&**interp.host(), &left, &right) { "1" } else { "0" });
    Ok(())
}

keywords! {
    struct RenameOptions {
        result: Option<Value> = "RESULT",
        no_replace: bool = "NO_REPLACE",
    }
}

pub fn rename(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = RenameOptions::parse(&arguments[2..]);
    rest.refuse_unknown()?;
    let (from, to) =
        (paths::in_source(interp, &arguments[0]), paths::in_source(interp, &arguments[1]));
    let result = match options.no_replace && interp.host().link_metadata(&to).is_ok() {
        true => Err(io::Error::new(ErrorKind::AlreadyExists, "NO_REPLACE")),
        false => interp.host().change(&from, Change::RenameTo(&to)),
    };
    conclude(interp, options.result.as_ref(), result, cannot("rename", &from, &to))
}

keywords! {
    struct CopyOptions {
        result: Option<Value> = "RESULT",
        only_if_different: bool = "ONLY_IF_DIFFERENT",
        _matters_on_windows: bool = "INPUT_MAY_BE_RECENT",
    }
}

pub fn one_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = CopyOptions::parse(&arguments[2..]);
    rest.refuse_unknown()?;
    let (from, to) =
        (paths::in_source(interp, &arguments[0]), paths::in_source(interp, &arguments[1]));
    let host = &**interp.host();
    let needed = !options.only_if_different || differ(host, &from, &to);
    let result = if needed { copy_file(host, &from, &to) } else { Ok(()) };
    conclude(interp, options.result.as_ref(), result, cannot("copy", &from, &to))
}

keywords! {
    struct LinkOptions {
        result: Option<Value> = "RESULT",
        copy_on_error: bool = "COPY_ON_ERROR",
        symbolic: bool = "SYMBOLIC",
    }
}

pub fn link(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = LinkOptions::parse(&arguments[2..]);
    rest.refuse_unknown()?;
    let (original, link) = (interp.system_path(&arguments[0]), interp.system_path(&arguments[1]));
    let host = &**interp.host();
    let result = if original == link {
        Err(io::Error::other("a file cannot be a link to itself"))
    } else if !options.symbolic && !host.exists(&original) {
        Err(ErrorKind::NotFound.into())
    } else {
        let change = if options.symbolic {
            Change::Symlink(&arguments[0])
        } else {
            Change::HardLink(&original)
        };
        replace_link(host, &link, change).or_else(|error| match host.is_folder(&original) {
            _ if !options.copy_on_error => Err(error),
            true if interp.is_new(Policy::LINK_COPIES_FOLDER) => {
                copy_folder(host, &original, &link, &|_, _| true)
            }
            true => host.create_folders(&link),
            false => copy_file(host, &original, &link),
        })
    };
    conclude(interp, options.result.as_ref(), result, cannot("link", &link, &original))
}
