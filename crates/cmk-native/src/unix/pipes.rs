//! Reading whichever of a pipeline's outputs has something to say.

use std::io::{self, PipeReader, Read};
use std::time::Duration;

use cmk_host::Stream;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

#[derive(Default)]
pub struct Pipes {
    open: Vec<(Stream, PipeReader)>,
}

impl Pipes {
    pub fn add(&mut self, stream: Stream, pipe: PipeReader) -> io::Result<()> {
        self.open.push((stream, pipe));
        Ok(())
    }

    pub fn are_closed(&self) -> bool {
        self.open.is_empty()
    }

    /// Hands on one piece of output, if any comes within `wait`.
    pub fn read(&mut self, wait: Duration, output: &mut dyn FnMut(Stream, &[u8])) {
        let mut watched: Vec<_> =
            self.open.iter().map(|(_, pipe)| PollFd::new(pipe, PollFlags::IN)).collect();
        // An interrupted wait finds nothing ready.
        let _ = poll(&mut watched, Timespec::try_from(wait).ok().as_ref());
        let Some(ready) = watched.iter().position(|pipe| !pipe.revents().is_empty()) else {
            return;
        };
        let (stream, pipe) = &mut self.open[ready];
        let mut buffer = [0; 16 * 1024];
        match pipe.read(&mut buffer) {
            Ok(length @ 1..) => output(*stream, &buffer[..length]),
            _ => drop(self.open.remove(ready)),
        }
    }
}
