//! Starting pipelines on the machine, and collecting what they print.

use std::fs::File;
use std::io::{self, IsTerminal, PipeReader, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

use cmk_host::{Channel, Exit, Process, Running, Stream};
use cmk_values::{Value, path};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::Pid;

use crate::children::Family;
use crate::run::{LONGEST_WAIT, Run};
use crate::{is_special, machine, native};

#[derive(Default)]
struct Pipeline {
    children: Vec<Child>,
    pipes: Vec<(Stream, PipeReader)>,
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

/// Searches the child's `PATH`, not our own.
fn locate(program: &Value, process: &Process) -> io::Result<Value> {
    if program.contains(&b'/') {
        return Ok(if program.starts_with(b"/") {
            program.clone()
        } else {
            path::join(&process.folder, program)
        });
    }
    let search = process.environment.get(&b"PATH"[..]).map_or(&b"/usr/bin:/bin"[..], Value::bytes);
    let mut files = search
        .split(|&byte| byte == b':')
        .map(|it| path::join(&path::under(&process.folder, it), program));
    let host = machine();
    files.find(|file| host.is_program(file)).ok_or(io::ErrorKind::NotFound.into())
}

/// A program that was just written stays busy while another thread's new child holds a copy of
/// the descriptor, which lasts only until that child starts its own program.
fn spawn_patiently(command: &mut Command) -> io::Result<Child> {
    for _ in 0..100 {
        match command.spawn() {
            Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy => {
                std::thread::sleep(Duration::from_millis(5))
            }
            result => return result,
        }
    }
    command.spawn()
}

impl Pipeline {
    fn open(&self, path: &Value, open: fn(PathBuf) -> io::Result<File>) -> io::Result<File> {
        let path = native(path).to_owned();
        if is_special(&path) { self.run.wait_for(move || open(path)) } else { open(path) }
    }

    fn sink(&mut self, channel: &Channel, stream: Stream) -> io::Result<OwnedFd> {
        match (channel, stream) {
            (Channel::File(path), _) => Ok(self.open(path, File::create)?.into()),
            (Channel::Inherited, Stream::Output) => io::stdout().as_fd().try_clone_to_owned(),
            (Channel::Inherited, Stream::Error) => io::stderr().as_fd().try_clone_to_owned(),
            (Channel::Captured, _) => {
                let (reader, writer) = io::pipe()?;
                self.pipes.push((stream, reader));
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
        // Only the group in the foreground may read the terminal, as git does for a password.
        let shares_terminal = process.input == Channel::Inherited && io::stdin().is_terminal();
        for (index, words) in process.pipeline.iter().enumerate() {
            let (program, arguments) = words.split_first().ok_or(io::ErrorKind::InvalidInput)?;
            let last = index + 1 == process.pipeline.len();
            let mut command = Command::new(locate(program, process)?.as_path());
            command
                .arg0(program.as_path())
                .args(arguments.iter().map(Value::as_path))
                .current_dir(process.folder.as_path())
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
            if !shares_terminal {
                command.process_group(Pid::as_raw(self.family.group));
            }
            let mut child = spawn_patiently(&mut command)?;
            if !shares_terminal {
                self.family.group.get_or_insert(Pid::from_child(&child));
            }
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
        let mut buffer = [0; 16 * 1024];
        while !self.pipes.is_empty() && self.time_left() != Some(Duration::ZERO) {
            let mut watched: Vec<_> =
                self.pipes.iter().map(|(_, pipe)| PollFd::new(pipe, PollFlags::IN)).collect();
            // A signal may have gone to another thread, so no wait is long.
            let timeout = Timespec::try_from(
                self.time_left().map_or(LONGEST_WAIT, |it| it.min(LONGEST_WAIT)),
            )
            .ok();
            // An interrupted wait finds nothing ready, and is tried again.
            let _ = poll(&mut watched, timeout.as_ref());
            let Some(ready) = watched.iter().position(|pipe| !pipe.revents().is_empty()) else {
                continue;
            };
            let (stream, pipe) = &mut self.pipes[ready];
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) => output(*stream, &buffer[..length]),
                _ => drop(self.pipes.remove(ready)),
            }
        }
    }

    /// Polls, as a plain wait would not end on a signal. Most children have ended by now.
    fn wait(&mut self, index: usize) -> Exit {
        let mut pause = Duration::from_micros(20);
        loop {
            match self.children[index].try_wait() {
                Ok(Some(status)) => {
                    return status
                        .code()
                        .map_or(Exit::Signal(status.signal().unwrap_or(0)), Exit::Code);
                }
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
        for child in &mut self.children {
            if let Ok(None) = child.try_wait() {
                family.add_tree(Pid::from_child(child));
            }
        }
        if family.members.is_empty() {
            return self.run.adopt(family);
        }
        family.end(|| self.children.iter_mut().for_each(|child| _ = child.try_wait()));
        self.children.iter_mut().for_each(|child| _ = child.wait());
    }
}
