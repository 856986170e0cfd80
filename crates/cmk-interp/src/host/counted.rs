//! Counts what may change the disk, so that those who remember it know when to forget.

use std::any::Any;
use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use super::{Change, Host, Layer, Process, Running};

pub(crate) struct Counted {
    pub below: Rc<dyn Host>,
    pub changes: Rc<Cell<u64>>,
}

impl Counted {
    fn after_change(&self) -> &dyn Host {
        self.changes.set(self.changes.get() + 1);
        &*self.below
    }
}

impl Layer for Counted {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        self.after_change().change(path, change)
    }

    fn lock(&self, path: &[u8], timeout: Option<Duration>) -> io::Result<Box<dyn Any>> {
        self.after_change().lock(path, timeout)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.after_change().start(process)
    }
}
