//! Staging: the tree that a project would install, with placeholders for what a build would make.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_interp::host::{Change, Overlay};
use cmk_interp::{Host, Interp};
use cmk_usage::install::{Content, Entry, Tree};
use cmk_values::quote::printable;
use cmk_values::{Set, Value, path};

/// Lists what a staged folder holds, so that it can be staged into again.
const MANIFEST: &str = ".cmk-stage";
const FORMAT: &str = "cmk-stage 1";
/// A linker takes this for an empty script, so programs that use no symbol still link.
const PLACEHOLDER: &[u8] =
    b"/* A placeholder from cmk-eval, for a file that a build would make. */\n";

#[derive(Debug, thiserror::Error)]
pub enum StageError {
    #[error(
        "{folder} holds {stranger}, which was not staged there. Stage into a new or empty folder"
    )]
    Occupied { folder: String, stranger: String },
    #[error("{0} was staged by a newer cmk-eval. Upgrade, or use another folder")]
    Newer(String),
    #[error("cannot stage {path}: {source}")]
    Io { path: String, source: io::Error },
}

fn failed(path: &Value) -> impl FnOnce(io::Error) -> StageError {
    |source| StageError::Io { path: path.to_string(), source }
}

/// What the project that `interp` has evaluated would install.
pub fn tree(interp: &Interp) -> Tree {
    Tree::of(interp, &|file| cmk_commands::project::may_be_built(interp, file))
}

/// Makes one entry on `to`. The files to copy are read as the project's run saw them.
pub fn write(interp: &Interp, to: &dyn Host, at: &Value, entry: &Entry) -> Result<(), StageError> {
    let place = || {
        let content = match &entry.content {
            Content::Folder => return to.create_folders(at),
            Content::Copy(file) => interp.host().read(file)?,
            Content::Text(text) | Content::Link(text) => text.clone(),
            Content::Placeholder => PLACEHOLDER.into(),
        };
        to.create_folders(path::parent(at))?;
        if matches!(entry.content, Content::Link(_)) {
            return to.change(at, Change::Symlink(&content));
        }
        to.change(at, Change::Write(&content))?;
        to.change(at, Change::SetMode(entry.permissions))
    };
    place().map_err(failed(at))
}

/// The names in a folder that is missing, or that holds only what was staged there.
pub fn claim(host: &dyn Host, folder: &Value) -> Result<Vec<Value>, StageError> {
    let top = match host.list(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        listed => listed.map_err(failed(folder))?,
    };
    let manifest = host.read(&path::join(folder, MANIFEST)).unwrap_or_default();
    let mut known: Set<&[u8]> = manifest.lines().collect();
    match known.shift_remove_index(0) {
        Some(format) if format == FORMAT.as_bytes() => drop(known.insert(MANIFEST.as_bytes())),
        Some(format) if format.starts_with(b"cmk-stage ") => {
            return Err(StageError::Newer(folder.to_string()));
        }
        _ => known.clear(),
    }
    let mut pending = top.clone();
    while let Some(name) = pending.pop() {
        let (shown, full) = (printable(&name), path::join(folder, &name));
        if !known.contains(shown.as_bytes()) {
            return Err(StageError::Occupied { folder: folder.to_string(), stranger: shown });
        }
        if host.is_folder(&full) && !host.is_symlink(&full) {
            pending.extend(
                host.list(&full).map_err(failed(&full))?.iter().map(|it| path::join(&name, it)),
            );
        }
    }
    Ok(top)
}

/// Replaces what was staged in `folder` with the part of `tree` that lies in it.
pub fn into_folder(
    interp: &Interp,
    tree: &Tree,
    host: Rc<dyn Host>,
    folder: &Value,
) -> Result<(), StageError> {
    for old in claim(&*host, folder)?
        .iter()
        .filter(|name| **name != MANIFEST)
        .map(|it| path::join(folder, it))
    {
        let is_folder = host.is_folder(&old) && !host.is_symlink(&old);
        host.change(&old, if is_folder { Change::RemoveFolder } else { Change::Remove })
            .map_err(failed(&old))?;
    }
    let inside = || {
        tree.entries
            .iter()
            .filter_map(|(at, entry)| Some((path::strip_folder(at, folder)?, at, entry)))
    };
    let with_folders = inside().flat_map(|(name, ..)| {
        std::iter::successors(Some(name), |name| Some(path::parent(name)))
            .take_while(|it| !it.is_empty())
    });
    let lines: Set<_> =
        [FORMAT.to_string()].into_iter().chain(with_folders.map(printable)).collect();
    let manifest = path::join(folder, MANIFEST);
    host.write(&manifest, (Vec::from_iter(lines).join("\n") + "\n").as_bytes())
        .map_err(failed(&manifest))?;
    // A staged link may lead out of the folder; what is written through it stays in memory.
    let confined = Overlay::new(host, std::slice::from_ref(folder));
    inside().try_for_each(|(_, at, entry)| write(interp, &confined, at, entry))
}
