//! Old scripting commands that newer ones have replaced.

use bstr::ByteSlice;
use cmk_interp::host::{Change, Exit};
use cmk_interp::{Interp, Outcome, Policy, Stream, bail, fatal, keywords};
use cmk_values::text::with_native_newlines;
use cmk_values::{Value, cat, list, number, path, shell};

use super::file::write::put;
use super::paths::{self, cannot};

pub fn make_directory(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [name] = arguments else { bail!("make_directory() takes one folder") };
    // CMake does not say when this fails.
    let _ = interp.host().create_folders(&paths::writable(interp, interp.system_path(name))?);
    Ok(())
}

pub fn remove(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if let [name, values @ ..] = arguments
        && let Some(value) = interp.get(name)
    {
        let unwanted: Vec<_> = values.iter().flat_map(Value::items).collect();
        interp.set(name, list::join(value.items().filter(|item| !unwanted.contains(item))));
    }
    Ok(())
}

pub fn write_file(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [name, words @ ..] = arguments else { bail!("write_file() needs a file and a text") };
    if words.is_empty() {
        bail!("write_file() needs a text after the file");
    }
    let file = paths::writable(interp, interp.system_path(name))?;
    let text = cat!(list::join_with(words.iter().filter(|word| *word != "APPEND"), b""), "\n");
    let text = with_native_newlines(text);
    let change =
        if words.contains(&"APPEND".into()) { Change::Append(&text) } else { Change::Write(&text) };
    put(&**interp.host(), &file, change).map_err(cannot("write", &file))
}

keywords! {
    struct ProgramOptions {
        arguments: Vec<Value> = "ARGS",
        output: Option<Value> = "OUTPUT_VARIABLE",
        status: Option<Value> = "RETURN_VALUE",
    }
}

/// Unlike `execute_process`, this goes through the shell.
pub fn exec_program(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if interp.is_new(Policy::NO_EXEC_PROGRAM) {
        fatal!("policy CMP0153 forbids exec_program(); use execute_process()");
    }
    interp.warn_if_unset(
        Policy::NO_EXEC_PROGRAM,
        "exec_program() still works; use execute_process().",
    );
    let [program, words @ ..] = arguments else { bail!("exec_program() needs a program") };
    let (options, rest) = ProgramOptions::parse(words);
    let line = match &options.arguments[..] {
        [] => program.clone(),
        words if cfg!(windows) => {
            cat!(shell::quote_windows(&path::native(program)), " ", list::join_with(words, b" "))
        }
        words => cat!(program.replace(" ", "\\ "), " ", list::join_with(words, b" ")),
    };
    let mut process = interp.process(Vec::new()).through_shell(&line);
    process.merge = true;
    if let [folder] = &rest.unknown[..] {
        process.folder = interp.system_path(folder);
        interp
            .host()
            .create_folders(&process.folder)
            .map_err(cannot("create the folder", folder))?;
    }
    let finished = interp.host().run(&process);
    match options.output {
        Some(variable) => interp.set(variable, number::trim(&finished.output)),
        None => interp.print(Stream::Output, &finished.output),
    }
    if let Some(variable) = options.status {
        let status = if let [Exit::Code(code)] = finished.exits[..] { code } else { -1 };
        interp.set(variable, Value::number(status));
    }
    Ok(())
}
