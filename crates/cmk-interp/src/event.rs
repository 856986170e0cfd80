//! The event stream: what a run does, told to observers. It costs nothing when nobody listens.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_values::Value;

use crate::{
    CacheType, CallStack, Diagnostic, Interp, Listfile, Outcome, Policies, RawArgument, Stop,
    Stream,
};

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

#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// A listfile was parsed.
    Loaded(&'a Rc<Listfile>),
    /// A command is about to run; the call stack points at it. A macro's arguments have been put
    /// in. `expanded` is empty unless an observer wants it, and its lists are not split.
    Command {
        name: &'a Value,
        arguments: &'a [RawArgument],
        expanded: &'a [Value],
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
    /// Pairs with the last open `Entered`. `stop` is how it ended, if not by reaching its end.
    Left {
        stop: Option<&'a Stop>,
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
        target: &'a crate::Target,
    },
    TargetAlias {
        alias: &'a Value,
        target: &'a crate::Target,
    },
    TargetProperty {
        target: &'a Value,
        name: &'a Value,
        value: Option<&'a Value>,
    },
    Find(crate::find_event::FindEvent<'a>),
    Printed {
        stream: Stream,
        text: &'a [u8],
    },
    Diagnostic(&'a Diagnostic),
}

pub trait Observer {
    fn event(&mut self, event: &Event<'_>, stack: &CallStack);

    /// Whether [`Event::Command`] should carry expanded arguments.
    fn wants_expanded_arguments(&self) -> bool {
        false
    }

    /// Whether `find_package` should tell of every copy of this package, not only of those it tries.
    fn wants_copies_of(&self, _package: &Value) -> bool {
        false
    }
}

impl Interp {
    /// The caller keeps a handle, to read what the observer gathered after the run.
    pub fn observe(&mut self, observer: Rc<RefCell<dyn Observer>>) {
        self.observers.push(observer);
    }

    #[inline]
    pub fn is_observed(&self) -> bool {
        !self.observers.is_empty()
    }

    pub fn observer_wants_copies_of(&self, package: &Value) -> bool {
        self.observers.iter().any(|observer| observer.borrow().wants_copies_of(package))
    }

    #[inline]
    pub fn emit<'a>(&'a self, event: impl FnOnce(&'a Self) -> Event<'a>) {
        if self.is_observed() {
            self.broadcast(&event(self));
        }
    }

    #[cold]
    fn broadcast(&self, event: &Event<'_>) {
        self.observers.iter().for_each(|observer| observer.borrow_mut().event(event, &self.stack));
    }

    #[inline]
    pub(crate) fn emit_left<T>(&self, outcome: &Outcome<T>) {
        self.emit(|_| Event::Left { stop: outcome.as_ref().err() });
    }
}
