//! How commands print, warn and report errors.

use cmk_values::{Value, truth};

use crate::{Code, Diagnostic, Event, Interp, LogLevel, Mode, Problem, Severity, Stop, Stream};

/// A run that goes on past errors ends after so many, since a loop may count on one to leave it.
const MOST_DIAGNOSTICS: usize = 20_000;

impl Interp {
    /// Prints text as it is.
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

    /// Warns of something that is hardly meant.
    pub fn warn(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::Warning, Code::Doubtful, message);
    }

    /// The same, for the project's authors: `-Wno-dev` silences it.
    pub fn warn_author(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::AuthorWarning, Code::Doubtful, message);
    }

    pub fn warn_deprecated(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::DeprecationWarning, Code::Deprecated, message);
    }

    /// Reports an error and goes on. To fail the command too, return [`Stop::Failed`] afterwards.
    pub fn report_error(&mut self, message: impl Into<Value>) {
        self.diagnose(Severity::Error, Code::Command, message);
    }

    /// Reports at the running command.
    pub fn diagnose(&mut self, severity: Severity, code: Code, message: impl Into<Value>) {
        self.report(Diagnostic::new(severity, code, message).at(self.stack.places()));
    }

    /// Reports, unless a `-W` option silences it.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let severity = match self.chosen_action(diagnostic.severity, &diagnostic.code) {
            Some(action) => crate::builtins::category::severity_under(action, diagnostic.severity),
            None => self.under_warning_options(diagnostic.severity),
        };
        if let Some(severity) = severity {
            self.report_unfiltered(Diagnostic { severity, ..diagnostic });
        }
    }

    /// Reports, whatever the `-W` options say.
    pub fn report_unfiltered(&mut self, diagnostic: Diagnostic) {
        self.audience.report(diagnostic, &self.stack);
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

    /// Whether the run is to find all that is missing, and the last error lets it.
    pub(crate) fn goes_on_after_error(&self) -> bool {
        let ends_run =
            |it: &Diagnostic| matches!(it.code, Code::Limit | Code::Timeout | Code::Interrupted);
        self.state.keeps_going
            && self.diagnostics().len() < MOST_DIAGNOSTICS
            && !self.diagnostics().last().is_some_and(ends_run)
    }

    /// Reports a pending error at the running command, and returns how the run goes on.
    #[cold]
    pub fn reported(&mut self, stop: Stop) -> Stop {
        let fatal = match stop {
            Stop::Error(problem) => {
                let Problem { code, message, help, fatal } = *problem;
                let stack = self.stack.places();
                self.report(Diagnostic {
                    severity: Severity::Error,
                    code,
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
