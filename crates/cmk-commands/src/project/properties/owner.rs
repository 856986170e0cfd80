//! Finding what a property command names.

use cmk_interp::{DirectoryId, Interp, Outcome, Stop, TargetId, bail};
use cmk_usage::property::Owner;
use cmk_values::{Set, Value, path};

use crate::project::targets::unknown;

pub fn parse(word: &Value) -> Outcome<Owner> {
    Ok(match word.bytes() {
        b"GLOBAL" => Owner::Global,
        b"DIRECTORY" => Owner::Directory,
        b"TARGET" => Owner::Target,
        b"SOURCE" => Owner::Source,
        b"TEST" => Owner::Test,
        b"VARIABLE" => Owner::Variable,
        b"CACHE" => Owner::Cache,
        b"INSTALL" => Owner::Install,
        _ => bail!("`{word}` is not a scope of properties, such as GLOBAL, DIRECTORY or TARGET"),
    })
}

pub fn directory(interp: &Interp, folder: &Value) -> Outcome<DirectoryId> {
    interp.find_directory(folder).ok_or_else(|| {
        Stop::error(format!("{folder} is not a directory of this project, or not yet"))
            .with_help("a directory is known once add_subdirectory() has reached it")
    })
}

pub fn target(interp: &Interp, name: &Value) -> Outcome<TargetId> {
    interp.find_target(name).ok_or_else(|| unknown(interp, name))
}

/// The `DIRECTORY` and `TARGET_DIRECTORY` options of source files and tests.
#[derive(Default)]
pub struct Elsewhere {
    pub folders: Option<Vec<Value>>,
    pub targets: Option<Vec<Value>>,
}

impl Elsewhere {
    /// Takes the options off the end of `words`.
    pub fn split(words: &[Value]) -> (&[Value], Self) {
        let is_option = |word: &Value| *word == "DIRECTORY" || *word == "TARGET_DIRECTORY";
        let (names, options) =
            words.split_at(words.iter().position(is_option).unwrap_or(words.len()));
        let mut found = Self::default();
        for option in options.chunk_by(|_, next| !is_option(next)) {
            let list =
                if option[0] == "DIRECTORY" { &mut found.folders } else { &mut found.targets };
            list.get_or_insert_default().extend_from_slice(&option[1..]);
        }
        (names, found)
    }

    /// The directories that are meant: the current one if there is no option.
    pub fn directories(&self, interp: &Interp) -> Outcome<Vec<DirectoryId>> {
        if [&self.folders, &self.targets].into_iter().flatten().any(Vec::is_empty) {
            bail!("DIRECTORY and TARGET_DIRECTORY need a value after them");
        }
        let folders = self.folders.iter().flatten().map(|folder| directory(interp, folder));
        let of_target = |name| Ok(interp.target(target(interp, name)?).directory);
        let named = folders.chain(self.targets.iter().flatten().map(of_target));
        let mut all = named.collect::<Outcome<Set<_>>>()?;
        if all.is_empty() {
            all.insert(interp.directory_id());
        }
        Ok(all.into_iter().collect())
    }

    /// A file's name stays relative to the current directory, whichever one is asked about it.
    pub fn file(&self, interp: &Interp, name: &Value) -> Value {
        let is_given = self.folders.is_some() || self.targets.is_some();
        if is_given { path::collapse(interp.source_dir(), name) } else { name.clone() }
    }
}
