//! Policy boundaries: inside one, each `cmake_policy(PUSH)` must find its `POP`, and neither reaches out.

use std::cmp::Ordering;

use crate::{Interp, Outcome, Stop};

const LONE_PUSH: &str = "a cmake_policy(PUSH) has no POP after it";
const LONE_POP: &str = "a cmake_policy(POP) has no PUSH before it";

/// What a boundary belongs to, which decides whether an error excuses an open `PUSH`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    /// A file. One `POP` too many takes its own policy scope, if it has one.
    File {
        own_scope: bool,
    },
    Callable,
    /// A `block()` with a scope for variables.
    Block,
}

impl Interp {
    #[cold]
    pub(crate) fn note_clean_end(&mut self) {
        self.state.language.ends_cleanly = true;
    }

    #[inline]
    pub(crate) fn with_policy_boundary(
        &mut self,
        boundary: Boundary,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let own = matches!(boundary, Boundary::Callable | Boundary::File { own_scope: true });
        let before = self.policies.enter_boundary(own);
        let outcome = body(self);
        match self.policies.leave_boundary(before, own) {
            Ordering::Equal => outcome,
            Ordering::Greater => self.open_push(boundary, outcome),
            Ordering::Less => self.unbalanced(boundary, outcome, LONE_POP),
        }
    }

    /// Ends a `block()`'s own policy scope, which a `POP` inside may have taken.
    pub(super) fn pop_block_policies(&mut self, outcome: Outcome) -> Outcome {
        if self.policies.pop() {
            outcome
        } else {
            self.unbalanced(Boundary::Block, outcome, LONE_POP)
        }
    }

    #[cold]
    fn open_push(&mut self, boundary: Boundary, outcome: Outcome) -> Outcome {
        let is_excused = match (&outcome, boundary) {
            // After a fatal error, it tells a user nothing.
            (Err(Stop::Halt), _) if !self.settings().like_cmake => true,
            (Err(Stop::Halt), Boundary::Callable) => !self.state.language.ends_cleanly,
            (Err(Stop::Halt | Stop::Failed), _) => boundary != Boundary::Block,
            _ => false,
        };
        if is_excused { outcome } else { self.unbalanced(boundary, outcome, LONE_PUSH) }
    }

    #[cold]
    fn unbalanced(&mut self, boundary: Boundary, outcome: Outcome, message: &str) -> Outcome {
        if boundary == Boundary::Block {
            self.stack.move_past_commands();
            self.stack.fail_at_end();
            self.report_error(message);
            return outcome;
        }
        self.report_error(message);
        self.state.language.ends_cleanly = false;
        match (self.reported(Stop::Failed), outcome) {
            (Stop::Halt, _) | (_, Err(Stop::Halt)) => Err(Stop::Halt),
            // A return() that skipped the POP still leaves the caller of a macro.
            (_, Err(Stop::Return(names) | Stop::FailedReturn(names))) => {
                Err(Stop::FailedReturn(names))
            }
            (stop, _) => Err(stop),
        }
    }
}
