//! Child processes, as a host is asked for them and tells of them.

use std::io;
use std::time::Duration;

use cmk_values::{Map, Value, cat, environment};

/// Standard output or standard error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// Where a child's input comes from, or where its output goes.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub enum Channel {
    /// Output goes to the caller; input is empty.
    #[default]
    Captured,
    /// The stream of cmk-eval's own process.
    Inherited,
    File(Value),
}

/// An encoding that programs on Windows print in, other than UTF-8.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CodePage {
    /// That of the console, or [`Self::Ansi`] without one.
    Console,
    Ansi,
    Oem,
}

/// What to start, and how.
#[derive(Debug, Clone, Default)]
pub struct Process {
    /// Commands, each feeding the next. They share their standard error.
    pub pipeline: Vec<Vec<Value>>,
    pub folder: Value,
    pub environment: Map<Value, Value>,
    pub input: Channel,
    pub output: Channel,
    pub error: Channel,
    /// Sends standard error where standard output goes, in the order of writing.
    pub merge: bool,
    pub timeout: Option<Duration>,
    /// Whether a script chose the command, so that it may write anywhere.
    pub is_scripted: bool,
    /// Whether the arguments are quoted already, as `cmd.exe` needs. Only Windows quotes any.
    pub is_quoted: bool,
}

impl Process {
    /// Makes it a command line for the system's shell.
    #[must_use]
    pub fn through_shell(self, line: &[u8]) -> Self {
        if !cfg!(windows) {
            return Self {
                pipeline: vec![vec!["/bin/sh".into(), "-c".into(), line.into()]],
                ..self
            };
        }
        let shell = environment::get(&self.environment, b"ComSpec").cloned();
        // With `/s`, only the outer pair of quotes is taken off.
        let words = vec![shell.unwrap_or("cmd.exe".into()), cat!("/d /s /c \"", line, "\"")];
        Self { pipeline: vec![words], is_quoted: true, ..self }
    }
}

/// How one command of a pipeline ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Exit {
    Code(i32),
    Signal(i32),
    TimedOut,
    NotStarted(io::ErrorKind),
}

/// A pipeline that has been started.
pub trait Running {
    /// Waits for the end, handing captured output on as it comes. Gives one exit a command.
    fn finish(self: Box<Self>, output: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit>;
}

/// A pipeline that has ended before it began.
impl Running for Vec<Exit> {
    fn finish(self: Box<Self>, _: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit> {
        *self
    }
}

/// A pipeline that has ended, with all that it printed.
#[derive(Debug, Clone, Default)]
pub struct Finished {
    pub exits: Vec<Exit>,
    pub output: Vec<u8>,
    pub error: Vec<u8>,
}

impl Finished {
    /// Waits for the end.
    pub fn gather(running: Box<dyn Running>) -> Self {
        let (mut output, mut error) = (Vec::new(), Vec::new());
        let exits = running.finish(&mut |stream, bytes| match stream {
            Stream::Output => output.extend_from_slice(bytes),
            Stream::Error => error.extend_from_slice(bytes),
        });
        Self { exits, output, error }
    }

    /// Whether the last command exited with 0.
    pub fn succeeded(&self) -> bool {
        self.exits.last() == Some(&Exit::Code(0))
    }
}
