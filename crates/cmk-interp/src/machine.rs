//! The machine as a run has it: the host, with a working folder and an environment of the run's own.

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use cmk_host::{Change, Guard, Host, Layer, Process, Running};
use cmk_values::{Map, Value, environment, path};

use crate::{Event, Interp};

pub(crate) struct Machine {
    host: Rc<dyn Host>,
    changes: Rc<Cell<u64>>,
    working_dir: Value,
    environment: Map<Value, Value>,
}

impl Machine {
    pub fn new(host: Rc<dyn Host>, working_dir: Value) -> Self {
        let (changes, environment) = (Rc::<Cell<u64>>::default(), host.environment());
        let host = Rc::new(Counted { below: host, changes: changes.clone() });
        Self { host, changes, working_dir, environment }
    }
}

/// Counts what may change the disk.
struct Counted {
    below: Rc<dyn Host>,
    changes: Rc<Cell<u64>>,
}

impl Counted {
    fn after_change(&self) -> &dyn Host {
        self.changes.set(self.changes.get() + 1);
        &*self.below
    }
}

impl Layer for Counted {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        self.after_change().change(path, change)
    }

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Guard> {
        self.after_change().lock(path, timeout)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.after_change().start(process)
    }
}

impl Interp {
    pub fn host(&self) -> &Rc<dyn Host> {
        &self.machine.host
    }

    /// Grows with each write and each child process: while it stands, the disk may be remembered.
    pub fn host_changes(&self) -> &Rc<Cell<u64>> {
        &self.machine.changes
    }

    /// Where the run was started. Only a trial project works in its build folder.
    pub fn working_dir(&self) -> &Value {
        &self.machine.working_dir
    }

    /// A path as the system would read it, for the [`Host`], which takes absolute paths only.
    pub fn system_path(&self, path: &[u8]) -> Value {
        if path.is_empty() || self.host().path_style().is_absolute(path) {
            path.into()
        } else {
            path::join(&self.machine.working_dir, path)
        }
    }

    pub fn environment(&self) -> &Map<Value, Value> {
        &self.machine.environment
    }

    pub fn env(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        environment::get(&self.machine.environment, name.as_ref())
    }

    pub fn non_empty_env(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.env(name).filter(|value| !value.is_empty())
    }

    pub fn set_env(&mut self, name: impl AsRef<[u8]>, value: Option<Value>) {
        let name = name.as_ref();
        self.emit(|_| Event::Environment { name, value: value.as_ref() });
        environment::set(&mut self.machine.environment, name, value);
    }

    /// The folder that `~` stands for.
    pub fn home(&self) -> Option<Value> {
        let profile = self.env("USERPROFILE").filter(|_| cfg!(windows));
        profile.or(self.env("HOME")).map(|folder| path::generic(folder))
    }

    /// Takes over the environment of the run that starts this one.
    pub fn inherit_environment(&mut self, outer: &Self) {
        self.machine.environment.clone_from(&outer.machine.environment);
    }

    /// The folders in an environment variable such as `PATH`.
    pub fn env_paths(&self, name: impl AsRef<[u8]>) -> Vec<Value> {
        let list = self.env(name).filter(|list| !list.is_empty());
        let parts = list.into_iter().flat_map(|list| self.host().path_style().split(list));
        let parts = parts.filter(|folder| !(cfg!(windows) && folder.is_empty()));
        parts.map(|folder| self.host().in_stored_case(path::tidy(folder))).collect()
    }

    /// A child with the run's environment and working folder.
    pub fn process(&self, command: Vec<Value>) -> Process {
        self.limits.check_soon();
        Process {
            timeout: self.time_left(),
            pipeline: vec![command],
            folder: self.working_dir().clone(),
            environment: self.machine.environment.clone(),
            ..Process::default()
        }
    }
}
