//! `file(ARCHIVE_CREATE)` and `file(ARCHIVE_EXTRACT)`, and the same work for `-E tar`.

mod format;

use std::io;
use std::time::{Duration, UNIX_EPOCH};

use cmk_interp::host::{Change, FileKind};
use cmk_interp::{Host, Interp, Outcome, Stop, Stream, bail, keywords};
use cmk_values::{Value, cat, glob, path};

use super::file::copy::replace_link;
use super::paths::{self, cannot};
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
    let mut above = std::iter::successors(Some(path::parent(&file)), |it| {
        (it.len() > 1).then(|| path::parent(it))
    });
    let real = above.find_map(|it| host.real_path(it).ok()).unwrap_or_default();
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

keywords! {
    struct CreateOptions {
        output: Option<Value> = "OUTPUT",
        paths: Vec<Value> = "PATHS",
        format: Option<Value> = "FORMAT",
        compression: Option<Value> = "COMPRESSION",
        folder: Option<Value> = "WORKING_DIRECTORY",
        verbose: bool = "VERBOSE",
        _level: Option<Value> = "COMPRESSION_LEVEL",
        time: Option<Value> = "MTIME",
    }
}

pub fn create_command(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = CreateOptions::parse(arguments);
    rest.refuse_all().map_err(Stop::into_fatal)?;
    let (Some(output), false) = (&options.output, options.paths.is_empty()) else {
        bail!("ARCHIVE_CREATE needs OUTPUT and PATHS");
    };
    if options.time.is_some() {
        interp.warn("cmk-eval does not implement MTIME, so the members keep their own times");
    }
    let kind = options.format.as_ref().map_or("paxr", Value::word);
    let format = choose_format(kind, options.compression.as_ref().map_or("None", Value::word))
        .map_err(Stop::fatal)?;
    let (output, base) = (
        interp.system_path(output),
        path::collapse(interp.working_dir(), &options.folder.unwrap_or_default()),
    );
    let names = create(&**interp.host(), &output, &base, &options.paths, format)
        .map_err(cannot("create", &output));
    for name in names.map_err(Stop::into_fatal)?.iter().filter(|_| options.verbose) {
        interp.print(Stream::Output, &cat!(name, "\n"));
    }
    Ok(())
}

keywords! {
    struct ExtractOptions {
        input: Option<Value> = "INPUT",
        destination: Option<Value> = "DESTINATION",
        patterns: Vec<Value> = "PATTERNS",
        list_only: bool = "LIST_ONLY",
        verbose: bool = "VERBOSE",
        touch: bool = "TOUCH",
    }
}

pub fn extract_command(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = ExtractOptions::parse(arguments);
    rest.refuse_all().map_err(Stop::into_fatal)?;
    let (host, input) = (&**interp.host(), interp.system_path(&options.input.unwrap_or_default()));
    let failed = |error| cannot("extract", &input)(error).into_fatal();
    let members = select(host, &input, &options.patterns).map_err(failed)?;
    for member in members.iter().filter(|_| options.list_only || options.verbose) {
        interp.print(
            Stream::Output,
            &cat!(if options.list_only { "" } else { "x " }, member.name, "\n"),
        );
    }
    if options.list_only {
        return Ok(());
    }
    let folder = paths::in_binary(interp, &options.destination.unwrap_or_default());
    extract(host, &members, &folder, !options.touch).map_err(failed)
}
