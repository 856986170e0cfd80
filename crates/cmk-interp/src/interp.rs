//! One evaluation: the owners of its state, side by side.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cmk_values::{Map, Value, path};

use crate::cache::Cache;
use crate::command::Commands;
use crate::directory::Directories;
use crate::host::Counted;
use crate::limits::Limits;
use crate::matching::Patterns;
use crate::policy::PolicyStack;
use crate::scopes::Scopes;
use crate::symbol::Symbols;
use crate::target::Targets;
use crate::watch::Watches;
use crate::{
    Author, CallStack, Console, Diagnostic, Dialect, Host, Listfile, LogLevel, Observer, Properties,
};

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
}

pub struct Interp {
    settings: Settings,
    host: Rc<dyn Host>,
    host_changes: Rc<Cell<u64>>,
    console: Rc<dyn Console>,
    /// State that commands of other crates keep, one value of each type.
    extensions: Vec<Box<dyn Any>>,
    working_dir: Value,
    pub(crate) observers: Vec<Rc<RefCell<dyn Observer>>>,
    pub(crate) symbols: Symbols,
    pub(crate) scopes: Scopes,
    pub(crate) cache: Cache,
    pub(crate) environment: Map<Value, Value>,
    pub(crate) policies: PolicyStack,
    pub(crate) stack: CallStack,
    pub(crate) commands: Commands,
    pub(crate) directories: Directories,
    pub(crate) targets: Targets,
    pub(crate) watches: Watches,
    pub(crate) patterns: Patterns,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) listfiles: Map<Value, Rc<Listfile>>,
    /// The path and text of the module that was looked for last, which is usually loaded next.
    pub(crate) read_ahead: Cell<Option<(Value, Value)>>,
    pub(crate) spare: crate::expand::Spare,
    /// The loops around the running command, inside the running function.
    pub(crate) loop_depth: u32,
    /// The blocks, calls and files around the running command.
    pub(crate) nesting: u32,
    pub(crate) limits: Limits,
    /// Whether the running command has started a child.
    pub(crate) waited: Cell<bool>,
    global_properties: Properties,
}

impl Interp {
    /// An evaluator with the language's own commands, and no variables yet.
    pub fn new(settings: Settings, host: Rc<dyn Host>, console: Rc<dyn Console>) -> Self {
        let host_changes = Rc::<Cell<u64>>::default();
        let mut interp = Self {
            working_dir: match settings.in_try_compile {
                true => settings.binary_dir.clone(),
                false => host.working_dir(),
            },
            environment: host.environment(),
            directories: Directories::new(&settings),
            settings,
            host: Rc::new(Counted { below: host, changes: host_changes.clone() }),
            host_changes,
            console,
            extensions: Vec::new(),
            observers: Vec::new(),
            symbols: Symbols::default(),
            scopes: Scopes::default(),
            cache: Cache::default(),
            policies: PolicyStack::default(),
            stack: CallStack::default(),
            commands: Commands::default(),
            targets: Targets::default(),
            watches: Watches::default(),
            patterns: Patterns::default(),
            diagnostics: Vec::new(),
            listfiles: Map::default(),
            read_ahead: Cell::new(None),
            spare: Default::default(),
            loop_depth: 0,
            nesting: 0,
            limits: Limits::default(),
            waited: Cell::new(false),
            global_properties: Properties::default(),
        };
        interp.settle_removed_policies();
        crate::builtins::register(&mut interp);
        interp
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn host(&self) -> &Rc<dyn Host> {
        &self.host
    }

    /// Grows with each write and each child process: while it stands, the disk may be remembered.
    pub fn host_changes(&self) -> &Rc<Cell<u64>> {
        &self.host_changes
    }

    pub fn console(&self) -> &Rc<dyn Console> {
        &self.console
    }

    pub fn stack(&self) -> &CallStack {
        &self.stack
    }

    /// Keeps a resource until the running function ends; false if none runs.
    pub fn hold_in_function(&mut self, resource: Rc<dyn Any>) -> bool {
        self.stack.hold(resource, true)
    }

    pub fn hold_in_file(&mut self, resource: Rc<dyn Any>) {
        self.stack.hold(resource, false);
    }

    /// Where the run was started. Only a trial project works in its build folder.
    pub fn working_dir(&self) -> &Value {
        &self.working_dir
    }

    /// A path as the system would read it, for the [`Host`], which takes absolute paths only.
    pub fn system_path(&self, path: &[u8]) -> Value {
        if path.is_empty() || path.starts_with(b"/") {
            path.into()
        } else {
            path::join(&self.working_dir, path)
        }
    }

    pub fn global_properties(&self) -> &Properties {
        &self.global_properties
    }

    pub fn global_properties_mut(&mut self) -> &mut Properties {
        &mut self.global_properties
    }

    /// State that a family of commands keeps for the run, made on first use.
    pub fn state_mut<T: Any + Default>(&mut self) -> &mut T {
        let known = self.extensions.iter().position(|state| state.is::<T>());
        let index = known.unwrap_or_else(|| {
            self.extensions.push(Box::new(T::default()));
            self.extensions.len() - 1
        });
        self.extensions[index].downcast_mut().expect("the entry was chosen by its type")
    }

    pub fn state<T: Any>(&self) -> Option<&T> {
        self.extensions.iter().find_map(|state| state.downcast_ref())
    }

    /// Runs `body` on behalf of `author`, to whom the dump credits what it sets.
    pub fn as_author<T>(&mut self, author: Author, body: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.stack.swap_author(author);
        let result = body(self);
        self.stack.swap_author(before);
        result
    }
}
