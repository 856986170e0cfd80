//! The run's own copy of the environment. The process's is never changed.

use cmk_values::Value;

use crate::host::Process;
use crate::{Event, Interp};

impl Interp {
    pub fn env(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.environment.get(name.as_ref())
    }

    pub fn non_empty_env(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.env(name).filter(|value| !value.is_empty())
    }

    pub fn set_env(&mut self, name: impl AsRef<[u8]>, value: Option<Value>) {
        let name = name.as_ref();
        self.emit(|_| Event::Environment { name, value: value.as_ref() });
        match value {
            Some(value) => self.environment.insert(name.into(), value),
            None => self.environment.shift_remove(name),
        };
    }

    /// Takes over the environment of the run that starts this one.
    pub fn inherit_environment(&mut self, outer: &Self) {
        self.environment.clone_from(&outer.environment);
    }

    /// The folders in an environment variable such as `PATH`.
    pub fn env_paths(&self, name: impl AsRef<[u8]>) -> Vec<Value> {
        let list = self.env(name).filter(|list| !list.is_empty());
        let parts = list.into_iter().flat_map(|list| list.split(|&byte| byte == b':'));
        parts.map(cmk_values::path::tidy).collect()
    }

    /// A child with the run's environment and working folder.
    pub fn process(&self, command: Vec<Value>) -> Process {
        self.note_wait();
        Process {
            timeout: self.time_left(),
            pipeline: vec![command],
            folder: self.working_dir().clone(),
            environment: self.environment.clone(),
            ..Process::default()
        }
    }
}
