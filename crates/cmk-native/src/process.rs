//! Starting pipelines on the machine, and collecting what they print.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

use cmk_host::{Channel, Exit, Process, Running, Stream};
use cmk_values::Value;

use crate::run::{LONGEST_WAIT, Run};
use crate::system::children::Family;
use crate::system::launch::{self, Descriptor};
use crate::system::pipes::Pipes;
use crate::{is_special, native};

#[derive(Default)]
struct Pipeline {
    children: Vec<Child>,
    pipes: Pipes,
    deadline: Option<Instant>,
    family: Family,
    run: Rc<Run>,
}

pub fn start(process: &Process, run: &Rc<Run>) -> Box<dyn Running> {
    let mut pipeline = Pipeline::default();
    pipeline.run = run.clone();
    pipeline.deadline = process.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    match pipeline.spawn(process) {
        Ok(()) => Box::new(pipeline),
        Err(error) => Box::new(vec![Exit::NotStarted(error.kind()); process.pipeline.len()]),
    }
}

/// Windows refuses to truncate a device such as `NUL`.
fn create(path: PathBuf) -> io::Result<File> {
    File::options().write(true).create(true).truncate(!is_special(&path)).open(path)
}

impl Pipeline {
    fn open(&self, path: &Value, open: fn(PathBuf) -> io::Result<File>) -> io::Result<File> {
        let path = native(path).to_owned();
        if is_special(&path) { self.run.wait_for(move || open(path)) } else { open(path) }
    }

    fn sink(&mut self, channel: &Channel, stream: Stream) -> io::Result<Descriptor> {
        match (channel, stream) {
            (Channel::File(path), _) => Ok(self.open(path, create)?.into()),
            (Channel::Inherited, Stream::Output) => launch::duplicate(io::stdout()),
            (Channel::Inherited, Stream::Error) => launch::duplicate(io::stderr()),
            (Channel::Captured, _) => {
                let (reader, writer) = io::pipe()?;
                self.pipes.add(stream, reader)?;
                Ok(writer.into())
            }
        }
    }

    fn spawn(&mut self, process: &Process) -> io::Result<()> {
        let mut input = match &process.input {
            Channel::Captured => Stdio::null(),
            Channel::Inherited => Stdio::inherit(),
            Channel::File(path) => self.open(path, File::open)?.into(),
        };
        let output = self.sink(&process.output, Stream::Output)?;
        let error = if process.merge {
            output.try_clone()?
        } else {
            self.sink(&process.error, Stream::Error)?
        };
        let shares_terminal = process.input == Channel::Inherited && io::stdin().is_terminal();
        for (index, words) in process.pipeline.iter().enumerate() {
            let (program, arguments) = words.split_first().ok_or(io::ErrorKind::InvalidInput)?;
            let last = index + 1 == process.pipeline.len();
            let mut command = launch::command(program, arguments, process)?;
            command
                .env_clear()
                .envs(
                    process
                        .environment
                        .iter()
                        .map(|(name, value)| (name.as_path(), value.as_path())),
                )
                .stdin(input)
                .stdout(if last { output.try_clone()?.into() } else { Stdio::piped() })
                .stderr(error.try_clone()?);
            let mut child = self.family.start(&mut command, shares_terminal)?;
            input = child.stdout.take().map_or_else(Stdio::null, Stdio::from);
            self.children.push(child);
        }
        Ok(())
    }

    fn time_left(&self) -> Option<Duration> {
        if self.run.is_cut_short() {
            return Some(Duration::ZERO);
        }
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    fn drain(&mut self, output: &mut dyn FnMut(Stream, &[u8])) {
        while !self.pipes.are_closed() && self.time_left() != Some(Duration::ZERO) {
            // A signal may have gone to another thread, so no wait is long.
            let wait = self.time_left().map_or(LONGEST_WAIT, |left| left.min(LONGEST_WAIT));
            self.pipes.read(wait, output);
        }
    }

    /// Polls, as a plain wait would not end on a signal. Most children have ended by now.
    fn wait(&mut self, index: usize) -> Exit {
        let mut pause = Duration::from_micros(20);
        loop {
            match self.children[index].try_wait() {
                Ok(Some(status)) => return launch::exit_of(status),
                Ok(None) if self.time_left() == Some(Duration::ZERO) => return Exit::TimedOut,
                Ok(None) => std::thread::sleep(pause),
                Err(error) => return Exit::NotStarted(error.kind()),
            }
            pause = (pause + pause / 4).min(Duration::from_millis(5));
        }
    }
}

impl Running for Pipeline {
    fn finish(mut self: Box<Self>, output: &mut dyn FnMut(Stream, &[u8])) -> Vec<Exit> {
        self.drain(output);
        (0..self.children.len()).map(|index| self.wait(index)).collect()
    }
}

/// No child outlives its pipeline.
impl Drop for Pipeline {
    fn drop(&mut self) {
        let mut family = std::mem::take(&mut self.family);
        let mut has_ended = true;
        for child in &mut self.children {
            if let Ok(None) = child.try_wait() {
                family.add_running(child);
                has_ended = false;
            }
        }
        if has_ended {
            return self.run.adopt(family);
        }
        family.end(|| self.children.iter_mut().for_each(|child| _ = child.try_wait()));
        self.children.iter_mut().for_each(|child| _ = child.wait());
    }
}
