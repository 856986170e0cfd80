//! Staging: the tree that a project would install, with placeholders for what a build would make.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_host::{Change, Host, Layer, Overlay, Process, Running};
use cmk_interp::{Code, Diagnostic, Interp, Place, Severity};
use cmk_report::details::{Content, Entry, Installation};
use cmk_usage::export;
use cmk_usage::install::Tree;
use cmk_values::quote::printable;
use cmk_values::{Set, Value, path};

use crate::Stage;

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

/// A machine on which the staged files can be read. All else happens on the real one.
struct Staged {
    files: Overlay,
    real: Rc<dyn Host>,
}

impl Layer for Staged {
    fn below(&self) -> &dyn Host {
        &self.files
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        self.real.change(path, change)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.real.start(process)
    }
}

type Installed = (Option<Installation>, Option<Rc<dyn Host>>);

/// Installs the project that `interp` has evaluated, and reports what cannot be installed. A folder
/// is left alone if there is any such thing. For a stage in memory, it also gives the host that has it.
pub fn install(
    interp: &mut Interp,
    stage: &Stage,
    machine: &Rc<dyn Host>,
) -> Result<Installed, StageError> {
    let Tree { entries, not_staged, errors, .. } =
        Tree::of(interp, &|file| cmk_commands::project::may_be_built(interp, file));
    let members = export::installed(interp).flat_map(|(export, _)| export.members(interp));
    let exported = members.map(|member| interp.target(member.target).name.clone()).collect();
    let tree = Installation { entries, not_staged, exported };
    errors.into_iter().for_each(|error| interp.report(error.into()));

    match stage {
        Stage::Folder(_) if interp.has_failed() => Ok((None, None)),
        Stage::Folder(folder) => {
            warn_of_what_is_left_out(interp, &tree, folder);
            into_folder(interp, &tree, machine.clone(), folder)?;
            Ok((Some(tree), None))
        }
        Stage::Memory(_) => {
            let files = Overlay::new(machine.clone(), &[]);
            for (at, entry) in &tree.entries {
                if let Err(error) = write(interp, &files, at, entry) {
                    interp
                        .report(cmk_usage::Error::new(error.to_string()).at(&entry.places).into());
                }
            }
            Ok((Some(tree), Some(Rc::new(Staged { files, real: machine.clone() }))))
        }
    }
}

fn warn_of_what_is_left_out(interp: &mut Interp, tree: &Installation, folder: &Value) {
    let mut warn = |message: String, stack: &[Place]| {
        interp.report(
            Diagnostic::new(Severity::Warning, Code::NotStaged, message).at(stack.to_vec()),
        );
    };
    for (form, places) in &tree.not_staged {
        warn(format!("install({form}) was not carried out: only a real installation can"), places);
    }
    let mut outside: Vec<_> =
        tree.entries.iter().filter(|(at, _)| !path::is_inside(at, folder)).collect();
    outside.dedup_by_key(|(_, entry)| &entry.places);
    for (at, entry) in outside {
        warn(format!("{at} is outside {folder}, so it was not staged"), &entry.places);
    }
}

/// Makes one entry on `to`. The files to copy are read as the project's run saw them.
fn write(interp: &Interp, to: &dyn Host, at: &Value, entry: &Entry) -> Result<(), StageError> {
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
fn into_folder(
    interp: &Interp,
    tree: &Installation,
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
