//! Limits on time and memory, and heeding Ctrl-C. `docs/limits.md` states them.
//!
//! They are looked at after a budget of work, so that a run pays for them once in thousands of
//! commands, and at once after anything large.

use std::cell::Cell;
use std::time::{Duration, SystemTime};

use cmk_values::memory;

use crate::{Code, Interp, Outcome, Stop};

pub const LARGEST_LISTFILE: usize = 64 << 20;
pub const LARGEST_VALUE: usize = 128 << 20;
/// All the arguments of a command may be as long as this many of the largest values.
pub(crate) const MOST_LARGE_ARGUMENTS: usize = 4;
const MOST_MEMORY: usize = 1536 << 20;
/// In commands; a value counts as one command for each KiB.
const BUDGET: usize = 4096;
/// About what a name or a global property takes, and what a call, target, directory or diagnostic does.
const SMALL_RECORD: usize = 128;
const LARGE_RECORD: usize = 2048;

pub(crate) struct Limits {
    spent: Cell<usize>,
    oversized: bool,
    /// When the run must end, and how long it was given.
    deadline: Option<(SystemTime, Duration)>,
    /// What the thread's values held before the run, which is not its doing.
    held_before: usize,
}

impl Limits {
    pub fn new() -> Self {
        Self { spent: Cell::new(0), oversized: false, deadline: None, held_before: memory::held() }
    }

    #[inline]
    pub fn note_value(&mut self, length: usize) {
        *self.spent.get_mut() += length >> 10;
        self.oversized |= length > LARGEST_VALUE;
    }

    /// Has the limits looked at as soon as the running command ends.
    pub fn check_soon(&self) {
        self.spent.set(BUDGET);
    }

    /// Counts work, and tells whether it is time to look at the limits.
    #[inline]
    fn is_due_after(&mut self, steps: usize) -> bool {
        *self.spent.get_mut() += steps;
        self.spent.get() >= BUDGET
    }

    /// `records` is the memory that the run holds beside its long values.
    fn check(&mut self, now: SystemTime, records: usize) -> Outcome {
        self.spent.set(0);
        if let Some((_, given)) = self.deadline.filter(|(end, _)| now >= *end) {
            let message = format!("the run reached its timeout of {} s here", given.as_secs_f64());
            return Err(Stop::fatal(message).with_code(Code::Timeout));
        }
        if std::mem::take(&mut self.oversized) {
            return Err(too_large());
        }
        if memory::held().saturating_sub(self.held_before) + records > MOST_MEMORY {
            let limit = format!("the limit of {} MiB of memory", MOST_MEMORY >> 20);
            return Err(grown(format!("the run's values and calls have grown past {limit}")));
        }
        Ok(())
    }
}

fn grown(message: String) -> Stop {
    let help = "look for a loop or a recursion that keeps making something longer";
    Stop::fatal(message).with_code(Code::Limit).with_help(help)
}

fn too_large() -> Stop {
    grown(format!("a value has grown past the limit of {} MiB", LARGEST_VALUE >> 20))
}

/// For a command that multiplies its input: ends the run before a value of this length is made.
#[inline]
pub fn allow_length(length: usize) -> Outcome {
    if length > LARGEST_VALUE { Err(too_large()) } else { Ok(()) }
}

impl Interp {
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.limits.deadline = self.host().now().checked_add(timeout).map(|end| (end, timeout));
    }

    /// How long a child, or any other wait, may still take.
    pub fn time_left(&self) -> Option<Duration> {
        let (end, _) = self.limits.deadline?;
        Some(end.duration_since(self.host().now()).unwrap_or_default())
    }

    /// Counts one step of work.
    #[inline]
    pub(crate) fn spend(&mut self) -> Outcome {
        self.spend_on(0)
    }

    /// Counts one step of a long command, which may have gone over this many bytes.
    #[inline]
    pub fn spend_on(&mut self, bytes: usize) -> Outcome {
        if self.limits.is_due_after(1 + (bytes >> 10)) { self.check_limits() } else { Ok(()) }
    }

    /// Reports a limit that has been reached, and then ends the run.
    #[cold]
    pub fn check_limits(&mut self) -> Outcome {
        let outcome = match self.host().is_interrupted() {
            true => Err(Stop::fatal("interrupted").with_code(Code::Interrupted)),
            false => self.limits.check(self.host().now(), self.size_of_records()),
        };
        outcome.map_err(|stop| self.reported(stop))
    }

    fn size_of_records(&self) -> usize {
        let small = self.symbols.count() + self.global_properties().iter().len();
        let large = self.nesting.depth() as usize
            + self.target_ids().len()
            + self.directory_ids().len()
            + self.diagnostics().len();
        small * SMALL_RECORD + large * LARGE_RECORD
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(outcome: Outcome) -> Option<Code> {
        if let Err(Stop::Error(problem)) = outcome { Some(problem.code) } else { None }
    }

    #[test]
    fn each_limit_has_its_code() {
        let (start, second) = (SystemTime::UNIX_EPOCH, Duration::from_secs(1));
        let mut limits = Limits { deadline: Some((start + second, second)), ..Limits::new() };
        assert_eq!(code(limits.check(start, 0)), None);
        assert_eq!(code(limits.check(start + second, 0)), Some(Code::Timeout));
        assert_eq!(code(limits.check(start, MOST_MEMORY + 1)), Some(Code::Limit));

        limits.note_value(LARGEST_VALUE + 1);
        assert!(limits.is_due_after(0));
        assert_eq!(code(limits.check(start, 0)), Some(Code::Limit));
    }

    #[test]
    fn memory_from_before_the_run_does_not_count() {
        let _earlier = cmk_values::Value::from(vec![0; 1 << 20]);
        assert_eq!(code(Limits::new().check(SystemTime::UNIX_EPOCH, MOST_MEMORY)), None);
    }
}
