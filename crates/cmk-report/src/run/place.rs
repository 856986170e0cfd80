//! Where a run is, and on whose behalf.

use cmk_syntax::Span;
use cmk_values::Value;

/// On whose behalf a command runs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Author {
    /// The evaluator's start-up, `project()` and the files that it loads.
    Platform,
    CommandLine,
    Project,
    Package(Value),
}

/// One entry of a call stack, kept beyond the call.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Place {
    pub file: Value,
    /// 0 for the file as a whole.
    pub line: u32,
    /// As written; empty where no command is running.
    pub command: Value,
    /// The end of a directory, where deferred calls run.
    pub deferred: bool,
    /// Whether the command is the callback of a `variable_watch`, which no line holds.
    pub callback: bool,
    /// The file's text, and the part of it to show.
    pub text: Value,
    pub span: Span,
}

/// The call stack, as an observer may read it while it hears of an event.
pub trait Position {
    /// The running file, and the line in it; 0 between its commands.
    fn file(&self) -> Option<&Value>;
    fn line(&self) -> u32;
    fn author(&self) -> &Author;
    /// The running command and its callers, innermost first, up to the directory's listfile.
    fn places(&self) -> Vec<Place>;
    /// The number of files, functions and macros that are running.
    fn depth(&self) -> usize;
    /// The id of the deferred call that is the running command.
    fn deferred_id(&self) -> Option<&Value>;
}
