//! `file(COPY)` and `file(INSTALL)`.

mod request;

use std::time::{Duration, SystemTime};

use cmk_interp::host::{Change, FileKind, Metadata};
use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Value, cat, path};

use super::copy::{copy_file, replace_link};
use crate::scripting::paths::{self, cannot};
use request::{Messages, Request};

/// As many links as the system itself follows.
const MAX_CHAIN: usize = 40;

pub fn copy(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let request = Request::parse(interp, arguments, false)?;
    Copier { interp, request: &request, files: Vec::new() }.all().map(drop)
}

pub fn install(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let mut request = Request::parse(interp, arguments, true)?;
    let stage = interp
        .non_empty_env("DESTDIR")
        .map(|stage| interp.system_path(&path::tidy(stage)))
        .unwrap_or_default();
    if !stage.is_empty() {
        request.destination = cat!(stage, path::split_drive(&request.destination).1);
    }
    let files = Copier { interp, request: &request, files: Vec::new() }.all()?;
    interp.modify("CMAKE_INSTALL_MANIFEST_FILES", |manifest| {
        files.iter().for_each(|file| manifest.push_item(&file[stage.len()..]));
    });
    Ok(())
}

struct Copier<'a> {
    interp: &'a Interp,
    request: &'a Request,
    /// The files and links at the destination.
    files: Vec<Value>,
}

impl Copier<'_> {
    fn all(mut self) -> Outcome<Vec<Value>> {
        let Request { files, destination, from_dir, rename, .. } = self.request;
        for name in files {
            let (from, below) = match from_dir {
                Some(_) if path::is_absolute(name) => {
                    bail!("FILES_FROM_DIR takes only relative paths, not \"{name}\"")
                }
                Some(folder) => (path::join(folder, name), name.bytes()),
                None if name.is_empty() && self.request.kind != "DIRECTORY" => {
                    bail!("the name of a file cannot be empty")
                }
                None if name.is_empty() => {
                    self.folder(None, destination, None)?;
                    continue;
                }
                None => (paths::in_source(self.interp, name), path::name(name)),
            };
            // With a trailing slash, what a folder holds goes straight to the destination.
            let to = match rename.as_deref().unwrap_or(below) {
                b"" | b"." => destination.clone(),
                below => cat!(destination, "/", below),
            };
            self.entry(&from, &to)?;
        }
        Ok(self.files)
    }

    fn announce(&self, to: &Value, changed: bool) {
        match (self.request.messages, changed) {
            (Messages::Never, _) | (Messages::Lazy, false) => {}
            (_, true) => self.interp.status(cat!("Installing: ", to)),
            (_, false) => self.interp.status(cat!("Up-to-date: ", to)),
        }
    }

    fn entry(&mut self, from: &Value, to: &Value) -> Outcome {
        let host = self.interp.host();
        let rules: Vec<_> = self.request.rules.iter().filter(|rule| rule.matches(from)).collect();
        let unmatched = self.request.only_matching && rules.is_empty() && !host.is_folder(from);
        let same = host.real_path(from).is_ok_and(|real| host.real_path(to).ok() == Some(real));
        if unmatched || same && !host.is_symlink(to) || rules.iter().any(|rule| rule.exclude) {
            return Ok(());
        }
        let mode = rules.iter().filter_map(|rule| rule.mode).reduce(|a, b| a | b);
        let (from, to) = &self.link_chain(from.clone(), to.clone())?;
        match host.link_metadata(from) {
            Ok(source) if source.kind == FileKind::Folder => {
                self.folder(Some((from, source)), to, mode)
            }
            Ok(source) if source.kind == FileKind::File => self.file(from, source, to, mode),
            Ok(_) => self.link(&host.read_link(from).map_err(cannot("read the link", from))?, to),
            Err(_) if self.request.optional => Ok(()),
            Err(error) => Err(cannot("copy", from)(error)),
        }
    }

    /// Recreates a chain of links side by side, and returns the file at its end with its place.
    fn link_chain(&mut self, mut from: Value, mut to: Value) -> Outcome<(Value, Value)> {
        for _ in 0..MAX_CHAIN {
            let next = self.request.follow_chain.then(|| self.interp.host().read_link(&from));
            let Some(Ok(next)) = next else { return Ok((from, to)) };
            from = path::under(path::parent(&from), &next);
            self.link(path::name(&next), &to)?;
            to = path::join(path::parent(&to), path::name(&next));
        }
        bail!("the chain of links at \"{from}\" does not end")
    }

    fn link(&mut self, content: &[u8], to: &Value) -> Outcome {
        let host = &**self.interp.host();
        let changed = !host.read_link(to).is_ok_and(|old| *old == *content);
        self.announce(to, changed);
        self.files.push(to.clone());
        let create = || {
            host.create_folders(path::parent(to))
                .and_then(|()| replace_link(host, to, Change::Symlink(content)))
        };
        if changed { create().map_err(cannot("create the link", to)) } else { Ok(()) }
    }

    fn file(&mut self, from: &Value, source: Metadata, to: &Value, mode: Option<u32>) -> Outcome {
        let (host, request) = (&**self.interp.host(), self.request);
        let changed =
            !host.metadata(to).is_ok_and(|old| same_second(old.modified, source.modified));
        self.announce(to, changed);
        self.files.push(to.clone());
        if changed {
            let copied =
                host.create_folders(path::parent(to)).and_then(|()| copy_file(host, from, to));
            copied
                .and_then(|()| host.change(to, Change::SetModified(whole_seconds(source.modified))))
                .map_err(cannot("copy to", to))?;
        }
        let is_program =
            matches!(request.kind.word(), "EXECUTABLE" | "PROGRAM" | "SHARED_LIBRARY" | "MODULE");
        let default = if is_program { 0o755 } else { 0o644 };
        let inherited = request.source_modes.then_some(source.mode);
        self.set_mode(to, mode.or(request.file_mode).or(inherited).unwrap_or(default))
    }

    fn folder(
        &mut self,
        from: Option<(&Value, Metadata)>,
        to: &Value,
        mode: Option<u32>,
    ) -> Outcome {
        let host = self.interp.host();
        let names = from.and_then(|(from, _)| host.list(from).ok()).unwrap_or_default();
        self.announce(to, !host.is_folder(to));
        host.create_folders(to).map_err(cannot("create the folder", to))?;
        if let Some((from, _)) = from {
            // The destination may lie inside the source, and is not copied into itself.
            let destination = host.real_path(&self.request.destination).ok();
            let here = host.real_path(from).unwrap_or_default();
            for name in names.iter().filter(|name| Some(path::join(&here, name)) != destination) {
                self.entry(&cat!(from, "/", name), &cat!(to, "/", name))?;
            }
        }
        let source = from.filter(|_| self.request.source_modes).map(|(_, source)| source.mode);
        self.set_mode(to, mode.or(self.request.folder_mode).or(source).unwrap_or(0o755))
    }

    fn set_mode(&self, file: &Value, mode: u32) -> Outcome {
        self.interp
            .host()
            .change(file, Change::SetMode(mode))
            .map_err(cannot("set the permissions of", file))
    }
}

/// CMake gives a copy its source's time without the fraction.
fn whole_seconds(time: SystemTime) -> SystemTime {
    let since = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
    SystemTime::UNIX_EPOCH + Duration::from_secs(since.as_secs())
}

fn same_second(left: SystemTime, right: SystemTime) -> bool {
    left.duration_since(right).unwrap_or_else(|earlier| earlier.duration()) < Duration::from_secs(1)
}
