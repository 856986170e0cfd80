//! The options that print flags, whole or in pkg-config's parts.

use std::path::Path;

use clap::Args;
use cmk_report::{Flags, Link, Text};
use cmk_values::{Set, cat};

use super::found::Found;
use crate::options::value;

#[derive(Args)]
#[group(conflicts_with = "answer")]
pub struct Parts {
    /// Print the compiler's flags
    #[arg(long)]
    cflags: bool,
    /// Print the linker's flags
    #[arg(long)]
    libs: bool,
    /// Print the include folders, each with -I
    #[arg(long = "cflags-only-I")]
    include_folders: bool,
    /// Print the rest of the compiler's flags
    #[arg(long)]
    cflags_only_other: bool,
    /// Print the libraries' folders, each with -L
    #[arg(long = "libs-only-L")]
    library_folders: bool,
    /// Print the libraries, each with -l
    #[arg(long = "libs-only-l")]
    libraries: bool,
    /// Print the rest of the linker's flags
    #[arg(long)]
    libs_only_other: bool,
}

impl Parts {
    pub fn any(&self) -> bool {
        let compiling = self.cflags || self.include_folders || self.cflags_only_other;
        compiling || self.libs || self.library_folders || self.libraries || self.libs_only_other
    }

    pub fn needs_system_folders(&self) -> bool {
        self.library_folders
    }

    pub fn words(&self, found: &Found, flags: &Flags) -> Vec<Text> {
        let compiling = if self.cflags { flags.cflags().to_vec() } else { self.compiling(flags) };
        let linking = if self.libs { flags.libs().to_vec() } else { self.linking(found, flags) };
        [compiling, linking].concat()
    }

    fn compiling(&self, flags: &Flags) -> Vec<Text> {
        let mut words = Vec::new();
        if self.include_folders {
            words.extend(flags.include_dirs.iter().map(|it| cat!("-I", value(&it.path))));
        }
        if self.cflags_only_other {
            words.extend(flags.definitions.iter().map(|it| cat!("-D", it.as_bytes())));
            words.extend(flags.compile_options.iter().map(Text::to_value));
        }
        words.iter().map(Text::of).collect()
    }

    fn linking(&self, found: &Found, flags: &Flags) -> Vec<Text> {
        let (mut folders, mut libraries, mut others) = (Set::default(), Vec::new(), Vec::new());
        for link in &flags.link {
            match link {
                Link::Folder(folder) => _ = folders.insert(folder.as_path()),
                Link::Name(name) => libraries.push(Text::of(cat!("-l", name.as_bytes()))),
                Link::File(file) if file.extension().is_some_and(|it| it == "o") => {
                    others.push(Text::of_word(file));
                }
                Link::File(file) => {
                    folders.extend(file.parent());
                    libraries.push(by_name(file));
                }
                Link::Flag(flag) => match flag.as_str().and_then(|it| it.strip_prefix("-L")) {
                    Some(folder) => _ = folders.insert(Path::new(folder)),
                    None => others.push(flag.clone()),
                },
                _ => {}
            }
        }
        let system = found.system_folders();
        folders.retain(|folder| !system.iter().any(|it| it == folder));
        let folders = folders.iter().map(|it| Text::of(cat!("-L", value(it)))).collect();

        let parts = [
            (self.library_folders, folders),
            (self.libs_only_other, others),
            (self.libraries, libraries),
        ];
        parts.into_iter().filter(|(wanted, _)| *wanted).flat_map(|(_, words)| words).collect()
    }
}

/// `-lz` for `libz.so`. Any other file is named in full, or the linker might take its neighbour.
fn by_name(file: &Path) -> Text {
    let name = value(file.file_name().unwrap_or_default());
    let stem = name.strip_prefix(b"lib");
    match stem.and_then(|it| it.strip_suffix(b".so").or(it.strip_suffix(b".dylib"))) {
        Some(short) => Text::of(cat!("-l", short)),
        None => Text::of(cat!("-l:", name)),
    }
}
