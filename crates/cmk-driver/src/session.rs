//! One evaluation from start to end, and what is left of it.

use std::io;
use std::rc::Rc;

use cmk_interp::host::Change;
use cmk_interp::{
    Author, Console, Diagnostic, Dialect, Host, Interp, Mode, Outcome, Settings, Stop, Stream,
};
use cmk_modules::{Embedded, TreeError};
use cmk_toolchain::{FactStore, ProjectRunner, WithoutCompilerGoOn};
use cmk_values::{Value, cat, path};
use tempfile::TempDir;

use crate::{Effects, Plan, Subject, cache_file, startup};

/// Why a run could not begin.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error(transparent)]
    Tree(#[from] TreeError),
    #[error("{0} does not exist")]
    Missing(String),
    #[error("{0} has no CMakeLists.txt")]
    NoListfile(String),
    #[error(
        "CMake owns the build folder {0}. To start from its cache and change nothing there, use --cache-from"
    )]
    OwnedByCmake(String),
    #[error(
        "the cache in {0} was written by a newer cmk-eval. Upgrade, or use another build folder"
    )]
    NewerCache(String),
    #[error(
        "the build folder {folder} belongs to the project in {owner}. Use another build folder"
    )]
    OtherProject { folder: String, owner: String },
    #[error("line {line} of {file} is not a cache entry of the form NAME:TYPE=VALUE")]
    BadCache { file: String, line: usize },
    #[error("cannot use {path}: {source}")]
    Io { path: String, source: io::Error },
}

fn io_error(path: &Value) -> impl FnOnce(io::Error) -> SetupError {
    |source| SetupError::Io { path: path.to_string(), source }
}

/// A console that shows nothing. Diagnostics stay readable on the evaluator.
pub struct Silent;

impl Console for Silent {
    fn print(&self, _: Stream, _: &[u8]) {}
    fn diagnostic(&self, _: &Diagnostic) {}
}

pub struct Session {
    /// Attach observers before [`Self::run`]; read the results after it.
    pub interp: Interp,
    pub effects: Effects,
    plan: Plan,
    exit: Option<i32>,
    /// Removed when the session is dropped.
    temporary: Option<TempDir>,
}

impl Session {
    pub fn new(
        plan: Plan,
        host: Rc<dyn Host>,
        console: Rc<dyn Console>,
    ) -> Result<Self, SetupError> {
        let here = host.working_dir();
        let tree = plan.modules.locate(&*host)?;
        let mode = if matches!(plan.subject, Subject::Script { .. }) {
            Mode::Script
        } else {
            Mode::Project
        };
        let mut temporary = None;
        let binary_dir = match &plan.build_dir {
            _ if mode == Mode::Script => here.clone(),
            Some(folder) => host.absolute(folder),
            None => {
                let folder = TempDir::with_prefix("cmk-eval-")
                    .map_err(io_error(&std::env::temp_dir().as_path().into()))?;
                temporary.insert(folder).path().into()
            }
        };
        let source_dir = match &plan.subject {
            Subject::Project(folder) => project_folder(&*host, host.absolute(folder))?,
            _ => here,
        };
        let settings = Settings {
            mode,
            dialect: Dialect(tree.version),
            like_cmake: plan.like_cmake,
            source_dir,
            binary_dir,
            embedded_modules: tree.is_embedded(),
            cmake_root: tree.root,
            cmake_command: tree.program.unwrap_or_else(|| plan.own_program.clone()),
            log_level: plan.log_level,
            log_context: plan.log_context,
            in_try_compile: false,
        };
        let facts = if plan.no_cache {
            FactStore::default()
        } else {
            FactStore::in_user_cache(host.clone())
        };
        let machine = host.clone();
        let (host, effects) = Effects::apply(&plan, &settings, host, &console);
        let host = if settings.embedded_modules { Rc::new(Embedded(host)) } else { host };
        let mut interp = Interp::new(settings, host, console);
        startup::register_commands(&mut interp);
        *interp.state_mut() = plan.debug_find.clone();
        if let Some(mut trace) = plan.trace.clone() {
            trace.file = trace.file.map(|file| interp.system_path(&file));
            let file = trace.file.clone().unwrap_or_default();
            interp.trace(trace, machine).map_err(io_error(&file))?;
        }
        plan.timeout.inspect(|&timeout| interp.set_timeout(timeout));
        *interp.state_mut() = facts;
        *interp.state_mut() = ProjectRunner(Some(crate::trial::evaluate));
        *interp.state_mut() =
            WithoutCompilerGoOn(plan.no_exec || matches!(plan.subject, Subject::Code(_)));
        let mut session = Self { interp, effects, plan, exit: None, temporary };
        session.load_cache()?;
        Ok(session)
    }

    fn cache_path(&self) -> Option<Value> {
        let settings = self.interp.settings();
        (settings.mode == Mode::Project && self.temporary.is_none())
            .then(|| path::join(&settings.binary_dir, "CMakeCache.txt"))
    }

    fn load_cache(&mut self) -> Result<(), SetupError> {
        let host = self.interp.host().clone();
        let read = |file: &Value| {
            host.read(file).map(|bytes| bytes.share(&cmk_interp::decode(&bytes).text))
        };
        let mut caches = Vec::new();
        if let Some(folder) = &self.plan.cache_from {
            let file = path::join(&host.absolute(folder), "CMakeCache.txt");
            caches.push((read(&file).map_err(io_error(&file))?, file));
        }
        if let Some(file) = self.cache_path()
            && let Ok(text) = read(&file)
        {
            let folder = self.interp.binary_dir().to_string();
            match cache_file::format_of(&text) {
                None if !self.plan.like_cmake
                    || bstr::ByteSlice::contains_str(text.bytes(), "CMAKE_CACHEFILE_DIR") =>
                {
                    return Err(SetupError::OwnedByCmake(folder));
                }
                Some(format) if format > cache_file::FORMAT => {
                    return Err(SetupError::NewerCache(folder));
                }
                _ => caches.push((text, file)),
            }
        }
        for (text, file) in caches {
            let loaded = self
                .interp
                .as_author(Author::CommandLine, |interp| cache_file::load(interp, &text));
            loaded.map_err(|line| SetupError::BadCache { file: file.to_string(), line })?;
        }
        let identity =
            |folder: &Value| host.metadata(folder).ok().map(|metadata| metadata.identity);
        match self.interp.cached("CMAKE_HOME_DIRECTORY") {
            Some(owner)
                if self.plan.cache_from.is_none()
                    && identity(owner) != identity(self.interp.source_dir()) =>
            {
                Err(SetupError::OtherProject {
                    folder: self.interp.binary_dir().to_string(),
                    owner: owner.to_string(),
                })
            }
            _ => Ok(()),
        }
    }

    /// Evaluates the subject. What goes wrong becomes diagnostics.
    pub fn run(&mut self) {
        if let Err(stop) = self.evaluate()
            && let Stop::Exit(status) = self.interp.reported(stop)
        {
            self.exit = Some(status);
        }
        if let Some(file) = self.cache_path() {
            startup::before_saving(&mut self.interp);
            cache_file::warn_of_newlines(&mut self.interp);
            if let Err(error) =
                replace_file(&**self.interp.host(), &file, &cache_file::render(&self.interp))
            {
                self.interp.report_error(format!("cannot write {file}: {error}"));
            }
        }
    }

    fn evaluate(&mut self) -> Outcome {
        let interp = &mut self.interp;
        startup::forget_for_other_compiler(interp, &self.plan);
        startup::common(interp);
        startup::command_line(interp, &self.plan)?;
        let listfile = path::join(interp.source_dir(), "CMakeLists.txt");
        let file = match &self.plan.subject {
            Subject::Script { file, arguments } => {
                let file = path::collapse(interp.working_dir(), file);
                startup::script(interp, &file, arguments);
                return interp.as_author(Author::Project, |interp| interp.run_script(&file));
            }
            Subject::Project(_) => interp.load(&listfile)?,
            Subject::Code(code) => {
                let preamble = "cmake_minimum_required(VERSION 3.25)\nproject(Consumer C CXX)\n";
                interp.parse("<project>".into(), cat!(preamble, code))?
            }
        };
        startup::project(interp, self.plan.generator.as_ref());
        interp.as_author(Author::Project, |interp| interp.run_project(&file))?;
        if !interp.has_failed() {
            cmk_commands::project::generate(interp);
        }
        Ok(())
    }

    /// The exit status that CMake would have.
    pub fn status(&self) -> i32 {
        self.exit.unwrap_or(self.interp.has_failed().into())
    }

    /// Ends a session just before the process exits: removes the temporary folder, leaves the
    /// memory to the system, and gives the exit status.
    pub fn finish(self) -> i32 {
        let status = self.status();
        std::mem::forget(self.interp);
        status
    }

    /// The build folder, if it goes when the session does.
    pub fn temporary_dir(&self) -> Option<&Value> {
        self.temporary.as_ref().map(|_| &self.interp.settings().binary_dir)
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }
}

fn project_folder(host: &dyn Host, given: Value) -> Result<Value, SetupError> {
    if !host.exists(&given) {
        return Err(SetupError::Missing(given.to_string()));
    }
    let folder = if host.is_file(&given) { given.share(path::parent(&given)) } else { given };
    if !host.exists(&path::join(&folder, "CMakeLists.txt")) {
        return Err(SetupError::NoListfile(folder.to_string()));
    }
    Ok(folder)
}

/// Leaves the old file or the new one, never half of one.
pub fn replace_file(host: &dyn Host, file: &Value, content: &[u8]) -> io::Result<()> {
    if host.read(file).is_ok_and(|old| *old == *content) {
        return Ok(());
    }
    let draft = cat!(file, ".", Value::number(std::process::id()), ".tmp");
    host.write(&draft, content)
        .and_then(|()| host.change(&draft, Change::RenameTo(file)))
        .inspect_err(|_| {
            let _ = host.change(&draft, Change::Remove);
        })
}
