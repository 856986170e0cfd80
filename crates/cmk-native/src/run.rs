//! The life of one run: its deadline, and what its children leave running.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::signals;
use crate::system::children::Family;

/// How long a wait may go on without a look at the deadline and at signals.
pub const LONGEST_WAIT: Duration = Duration::from_millis(50);

#[derive(Default)]
pub struct Run {
    deadline: Cell<Option<Instant>>,
    /// For a thread that works for another's run.
    is_cancelled: Arc<AtomicBool>,
    /// Of pipelines that have ended, and left something in the background.
    leftovers: RefCell<Vec<Family>>,
}

/// Ends the run when it is dropped.
pub struct Ending(Rc<Run>);

impl Run {
    pub fn cancelled_by(is_cancelled: Arc<AtomicBool>) -> Self {
        Self { is_cancelled, ..Self::default() }
    }

    pub fn begin(self: &Rc<Self>, timeout: Option<Duration>) -> Ending {
        self.deadline.set(timeout.and_then(|timeout| Instant::now().checked_add(timeout)));
        Ending(self.clone())
    }

    /// Whether the deadline has passed, a signal has come, or the work is no longer wanted.
    pub fn is_cut_short(&self) -> bool {
        signals::is_interrupted()
            || self.is_cancelled.load(Ordering::Relaxed)
            || self.deadline.get().is_some_and(|end| Instant::now() >= end)
    }

    /// Keeps track of a pipeline that has ended, if any of its processes live on.
    pub fn adopt(&self, family: Family) {
        let mut leftovers = self.leftovers.borrow_mut();
        leftovers.push(family);
        leftovers.retain(Family::has_members);
    }

    /// Does work that may wait for ever, such as opening a pipe, on a thread that can be left behind.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> io::Result<T> + Send + 'static,
    ) -> io::Result<T> {
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new().spawn(move || sender.send(work()).is_ok())?;
        loop {
            match receiver.recv_timeout(LONGEST_WAIT) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) if !self.is_cut_short() => {}
                Err(_) => return Err(io::ErrorKind::TimedOut.into()),
            }
        }
    }
}

/// After a whole run, background processes go on, as they do after CMake.
impl Drop for Ending {
    fn drop(&mut self) {
        let leftovers = self.0.leftovers.take();
        if self.0.is_cut_short() {
            signals::note_run_cut_short();
            leftovers.iter().for_each(|family| family.end(|| ()));
        }
        self.0.deadline.set(None);
    }
}
