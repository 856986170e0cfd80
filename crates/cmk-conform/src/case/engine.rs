//! The two things that can run a case: this evaluator, and a real CMake that the user names.

use std::cell::{Cell, RefCell};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cmk_driver::{CacheStep, Modules, Plan, Session, Subject};
use cmk_interp::host::{Exit, Layer, Native, Process, Running};
use cmk_interp::{Console, Diagnostic, Host, Stream};
use cmk_values::{Map, Value, cat, path};

use super::coverage::{Counter, Coverage};
use super::format::{Case, Entry, FileKind};
use super::stage::Stage;
use super::transcript::Printed;
use super::{CaseError, Subjects};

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
    /// Real modules come from `cmake_root`, or else are sought in the user's environment.
    pub fn own(program: PathBuf, cmake_root: Option<&Path>) -> Self {
        let named = cmake_root.map_or(Modules::Automatic, |root| Modules::named(&root.into()));
        let cmake_root = named.locate(&Native).map_err(|error| error.to_string()).and_then(|tree| match tree.is_embedded() {
            true => Err("this case asks for real modules; install CMake, or name its data folder with --cmake-root".into()),
            false => Ok(tree.root.as_path().into()),
        });
        Self::Own { program, cmake_root }
    }

    /// A bare name is sought on `PATH`.
    pub fn cmake(program: &Path) -> Result<Self, CaseError> {
        let (host, program): (&dyn Host, _) = (&Native, Value::from(program));
        let search =
            std::env::var_os("PATH").filter(|_| !program.contains(&b'/')).unwrap_or_default();
        let folders = std::env::split_paths(&search)
            .map(|folder| path::under(&host.working_dir(), &Value::from(&*folder)));
        let found =
            folders.map(|folder| path::under(&folder, &program)).find(|file| host.is_program(file));
        found
            .map(|file| Self::Cmake(file.as_path().into()))
            .ok_or_else(|| CaseError::Setup(format!("there is no program {program}")))
    }

    pub(super) fn run(
        &self,
        case: &Case,
        subjects: Subjects,
        mut coverage: Option<&mut Coverage>,
    ) -> Result<(Stage, Printed), CaseError> {
        let (program, cmake_root) = match self {
            Self::Own { program, cmake_root } => (Value::from(&**program), cmake_root),
            Self::Cmake(program) => {
                let stage = Stage::on_disk(case, subjects)?;
                return run_cmake(case, &stage, Value::from(&**program))
                    .map(|printed| (stage, printed));
            }
        };
        let modules = match case.real_modules {
            true => Modules::At(Value::from(&*cmake_root.clone().map_err(CaseError::Setup)?)),
            false => Modules::Embedded,
        };
        // A run in memory has no effects, so one that turns out to need a child can start anew.
        if case.languages == "NONE" && case.files.iter().all(|file| file.0 != FileKind::Program) {
            let (stage, needs_disk) =
                (Stage::in_memory(case, subjects.clone())?, Rc::new(Cell::new(false)));
            let printed = evaluate(
                case,
                &stage,
                &modules,
                &program,
                Some(needs_disk.clone()),
                coverage.as_deref_mut(),
            )?;
            if !needs_disk.get() {
                return Ok((stage, printed));
            }
        }
        let stage = Stage::on_disk(case, subjects)?;
        evaluate(case, &stage, &modules, &program, None, coverage).map(|printed| (stage, printed))
    }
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
    modules: &Modules,
    program: &Value,
    needs_disk: Option<Rc<Cell<bool>>>,
    coverage: Option<&mut Coverage>,
) -> Result<Printed, CaseError> {
    let subject = match case.entry {
        Entry::Script => Subject::Script { file: stage.starter(), arguments: Vec::new() },
        _ => Subject::Project(stage.root.clone()),
    };
    let plan = Plan {
        modules: modules.clone(),
        own_program: program.clone(),
        build_dir: Some(stage.build.clone()),
        cache_steps: definitions(case, stage).map(CacheStep::Define).collect(),
        like_cmake: true,
        allow_writes: true,
        no_cache: true,
        ..Plan::new(subject)
    };
    let host = Started {
        below: stage.host.clone(),
        folder: stage.root.clone(),
        environment: stage.environment(case),
        needs_disk,
    };
    let recorder = Rc::new(Recorder::default());
    let mut session = Session::new(plan, Rc::new(host), recorder.clone())
        .map_err(|error| CaseError::Setup(error.to_string()))?;
    let counter = Rc::new(RefCell::new(Counter::default()));
    if coverage.is_some() {
        session.interp.observe(counter.clone());
    }
    session.run();
    if let Some(coverage) = coverage {
        *coverage = counter.take().finish(|file| is_covered(stage, file));
        stage.subjects.module_files().iter().for_each(|file| coverage.include(file));
    }
    Ok(Printed { status: session.status(), ..recorder.0.take() })
}

fn run_cmake(case: &Case, stage: &Stage, program: Value) -> Result<Printed, CaseError> {
    let mut words = vec![program.clone()];
    words.extend(definitions(case, stage).map(|definition| cat!("-D", definition)));
    match case.entry {
        Entry::Script => words.extend(["-P".into(), stage.starter()]),
        _ => words.extend([
            cat!("-S", stage.root),
            cat!("-B", stage.build),
            "-D_cmk_case_stop=1".into(),
            "--no-warn-unused-cli".into(),
        ]),
    }
    let process = Process {
        pipeline: vec![words],
        folder: stage.root.clone(),
        environment: stage.environment(case),
        ..Process::default()
    };
    let finished = stage.host.run(&process);
    match finished.exits[..] {
        [Exit::Code(status)] => {
            Ok(Printed::from_cmake(finished.output, &finished.error, status, &stage.root))
        }
        _ => {
            Err(CaseError::Setup(format!("{program} did not run to its end: {:?}", finished.exits)))
        }
    }
}
