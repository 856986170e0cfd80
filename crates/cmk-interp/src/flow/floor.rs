//! Floors: inside one, each `cmake_policy(PUSH)` must find its `POP`, and neither reaches out.

use std::cmp::Ordering;

use crate::{Interp, Outcome, Stop};

const LONE_PUSH: &str = "a cmake_policy(PUSH) has no POP after it";
const LONE_POP: &str = "a cmake_policy(POP) has no PUSH before it";

/// What a floor belongs to, which decides whether an error excuses an open `PUSH`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Floor {
    /// A file. One `POP` too many takes its own policy scope, if it has one.
    File {
        own_scope: bool,
    },
    Callable,
    /// A `block()` with a scope for variables.
    Block,
}

/// Whether the run ends without the running function having failed: by `message(FATAL_ERROR)`, or
/// by an error inside a block or a file. CMake then reports an open `PUSH` on its way out. That
/// tells a user nothing, so only `--like-cmake` keeps track.
#[derive(Default)]
struct EndsCleanly(bool);

impl Interp {
    #[cold]
    pub(crate) fn note_clean_end(&mut self) {
        self.state_mut::<EndsCleanly>().0 = true;
    }

    #[inline]
    pub(crate) fn with_policy_floor(
        &mut self,
        floor: Floor,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let own = matches!(floor, Floor::Callable | Floor::File { own_scope: true });
        let before = self.policies.raise_floor(own);
        let outcome = body(self);
        match self.policies.lower_floor(before, own) {
            Ordering::Equal => outcome,
            Ordering::Greater => self.open_push(floor, outcome),
            Ordering::Less => self.unbalanced(floor, outcome, LONE_POP),
        }
    }

    /// Ends a `block()`'s own policy scope, which a `POP` inside may have taken.
    pub(super) fn pop_block_policies(&mut self, outcome: Outcome) -> Outcome {
        if self.policies.pop() { outcome } else { self.unbalanced(Floor::Block, outcome, LONE_POP) }
    }

    #[cold]
    fn open_push(&mut self, floor: Floor, outcome: Outcome) -> Outcome {
        let is_excused = match (&outcome, floor) {
            (Err(Stop::Halt), _) if !self.settings().like_cmake => true,
            (Err(Stop::Halt), Floor::Callable) => !self.state_mut::<EndsCleanly>().0,
            (Err(Stop::Halt | Stop::Failed), _) => floor != Floor::Block,
            _ => false,
        };
        if is_excused { outcome } else { self.unbalanced(floor, outcome, LONE_PUSH) }
    }

    #[cold]
    fn unbalanced(&mut self, floor: Floor, outcome: Outcome, message: &str) -> Outcome {
        if floor == Floor::Block {
            self.stack.move_past_commands();
            self.stack.fail_at_end();
            self.report_error(message);
            return outcome;
        }
        self.report_error(message);
        self.state_mut::<EndsCleanly>().0 = false;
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
