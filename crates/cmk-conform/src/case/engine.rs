//! The two things that can run a case: this evaluator, and a real CMake that the user names.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use cmk_driver::{CacheStep, Modules, Plan, Session, Subject};
use cmk_interp::host::{Exit, Layer, Native, Process};
use cmk_interp::{Console, Diagnostic, Host, Stream};
use cmk_values::{Map, Value, cat};

use super::CaseError;
use super::format::{Case, Entry};
use super::stage::Stage;
use super::transcript::Printed;

#[derive(Debug, Clone)]
pub enum Engine {
    Own {
        /// The value of `CMAKE_COMMAND` on the embedded modules.
        program: PathBuf,
        /// The tree for cases that ask for real modules; by default it is sought as for any run.
        cmake_root: Option<PathBuf>,
    },
    Cmake(PathBuf),
}

/// The machine, as a process started in the case's folder and environment would see it.
struct Started {
    below: Rc<dyn Host>,
    folder: Value,
    environment: Map<Value, Value>,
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
    pub(super) fn run(&self, case: &Case, stage: &Stage) -> Result<Printed, CaseError> {
        match self {
            Self::Own { program, cmake_root } => {
                let named = cmake_root
                    .as_deref()
                    .map_or(Modules::Automatic, |root| Modules::named(&root.into()));
                let modules =
                    if case.real_modules { real_modules(&named)? } else { Modules::Embedded };
                evaluate(case, stage, modules, program.as_path().into())
            }
            Self::Cmake(program) => run_cmake(case, stage, program.as_path().into()),
        }
    }
}

/// Sought in the user's environment, which the case does not see.
fn real_modules(named: &Modules) -> Result<Modules, CaseError> {
    let tree = named.locate(&Native).map_err(|error| CaseError::Setup(error.to_string()))?;
    if tree.is_embedded() {
        return Err(CaseError::Setup("this case asks for real modules; install CMake, or name its data folder with --cmake-root".into()));
    }
    Ok(Modules::At(tree.root))
}

fn evaluate(
    case: &Case,
    stage: &Stage,
    modules: Modules,
    own_program: Value,
) -> Result<Printed, CaseError> {
    let subject = match case.entry {
        Entry::Script => Subject::Script { file: stage.starter(), arguments: Vec::new() },
        _ => Subject::Project(stage.root.clone()),
    };
    let plan = Plan {
        modules,
        own_program,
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
    };
    let recorder = Rc::new(Recorder::default());
    let mut session = Session::new(plan, Rc::new(host), recorder.clone())
        .map_err(|error| CaseError::Setup(error.to_string()))?;
    session.run();
    Ok(Printed { status: session.status(), ..recorder.0.take() })
}

fn run_cmake(case: &Case, stage: &Stage, program: Value) -> Result<Printed, CaseError> {
    let search = Native.environment().get(&b"PATH"[..]).cloned().unwrap_or_default();
    let folders =
        search.split(|&byte| byte == b':').filter(|_| !program.contains(&b'/')).map(Value::from);
    let mut places = folders
        .chain([Native.working_dir()])
        .map(|folder| cmk_values::path::under(&folder, &program));
    let missing = || CaseError::Setup(format!("there is no program {program}"));
    let mut words = vec![places.find(|file| stage.host.is_program(file)).ok_or_else(missing)?];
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
