//! Why there is no answer.

use std::fmt;

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The run could not begin, as when the project or the module tree is missing.
    Setup,
    /// The package is not installed, or no copy fits the query.
    NotFound,
    /// The run ended in an error, as a broken package or a failed `REQUIRED` call makes it.
    Failed,
    /// It is unclear which target is meant, or CMake would refuse the targets.
    Targets,
}

/// Why there is no answer. Its message names the cause.
#[derive(Clone, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(crate) fn with_help(mut self, help: Option<&str>) -> Self {
        self.message.extend(help.map(|help| format!("; {help}")));
        self
    }

    /// What kind of thing went wrong, so that a caller can fall back where a package is absent.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// A `main` that returns the error shows this form, so it is the message too.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
