//! The host of `--no-exec`.

use std::io::ErrorKind;
use std::rc::Rc;

use crate::{Exit, Host, Layer, Process, Running};

/// Reports every child as failed to start.
pub struct NoChildren(pub Rc<dyn Host>);

impl Layer for NoChildren {
    fn below(&self) -> &dyn Host {
        &*self.0
    }

    fn bare(&self) -> Option<crate::Bare> {
        None
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        Box::new(vec![Exit::NotStarted(ErrorKind::PermissionDenied); process.pipeline.len()])
    }
}
