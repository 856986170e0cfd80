//! Guessing which trials come next, so that workers can start them early.
//!
//! While the run waits for a build, a scout evaluates the project from its start. It knows the
//! outcomes so far and guesses the rest. The run takes a worker's outcome only for the very same
//! job, so a wrong guess costs time and changes no answer.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use cmk_interp::Host;
use cmk_interp::build::{Build, Builder, Built};
use cmk_interp::host::Exit;
use cmk_values::Map;

use super::job::Job;
use super::plan::Plan;
use super::run::{Outcome, run_steps};
use super::trials::Shared;
use crate::store::Key;

/// How many jobs one scout queues for each worker. Later guesses are more often wrong.
const JOBS_AHEAD: usize = 24;
/// How long a scout keeps the run waiting while it meets no new trial.
const PATIENCE: Duration = Duration::from_millis(15);
/// Scouts may keep the run waiting for this part of the time that trials have taken.
const SHARE_OF_TIME: u32 = 4;

/// The job that a scout has made of a plan, and whether it expects that to fail.
type Guesses = Rc<RefCell<Map<Key, (Option<Arc<Job>>, bool)>>>;

/// Decides when a scout is worth its time.
#[derive(Default)]
pub struct Scouts {
    guesses: Guesses,
    /// How long scouts may still keep the run waiting.
    allowance: Cell<Duration>,
    /// How long the next one is expected to need, where the last did not catch up with the run.
    needed: Cell<Duration>,
    /// Whether the last one was stopped while it still met trials.
    has_more: Cell<bool>,
    /// Whether the trial before this one had not been guessed.
    last_was_unguessed: Cell<bool>,
}

impl Scouts {
    /// The guesser for a scout, if one should go now. The run waits for this plan and job.
    pub(super) fn next(
        &self,
        shared: &Rc<Shared>,
        (plan, job): (Key, Key),
        was_guessed: bool,
        end: Option<SystemTime>,
    ) -> Option<Rc<Guesser>> {
        let workers = shared.workers().borrow();
        // One trial that was not guessed is often an extra one. Two in a row mean a wrong queue.
        let is_queue_wrong = self.last_was_unguessed.replace(!was_guessed) && !was_guessed;
        if is_queue_wrong {
            workers.keep_only(job);
        }
        let is_running_out = workers.waiting() <= workers.most();
        let is_useful = is_running_out && (!was_guessed || self.has_more.get());
        if !is_useful || workers.most() == 1 || self.allowance.get() < self.needed.get() {
            return None;
        }

        self.last_was_unguessed.set(false);
        let start = shared.bare.host.now();
        Some(Rc::new(Guesser {
            shared: shared.clone(),
            guesses: self.guesses.clone(),
            awaited_plan: plan,
            awaited_job: job,
            has_caught_up: Cell::new(false),
            queued: Cell::new(0),
            start,
            may_stop_at: Cell::new(start + self.allowance.get()),
            overdue_since: Cell::new(None),
            was_stopped: Cell::new(false),
            end,
        }))
    }

    pub(super) fn note_end(&self, guesser: &Guesser) {
        let now = guesser.shared.bare.host.now();
        let since = |time| now.duration_since(time).unwrap_or_default();
        let overdue = guesser.overdue_since.get().map(since).unwrap_or_default();
        self.allowance.set(self.allowance.get().saturating_sub(overdue));
        self.has_more.set(guesser.was_stopped.get());
        let needed =
            if guesser.has_caught_up.get() { Duration::ZERO } else { since(guesser.start) };
        self.needed.set(needed * 2);
    }

    /// For when the disk has changed under them.
    pub(super) fn forget_guesses(&self) {
        self.guesses.borrow_mut().clear();
        self.last_was_unguessed.set(true);
    }

    pub(super) fn note_trial(&self, time: Duration) {
        self.allowance.set(self.allowance.get() + time / SHARE_OF_TIME);
    }
}

/// Answers the trials of one scout, and queues those that lie ahead of the run.
pub struct Guesser {
    shared: Rc<Shared>,
    guesses: Guesses,
    awaited_plan: Key,
    awaited_job: Key,
    has_caught_up: Cell<bool>,
    queued: Cell<usize>,
    start: SystemTime,
    /// From then on, the scout ends as soon as the run could go on.
    may_stop_at: Cell<SystemTime>,
    /// When it was first seen that the run could go on.
    overdue_since: Cell<Option<SystemTime>>,
    was_stopped: Cell<bool>,
    /// The run's own deadline.
    end: Option<SystemTime>,
}

impl Guesser {
    /// Whether the scout should stop.
    pub fn has_had_enough(&self) -> bool {
        let (now, workers) = (self.shared.bare.host.now(), self.shared.workers().borrow());
        let is_overdue = workers.is_done(self.awaited_job);
        if is_overdue && self.overdue_since.get().is_none() {
            self.overdue_since.set(Some(now));
        }
        let has_had_enough = self.queued.get() >= JOBS_AHEAD * workers.most()
            || is_overdue && now >= self.may_stop_at.get()
            || self.end.is_some_and(|end| now >= end);
        self.was_stopped.set(self.was_stopped.get() || has_had_enough);
        self.was_stopped.get()
    }

    fn outcome(&self, host: &dyn Host, build: &Build<'_>, plan: &Plan) -> Option<Outcome> {
        let shared = &self.shared;
        self.has_caught_up.set(self.has_caught_up.get() || plan.key == self.awaited_plan);
        if let Some(outcome) = shared.built.borrow().get(&plan.key) {
            return Some(outcome.clone());
        }
        if !self.guesses.borrow().contains_key(&plan.key) {
            if let Some(outcome) = shared.recall(host, plan) {
                return Some(outcome);
            }
            let (survey, _, job) = shared.survey(host, build, plan)?;
            self.guesses.borrow_mut().insert(plan.key, (job.map(Arc::new), survey.lacks_input));
        }

        let (job, fails) = self.guesses.borrow()[&plan.key].clone();
        let mut workers = shared.workers().borrow_mut();
        if self.has_caught_up.get() {
            let is_new = job.as_ref().is_some_and(|job| workers.guess(job));
            self.queued.set(self.queued.get() + usize::from(is_new));
            self.may_stop_at.set(shared.bare.host.now() + PATIENCE);
        }
        let guess = || Outcome { failure: fails.then_some(Exit::Code(1)), ..Outcome::default() };
        Some(job.and_then(|job| workers.peek(job.id)).unwrap_or_else(guess))
    }
}

impl Builder for Guesser {
    /// The scout's host starts nothing: it repeats what the run's own children did.
    fn build(&self, host: &dyn Host, build: &Build<'_>) -> Built {
        if let Some(product) = &build.product {
            _ = host.write(product, b"");
        }
        let plan = self.shared.planner.borrow_mut().plan(host, build);
        let outcome = plan.and_then(|plan| self.outcome(host, build, &plan));
        let built = outcome.and_then(|outcome| self.shared.replay(host, build, &outcome));
        built.unwrap_or_else(|| run_steps(host, build.steps, build.environment))
    }
}
