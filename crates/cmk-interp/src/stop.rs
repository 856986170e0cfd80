//! Control flow as a returned value: every way in which a command does not simply finish.

use cmk_values::Value;

use crate::Code;

/// What every command returns.
pub type Outcome<T = ()> = Result<T, Stop>;

/// Why a command did not simply finish.
#[derive(Debug)]
pub enum Stop {
    /// An error that is still to be reported, at the running command.
    Error(Box<Problem>),
    /// An error has been reported. It ends the enclosing functions and macros, but not the file.
    Failed,
    /// An error has been reported, and the run ends.
    Halt,
    /// `cmake_language(EXIT)`.
    Exit(i32),
    Break,
    Continue,
    /// `return()`, with the variables that it propagates.
    Return(Vec<Value>),
    /// A `return()` that left an error behind it, which ends a function or macro around it first.
    FailedReturn(Vec<Value>),
}

/// An error that has no place yet.
#[derive(Debug)]
pub struct Problem {
    pub code: Code,
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Whether it ends the run in a project too. In a script every error does.
    pub fatal: bool,
}

impl Stop {
    /// An error that a project goes on after.
    #[cold]
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self::Error(Box::new(Problem { code: Code::Command, message, help: None, fatal: false }))
    }

    /// An error that ends the run.
    #[cold]
    pub fn fatal(message: impl Into<String>) -> Self {
        Self::error(message).into_fatal()
    }

    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        if let Self::Error(problem) = &mut self {
            problem.help = Some(help.into());
        }
        self
    }

    /// An error is [`Code::Command`] unless it is given a closer code.
    #[must_use]
    pub fn with_code(mut self, code: Code) -> Self {
        if let Self::Error(problem) = &mut self {
            problem.code = code;
        }
        self
    }

    /// The same error, made to end the run.
    #[must_use]
    pub fn into_fatal(mut self) -> Self {
        match &mut self {
            Self::Error(problem) => problem.fatal = true,
            Self::Failed => return Self::Halt,
            _ => {}
        }
        self
    }
}

/// Fails the running command. A project goes on, and fails at the end.
#[macro_export]
macro_rules! bail {
    ($($message:tt)+) => { return Err($crate::Stop::error(format!($($message)+))) };
}

/// Fails the running command and ends the run.
#[macro_export]
macro_rules! fatal {
    ($($message:tt)+) => { return Err($crate::Stop::fatal(format!($($message)+))) };
}
