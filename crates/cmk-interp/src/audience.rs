//! Who hears of a run: the console, and observers. Events cost a branch when there is no observer.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_values::Value;

use crate::{Console, Departure, Diagnostic, Event, Interp, Observer, Outcome, Position, Stop};

pub(crate) struct Audience {
    console: Rc<dyn Console>,
    observers: Vec<Rc<RefCell<dyn Observer>>>,
    diagnostics: Vec<Diagnostic>,
    has_error: bool,
    wants_reads: bool,
}

impl Audience {
    pub fn new(console: Rc<dyn Console>) -> Self {
        Self {
            console,
            observers: Vec::new(),
            diagnostics: Vec::new(),
            has_error: false,
            wants_reads: false,
        }
    }

    /// Shows a diagnostic, and keeps it.
    pub fn report(&mut self, diagnostic: Diagnostic, at: &dyn Position) {
        self.broadcast(&Event::Diagnostic(&diagnostic), at);
        self.console.diagnostic(&diagnostic);
        self.has_error |= diagnostic.severity.is_error();
        self.diagnostics.push(diagnostic);
    }

    pub fn wants_expanded_arguments(&self) -> bool {
        self.observers.iter().any(|observer| observer.borrow().wants_expanded_arguments())
    }

    #[cold]
    fn broadcast(&self, event: &Event<'_>, at: &dyn Position) {
        self.observers.iter().for_each(|observer| observer.borrow_mut().event(event, at));
    }
}

impl Interp {
    pub fn console(&self) -> &Rc<dyn Console> {
        &self.audience.console
    }

    /// All that has been reported, in order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.audience.diagnostics
    }

    /// Whether any error has been reported.
    pub fn has_failed(&self) -> bool {
        self.audience.has_error
    }

    /// The caller keeps a handle, to read what the observer gathered after the run.
    pub fn observe(&mut self, observer: Rc<RefCell<dyn Observer>>) {
        self.audience.wants_reads |= observer.borrow().wants_reads();
        self.audience.observers.push(observer);
    }

    /// Only to spare the work of making an event: no result may depend on it.
    #[inline]
    pub fn is_observed(&self) -> bool {
        !self.audience.observers.is_empty()
    }

    /// Runs work that is no part of what the scripts do, such as a search for a hint.
    pub fn unobserved<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let observers = std::mem::take(&mut self.audience.observers);
        let result = body(self);
        self.audience.observers.extend(observers);
        result
    }

    pub fn observer_wants_copies_of(&self, package: &Value) -> bool {
        self.audience.observers.iter().any(|observer| observer.borrow().wants_copies_of(package))
    }

    #[inline]
    pub(crate) fn emit_read<'a>(&'a self, name: impl FnOnce() -> &'a [u8]) {
        if self.audience.wants_reads {
            self.audience.broadcast(&Event::Read(name()), &self.stack);
        }
    }

    /// Tells observers of an event, which is made only if there are any.
    #[inline]
    pub fn emit<'a>(&'a self, event: impl FnOnce(&'a Self) -> Event<'a>) {
        if self.is_observed() {
            self.audience.broadcast(&event(self), &self.stack);
        }
    }

    #[inline]
    pub(crate) fn emit_left<T>(&self, outcome: &Outcome<T>) {
        self.emit(|_| {
            Event::Left(match outcome {
                Ok(_) => Departure::Normal,
                Err(Stop::Return(_)) => Departure::Return,
                Err(Stop::Break | Stop::Continue) => Departure::Jump,
                Err(_) => Departure::Error,
            })
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CallStack, Code, Severity, Silent};

    #[test]
    fn only_an_error_fails_the_run() {
        let (mut audience, stack) = (Audience::new(Rc::new(Silent)), CallStack::default());
        audience.report(Diagnostic::new(Severity::Warning, Code::Doubtful, "odd"), &stack);
        assert!(!audience.has_error);

        audience.report(Diagnostic::new(Severity::AuthorError, Code::Doubtful, "odd"), &stack);
        audience.report(Diagnostic::new(Severity::Log, Code::Log, "seen"), &stack);
        assert!(audience.has_error && audience.diagnostics.len() == 3);
    }
}
