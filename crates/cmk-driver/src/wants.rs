//! What a request wants to know, beyond packages and diagnostics.

use cmk_report::{Author, Variable};
use cmk_values::{Value, cat, glob, list, quote};

/// By default nothing, since each part has its cost.
#[derive(Debug, Clone, Default)]
pub struct Wants {
    pub variables: Variables,
    /// The targets, with their properties.
    pub targets: bool,
    /// The flags of each of the project's own targets.
    pub own_flags: bool,
    /// The imported targets, as a program gets them.
    pub imported: bool,
    pub package: Option<PackageQuery>,
    pub package_names: bool,
    pub stage: Option<Stage>,
}

impl Wants {
    /// These variables, and the targets.
    pub fn state(variables: Variables) -> Self {
        Self { variables, targets: true, ..Self::default() }
    }
}

/// Which variables and cache entries a report has.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Variables {
    #[default]
    None,
    All,
    /// All but the platform's, and those that start with `_`.
    Public,
    /// The public ones that packages set.
    OfPackages,
    /// Those that match one of these globs.
    Matching(Vec<Value>),
}

impl Variables {
    pub(crate) fn includes(&self, variable: &Variable) -> bool {
        let name = variable.name.as_bytes();
        match self {
            Self::None => false,
            Self::All => true,
            Self::Matching(globs) => globs.iter().any(|it| glob::matches(it, name)),
            _ if name.starts_with(b"_") => false,
            Self::Public => variable.author != Author::Platform,
            Self::OfPackages => matches!(variable.author, Author::Package(_)),
        }
    }
}

/// A `find_package` call, and the program that is to use the package.
#[derive(Debug, Clone)]
pub struct PackageQuery {
    pub name: Value,
    /// Further arguments of the call. Nothing in them is expanded.
    pub arguments: Vec<Value>,
    /// Without any, the obvious ones are taken, or else the package's classic variables.
    pub targets: Vec<Value>,
    pub config: Option<Value>,
    /// `C` or `CXX`.
    pub language: &'static str,
    pub need: Need,
}

/// What must come of a package, or else the run fails.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Presence,
    Version,
    Flags,
    /// Its flags, unless it is unclear which target is meant.
    FlagsIfObvious,
    Graph,
}

impl PackageQuery {
    /// Whether the package is there, for a C++ program.
    pub fn new(name: Value) -> Self {
        let (arguments, targets) = Default::default();
        Self { name, arguments, targets, config: None, language: "CXX", need: Need::Presence }
    }

    /// The code that makes the call.
    pub fn call(&self) -> Value {
        let words = [&self.name].into_iter().chain(&self.arguments);
        cat!("find_package(", list::join_with(words.map(|it| quote::argument(it)), b" "), ")\n")
    }
}

/// Where a project is installed, with placeholders for what a build would make. The path is absolute.
#[derive(Debug, Clone)]
pub enum Stage {
    /// In a folder that holds nothing else.
    Folder(Value),
    /// Under this prefix, in memory.
    Memory(Value),
}
