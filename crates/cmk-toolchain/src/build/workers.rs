//! Threads that carry out jobs in the order of a queue.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cmk_interp::Host;
use cmk_interp::host::{Bare, Guard};
use cmk_values::{Map, Set, cat};

use super::folder::BuildFolder;
use super::job::{Job, Links};
use super::run::Outcome;
use crate::store::Key;

/// How long a wait may go on without asking whether to give up.
const LONGEST_WAIT: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Board {
    waiting: VecDeque<Arc<Job>>,
    running: Set<Key>,
    /// `None` for a job that must be done again in the real build folder.
    done: Map<Key, Option<Outcome>>,
    is_closed: bool,
}

#[derive(Default)]
struct Shared {
    board: Mutex<Board>,
    changed: Condvar,
    links: Links,
}

impl Shared {
    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a job, and notes that it runs. `None` once the run has ended.
    fn next_job(&self) -> Option<Arc<Job>> {
        let is_idle = |board: &mut Board| board.waiting.is_empty() && !board.is_closed;
        let mut board = self.changed.wait_while(self.board(), is_idle).ok()?;
        let job = board.waiting.pop_front()?;
        board.running.insert(job.id);
        Some(job)
    }

    fn work(&self, host: &dyn Host) {
        let temporary = host.temporary_folder("cmk-eval-").ok();
        let folder = temporary.as_ref().map(|it| BuildFolder(cat!(it.path, "/build")));
        while let Some(job) = self.next_job() {
            let outcome = folder.as_ref().and_then(|folder| job.run(host, folder, &self.links));
            let mut board = self.board();
            board.running.swap_remove(&job.id);
            board.done.insert(job.id, outcome);
            self.changed.notify_all();
        }
    }
}

/// Threads start as jobs come, up to a number. They end when this is dropped.
pub struct Workers {
    shared: Arc<Shared>,
    bare: Bare,
    most: usize,
    threads: Vec<Guard>,
}

impl Workers {
    pub fn new(bare: Bare, most: usize) -> Self {
        Self { shared: Arc::default(), bare, most, threads: Vec::new() }
    }

    pub fn most(&self) -> usize {
        self.most
    }

    pub fn waiting(&self) -> usize {
        self.shared.board().waiting.len()
    }

    pub fn is_done(&self, id: Key) -> bool {
        self.shared.board().done.contains_key(&id)
    }

    /// The outcome of a job that is done, which stays there to be taken.
    pub fn peek(&self, id: Key) -> Option<Outcome> {
        self.shared.board().done.get(&id)?.clone()
    }

    /// Queues a job behind the others, unless it is known. Tells whether it did.
    pub fn guess(&mut self, job: &Arc<Job>) -> bool {
        let mut board = self.shared.board();
        let is_new = !board.has_begun(job.id) && board.waiting.iter().all(|it| it.id != job.id);
        board.waiting.extend(is_new.then(|| job.clone()));
        drop(board);
        self.wake();
        is_new
    }

    /// Makes a job the next to start. Tells whether it had been guessed.
    pub fn require(&mut self, job: Job) -> bool {
        let mut board = self.shared.board();
        let position = board.waiting.iter().position(|it| it.id == job.id);
        let was_guessed = position.is_some() || board.has_begun(job.id);
        match position {
            // The run has passed those before it without asking for them.
            Some(position) => _ = board.waiting.drain(..position),
            None if was_guessed => {}
            None => board.waiting.push_front(Arc::new(job)),
        }
        drop(board);
        self.wake();
        was_guessed
    }

    /// Drops every waiting job but this one.
    pub fn keep_only(&self, id: Key) {
        self.shared.board().waiting.retain(|job| job.id == id);
    }

    fn wake(&mut self) {
        let board = self.shared.board();
        let wanted = self.most.min(board.waiting.len() + board.running.len());
        drop(board);
        if self.threads.len() < wanted {
            let shared = self.shared.clone();
            self.threads.extend((self.bare.start_thread)(Box::new(move |host| shared.work(host))));
        }
        self.shared.changed.notify_all();
    }

    /// Waits for a job that was required. `None` if no worker could do it, or the wait is given up.
    pub fn take(&self, id: Key, gives_up: impl Fn() -> bool) -> Option<Outcome> {
        let mut board = self.shared.board();
        while !board.done.contains_key(&id) && !self.threads.is_empty() && !gives_up() {
            board = self.shared.changed.wait_timeout(board, LONGEST_WAIT).ok()?.0;
        }
        board.done.swap_remove(&id)?
    }
}

impl Board {
    fn has_begun(&self, id: Key) -> bool {
        self.running.contains(&id) || self.done.contains_key(&id)
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        let mut board = self.shared.board();
        board.waiting.clear();
        board.is_closed = true;
        self.shared.changed.notify_all();
    }
}
