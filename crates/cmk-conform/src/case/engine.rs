//! The two things that can run a case: this evaluator, and a real CMake that the user names.

use std::cell::{Cell, RefCell};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use bstr::ByteSlice;
use cmk_driver::{CacheStep, Listeners, Modules, Request, Subject};
use cmk_host::{Exit, Host, Layer, Process, Running};
use cmk_report::run::{Console, Diagnostic, Stream};
use cmk_values::{Map, Value, cat, path};

use super::coverage::{Counter, Coverage};
use super::format::{Case, Entry, FileKind};
use super::stage::Stage;
use super::transcript::Printed;
use super::{CaseError, Subjects};

const NO_REAL_MODULES: &str =
    "this case asks for real modules; install CMake, or name its data folder with --cmake-root";

#[derive(Debug, Clone)]
pub enum Engine {
    Own {
        /// The value of `CMAKE_COMMAND` on the embedded modules.
        program: PathBuf,
        /// The tree for cases that ask for real modules, or why there is none.
        cmake_root: Result<PathBuf, String>,
    },
    Cmake(PathBuf),
}

/// The machine, as a process started in the case's folder and environment would see it.
struct Started {
    below: Rc<dyn Host>,
    folder: Value,
    environment: Map<Value, Value>,
    /// Present if the case is in memory only. Set when it asks for a child, which is not started.
    needs_disk: Option<Rc<Cell<bool>>>,
}

impl Layer for Started {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn environment(&self) -> Map<Value, Value> {
        self.environment.clone()
    }

    fn working_dir(&self) -> Value {
        self.folder.clone()
    }

    /// A run that must start anew on the disk need not go on.
    fn is_interrupted(&self) -> bool {
        self.needs_disk.as_ref().is_some_and(|it| it.get()) || self.below.is_interrupted()
    }

    fn bare(&self) -> Option<cmk_host::Bare> {
        self.below.bare().filter(|_| self.needs_disk.is_none())
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        let Some(needs_disk) = &self.needs_disk else { return self.below.start(process) };
        needs_disk.set(true);
        Box::new(vec![Exit::NotStarted(ErrorKind::Unsupported); process.pipeline.len()])
    }
}

#[derive(Default)]
struct Recorder(RefCell<Printed>);

impl Console for Recorder {
    fn print(&self, stream: Stream, text: &[u8]) {
        let printed = &mut *self.0.borrow_mut();
        if stream == Stream::Output { &mut printed.output } else { &mut printed.error }
            .extend(text);
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) {
        self.0.borrow_mut().diagnostics.push(diagnostic.clone());
    }
}

fn definitions(case: &Case, stage: &Stage) -> impl Iterator<Item = Value> {
    let starter =
        (case.entry != Entry::Script).then(|| cat!("CMAKE_PROJECT_INCLUDE=", stage.starter()));
    case.definitions.iter().map(|definition| stage.concrete(definition)).chain(starter)
}

impl Engine {
    /// `real` gives the tree for the cases that ask for real modules.
    pub fn own(host: &dyn Host, program: PathBuf, real: &Modules) -> Self {
        let cmake_root = match real.locate(host) {
            Ok(tree) if tree.is_embedded() => Err(NO_REAL_MODULES.into()),
            Ok(tree) => Ok(tree.root.as_path().into()),
            Err(error) => Err(error.to_string()),
        };
        Self::Own { program, cmake_root }
    }

    /// A bare name is sought on `PATH`.
    pub fn cmake(host: &dyn Host, program: &Path) -> Result<Self, CaseError> {
        let program = Value::from(program);
        let search = host
            .environment()
            .swap_remove(&b"PATH"[..])
            .filter(|_| path::name(&program) == program.bytes());
        let search = search.unwrap_or_default();
        let folders =
            host.path_style().split(&search).map(|folder| path::under(&host.working_dir(), folder));
        let mut files = folders
            .flat_map(|at| path::program_files(&program).map(move |it| path::under(&at, &it)));
        let found = files.find(|file| host.is_program(file));
        found
            .map(|file| Self::Cmake(file.as_path().into()))
            .ok_or_else(|| CaseError::Setup(format!("there is no program {program}")))
    }

    /// A run that was cut short is an error, so that it is neither judged nor blessed.
    pub(super) fn run(
        &self,
        machine: &Rc<dyn Host>,
        case: &Case,
        subjects: Subjects,
        timeout: Option<Duration>,
        coverage: Option<&mut Coverage>,
    ) -> Result<(Stage, Printed), CaseError> {
        let start = machine.now();
        let result = match self {
            Self::Cmake(program) => run_cmake(machine, case, subjects, program, timeout),
            Self::Own { program, cmake_root } => {
                let modules = match (case.real_modules, cmake_root) {
                    (false, _) => Modules::Embedded,
                    (true, Ok(root)) => Modules::At(root.as_path().into()),
                    (true, Err(reason)) => return Err(CaseError::Setup(reason.clone())),
                };
                let request = Request {
                    modules,
                    timeout,
                    own_program: program.as_path().into(),
                    like_cmake: true,
                    allow_writes: true,
                    no_cache: true,
                    ..Request::new(Subject::Empty)
                };
                run_own(machine, case, subjects, &request, coverage)
            }
        };
        let time = machine.now().duration_since(start).unwrap_or_default();
        match timeout.filter(|&limit| time >= limit) {
            _ if machine.is_interrupted() => {
                Err(CaseError::Setup("the run was interrupted".into()))
            }
            Some(limit) => {
                Err(CaseError::Setup(format!("the run reached its timeout of {limit:?}")))
            }
            None => result,
        }
    }
}

fn run_own(
    machine: &Rc<dyn Host>,
    case: &Case,
    subjects: Subjects,
    request: &Request,
    mut coverage: Option<&mut Coverage>,
) -> Result<(Stage, Printed), CaseError> {
    let has_program = case.files.iter().any(|file| file.0 == FileKind::Program);
    let starts_child = has_program || case.text.lower().contains_str("execute_process");
    // A run in memory has no effects, so one that turns out to need a child can start anew.
    if case.languages == "NONE" && !starts_child {
        let stage = Stage::in_memory(machine, case, subjects.clone())?;
        let needs_disk = Rc::new(Cell::new(false));
        let printed =
            evaluate(case, &stage, request, Some(needs_disk.clone()), coverage.as_deref_mut())?;
        if !needs_disk.get() {
            return Ok((stage, printed));
        }
    }
    let stage = Stage::on_disk(machine, case, subjects)?;
    let printed = evaluate(case, &stage, request, None, coverage)?;
    Ok((stage, printed))
}

/// Where nothing is named for testing, every Find module from outside the case counts.
fn is_covered(stage: &Stage, file: &Value) -> bool {
    match stage.subjects.is_empty() {
        true => {
            path::name(file).starts_with(b"Find")
                && !path::name(file).starts_with(b"FindPackage")
                && !path::is_inside(file, &stage.root)
        }
        false => stage.subjects.contains(file),
    }
}

fn evaluate(
    case: &Case,
    stage: &Stage,
    request: &Request,
    needs_disk: Option<Rc<Cell<bool>>>,
    coverage: Option<&mut Coverage>,
) -> Result<Printed, CaseError> {
    let subject = match case.entry {
        Entry::Script => Subject::Script { file: stage.starter(), arguments: Vec::new() },
        _ => Subject::Project(stage.root.clone()),
    };
    let request = Request {
        subject,
        build_dir: Some(stage.build.clone()),
        cache_steps: definitions(case, stage).map(CacheStep::Define).collect(),
        ..request.clone()
    };
    let host = Started {
        below: stage.host.clone(),
        folder: stage.root.clone(),
        environment: stage.environment(case),
        needs_disk,
    };
    let recorder = Rc::new(Recorder::default());
    let counter = Rc::new(RefCell::new(Counter::default()));
    let mut listeners = Listeners::printing_to(recorder.clone());
    if coverage.is_some() {
        listeners = listeners.observed_by(counter.clone());
    }
    let run = cmk_driver::evaluate(&request, Rc::new(host), listeners)
        .map_err(|error| CaseError::Setup(error.to_string()))?;
    let machine = &*stage.machine;
    if let Some(coverage) = coverage {
        *coverage = counter.take().finish(machine, |file| is_covered(stage, file));
        stage
            .subjects
            .module_files(machine)
            .iter()
            .for_each(|file| coverage.include(machine, file));
    }
    Ok(Printed { status: run.details.status, ..recorder.0.take() })
}

fn run_cmake(
    machine: &Rc<dyn Host>,
    case: &Case,
    subjects: Subjects,
    program: &Path,
    timeout: Option<Duration>,
) -> Result<(Stage, Printed), CaseError> {
    let (stage, program) = (Stage::on_disk(machine, case, subjects)?, Value::from(program));
    let mut words = vec![program.clone()];
    words.extend(definitions(case, &stage).map(|definition| cat!("-D", definition)));
    match case.entry {
        Entry::Script => words.extend(["-P".into(), stage.starter()]),
        _ => words.extend([
            cat!("-S", stage.root),
            cat!("-B", stage.build),
            "-D_cmk_case_stop=1".into(),
            "--no-warn-unused-cli".into(),
        ]),
    }
    if cfg!(windows) && case.entry != Entry::Script {
        words.extend(ninja_options(&**machine).into_iter().flatten());
    }
    let process = Process {
        pipeline: vec![words],
        folder: stage.root.clone(),
        environment: stage.environment(case),
        timeout,
        ..Process::default()
    };
    let _run = machine.begin_run(timeout);
    let finished = stage.host.run(&process);
    let [Exit::Code(status)] = finished.exits[..] else {
        let exits = finished.exits;
        return Err(CaseError::Setup(format!("{program} did not run to its end: {exits:?}")));
    };
    let printed = Printed::from_cmake(finished.output, &finished.error, status, &stage.root);
    Ok((stage, printed))
}

/// On Windows, CMake's usual generator needs Visual Studio. Ninja serves instead if it is there.
fn ninja_options(machine: &dyn Host) -> Option<[Value; 2]> {
    let search = machine.environment().swap_remove(&b"PATH"[..])?;
    let ninja =
        machine.path_style().split(&search).find_map(|it| machine.program_in(it, "ninja"))?;
    Some(["-GNinja".into(), cat!("-DCMAKE_MAKE_PROGRAM:FILEPATH=", path::tidy(&ninja))])
}
