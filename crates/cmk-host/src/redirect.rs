//! Starting a child whose output files may not be written to the disk.

use cmk_values::Value;

use crate::{Change, Channel, Exit, Finished, Host, Process, Running, Stream};

/// A child that has ended; its output is handed on when it is waited for.
impl Running for Finished {
    fn finish(self: Box<Self>, output: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit> {
        for (stream, bytes) in [(Stream::Output, &self.output), (Stream::Error, &self.error)] {
            if !bytes.is_empty() {
                output(stream, bytes);
            }
        }
        self.exits
    }
}

/// Output for a file that `held` names is captured, and written through `files` instead.
pub fn start(
    runner: &dyn Host,
    files: &dyn Host,
    process: &Process,
    held: impl Fn(&Channel) -> Option<Value>,
) -> Box<dyn Running> {
    let (output_file, error_file) =
        (held(&process.output), held(&process.error).filter(|_| !process.merge));
    if output_file.is_none() && error_file.is_none() {
        return runner.start(process);
    }
    let channel = |file: &Option<Value>, given: &Channel| {
        if file.is_some() { Channel::Captured } else { given.clone() }
    };
    let (output, error) =
        (channel(&output_file, &process.output), channel(&error_file, &process.error));
    let mut finished = runner.run(&Process { output, error, ..process.clone() });
    for (file, bytes) in [(output_file, &mut finished.output), (error_file, &mut finished.error)] {
        if let Some(Err(error)) =
            file.map(|file| files.change(&file, Change::Write(&std::mem::take(bytes))))
        {
            finished.exits.fill(Exit::NotStarted(error.kind()));
        }
    }
    Box::new(finished)
}
