//! What an evaluation leaves, as plain data.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;

use crate::{Flags, OwnFlags, Text};

/// The state at the end of a run, or where an error stopped it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// Whether there was no error.
    pub ok: bool,
    /// The release of CMake whose answer this is.
    pub cmake_version: String,
    /// The folder of the standard modules; `None` for the embedded ones.
    pub cmake_root: Option<PathBuf>,
    /// The top source folder.
    pub source_dir: PathBuf,
    /// The top build folder. A temporary one is gone by now.
    pub build_dir: PathBuf,
    /// The normal variables of the top directory, by name.
    pub variables: Vec<Variable>,
    /// The cache, by name.
    pub cache: Vec<CacheEntry>,
    /// In the order of their making.
    pub targets: Vec<Target>,
    /// In the order in which they were first asked for, each once.
    pub packages: Vec<Package>,
    /// Errors and warnings, in order.
    pub diagnostics: Vec<Diagnostic>,
    /// Changes outside the build folder, which were made in memory only.
    pub held_changes: Vec<HeldChange>,
    #[doc(hidden)]
    pub answer: Option<QueryAnswer>,
}

/// What a run that asks for one package adds to its report.
#[derive(Debug, Clone, Default, Serialize)]
pub struct QueryAnswer {
    /// `None` if the run ended before it asked.
    pub package: Option<Package>,
    /// `None` where the package is not found, or has no obvious target.
    pub flags: Option<Flags>,
}

impl Report {
    /// The normal variable of this name, or else the cache entry, as `${name}` would choose.
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        let cached = self.cache.iter().map(|entry| &entry.variable);
        self.variables.iter().chain(cached).find(|variable| variable.name == name)
    }

    /// The package of this name, if it was asked for.
    pub fn package(&self, name: &str) -> Option<&Package> {
        self.packages.iter().find(|package| package.name == name)
    }

    /// The target of this name. Aliases are not listed.
    pub fn target(&self, name: &str) -> Option<&Target> {
        self.targets.iter().find(|target| target.name == name)
    }
}

/// A line in a listfile.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Location {
    /// The listfile. The project that is made up around a query or a lone file is `<project>`.
    pub file: PathBuf,
    /// From 1; 0 for the file as a whole.
    pub line: u32,
}

/// On whose behalf something was set.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Author {
    /// CMake itself, `project()`, or the platform files.
    #[default]
    Platform,
    /// A `-D` option, a toolchain file, or the cache that the run started from.
    CommandLine,
    /// The project's own listfiles, and the modules that they include.
    Project,
    /// The `find_package` call for this package, and the files that it loaded.
    Package(Text),
}

/// A name with its value and its last writer.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Variable {
    /// The name.
    pub name: Text,
    /// The value.
    pub value: Text,
    /// Who set it last.
    pub author: Author,
    /// Where, if in a listfile.
    pub location: Option<Location>,
}

/// An entry of the cache.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CacheEntry {
    /// Its name, value and writer.
    pub variable: Variable,
    /// Its type, such as `PATH` or `INTERNAL`.
    pub kind: String,
    /// Whether `mark_as_advanced` hides it.
    pub advanced: bool,
}

/// An imported target, or one that the project would build.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Target {
    /// The name.
    pub name: Text,
    /// The `TYPE` property, such as `SHARED_LIBRARY`.
    pub kind: String,
    /// Whether it is imported.
    pub imported: bool,
    /// For an imported target, the file that a consumer of the run's build type would use.
    pub artifact: Option<PathBuf>,
    /// Every property that is set, with generator expressions as written.
    pub properties: BTreeMap<Text, Text>,
    /// Who made it.
    pub author: Author,
    /// Where.
    pub location: Option<Location>,
    #[doc(hidden)]
    pub own_flags: Option<OwnFlags>,
}

impl Target {
    /// The value of a property, if it is set.
    pub fn property(&self, name: &str) -> Option<&Text> {
        self.properties.get(name.as_bytes())
    }
}

/// How a package was looked up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PackageMode {
    /// By a `Find<Name>.cmake` module.
    Module,
    /// By its own Config file.
    Config,
    /// By its Common Package Specification file.
    Cps,
    /// By a dependency provider.
    Provider,
    /// By a redirect, as FetchContent makes.
    Redirect,
}

impl PackageMode {
    /// The name in lower case, as in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::Config => "config",
            Self::Cps => "cps",
            Self::Provider => "provider",
            Self::Redirect => "redirect",
        }
    }
}

/// A package that was asked for, with the outcome of the last call for it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Package {
    /// The name.
    pub name: Text,
    /// Whether it was found.
    pub found: bool,
    /// `None` if no file was loaded and no provider answered.
    pub mode: Option<PackageMode>,
    /// Its version, if it tells one.
    pub version: Option<Text>,
    /// The Find module, Config file or CPS file.
    pub file: Option<PathBuf>,
    /// The package that first asked for it; `None` for the project.
    pub asked_by: Option<Text>,
    /// The names of the targets that it made.
    pub targets: Vec<Text>,
}

/// How grave a diagnostic is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Severity {
    /// The run fails.
    #[default]
    Error,
    /// Any kind of warning.
    Warning,
}

/// An error or a warning, from the evaluator or from a script.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How grave it is.
    pub severity: Severity,
    /// Its kind, for programs, such as `package-not-found`. Later releases may add kinds.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The command and its callers, innermost first.
    pub stack: Vec<Location>,
}

/// A path that a script wrote or removed, and that is unchanged on the disk.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct HeldChange {
    /// The path, with links resolved. A value of the Windows registry is `HKEY_…\Key;Name`.
    pub path: PathBuf,
    /// Whether it was removed, and not written.
    pub removed: bool,
}
