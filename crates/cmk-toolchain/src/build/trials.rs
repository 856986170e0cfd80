//! The trial builds of one run: each is recalled, left to a worker, or run in place.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use cmk_interp::Host;
use cmk_interp::build::{Build, Builder, Built};
use cmk_interp::host::{Bare, Change};
use cmk_values::{Map, Value};

use super::folder::BuildFolder;
use super::inputs::{Disk, Files, Fingerprint, Survey};
use super::job::Job;
use super::memory;
use super::plan::{Plan, Planner};
use super::run::{Outcome, run_steps};
use super::scout::{Guesser, Scouts};
use super::workers::Workers;
use crate::store::{Key, Store};

/// What the run does for its trials.
pub trait Run {
    /// Grows with all that the run does that could change a header or a library.
    fn disk_changes(&self) -> u64;
    /// Has the effect that starting a compiler would have on the run.
    fn note_child(&self);
    /// Evaluates the same request from its start, with no effects, until the guesser has had enough.
    fn scout(&self, guesser: Rc<Guesser>);
}

/// What a run shares with its scouts.
pub(super) struct Shared {
    pub bare: Bare,
    store: Store,
    folder: BuildFolder,
    pub planner: RefCell<Planner>,
    /// The outcome of each plan that had to be built.
    pub built: RefCell<Map<Key, Outcome>>,
    disk: RefCell<Disk>,
    jobs: Option<usize>,
    workers: OnceCell<RefCell<Workers>>,
}

impl Shared {
    fn with_files<T>(&self, run: &dyn Host, work: impl FnOnce(&mut Files<'_>) -> T) -> T {
        let disk = &mut self.disk.borrow_mut();
        work(&mut Files { disk, machine: &*self.bare.host, run, folder: &self.folder })
    }

    pub fn workers(&self) -> &RefCell<Workers> {
        self.workers.get_or_init(|| {
            let most = self.jobs.unwrap_or_else(self.bare.processors);
            RefCell::new(Workers::new(self.bare.clone(), most))
        })
    }

    pub fn recall(&self, host: &dyn Host, plan: &Plan) -> Option<Outcome> {
        self.with_files(host, |files| memory::recall(&self.store, plan, files))
    }

    /// The plan's inputs as they are now, and the job for a worker if one can do it.
    pub fn survey(
        &self,
        host: &dyn Host,
        build: &Build<'_>,
        plan: &Plan,
    ) -> Option<(Survey, Fingerprint, Option<Job>)> {
        self.with_files(host, |files| {
            let mut survey = Survey::of(plan, files, build.product.is_some())?;
            let records_paths = plan.compiles.iter().any(|flags| flags.records_paths);
            survey.needs_its_folder |= records_paths && build.product.is_some();
            let fingerprint = survey.inputs.fingerprint(plan, files);
            let job = Job::new(build, plan, &survey, fingerprint, files);
            Some((survey, fingerprint, job))
        })
    }

    /// Leaves what running the commands would have left. `None` if the product cannot be written.
    pub fn replay(&self, host: &dyn Host, build: &Build<'_>, outcome: &Outcome) -> Option<Built> {
        if let Some((file, (content, mode))) = build.product.as_ref().zip(outcome.product.as_ref())
        {
            host.write(file, content).ok()?;
            host.change(file, Change::SetMode(*mode)).ok()?;
        }
        let printed = outcome.printed.iter().map(|text| self.folder.filled(text).to_vec());
        let failure = outcome.failure.clone();
        Some(Outcome { printed: printed.collect(), failure, product: None }.told_as(build.steps))
    }
}

/// Gives each build the outcome that running it would give.
pub struct Trials {
    shared: Rc<Shared>,
    run: Box<dyn Run>,
    /// The count of changes at which the disk was last looked at.
    disk_changes: Cell<u64>,
    scouts: Scouts,
}

impl Trials {
    /// Without a `cache_folder`, nothing is kept. `jobs` is how many builds may go side by side.
    pub fn new(
        bare: Bare,
        cache_folder: Option<Value>,
        build_folder: Value,
        jobs: Option<usize>,
        run: Box<dyn Run>,
    ) -> Self {
        let store = Store::new(cache_folder.map(|folder| (bare.host.clone(), folder)));
        let folder = BuildFolder(build_folder);
        let shared = Shared {
            planner: RefCell::new(Planner::new(bare.clone(), store.clone(), folder.clone())),
            bare,
            store,
            folder,
            built: RefCell::default(),
            disk: RefCell::default(),
            jobs,
            workers: OnceCell::new(),
        };
        Self { shared: Rc::new(shared), run, disk_changes: Cell::new(0), scouts: Scouts::default() }
    }

    /// `None` if the inputs of the build cannot be known, so that it must simply be run.
    fn recall_or_build(&self, host: &dyn Host, build: &Build<'_>) -> Option<Built> {
        let shared = &self.shared;
        if self.disk_changes.replace(self.run.disk_changes()) != self.run.disk_changes() {
            self.is_disk_unchanged();
        }
        let plan = shared.planner.borrow_mut().plan(host, build)?;
        let outcome = shared.recall(host, &plan).or_else(|| self.build_anew(host, build, &plan))?;
        shared.replay(host, build, &outcome)
    }

    /// Forgets all that rests on the disk, if that has changed.
    fn is_disk_unchanged(&self) -> bool {
        let is_unchanged = self.shared.disk.borrow_mut().is_unchanged(&*self.shared.bare.host);
        if !is_unchanged {
            self.scouts.forget_guesses();
        }
        is_unchanged
    }

    fn build_anew(&self, host: &dyn Host, build: &Build<'_>, plan: &Plan) -> Option<Outcome> {
        let shared = &self.shared;
        let (survey, fingerprint, job) = shared.survey(host, build, plan)?;
        let (outcome, only_for) = match job.and_then(|job| self.by_worker(job, plan, build)) {
            Some(outcome) => (outcome, None),
            None => (self.in_place(host, build, plan)?, Some(&shared.folder.0)),
        };

        // A worker may have been early, and a file may have changed while the compiler ran.
        if !self.is_disk_unchanged() {
            return only_for.map(|_| outcome);
        }
        let is_lasting = outcome.failure.is_none()
            || !memory::is_accident(&outcome) && memory::reports_in_english(build.environment);
        if is_lasting && !shared.disk.borrow().has_unsettled_file(host.now()) {
            memory::keep(&shared.store, plan, (&survey.inputs, fingerprint), only_for, &outcome);
        }
        shared.built.borrow_mut().insert(plan.key, outcome.clone());
        Some(outcome)
    }

    fn by_worker(&self, job: Job, plan: &Plan, build: &Build<'_>) -> Option<Outcome> {
        let (shared, id) = (&self.shared, job.id);
        let machine = &shared.bare.host;
        let start = machine.now();
        let end = build.timeout.and_then(|timeout| start.checked_add(timeout));

        let was_guessed = shared.workers().borrow_mut().require(job);
        if let Some(guesser) = self.scouts.next(shared, (plan.key, id), was_guessed, end) {
            self.run.scout(guesser.clone());
            self.scouts.note_end(&guesser);
        }
        let gives_up = || machine.is_interrupted() || end.is_some_and(|end| machine.now() >= end);
        let outcome = shared.workers().borrow().take(id, gives_up);
        self.scouts.note_trial(machine.now().duration_since(start).unwrap_or_default());
        outcome
    }

    fn in_place(&self, host: &dyn Host, build: &Build<'_>, plan: &Plan) -> Option<Outcome> {
        let mut outcome = Outcome::default();
        outcome.run(host, &plan.commands, build.environment);
        outcome.take_product(host, build.product.as_ref()).then_some(outcome)
    }
}

impl Builder for Trials {
    fn build(&self, host: &dyn Host, build: &Build<'_>) -> Built {
        self.run.note_child();
        let built = self.recall_or_build(host, build);
        built.unwrap_or_else(|| run_steps(host, build.steps, build.environment))
    }
}
