//! One evaluation: the owners of its state, side by side.

use std::rc::Rc;

use cmk_host::Resource;
use cmk_values::Value;

use crate::audience::Audience;
use crate::build::Builder;
use crate::cache::Cache;
use crate::command::Commands;
use crate::condition::Doubts;
use crate::directory::Directories;
use crate::expand::BufferPool;
use crate::flow::Nesting;
use crate::limits::Limits;
use crate::loading::Listfiles;
use crate::machine::Machine;
use crate::matching::Patterns;
use crate::policy::PolicyStack;
use crate::scopes::Scopes;
use crate::state::State;
use crate::symbol::Symbols;
use crate::target::Targets;
use crate::watch::Watches;
use crate::{Author, CallStack, Console, Dialect, Host, LogLevel, Properties};

/// Whether a script or a project runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// As `cmake -P`: no project commands, and any error ends the run.
    Script,
    Project,
}

/// What is fixed for a whole run.
#[derive(Debug, Clone)]
pub struct Settings {
    pub mode: Mode,
    pub dialect: Dialect,
    /// Refuse what this release of CMake refuses, even where cmk-eval could go on.
    pub like_cmake: bool,
    /// The top folders, absolute. A script has its working folder for both.
    pub source_dir: Value,
    pub binary_dir: Value,
    /// The folder that holds `Modules/`.
    pub cmake_root: Value,
    /// Whether that folder is the one embedded in the binary.
    pub embedded_modules: bool,
    pub cmake_command: Value,
    pub log_level: Option<LogLevel>,
    pub log_context: bool,
    /// Whether this is the project of a `try_compile`.
    pub in_try_compile: bool,
    /// Whether a missing compiler is only a warning, and its language stays off.
    pub compiler_is_optional: bool,
    pub debug_find: DebugFind,
}

/// The find calls that the command line wants logged. A package brings the calls in its files.
#[derive(Debug, Clone, Default)]
pub struct DebugFind {
    pub all: bool,
    pub packages: Vec<Value>,
    pub variables: Vec<Value>,
}

/// Makes the run of a trial project for its caller, on a host, with a source folder and a build folder.
pub type StartTrial = fn(&Interp, Rc<dyn Host>, &Value, &Value, Rc<dyn Console>) -> Interp;

/// What only the driver can do for a run.
#[derive(Clone, Default)]
pub struct Services {
    /// The folder for what is kept between runs, on a host whose writes are real.
    pub user_cache: Option<(Rc<dyn Host>, Value)>,
    pub start_trial: Option<StartTrial>,
    /// The generate step of a project.
    pub generate: Option<fn(&mut Interp)>,
    /// Without one, the commands of a trial build are simply run.
    pub builder: Option<Rc<dyn Builder>>,
}

/// One evaluation. Each part of it has an owner, whose fields are private to the owner's module.
pub struct Interp {
    settings: Settings,
    pub services: Services,
    /// What the commands of other crates remember.
    pub state: State,
    pub(crate) machine: Machine,
    pub(crate) audience: Audience,
    pub(crate) limits: Limits,

    pub(crate) symbols: Symbols,
    pub(crate) scopes: Scopes,
    pub(crate) cache: Cache,
    pub(crate) watches: Watches,
    pub(crate) directories: Directories,
    pub(crate) targets: Targets,

    pub(crate) listfiles: Listfiles,
    pub(crate) commands: Commands,
    pub(crate) stack: CallStack,
    pub(crate) nesting: Nesting,
    pub(crate) policies: PolicyStack,
    pub(crate) doubts: Doubts,
    pub(crate) patterns: Patterns,
    pub(crate) buffers: BufferPool,
}

impl Interp {
    /// An evaluator with the language's own commands, and no variables yet.
    pub fn new(settings: Settings, host: Rc<dyn Host>, console: Rc<dyn Console>) -> Self {
        let working_dir =
            if settings.in_try_compile { settings.binary_dir.clone() } else { host.working_dir() };
        let mut interp = Self {
            directories: Directories::new(&settings),
            settings,
            services: Services::default(),
            state: State::default(),
            machine: Machine::new(host, working_dir),
            audience: Audience::new(console),
            limits: Limits::new(),
            symbols: Symbols::default(),
            scopes: Scopes::default(),
            cache: Cache::default(),
            watches: Watches::default(),
            targets: Targets::default(),
            listfiles: Listfiles::default(),
            commands: Commands::default(),
            stack: CallStack::default(),
            nesting: Nesting::default(),
            policies: PolicyStack::default(),
            doubts: Doubts::default(),
            patterns: Patterns::default(),
            buffers: BufferPool::default(),
        };
        interp.settle_removed_policies();
        crate::builtins::register(&mut interp);
        interp
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn stack(&self) -> &CallStack {
        &self.stack
    }

    /// Keeps a resource until the running function ends; false if none runs.
    pub fn hold_in_function(&mut self, resource: Rc<dyn Resource>) -> bool {
        self.stack.hold(resource, true)
    }

    pub fn hold_in_file(&mut self, resource: Rc<dyn Resource>) {
        self.stack.hold(resource, false);
    }

    pub fn global_properties(&self) -> &Properties {
        &self.state.global_properties
    }

    pub fn global_properties_mut(&mut self) -> &mut Properties {
        &mut self.state.global_properties
    }

    /// Runs `body` on behalf of `author`, to whom the dump credits what it sets.
    pub fn as_author<T>(&mut self, author: Author, body: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.stack.swap_author(author);
        let result = body(self);
        self.stack.swap_author(before);
        result
    }
}
