//! What a run prints, on its way to whoever started it.

use cmk_host::Stream;
use cmk_values::Value;

use super::Diagnostic;

/// The kinds of `message()`, from the gravest down.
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

/// What is settled when a run begins.
#[derive(Debug, Clone, Default)]
pub struct Setup {
    /// The top folders. A script has its working folder for both.
    pub source_dir: Value,
    pub binary_dir: Value,
    /// Whether the build folder goes after the run.
    pub is_temporary: bool,
    /// The folder that holds `Modules/`.
    pub cmake_root: Value,
    /// Whether that release of CMake names the category of a warning in its heading.
    pub names_categories: bool,
}

/// Receives what a run prints, as it happens.
pub trait Console {
    /// Comes before all else.
    fn begin(&self, _: &Setup) {}
    /// Text for the stream that CMake would put it on.
    fn print(&self, stream: Stream, text: &[u8]);
    fn diagnostic(&self, diagnostic: &Diagnostic);
}

/// A console that shows nothing. The diagnostics are in the report all the same.
pub struct Silent;

impl Console for Silent {
    fn print(&self, _: Stream, _: &[u8]) {}
    fn diagnostic(&self, _: &Diagnostic) {}
}
