//! The machine as child processes see it, and work on its other processors.

use std::rc::Rc;

use crate::{Guard, Host};

/// What another thread is to do, given a host of its own for the same machine.
pub type Work = Box<dyn FnOnce(&dyn Host) + Send>;

/// The machine under all layers.
#[derive(Clone)]
pub struct Bare {
    pub host: Rc<dyn Host>,
    pub processors: fn() -> usize,
    /// Dropping the result ends the thread's children, and waits for its work to return.
    pub start_thread: fn(Work) -> Option<Guard>,
}
