//! Limits on time and memory, and heeding Ctrl-C. `docs/limits.md` states them.
//!
//! They are looked at after a budget of work, so that a run pays for them once in thousands of
//! commands, and at once after anything large.

use std::time::{Duration, SystemTime};

use crate::{Interp, Outcome, Stop};

pub const LARGEST_LISTFILE: usize = 64 << 20;
pub const LARGEST_VALUE: usize = 128 << 20;
const MOST_MEMORY: u64 = 1536 << 20;
/// In commands; a value counts as one command for each KiB.
const BUDGET: usize = 4096;

#[derive(Default)]
pub struct Limits {
    spent: usize,
    oversized: bool,
    /// When the run must end, and how long it was given.
    deadline: Option<(SystemTime, Duration)>,
    /// What the process used before, which is not this run's doing.
    memory_before: Option<u64>,
}

impl Limits {
    #[inline]
    pub fn note_value(&mut self, length: usize) {
        self.spent += length >> 10;
        self.oversized |= length > LARGEST_VALUE;
    }
}

impl Interp {
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.limits.deadline = self.host().now().checked_add(timeout).map(|end| (end, timeout));
    }

    /// How long a child, or any other wait, may still take.
    pub fn time_left(&self) -> Option<Duration> {
        self.limits
            .deadline
            .map(|(end, _)| end.duration_since(self.host().now()).unwrap_or_default())
    }

    /// Has the limits looked at as soon as the running command ends.
    pub(crate) fn note_wait(&self) {
        self.waited.set(true);
    }

    /// Counts one step of work.
    #[inline]
    pub(crate) fn spend(&mut self) -> Outcome {
        self.limits.spent += 1;
        if self.limits.spent < BUDGET && !self.waited.get() { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Outcome {
        self.limits.spent = 0;
        self.waited.set(false);
        let vitals = self.host().vitals();
        let before = *self.limits.memory_before.get_or_insert(vitals.peak_memory);
        let growing = "look for a loop or a recursion that keeps making something longer";
        let error = match self.limits.deadline {
            _ if vitals.interrupted => Stop::fatal("interrupted"),
            Some((end, given)) if self.host().now() >= end => Stop::fatal(format!(
                "the run reached its timeout of {} s here",
                given.as_secs_f64()
            )),
            _ if std::mem::take(&mut self.limits.oversized) => Stop::fatal(format!(
                "a value has grown past the limit of {} MiB",
                LARGEST_VALUE >> 20
            ))
            .with_help(growing),
            _ if vitals.peak_memory.saturating_sub(before) > MOST_MEMORY => Stop::fatal(format!(
                "the run's values and calls have grown past the limit of {} MiB of memory",
                MOST_MEMORY >> 20
            ))
            .with_help(growing),
            _ => return Ok(()),
        };
        Err(self.reported(error))
    }
}
