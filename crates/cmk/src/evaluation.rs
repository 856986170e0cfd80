//! The builder.

use std::ffi::OsStr;
use std::path::Path;
use std::rc::Rc;

use cmk_driver::{Modules, Plan, Session, Silent, Subject};
use cmk_interp::host::Native;
use cmk_values::Value;

use crate::{Report, Text};

/// Why there is no answer. Its message names the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

/// The options of an evaluation.
///
/// By default the standard modules are those of the `cmake` on `PATH`, or the embedded ones; the
/// build folder is temporary; and changes to other files stay in memory.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Evaluation {
    definitions: Vec<(Text, Text)>,
    cmake_root: Option<Text>,
    toolchain: Option<Text>,
    build_dir: Option<Text>,
    allow_writes: bool,
    no_exec: bool,
}

pub(crate) fn text(word: impl AsRef<OsStr>) -> Text {
    Text::of(Value::from(word.as_ref()))
}

impl Evaluation {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a cache entry, as `-D` does. The name may end in `:TYPE`.
    pub fn define(mut self, name: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> Self {
        self.definitions.push((text(name), text(value)));
        self
    }

    /// Takes the standard modules from the folder that holds a CMake's `Modules/`.
    pub fn cmake_root(self, folder: impl AsRef<Path>) -> Self {
        Self { cmake_root: Some(text(folder.as_ref())), ..self }
    }

    /// Takes the standard modules that are embedded in this library.
    pub fn embedded_modules(self) -> Self {
        self.cmake_root("none")
    }

    /// Reads a toolchain file.
    pub fn toolchain(self, file: impl AsRef<Path>) -> Self {
        Self { toolchain: Some(text(file.as_ref())), ..self }
    }

    /// Keeps the build folder, with its cache.
    pub fn build_dir(self, folder: impl AsRef<Path>) -> Self {
        Self { build_dir: Some(text(folder.as_ref())), ..self }
    }

    /// Whether scripts may change files outside the build folder.
    pub fn allow_writes(self, allow_writes: bool) -> Self {
        Self { allow_writes, ..self }
    }

    /// Whether child processes, compilers included, may start. They may by default, unconfined.
    pub fn allow_processes(self, allow: bool) -> Self {
        Self { no_exec: !allow, ..self }
    }

    /// Evaluates a `CMakeLists.txt`, its folder, or a lone `.cmake` file.
    ///
    /// # Errors
    ///
    /// Only if the run cannot begin. Errors in the project are in the report.
    pub fn project(&self, path: impl AsRef<Path>) -> Result<Report, Error> {
        Ok(Report::of(&self.run(Subject::at(&Native, &Value::from(path.as_ref())))?))
    }

    pub(crate) fn plan(&self, subject: Subject) -> Plan {
        let value = |text: &Option<Text>| text.as_ref().map(|it| Value::from(it.as_bytes()));
        let mut plan = Plan {
            modules: value(&self.cmake_root)
                .map_or(Modules::Automatic, |root| Modules::named(&root)),
            toolchain: value(&self.toolchain),
            build_dir: value(&self.build_dir),
            allow_writes: self.allow_writes,
            no_exec: self.no_exec,
            ..Plan::new(subject)
        };
        self.definitions
            .iter()
            .for_each(|(name, value)| plan.define(name.as_bytes(), value.as_bytes()));
        plan
    }

    pub(crate) fn run(&self, subject: Subject) -> Result<Session, Error> {
        Self::start(self.plan(subject))
    }

    pub(crate) fn start(plan: Plan) -> Result<Session, Error> {
        let session = Session::new(plan, Rc::new(Native), Rc::new(Silent));
        let mut session = session.map_err(|error| Error(error.to_string()))?;
        session.run();
        Ok(session)
    }
}
