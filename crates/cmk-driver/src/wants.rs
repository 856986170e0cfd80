//! What a request wants to know, beyond packages and diagnostics.

use cmk_report::{Author, Variable};
use cmk_values::{Value, cat, glob, list, quote};

use crate::flags;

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
    /// Prefer static targets and libraries.
    pub prefers_static: bool,
    /// The bounds on the version that is found. The search does not hear of them.
    pub lowest_version: Option<Value>,
    pub highest_version: Option<Value>,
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
    /// The flags of each of its libraries, and the obvious ones if there are any.
    EachLibrary,
}

impl PackageQuery {
    /// Whether the package is there, for a C++ program.
    pub fn new(name: Value) -> Self {
        Self {
            name,
            arguments: Vec::new(),
            targets: Vec::new(),
            config: None,
            language: "CXX",
            need: Need::Presence,
            prefers_static: false,
            lowest_version: None,
            highest_version: None,
        }
    }

    /// The code that makes the call.
    pub fn call(&self) -> Value {
        let words = [&self.name].into_iter().chain(&self.arguments);
        let words = list::join_with(words.map(|it| quote::argument(it)), b" ");
        let before =
            if self.prefers_static { flags::static_settings(&self.name) } else { Value::new() };
        cat!(before, "find_package(", words, ")\n")
    }

    /// The first argument, versions aside, if `find_package` would not know what it means.
    pub fn stray_word(&self) -> Option<&Value> {
        let is_version = |word: &&Value| word.first().is_none_or(u8::is_ascii_digit);
        self.arguments.iter().find(|word| !is_version(word)).filter(|word| !flags::is_keyword(word))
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
