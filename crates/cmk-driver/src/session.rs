//! One evaluation from start to end.

use std::io;
use std::rc::Rc;

use cmk_host::Host;
use cmk_interp::build::Builder;
use cmk_interp::{
    Author, Dialect, Event, Feature, Interp, Mode, Outcome, Services, Settings, Setup, Stop,
};
use cmk_modules::{Embedded, TreeError};
use cmk_report::details::Details;
use cmk_values::{Value, cat, path};

use crate::effects::{Effects, WithFolder};
use crate::other_folder::OtherFolder;
use crate::presets::{Chosen, PresetError};
use crate::stage::{self, StageError};
use crate::{
    Evaluated, Listeners, Request, Stage, Subject, cache_file, flags, gather, inherit, startup,
};

/// The environment variable that says where temporary folders go.
const TEMPORARY: &str = if cfg!(windows) { "TMP" } else { "TMPDIR" };

/// Why a run could not begin, or its staged tree not be written.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error(transparent)]
    Tree(#[from] TreeError),
    #[error(transparent)]
    Stage(#[from] StageError),
    #[error(transparent)]
    Preset(#[from] PresetError),
    #[error("CMake has no generator \"{0}\" on this system. Choose another with -G")]
    NoGenerator(String),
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
    #[error("cannot make a temporary build folder: {0}. Set {TEMPORARY}, or give -B")]
    NoTemporaryFolder(io::Error),
    #[error("cannot use {path}: {source}")]
    Io { path: String, source: io::Error },
}

fn io_error(path: &Value) -> impl FnOnce(io::Error) -> SetupError {
    |source| SetupError::Io { path: path.to_string(), source }
}

fn read_text(host: &dyn Host, file: &Value) -> io::Result<Value> {
    host.read(file).map(|bytes| bytes.share(&cmk_interp::decode(&bytes).text))
}

/// The cache that `--cache-from` names.
struct Inherited {
    file: Value,
    text: Value,
    /// `None` if it is the run's own.
    folder: Option<OtherFolder>,
}

impl Inherited {
    fn read(machine: &Rc<dyn Host>, folder: &Value, setup: &Setup) -> Result<Self, SetupError> {
        let folder = machine.absolute(folder);
        let file = path::join(&folder, "CMakeCache.txt");
        let text = read_text(&**machine, &file).map_err(io_error(&file))?;
        let recorded = cache_file::recorded_folder(&text);
        let is_other = machine.real_path(&folder).ok() != machine.real_path(&setup.binary_dir).ok();
        let other = || {
            OtherFolder::new(
                machine.clone(),
                &folder,
                recorded,
                &setup.source_dir,
                &setup.binary_dir,
            )
        };
        Ok(Self { folder: is_other.then(other), file, text })
    }
}

pub struct Session<'a> {
    request: &'a Request,
    interp: Interp,
    /// The host that the request came with, whose writes are real.
    machine: Rc<dyn Host>,
    effects: Effects,
    setup: Setup,
    /// The status that a script has asked for.
    exit: Option<i32>,
}

impl<'a> Session<'a> {
    pub fn new(
        request: &'a Request,
        machine: Rc<dyn Host>,
        listeners: Listeners,
    ) -> Result<Self, SetupError> {
        let is_script = matches!(request.subject, Subject::Script { .. } | Subject::Empty);
        let tree = request.modules.locate(&*machine)?;
        if let Some(Stage::Folder(folder)) = &request.wants.stage {
            stage::claim(&*machine, folder)?;
        }
        let source_dir = match &request.subject {
            Subject::Project(folder) => project_folder(&*machine, machine.absolute(folder))?,
            _ => machine.working_dir(),
        };
        let mut temporary = None;
        let binary_dir = match &request.build_dir {
            _ if is_script => source_dir.clone(),
            Some(folder) => machine.absolute(folder),
            None => {
                let folder =
                    machine.temporary_folder("cmk-eval-").map_err(SetupError::NoTemporaryFolder)?;
                temporary.insert(folder).path.clone()
            }
        };

        let setup = Setup {
            source_dir: source_dir.clone(),
            binary_dir: binary_dir.clone(),
            is_temporary: temporary.is_some(),
            cmake_root: tree.root.clone(),
            names_categories: Dialect(tree.version).has(Feature::DiagnosticCategories),
        };
        let settings = Settings {
            mode: if is_script { Mode::Script } else { Mode::Project },
            dialect: Dialect(tree.version),
            like_cmake: request.like_cmake,
            source_dir,
            binary_dir,
            embedded_modules: tree.is_embedded(),
            cmake_root: tree.root,
            cmake_command: tree.program.unwrap_or_else(|| request.own_program.clone()),
            log_level: request.log_level,
            log_context: request.log_context,
            in_try_compile: false,
            compiler_is_optional: request.no_exec || matches!(request.subject, Subject::Code(_)),
            debug_find: request.debug_find.clone(),
        };

        let inherited = request
            .cache_from
            .as_ref()
            .map(|folder| Inherited::read(&machine, folder, &setup))
            .transpose()?;
        let other = inherited.as_ref().and_then(|it| it.folder.as_ref());
        let host = Rc::new(WithFolder { below: machine.clone(), _folder: temporary });
        let (host, effects) = Effects::apply(request, &settings, other, host, &listeners.console);
        let host = if settings.embedded_modules { Rc::new(Embedded(host)) } else { host };

        listeners.console.begin(&setup);
        let interp = Interp::new(settings, host, listeners.console);
        let mut session = Self { request, interp, machine, effects, setup, exit: None };
        session.equip()?;

        listeners.observers.into_iter().for_each(|observer| session.interp.observe(observer));
        session.interp.emit(|_| Event::Begun(&session.setup));
        session.load_cache(inherited)?;
        Ok(session)
    }

    fn equip(&mut self) -> Result<(), SetupError> {
        let (interp, request) = (&mut self.interp, self.request);
        startup::register_commands(interp);
        interp.state.keeps_going = request.keeps_going;
        let cache_folder = self.machine.cache_folder().filter(|_| !request.no_cache);
        interp.services = Services {
            user_cache: cache_folder.map(|folder| (self.machine.clone(), folder)),
            start_trial: Some(crate::trial::start),
            generate: Some(cmk_commands::project::generate),
            builder: None,
        };
        if let Some(mut trace) = request.trace.clone() {
            if let Some(file) = trace.file.as_ref().filter(|_| request.like_cmake) {
                interp.print(
                    cmk_interp::Stream::Output,
                    &cat!("Trace will be written to ", file, "\n"),
                );
            }
            trace.file = trace.file.map(|file| interp.system_path(&file));
            let file = trace.file.clone().unwrap_or_default();
            interp.trace(trace, self.machine.clone()).map_err(io_error(&file))?;
        }
        request.timeout.inspect(|&timeout| interp.set_timeout(timeout));
        Ok(())
    }

    pub fn request(&self) -> &Request {
        self.request
    }

    pub fn host(&self) -> &dyn Host {
        &**self.interp.host()
    }

    pub fn effects(&self) -> &Effects {
        &self.effects
    }

    pub fn build_folder(&self) -> &Value {
        &self.setup.binary_dir
    }

    pub fn build_with(&mut self, builder: Option<Rc<dyn Builder>>) {
        self.interp.services.builder = builder;
    }

    fn cache_path(&self) -> Option<Value> {
        let settings = self.interp.settings();
        (settings.mode == Mode::Project && !self.setup.is_temporary)
            .then(|| path::join(&settings.binary_dir, "CMakeCache.txt"))
    }

    fn load_entries(&mut self, text: &Value, file: &Value) -> Result<(), SetupError> {
        let loaded =
            self.interp.as_author(Author::CommandLine, |interp| cache_file::load(interp, text));
        loaded.map_err(|line| SetupError::BadCache { file: file.to_string(), line })
    }

    fn load_cache(&mut self, inherited: Option<Inherited>) -> Result<(), SetupError> {
        let host = self.interp.host().clone();
        let own = self.own_cache()?;
        if let Some(Inherited { file, text, folder }) = inherited {
            self.load_entries(&text, &file)?;
            if let Some(folder) = folder {
                let adopted = self
                    .interp
                    .as_author(Author::CommandLine, |it| inherit::adopt_cache(it, &folder));
                adopted.map_err(io_error(&folder.path().into()))?;
            }
        }
        if let Some((text, file)) = own {
            self.load_entries(&text, &file)?;
        }
        if let Some(folder) = &self.request.cache_from {
            crate::compiler_arguments::adopt(&mut self.interp, &self.machine.absolute(folder));
        }
        let identity =
            |folder: &Value| host.metadata(folder).ok().map(|metadata| metadata.identity);
        match self.interp.cached("CMAKE_HOME_DIRECTORY") {
            Some(owner)
                if self.request.cache_from.is_none()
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

    /// The text and the path of the cache in the run's own build folder, if there is one.
    fn own_cache(&self) -> Result<Option<(Value, Value)>, SetupError> {
        if let Some(file) = self.cache_path()
            && let Ok(text) = read_text(&*self.machine, &file)
        {
            let folder = self.interp.binary_dir().to_string();
            match cache_file::format_of(&text) {
                None if !self.request.like_cmake
                    || bstr::ByteSlice::contains_str(text.bytes(), "CMAKE_CACHEFILE_DIR") =>
                {
                    return Err(SetupError::OwnedByCmake(folder));
                }
                Some(format) if format > cache_file::FORMAT => {
                    return Err(SetupError::NewerCache(folder));
                }
                _ => return Ok(Some((text, file))),
            }
        }
        Ok(None)
    }

    /// Evaluates the subject. What goes wrong becomes diagnostics.
    pub fn run(&mut self, preset: Option<&Chosen>) {
        if let Err(stop) = self.evaluate(preset)
            && let Stop::Exit(status) = self.interp.reported(stop)
        {
            self.exit = Some(status);
        }
        if let Some(file) = self.cache_path() {
            startup::before_saving(&mut self.interp);
            cache_file::warn_of_newlines(&mut self.interp);
            let (host, text) = (self.interp.host(), cache_file::render(&self.interp));
            let is_unchanged = host.read(&file).is_ok_and(|old| *old == *text);
            if !is_unchanged && let Err(error) = host.save(&file, &text) {
                self.interp.report_error(format!("cannot write {file}: {error}"));
            }
        }
    }

    /// Reads the subject's files, with no generate step and nothing saved.
    pub fn configure(&mut self, preset: Option<&Chosen>) -> Outcome {
        let interp = &mut self.interp;
        startup::forget_for_other_compiler(interp, self.request);
        startup::common(interp);
        preset.map_or(Ok(()), |preset| preset.begin(interp))?;
        startup::command_line(interp, self.request)?;
        preset.inspect(|preset| preset.tell(interp));
        let listfile = path::join(interp.source_dir(), "CMakeLists.txt");
        let file = match &self.request.subject {
            Subject::Script { file, arguments } => {
                let file = interp.host().in_stored_case(path::collapse(interp.working_dir(), file));
                startup::script(interp, &file, arguments);
                return interp.as_author(Author::Project, |interp| interp.run_script(&file));
            }
            Subject::Empty => return Ok(()),
            Subject::Project(_) => interp.load(&listfile)?,
            Subject::Code(code) => {
                let preamble = "cmake_minimum_required(VERSION 3.25)\nproject(Consumer C CXX)\n";
                interp.parse("<project>".into(), cat!(preamble, code))?
            }
        };
        startup::project(interp, self.request.generator.as_ref());
        interp.as_author(Author::Project, |interp| interp.run_project(&file))
    }

    fn evaluate(&mut self, preset: Option<&Chosen>) -> Outcome {
        self.configure(preset)?;
        if self.interp.settings().mode == Mode::Project && !self.interp.has_failed() {
            cmk_commands::project::generate(&mut self.interp);
        }
        // A wait that was cut short may have left a wrong result, and no error.
        self.interp.check_limits()
    }

    /// Works out what the request wants to know, and ends the run.
    pub fn finish(mut self) -> Result<Evaluated, SetupError> {
        self.build_with(None);
        let (interp, wants) = (&mut self.interp, &self.request.wants);
        let mut details = Details { setup: self.setup, ..Details::default() };
        let mut staged = None;
        if let Some(place) = wants.stage.as_ref().filter(|_| !interp.has_failed()) {
            (details.installation, staged) = stage::install(interp, place, &self.machine)?;
        }
        if wants.package_names && !interp.has_failed() {
            details.package_names = cmk_find::candidate_names(interp).unwrap_or_default();
        }
        if wants.imported {
            details.imported = flags::imported_targets(interp);
        }
        let own_flags =
            if wants.own_flags { flags::of_own_targets(interp) } else { Default::default() };
        let answer = wants.package.as_ref().map(|query| flags::answer(interp, query, &mut details));

        details.status =
            self.exit.unwrap_or((interp.has_failed() || details.lack.is_some()).into());
        details.calls = gather::calls(interp);
        details.diagnostics = [interp.diagnostics(), self.effects.warning().as_slice()].concat();
        let mut report = gather::report(interp, wants, &details, &self.effects, own_flags);
        report.answer = answer;
        Ok(Evaluated { report, details, files: interp.host().clone(), staged })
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
