//! What is checked: a package by its name, or one Find module or Config file.

use std::path::{Path, PathBuf};

use bstr::ByteSlice;
use cmk_host::{FileKind, Host};
use cmk_values::{Value, path};

use super::CheckError;

/// Deeper than any layout that `find_package` searches.
const DEEPEST: usize = 8;

#[derive(Debug, Clone)]
pub struct Subject {
    pub package: String,
    /// A Find module or a Config file; without it, whatever `find_package` takes.
    pub file: Option<PathBuf>,
    /// Where the package is installed, if that is known.
    pub prefix: Option<PathBuf>,
    /// Passes over Find modules.
    pub config_only: bool,
}

fn config_package(file: &[u8]) -> Option<&[u8]> {
    let name = path::name(file);
    name.strip_suffix(b"Config.cmake")
        .or(name.strip_suffix(b"-config.cmake"))
        .filter(|it| !it.is_empty())
}

impl Subject {
    pub fn named(package: &str) -> Self {
        Self { package: package.into(), file: None, prefix: None, config_only: false }
    }

    /// A word of the command line: a file if it looks like one, else a package's name.
    pub fn parse(host: &dyn Host, word: &Path) -> Result<Self, CheckError> {
        let word = Value::from(word);
        if !word.contains(&b'/') && !word.ends_with(b".cmake") {
            return Ok(Self::named(&word.to_string()));
        }
        let file = path::collapse(&host.working_dir(), &word);
        if !host.exists(&file) {
            return Err(CheckError::Missing(word.to_string()));
        }
        let module =
            path::name(&file).strip_prefix(b"Find").and_then(|it| it.strip_suffix(b".cmake"));
        match module.filter(|name| !name.is_empty()) {
            Some(name) => {
                Ok(Self { file: Some(file.as_path().into()), ..Self::named(&name.to_str_lossy()) })
            }
            None => {
                Self::config(&file).ok_or_else(|| CheckError::NotAPackageFile(word.to_string()))
            }
        }
    }

    /// A lower-case file name hides the package's spelling, which its folder often has.
    fn config(file: &Value) -> Option<Self> {
        let stem = config_package(file)?;
        let mut folders = path::parent(file).rsplit_str("/").take(2);
        let spelled =
            folders.find(|it| file.ends_with(b"-config.cmake") && it.eq_ignore_ascii_case(stem));
        let named = Self::named(&spelled.unwrap_or(stem).to_str_lossy());
        Some(Self { file: Some(file.as_path().into()), config_only: true, ..named })
    }

    /// The prefix that one of its files is installed under.
    pub(super) fn prefix_of(&self, file: &Value) -> Value {
        self.prefix.as_deref().map_or_else(|| apparent_prefix(file), Value::from)
    }

    /// Every Config package under an absolute prefix.
    pub fn installed_in(host: &dyn Host, prefix: &Value) -> Vec<Self> {
        let (mut subjects, mut waiting) = (Vec::new(), vec![(prefix.clone(), 0)]);
        while let Some((folder, depth)) = waiting.pop() {
            for file in
                host.list(&folder).unwrap_or_default().iter().map(|it| path::join(&folder, it))
            {
                match host.link_metadata(&file).map(|metadata| metadata.kind) {
                    Ok(FileKind::Folder) if depth < DEEPEST => waiting.push((file, depth + 1)),
                    _ => subjects.extend(
                        Self::config(&file)
                            .map(|it| Self { prefix: Some(prefix.as_path().into()), ..it }),
                    ),
                }
            }
        }
        subjects.sort_by(|a, b| a.file.cmp(&b.file));
        let all = subjects.clone();
        subjects.retain(|subject| !all.iter().any(|main| subject.is_part_of(main)));
        subjects
    }

    /// Whether a search for its name would enter the folder of its Config file.
    fn has_own_folder(&self) -> bool {
        let mut folders = self.file.iter().flat_map(|file| file.iter().rev().skip(1).take(3));
        let name = self.package.to_lowercase();
        folders.any(|folder| folder.to_string_lossy().to_lowercase().starts_with(&name))
    }

    /// A component's Config file lies in the folder of its package, which loads it.
    fn is_part_of(&self, main: &Self) -> bool {
        let folder = main.file.as_deref().and_then(Path::parent);
        let is_inside =
            self.file.as_deref().zip(folder).is_some_and(|(file, folder)| file.starts_with(folder));
        is_inside && main.has_own_folder() && !self.has_own_folder()
    }
}

/// The prefix that a file seems to be installed under.
fn apparent_prefix(file: &Value) -> Value {
    let mut folders = path::ancestors(path::parent(file));
    let is = |folder: &[u8], names: &str| {
        names.split(' ').any(|name| path::name(folder).eq_ignore_ascii_case(name.as_bytes()))
    };
    let standard = folders
        .clone()
        .take(6)
        .find(|it| is(it, "lib lib32 lib64 libx32 libexec share include bin sbin"));
    standard
        .or_else(|| folders.next().filter(|it| is(it, "cmake")))
        .map_or(path::parent(file), path::parent)
        .into()
}
