//! Between files and archives, for `file()` and `-E tar`.

mod format;

use std::io;
use std::time::{Duration, UNIX_EPOCH};

use cmk_interp::Host;
use cmk_interp::host::{Change, FileKind};
use cmk_values::{Value, cat, glob, path};

use super::file::copy::replace_link;
use super::paths;
use format::Content;
pub use format::{Format, Member};

/// The format for CMake's names of an archive type and a compression.
pub fn choose_format(kind: &str, compression: &str) -> Result<Format, String> {
    match (kind, compression) {
        ("zip", "None") => Ok(Format::Zip),
        ("gnutar" | "pax" | "paxr", "None") => Ok(Format::Tar),
        ("gnutar" | "pax" | "paxr", "GZip") => Ok(Format::TarGzip),
        ("gnutar" | "pax" | "paxr", "BZip2") => Ok(Format::TarBzip2),
        ("gnutar" | "pax" | "paxr", "XZ") => Ok(Format::TarXz),
        _ => Err(format!(
            "cmk-eval writes zip, and tar with GZip, BZip2, XZ or no compression, but not {kind} with {compression}"
        )),
    }
}

/// Packs paths under `base`, and returns the members' names.
pub fn create(
    host: &dyn Host,
    archive: &[u8],
    base: &[u8],
    names: &[Value],
    format: Format,
) -> io::Result<Vec<Value>> {
    let mut waiting: Vec<_> = names.iter().rev().map(|name| path::collapse(base, name)).collect();
    let mut members = Vec::new();
    while let Some(file) = waiting.pop() {
        let metadata = host
            .link_metadata(&file)
            .map_err(|error| io::Error::other(format!("{file}: {}", paths::reason(&error))))?;
        let content = match metadata.kind {
            FileKind::File => Content::File(host.read(&file)?),
            FileKind::Symlink => Content::Symlink(host.read_link(&file)?),
            FileKind::Folder => {
                let mut inside = host.list(&file)?;
                inside.sort_unstable();
                waiting.extend(inside.iter().rev().map(|name| path::join(&file, name)));
                Content::Folder
            }
        };
        let modified = metadata.modified.duration_since(UNIX_EPOCH).ok().map(|it| it.as_secs());
        let (name, slash) =
            (path::relative(base, &file), if content == Content::Folder { "/" } else { "" });
        if !name.is_empty() {
            members.push(Member {
                name: cat!(name, slash),
                content,
                mode: metadata.mode,
                modified,
            });
        }
    }
    host.write(archive, &format::write(&members, format)?)?;
    Ok(members.into_iter().map(|member| member.name).collect())
}

/// The members that a pattern names, or that lie in a folder it names; all if there is none.
pub fn select(host: &dyn Host, archive: &[u8], patterns: &[Value]) -> io::Result<Vec<Member>> {
    let mut members = format::read(&host.read(archive)?)?;
    let takes = |pattern: &Value, member: &Member| {
        let (pattern, name) = (path::collapse(b"/", pattern), path::collapse(b"/", &member.name));
        glob::matches(&pattern, &name) || glob::matches(&cat!(pattern, "/*"), &name)
    };
    if let Some(unused) = patterns.iter().find(|it| !members.iter().any(|member| takes(it, member)))
    {
        return Err(io::Error::other(format!("it holds nothing that matches \"{unused}\"")));
    }
    members.retain(|member| patterns.is_empty() || patterns.iter().any(|it| takes(it, member)));
    Ok(members)
}

/// Where a member goes. Neither `..` nor a link that an earlier member made may lead outside.
fn place(host: &dyn Host, folder: &Value, name: &Value) -> io::Result<Value> {
    let file = path::collapse(folder, name);
    let real = path::ancestors(path::parent(&file)).find_map(|it| host.real_path(it).ok());
    let real = real.unwrap_or_default();
    match file == *folder || path::is_inside(&real, folder) {
        true => Ok(file),
        false => Err(io::Error::other(format!(
            "its member \"{name}\" would land outside the destination"
        ))),
    }
}

pub fn extract(
    host: &dyn Host,
    members: &[Member],
    folder: &[u8],
    keep_times: bool,
) -> io::Result<()> {
    host.create_folders(folder)?;
    let folder = host.real_path(folder)?;
    for Member { name, content, mode, modified } in members {
        let file = place(host, &folder, name)?;
        host.create_folders(path::parent(&file))?;
        match content {
            Content::Folder => host.create_folders(&file)?,
            Content::Symlink(to) => replace_link(host, &file, Change::Symlink(to))?,
            Content::HardLink(to) => {
                replace_link(host, &file, Change::HardLink(&place(host, &folder, to)?))?
            }
            Content::File(data) => {
                replace_link(host, &file, Change::Write(data))?;
                host.change(&file, Change::SetMode(mode & 0o777))?;
                let time = modified.and_then(|it| UNIX_EPOCH.checked_add(Duration::from_secs(it)));
                time.filter(|_| keep_times)
                    .map_or(Ok(()), |it| host.change(&file, Change::SetModified(it)))?;
            }
        }
    }
    Ok(())
}
