//! A package that was found, and what pkg-config's users expect to know of it.

use std::path::{Path, PathBuf};

use cmk_driver::{Evaluated, PackageQuery};
use cmk_report::{Flags, Link, Package, Text};
use cmk_values::{Value, cat};

use crate::options::value;

/// The folders that stand directly under an installation's prefix.
const UNDER_PREFIX: [&str; 7] = ["bin", "include", "lib", "lib32", "lib64", "libx32", "share"];

pub struct Found<'a> {
    pub package: &'a Package,
    /// Those of the named targets, or of the obvious ones.
    pub flags: Option<&'a Flags>,
    pub query: &'a PackageQuery,
    pub run: &'a Evaluated,
}

fn prefix_of(path: &Path) -> Option<&Path> {
    let is_under_prefix = |folder: &&Path| UNDER_PREFIX.iter().any(|name| folder.ends_with(name));
    path.ancestors().find(is_under_prefix)?.parent()
}

impl Found<'_> {
    fn items(&self, name: &Value) -> Vec<Text> {
        let variable = self.run.report.variable(&name.to_string());
        variable.map(|it| it.value.items()).unwrap_or_default()
    }

    /// The folders that the linker searches anyway.
    pub fn system_folders(&self) -> Vec<PathBuf> {
        let name = cat!("CMAKE_", self.query.language, "_IMPLICIT_LINK_DIRECTORIES");
        self.items(&name).iter().map(PathBuf::from).collect()
    }

    /// The flags leave out a folder that the compiler searches anyway, so the package is asked first.
    fn include_folder(&self, flags: &Flags) -> Option<PathBuf> {
        let targets = flags.targets.iter().filter_map(|it| self.run.report.target(it.as_str()?));
        let stated = targets.filter_map(|it| it.property("INTERFACE_INCLUDE_DIRECTORIES"));
        let stated = stated.flat_map(Text::items).map(|it| PathBuf::from(&it));
        let computed = flags.include_dirs.iter().map(|it| it.path.clone());
        stated.chain(computed).find(|folder| folder.is_absolute())
    }

    /// `prefix`, `includedir` and `libdir`, as far as they can be told.
    pub fn folders(&self, flags: &Flags) -> Vec<(&'static str, PathBuf)> {
        let headers = self.include_folder(flags);
        let libraries = flags.link.iter().find_map(|link| match link {
            Link::File(file) => file.parent().map(Path::to_owned),
            _ => None,
        });
        let is_config = self.package.mode != Some(cmk_report::PackageMode::Module);
        let config_file = self.package.file.clone().filter(|_| is_config);
        let known = [&config_file, &libraries, &headers].into_iter().flatten();
        let prefix = known.filter_map(|path| prefix_of(path)).next().map(Path::to_owned);

        let all = [("prefix", prefix), ("includedir", headers), ("libdir", libraries)];
        all.into_iter().filter_map(|(name, folder)| Some((name, folder?))).collect()
    }

    /// A CMake variable, or else one of [`Self::folders`].
    pub fn variable(&self, name: &Value) -> Result<Value, String> {
        let folders = self.folders(self.flags.unwrap_or(&Flags::default()));
        if let Some((_, folder)) = folders.iter().find(|(known, _)| name == known) {
            return Ok(value(folder));
        }
        let package = &self.query.name;
        let variable = self.run.report.variable(&name.to_string());
        variable.map(|it| it.value.to_value()).ok_or_else(|| {
            format!("{package} sets no variable {name}; `cmk-eval find {package} --all` shows those that it sets")
        })
    }
}
