//! From words to a child, and from its end to an [`Exit`].

use std::io;
use std::os::windows::io::AsHandle;
pub use std::os::windows::io::OwnedHandle as Descriptor;
use std::os::windows::process::CommandExt;
use std::process::{Command, ExitStatus};

use cmk_host::{Exit, Process};
use cmk_values::path::PathStyle;
use cmk_values::{Value, cat, environment, path, shell};

use super::files;

/// What is tried after a program's name when `PATHEXT` does not say.
const USUAL_EXTENSIONS: &[u8] = b".COM;.EXE;.BAT;.CMD";

pub fn duplicate(stream: impl AsHandle) -> io::Result<Descriptor> {
    stream.as_handle().try_clone_to_owned()
}

/// Rust's library quotes the arguments: for `cmd.exe` if the program is a batch file, and
/// otherwise for the C runtime.
pub fn command(program: &Value, arguments: &[Value], process: &Process) -> io::Result<Command> {
    let file = locate(program, process)?;
    let is_batch = [".bat", ".cmd"].iter().any(|it| file.lower().ends_with(it.as_bytes()));
    let mut command = Command::new(path::native(&file).as_path());
    for argument in arguments {
        if process.is_quoted {
            command.raw_arg(argument.as_path());
        } else if argument.contains(&b'"') && !is_batch {
            // CMake puts quotes around such a word too, and `cmd /c` can tell.
            command.raw_arg(shell::quote_windows(argument).as_path());
        } else {
            command.arg(argument.as_path());
        }
    }
    command.current_dir(path::native(&process.folder).as_path());
    Ok(command)
}

/// Searches the child's folder, and then its `PATH`.
fn locate(program: &Value, process: &Process) -> io::Result<Value> {
    let variable = |name: &[u8]| environment::get(&process.environment, name).map(Value::bytes);
    let mut folders = Vec::new();
    let has_folder = program.holds_any(b"/\\:");
    if has_folder || variable(b"NoDefaultCurrentDirectoryInExePath").is_none() {
        folders.push(process.folder.clone());
    }
    if !has_folder {
        let listed = PathStyle::Windows.split(variable(b"PATH").unwrap_or_default());
        let listed = listed.map(|it| it.iter().copied().filter(|&byte| byte != b'"').collect());
        let listed = listed.filter(|folder: &Vec<u8>| !folder.is_empty());
        folders.extend(listed.map(|folder| path::collapse(&process.folder, &folder)));
    }

    // A script that `PATHEXT` lists, such as a `.py` file, is not a program that can be started.
    let can_start = |extension: &&[u8]| {
        PathStyle::Windows.split(USUAL_EXTENSIONS).any(|it| it.eq_ignore_ascii_case(extension))
    };
    let extensions = PathStyle::Windows.split(variable(b"PATHEXT").unwrap_or(USUAL_EXTENSIONS));
    let mut names = Vec::from_iter(path::name(program).contains(&b'.').then(|| program.clone()));
    names.extend(extensions.filter(can_start).map(|it| cat!(program, it.to_ascii_lowercase())));

    let mut files = folders.iter().flat_map(|at| names.iter().map(|it| path::collapse(at, it)));
    files.find(|file| files::native(file).is_file()).ok_or(io::ErrorKind::NotFound.into())
}

pub fn exit_of(status: ExitStatus) -> Exit {
    Exit::Code(status.code().unwrap_or(1))
}
