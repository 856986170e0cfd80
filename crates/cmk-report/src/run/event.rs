//! The event stream: what a run does, told to observers.

use cmk_host::Stream;
use cmk_syntax::{Delimiter, Span};
use cmk_values::Value;

use super::find_event::FindEvent;
use super::{CacheType, Diagnostic, Policies, Position, Setup, TargetKind, Visibility};

/// What a run can be inside of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Directory,
    Function,
    Macro,
    Block,
    /// An included file, a Find module, a Config file or a version file.
    File,
    /// A variable scope that a command opens for work of its own, such as a version check.
    Private,
}

/// An argument as written, without its delimiters.
#[derive(Debug, Clone)]
pub struct RawArgument {
    pub text: Value,
    pub delimiter: Delimiter,
    pub line: u32,
}

/// How a run left a scope.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Departure {
    /// It ran to its end.
    Normal,
    Return,
    /// `break()` or `continue()`.
    Jump,
    Error,
}

/// One thing that a run does.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// Comes before all else.
    Begun(&'a Setup),
    /// A listfile was parsed.
    Loaded {
        path: &'a Value,
        text: &'a Value,
    },
    /// A command is about to run; the call stack points at it. A macro's arguments have been put
    /// in. `expanded` is empty unless an observer wants it, and its lists are not split.
    Command {
        name: &'a Value,
        arguments: &'a [RawArgument],
        expanded: &'a [Value],
        /// Where it stands in its file, and the line of its end.
        span: Span,
        last_line: u32,
    },
    /// The condition of the running `if`, `elseif` or `while` came out so.
    Branch {
        taken: bool,
    },
    /// `name` is the function, the macro or the file. The flags say which new scopes it opens.
    Entered {
        scope: Scope,
        name: &'a [u8],
        variables: bool,
        policies: bool,
    },
    /// The function or macro that was just entered has these arguments.
    Arguments(&'a [Value]),
    /// Pairs with the last open `Entered`.
    Left(Departure),
    /// A script or a command looked at a variable, set or not. Only for observers that want it.
    Read(&'a [u8]),
    /// `option()` or `set(CACHE)` offers this value, which an entry that is there overrides.
    Default {
        name: &'a [u8],
        value: &'a [u8],
    },
    /// A normal variable was set, or unset with `None`.
    Variable {
        name: &'a Value,
        value: Option<&'a Value>,
        parent_scope: bool,
    },
    Cache {
        name: &'a Value,
        entry: Option<(&'a Value, CacheType)>,
    },
    Environment {
        name: &'a [u8],
        value: Option<&'a Value>,
    },
    /// The policies of the current policy scope changed to these.
    Policies {
        policies: &'a Policies,
    },
    /// A function or macro begins or ends, and these policies hold: those of its definition, or
    /// its caller's again.
    PoliciesInForce(&'a Policies),
    /// `cmake_policy(PUSH)` or, with `false`, `POP`.
    PolicyScope {
        pushed: bool,
    },
    TargetCreated {
        name: &'a Value,
        kind: TargetKind,
        visibility: Visibility,
    },
    TargetAlias {
        alias: &'a Value,
        target: &'a Value,
    },
    TargetProperty {
        target: &'a Value,
        name: &'a Value,
        value: Option<&'a Value>,
    },
    Find(FindEvent<'a>),
    /// A trial build has ended. The log has its commands and all that they printed.
    Trial {
        succeeded: bool,
        log: &'a [u8],
    },
    /// A script's child has ended. `said` is the end of what it printed, shown or not.
    Child {
        command: &'a [Value],
        succeeded: bool,
        said: &'a [u8],
    },
    Printed {
        stream: Stream,
        text: &'a [u8],
    },
    Diagnostic(&'a Diagnostic),
}

/// Hears of every event. Being observed changes nothing in a run.
pub trait Observer {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position);

    /// Whether [`Event::Command`] should carry expanded arguments.
    fn wants_expanded_arguments(&self) -> bool {
        false
    }

    /// Whether it should hear of each [`Event::Read`].
    fn wants_reads(&self) -> bool {
        false
    }

    /// Whether `find_package` should tell of every copy of this package, not only of those it tries.
    fn wants_copies_of(&self, _package: &Value) -> bool {
        false
    }
}
