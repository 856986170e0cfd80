//! The commands of a trial build, as plain data, and who carries them out.

use cmk_host::{Exit, Host};
use cmk_values::{Map, Value};

/// What a step makes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Compile,
    Link,
    Archive,
}

/// The commands that make one file.
#[derive(Debug, Clone)]
pub struct Step {
    pub action: Action,
    pub language: Value,
    /// Whether the language's compiler is GCC, for C or C++.
    pub is_by_gcc: bool,
    /// Where the commands run.
    pub folder: Value,
    /// Shell text, to be run in this order.
    pub lines: Vec<Value>,
    pub output: Value,
}

/// The build of a trial's source files.
pub struct Build<'a> {
    pub steps: &'a [Step],
    pub environment: &'a Map<Value, Value>,
    /// The file that the caller will run or copy. No other output need exist afterwards.
    pub product: Option<Value>,
    pub timeout: Option<std::time::Duration>,
}

/// How a build ended.
#[derive(Debug, Clone, Default)]
pub struct Built {
    /// How the command that failed ended, if one did.
    pub failure: Option<Exit>,
    /// Each command and what it printed.
    pub log: Value,
}

impl Built {
    pub fn succeeded(&self) -> bool {
        self.failure.is_none()
    }
}

/// Gives what running a build's commands would give, perhaps without running them.
pub trait Builder {
    fn build(&self, host: &dyn Host, build: &Build<'_>) -> Built;
}
