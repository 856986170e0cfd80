//! Reading whichever of a pipeline's outputs has something to say. Windows cannot wait for
//! several pipes at once, so each has a thread.

use std::io::{self, PipeReader, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use cmk_host::Stream;

/// A piece of output. An empty one is the end of its pipe.
type Piece = (Stream, Vec<u8>);

pub struct Pipes {
    open: usize,
    sender: SyncSender<Piece>,
    receiver: Receiver<Piece>,
}

impl Default for Pipes {
    fn default() -> Self {
        let (sender, receiver) = mpsc::sync_channel(16);
        Self { open: 0, sender, receiver }
    }
}

impl Pipes {
    pub fn add(&mut self, stream: Stream, mut pipe: PipeReader) -> io::Result<()> {
        let sender = self.sender.clone();
        std::thread::Builder::new().spawn(move || {
            let mut buffer = [0; 16 * 1024];
            loop {
                let length = pipe.read(&mut buffer).unwrap_or(0);
                if sender.send((stream, buffer[..length].to_vec())).is_err() || length == 0 {
                    break;
                }
            }
        })?;
        self.open += 1;
        Ok(())
    }

    pub fn are_closed(&self) -> bool {
        self.open == 0
    }

    /// Hands on one piece of output, if any comes within `wait`.
    pub fn read(&mut self, wait: Duration, output: &mut dyn FnMut(Stream, &[u8])) {
        match self.receiver.recv_timeout(wait) {
            Ok((_, bytes)) if bytes.is_empty() => self.open -= 1,
            Ok((stream, bytes)) => output(stream, &bytes),
            Err(_) => {}
        }
    }
}
