//! The files of a file set, each with its place under the set's base folders.

use cmk_interp::{Interp, TargetId};
use cmk_values::{Value, cat, path};

use crate::{Result, Setting, evaluate};

pub struct FileSet {
    pub folders: Vec<Value>,
    /// The full path of each, and its path under its base folder.
    pub files: Vec<(Value, Value)>,
}

pub fn read(
    interp: &Interp,
    id: TargetId,
    stem: &str,
    name: &Value,
    config: &Value,
) -> Result<FileSet> {
    let (target, setting) = (interp.target(id), Setting::for_target(interp, id, config));
    let base = &interp.directory(target.directory).source_dir;
    let paths = |part: &str| -> Result<Vec<Value>> {
        let written = target.properties().get(cat!(stem, part, name)).cloned().unwrap_or_default();
        Ok(evaluate(interp, &written, &setting)?
            .items()
            .map(|it| path::collapse(base, &it))
            .collect())
    };
    let folders = paths("_DIRS_")?;
    let place = |file: Value| match folders.iter().find_map(|it| path::strip_folder(&file, it)) {
        Some(below) => Ok((file.clone(), below.into())),
        None => {
            refuse!("{file} is in none of the BASE_DIRS of the file set {name} of {}", target.name)
        }
    };
    Ok(FileSet { files: paths("_SET_")?.into_iter().map(place).collect::<Result<_>>()?, folders })
}
