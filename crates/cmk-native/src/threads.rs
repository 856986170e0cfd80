//! Threads that work for a run, and end with it.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use cmk_host::{Guard, Work};

use crate::Native;
use crate::run::Run;

struct Thread {
    is_cancelled: Arc<AtomicBool>,
    handle: Option<JoinHandle<()>>,
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
        _ = self.handle.take().map(JoinHandle::join);
    }
}

pub fn processors() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn start(work: Work) -> Option<Guard> {
    let is_cancelled = Arc::<AtomicBool>::default();
    let flag = is_cancelled.clone();
    let body = move || work(&Native { run: Rc::new(Run::cancelled_by(flag)) });
    let handle = std::thread::Builder::new().spawn(body).ok()?;
    Some(Box::new(Thread { is_cancelled, handle: Some(handle) }))
}
