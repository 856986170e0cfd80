//! The builder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use std::time::Duration;

use cmk_driver::presets::Choice;
use cmk_driver::{Evaluated, Listeners, Modules, Request, Subject, Variables, Wants};
use cmk_values::Value;

use crate::{Error, ErrorKind, Report, Text};

#[derive(Debug, Clone, Default)]
enum Root {
    #[default]
    Automatic,
    Embedded,
    At(PathBuf),
}

/// The options of an evaluation.
///
/// By default the standard modules are those that `CMK_CMAKE_ROOT` names, else those of the `cmake`
/// on `PATH`, else the embedded ones. The build folder is temporary, and changes to other files
/// stay in memory. Relative paths count from the working folder.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Evaluation {
    definitions: Vec<(Text, Text)>,
    cmake_root: Root,
    toolchain: Option<PathBuf>,
    preset: Option<Text>,
    build_dir: Option<PathBuf>,
    timeout: Option<Duration>,
    allow_writes: bool,
    no_exec: bool,
    no_cache: bool,
}

impl Evaluation {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a cache entry, as `-D` does. The name may end in `:TYPE`.
    pub fn define(mut self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> Self {
        self.definitions.push((Text::of_word(name), Text::of_word(value)));
        self
    }

    /// Takes the standard modules from the folder that holds a CMake's `Modules/`.
    pub fn cmake_root(self, folder: impl AsRef<Path>) -> Self {
        Self { cmake_root: Root::At(folder.as_ref().into()), ..self }
    }

    /// Takes the standard modules that are embedded in this library.
    pub fn embedded_modules(self) -> Self {
        Self { cmake_root: Root::Embedded, ..self }
    }

    /// Takes the options of a configure preset, where none here overrides them. It is one of the
    /// evaluated project's, or for a lone package one of the project in the working folder.
    pub fn preset(self, name: impl AsRef<OsStr>) -> Self {
        Self { preset: Some(Text::of_word(name)), ..self }
    }

    /// Reads a toolchain file.
    pub fn toolchain(self, file: impl AsRef<Path>) -> Self {
        Self { toolchain: Some(file.as_ref().into()), ..self }
    }

    /// Keeps the build folder, with its cache.
    pub fn build_dir(self, folder: impl AsRef<Path>) -> Self {
        Self { build_dir: Some(folder.as_ref().into()), ..self }
    }

    /// Whether scripts may change files outside the build folder.
    pub fn allow_writes(self, allow_writes: bool) -> Self {
        Self { allow_writes, ..self }
    }

    /// Whether child processes, compilers included, may start. They may by default, unconfined.
    pub fn allow_processes(self, allow: bool) -> Self {
        Self { no_exec: !allow, ..self }
    }

    /// Whether facts about compilers, trial builds and pkg-config's answers are kept between runs,
    /// in the user's cache folder. They are by default.
    pub fn keep_compiler_facts(self, keep: bool) -> Self {
        Self { no_cache: !keep, ..self }
    }

    /// Ends a run that takes longer with an error, and ends its child processes.
    pub fn timeout(self, limit: Duration) -> Self {
        Self { timeout: Some(limit), ..self }
    }

    /// Evaluates a `CMakeLists.txt`, its folder, or a lone `.cmake` file.
    ///
    /// # Errors
    ///
    /// Only if the run cannot begin. Errors in the project are in the report.
    pub fn project(&self, path: impl AsRef<Path>) -> Result<Report, Error> {
        let subject = Subject::at(&*cmk_native::machine(), &Value::from(path.as_ref()));
        Ok(run(&self.request(subject))?.report)
    }

    pub(crate) fn request(&self, subject: Subject) -> Request {
        let mut request = Request {
            wants: Wants::state(Variables::All),
            modules: match &self.cmake_root {
                Root::Automatic => Modules::Automatic,
                Root::Embedded => Modules::Embedded,
                Root::At(folder) => Modules::At(folder.as_path().into()),
            },
            preset: self.preset.as_ref().map(|name| Choice::for_subject(name.to_value(), &subject)),
            toolchain: self.toolchain.as_deref().map(Value::from),
            build_dir: self.build_dir.as_deref().map(Value::from),
            timeout: self.timeout,
            allow_writes: self.allow_writes,
            no_exec: self.no_exec,
            no_cache: self.no_cache,
            ..Request::new(subject)
        };
        for (name, value) in &self.definitions {
            request.define(name.as_bytes(), value.as_bytes());
        }
        request
    }
}

pub(crate) fn run(request: &Request) -> Result<Evaluated, Error> {
    cmk_driver::evaluate(request, cmk_native::machine(), Listeners::default())
        .map_err(|error| Error::new(ErrorKind::Setup, error))
}
