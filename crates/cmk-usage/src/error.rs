//! What CMake would refuse when it generates a build system.

use std::fmt;

use cmk_interp::{Code, Diagnostic, Place, Severity, Stop, Target};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, Clone)]
pub struct Error {
    pub message: String,
    pub help: Option<String>,
    /// The call stack of the command that is to blame, if one is known.
    pub places: Vec<Place>,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, places: Vec::new() }
    }

    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Blames a command, unless one is blamed already.
    #[must_use]
    pub fn at(mut self, places: &[Place]) -> Self {
        if self.places.is_empty() {
            self.places = places.to_vec();
        }
        self
    }

    #[must_use]
    pub fn at_target(self, target: &Target) -> Self {
        self.at(&target.places)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<Error> for Diagnostic {
    fn from(Error { message, help, places }: Error) -> Self {
        Self {
            severity: Severity::Error,
            code: Code::Generate,
            message: message.into(),
            help,
            stack: places,
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        let stop = Self::error(error.message);
        error.help.into_iter().fold(stop, Self::with_help)
    }
}

macro_rules! refuse {
    ($($message:tt)+) => { return Err($crate::Error::new(format!($($message)+))) };
}
