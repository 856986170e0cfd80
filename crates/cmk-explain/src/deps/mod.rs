//! `deps`: all that a project needs from the machine, from one run that goes on past what is missing.

mod blame;
pub(crate) mod downloads;
mod files;
mod gather;
mod index;
mod install;

use std::rc::Rc;

use cmk_driver::{Listeners, Request, SetupError};
use cmk_host::Host;
use serde::Serialize;

pub(crate) use self::blame::uses_of_what_is_missing;
use self::files::Sought;
pub use self::index::Manager;
use crate::{Location, Recording};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Package,
    Component,
    PkgConfig,
    Library,
    Header,
    Program,
    /// Something that FetchContent or ExternalProject would fetch.
    Download,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["package", "component", "pkg-config", "library", "header", "program", "download"]
            [self as usize]
    }
}

/// A package of the system that holds a missing file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Install {
    pub manager: Manager,
    pub package: String,
}

#[derive(Debug, Clone, Serialize)]
pub struct Dependency {
    pub name: String,
    pub kind: Kind,
    pub found: bool,
    pub required: bool,
    pub wanted_version: Option<String>,
    /// Of one that is missing, the version that was turned down.
    pub version: Option<String>,
    pub file: Option<String>,
    pub line: Option<u32>,
    #[serde(skip)]
    pub place: Option<Location>,
    /// The package whose files ask for it; `None` for the project.
    pub asked_by: Option<String>,
    /// The `-D` option that keeps the project from asking for it.
    pub turned_off_by: Option<String>,
    /// The missing requirements that the run had gone on past by then.
    pub rests_on: Vec<String>,
    /// What was looked for in vain.
    pub missing_files: Vec<String>,
    pub install: Vec<Install>,
    /// Where a download comes from, or why installing will not help.
    pub note: Option<String>,
    #[serde(skip)]
    sought: Vec<Sought>,
    /// Where in the run it was asked for.
    #[serde(skip)]
    entry: usize,
}

impl Dependency {
    /// Whether the machine lacks it. A download is not the machine's to have.
    pub fn is_missing(&self) -> bool {
        !self.found && self.kind != Kind::Download
    }
}

/// An error that no missing dependency explains.
#[derive(Debug, Clone, Serialize)]
pub struct OtherError {
    pub message: String,
    pub file: Option<String>,
    pub line: Option<u32>,
    #[serde(skip)]
    pub place: Option<Location>,
}

/// The commands that install what is missing.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Commands {
    pub required: Option<String>,
    pub optional: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Needs {
    schema: u32,
    /// Whether nothing that is required is missing, and there is no other error.
    pub ok: bool,
    pub project: String,
    pub dependencies: Vec<Dependency>,
    pub errors: Vec<OtherError>,
    pub commands: Commands,
    pub notes: Vec<String>,
}

/// Evaluates a project, and asks the machine's index for what is missing. It installs and fetches nothing.
pub fn needs(
    request: &Request,
    machine: Rc<dyn Host>,
    listeners: Listeners,
) -> Result<Needs, SetupError> {
    let (request, host) = downloads::switched_off(request, machine.clone());
    let (run, _) = Recording::of(&request, host, listeners, None)?;
    let verdicts = blame::sort_errors(&run);
    let mut dependencies = gather::dependencies(&run, &verdicts);

    let mut notes = Vec::from_iter(run.limit_notice());
    let mut commands = Commands::default();
    if !request.no_exec && dependencies.iter().any(Dependency::is_missing) {
        match install::advise(&*machine, &mut dependencies) {
            Ok(advice) => commands = advice,
            Err(advice) => notes.push(advice),
        }
    }
    let errors: Vec<_> =
        verdicts.unexplained.iter().filter_map(|&index| blame::describe(&run, index)).collect();
    Ok(Needs {
        schema: crate::SCHEMA,
        ok: errors.is_empty() && !dependencies.iter().any(|it| it.required && it.is_missing()),
        project: run
            .value_at("CMAKE_PROJECT_NAME", run.end())
            .map_or("project".into(), ToString::to_string),
        dependencies,
        errors,
        commands,
        notes,
    })
}
