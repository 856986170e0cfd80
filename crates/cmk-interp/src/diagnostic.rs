//! Errors, warnings and printed text, on their way to whoever runs the evaluation.

use cmk_values::{Value, truth};

use crate::{Event, Interp, Mode, Place, Problem, Stop};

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

#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: Value,
    pub help: Option<String>,
    /// Innermost first; empty if it concerns no file.
    pub stack: Vec<Place>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LogLevel {
    Error,
    Warning,
    Notice,
    Status,
    Verbose,
    Debug,
    Trace,
}

impl LogLevel {
    const NAMES: [(Self, &str); 7] = [
        (Self::Error, "ERROR"),
        (Self::Warning, "WARNING"),
        (Self::Notice, "NOTICE"),
        (Self::Status, "STATUS"),
        (Self::Verbose, "VERBOSE"),
        (Self::Debug, "DEBUG"),
        (Self::Trace, "TRACE"),
    ];

    pub fn parse(name: &[u8]) -> Option<Self> {
        Self::NAMES.iter().find(|(_, it)| name.eq_ignore_ascii_case(it.as_bytes())).map(|it| it.0)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }
}

/// Receives what a run prints, as it happens.
pub trait Console {
    /// Text for the stream that CMake would put it on.
    fn print(&self, stream: Stream, text: &[u8]);
    fn diagnostic(&self, diagnostic: &Diagnostic);
}

impl Interp {
    pub fn print(&self, stream: Stream, text: &[u8]) {
        self.emit(|_| Event::Printed { stream, text });
        self.console().print(stream, text);
    }

    /// Prints a line of progress, as `message(STATUS)` does.
    pub fn status(&self, text: impl AsRef<[u8]>) {
        self.print(Stream::Output, &[b"-- ", text.as_ref(), b"\n"].concat());
    }

    pub fn log_level(&self) -> LogLevel {
        let from_variable = || LogLevel::parse(self.get("CMAKE_MESSAGE_LOG_LEVEL")?);
        self.settings().log_level.or_else(from_variable).unwrap_or(LogLevel::Status)
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn has_failed(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity.is_error())
    }

    pub fn warn(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::Warning, message);
    }

    pub fn warn_author(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::AuthorWarning, message);
    }

    pub fn warn_deprecated(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::DeprecationWarning, message);
    }

    /// Reports an error and goes on. To fail the command too, return [`Stop::Failed`] afterwards.
    pub fn report_error(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::Error, message);
    }

    /// Reports at the running command.
    pub fn diagnose(&mut self, severity: Severity, message: impl Into<Value>) {
        let stack = self.stack.places();
        self.report(Diagnostic { severity, message: message.into(), help: None, stack });
    }

    /// Reports, unless a `-W` option silences it.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if let Some(severity) = self.under_warning_options(diagnostic.severity) {
            self.report_unfiltered(Diagnostic { severity, ..diagnostic });
        }
    }

    pub fn report_unfiltered(&mut self, diagnostic: Diagnostic) {
        self.emit(|_| Event::Diagnostic(&diagnostic));
        self.console().diagnostic(&diagnostic);
        self.diagnostics.push(diagnostic);
    }

    /// The `-W` options live in the cache, so that they last from run to run.
    pub(crate) fn under_warning_options(&self, severity: Severity) -> Option<Severity> {
        let on = |name| self.cached(name).is_some_and(|value| truth::is_on(value));
        let off = |name| self.cached(name).is_some_and(|value| truth::is_off(value));
        match severity {
            Severity::AuthorWarning if off("CMAKE_SUPPRESS_DEVELOPER_ERRORS") => {
                Some(Severity::AuthorError)
            }
            Severity::AuthorWarning if on("CMAKE_SUPPRESS_DEVELOPER_WARNINGS") => None,
            Severity::DeprecationWarning if on("CMAKE_ERROR_DEPRECATED") => {
                Some(Severity::DeprecationError)
            }
            Severity::DeprecationWarning if off("CMAKE_WARN_DEPRECATED") => None,
            other => Some(other),
        }
    }

    /// Reports a pending error at the running command, and returns how the run goes on.
    #[cold]
    pub fn reported(&mut self, stop: Stop) -> Stop {
        let fatal = match stop {
            Stop::Error(problem) => {
                let Problem { message, help, fatal } = *problem;
                let stack = self.stack.places();
                self.report(Diagnostic {
                    severity: Severity::Error,
                    message: message.into(),
                    help,
                    stack,
                });
                fatal
            }
            Stop::Failed => false,
            other => return other,
        };
        if fatal || self.settings().mode == Mode::Script { Stop::Halt } else { Stop::Failed }
    }
}
