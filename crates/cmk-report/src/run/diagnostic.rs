//! Errors and warnings. Programs go by the code; the sentence is for people.

use cmk_values::Value;

use super::{Place, Policy};

/// How grave a diagnostic is, and which `-W` option governs it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// For the project's authors: `-Wno-dev` silences it and `-Werror=dev` makes it an error.
    AuthorWarning,
    AuthorError,
    DeprecationWarning,
    DeprecationError,
    /// Output of `--debug-find` and the like.
    Log,
}

impl Severity {
    pub fn is_error(self) -> bool {
        matches!(self, Self::Error | Self::AuthorError | Self::DeprecationError)
    }
}

/// What kind of thing a diagnostic reports.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Code {
    /// A script's own `message()`.
    Message,
    /// A listfile that cannot be read as it stands.
    Syntax,
    UnknownCommand(Value),
    /// A command was misused, or could not do its work.
    Command,
    /// CMake accepts it, but it is hardly meant.
    Doubtful,
    Deprecated,
    PolicyNotSet(Policy),
    /// The release of CMake that is followed does not have it.
    NewerFeature,
    Experimental,
    PackageNotFound(Value),
    /// A package was not found, and CMake's Find module for it is not among the embedded ones.
    ModuleNotEmbedded(Value),
    NoCompiler,
    /// CMake would refuse it when it generates a build system, or when it installs.
    Generate,
    /// A child cannot see a change that stays in memory.
    HeldChange,
    NotStaged,
    /// A limit on size or depth.
    Limit,
    Timeout,
    Interrupted,
    /// The output of `--debug-find` and the like.
    Log,
}

impl Code {
    /// Its name in reports.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Message => "message",
            Self::Syntax => "syntax",
            Self::UnknownCommand(_) => "unknown-command",
            Self::Command => "command",
            Self::Doubtful => "doubtful",
            Self::Deprecated => "deprecated",
            Self::PolicyNotSet(_) => "policy-not-set",
            Self::NewerFeature => "newer-feature",
            Self::Experimental => "experimental",
            Self::PackageNotFound(_) => "package-not-found",
            Self::ModuleNotEmbedded(_) => "module-not-embedded",
            Self::NoCompiler => "no-compiler",
            Self::Generate => "generate",
            Self::HeldChange => "held-change",
            Self::NotStaged => "not-staged",
            Self::Limit => "limit",
            Self::Timeout => "timeout",
            Self::Interrupted => "interrupted",
            Self::Log => "log",
        }
    }
}

/// An error, a warning or a log message, with enough of its files to show it.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: Value,
    /// What to do about it.
    pub help: Option<String>,
    /// Innermost first; empty if it concerns no file.
    pub stack: Vec<Place>,
}

impl Diagnostic {
    /// One without help, that concerns no file.
    pub fn new(severity: Severity, code: Code, message: impl Into<Value>) -> Self {
        Self { severity, code, message: message.into(), help: None, stack: Vec::new() }
    }

    #[must_use]
    pub fn at(self, stack: Vec<Place>) -> Self {
        Self { stack, ..self }
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
