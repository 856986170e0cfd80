//! From words to a child, and from its end to an [`Exit`].

use std::io;
use std::os::fd::AsFd;
pub use std::os::fd::OwnedFd as Descriptor;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

use cmk_host::{Exit, Process};
use cmk_values::{Value, path};

use crate::machine;

pub fn duplicate(stream: impl AsFd) -> io::Result<Descriptor> {
    stream.as_fd().try_clone_to_owned()
}

pub fn command(program: &Value, arguments: &[Value], process: &Process) -> io::Result<Command> {
    let mut command = Command::new(locate(program, process)?.as_path());
    command.arg0(program.as_path()).args(arguments.iter().map(Value::as_path));
    command.current_dir(process.folder.as_path());
    Ok(command)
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
pub fn spawn_patiently(command: &mut Command) -> io::Result<Child> {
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

pub fn exit_of(status: ExitStatus) -> Exit {
    status.code().map_or(Exit::Signal(status.signal().unwrap_or(0)), Exit::Code)
}
