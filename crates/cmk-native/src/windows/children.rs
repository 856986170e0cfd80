//! Ending a child together with all that it has started: each pipeline has a job object.

use std::io;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use windows_sys::Win32::System::Threading::CREATE_SUSPENDED;

use super::api::{self, Job};

/// How long an ended process may take to go. Its files cannot be removed until it has.
const TIME_TO_GO: Duration = Duration::from_millis(500);

fn open_jobs() -> MutexGuard<'static, Vec<Weak<Job>>> {
    static JOBS: Mutex<Vec<Weak<Job>>> = Mutex::new(Vec::new());
    JOBS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The processes of one pipeline. While this lasts, they end if cmk-eval does, in whatever way.
#[derive(Default)]
pub struct Family {
    job: Option<Arc<Job>>,
}

impl Family {
    pub fn start(&mut self, command: &mut Command, _shares_terminal: bool) -> io::Result<Child> {
        let job = match &self.job {
            Some(job) => job,
            None => self.job.insert(new_job()?),
        };
        // It waits until it is in the job, so that it starts nothing outside.
        let mut child = command.creation_flags(CREATE_SUSPENDED).spawn()?;
        if let Err(error) = job.add(&child).and_then(|()| api::resume(&child)) {
            _ = child.kill();
            return Err(error);
        }
        Ok(child)
    }

    /// The job holds every child already.
    pub fn add_running(&mut self, _child: &Child) {}

    pub fn has_members(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.running() > 0)
    }

    pub fn end(&self, _reap: impl FnMut()) {
        self.job.as_deref().into_iter().for_each(end);
    }
}

/// What still runs when its family is let go, goes on.
impl Drop for Family {
    fn drop(&mut self) {
        self.job.iter().for_each(|job| _ = job.set_ends_on_close(false));
    }
}

fn new_job() -> io::Result<Arc<Job>> {
    let job = Arc::new(Job::new()?);
    job.set_ends_on_close(true)?;
    let mut jobs = open_jobs();
    jobs.retain(|job| job.strong_count() > 0);
    jobs.push(Arc::downgrade(&job));
    Ok(job)
}

fn end(job: &Job) {
    job.terminate();
    let start = Instant::now();
    while job.running() > 0 && start.elapsed() < TIME_TO_GO {
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// Ends every process of the runs that are still under way.
pub fn end_all() {
    open_jobs().iter().filter_map(Weak::upgrade).for_each(|job| end(&job));
}
