//! The `-E` tools that run a command, or concern the process itself.

use std::time::Duration;

use bstr::ByteSlice;
use cmk_interp::host::{Channel, Exit, Process};
use cmk_interp::{Outcome, bail};
use cmk_values::path::PathStyle;
use cmk_values::{Map, Value, cat, environment as variables, list, number};

use super::Context;

fn execute(
    context: &Context<'_>,
    command: &[Value],
    folder: Value,
    environment: Map<Value, Value>,
) -> Outcome<i32> {
    let Some(program) = command.first() else { bail!("there is no command to run") };
    let (input, output, error) = (Channel::Inherited, Channel::Inherited, Channel::Inherited);
    let process = Process {
        pipeline: vec![command.to_vec()],
        folder,
        environment,
        input,
        output,
        error,
        ..Process::default()
    };
    match context.host.run(&process).exits[..] {
        [Exit::Code(code)] => Ok(code),
        [Exit::NotStarted(reason)] => {
            bail!("cannot start \"{program}\" in \"{}\": {reason}", process.folder)
        }
        _ => bail!("\"{program}\" was ended by a signal"),
    }
}

pub fn in_folder(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    execute(context, &words[1..], context.path(&words[0]), context.host.environment())
}

pub fn time(context: &Context<'_>, command: &[Value]) -> Outcome<i32> {
    let start = context.host.now();
    let status = execute(context, command, context.folder.clone(), context.host.environment());
    let elapsed = context.host.now().duration_since(start).unwrap_or_default();
    context.print(format!("Elapsed time (seconds): {}\n", elapsed.as_secs_f32()))?;
    status
}

/// Applies one `NAME=OPERATION:VALUE`. `reset` goes back to what is in `original`.
pub fn modify(
    environment: &mut Map<Value, Value>,
    original: &Map<Value, Value>,
    change: &Value,
    style: PathStyle,
) -> Outcome {
    let parts =
        change.split_once_str("=").and_then(|(name, rest)| Some((name, rest.split_once_str(":")?)));
    let Some((name, (operation, text))) = parts else {
        bail!("\"{change}\" is not of the form NAME=OPERATION:VALUE")
    };
    let old = variables::get(environment, name).cloned().unwrap_or_default();
    variables::set(environment, name, None);
    let glue = |glue| if old.is_empty() { "" } else { glue };
    let new = match operation {
        b"reset" => variables::get(original, name).cloned(),
        b"set" => Some(text.into()),
        b"unset" => None,
        b"string_append" => Some(cat!(old, text)),
        b"string_prepend" => Some(cat!(text, old)),
        b"path_list_append" => Some(cat!(old, glue(style.list_separator()), text)),
        b"path_list_prepend" => Some(cat!(text, glue(style.list_separator()), old)),
        b"cmake_list_append" => Some(cat!(old, glue(";"), text)),
        b"cmake_list_prepend" => Some(cat!(text, glue(";"), old)),
        _ => bail!("`{}` is not an operation on an environment variable", operation.as_bstr()),
    };
    environment.extend(new.map(|value| (name.into(), value)));
    Ok(())
}

pub fn with_environment(context: &Context<'_>, mut words: &[Value]) -> Outcome<i32> {
    let original = context.host.environment();
    let mut environment = original.clone();
    while let [word, rest @ ..] = words {
        if let Some(name) = word.strip_prefix(b"--unset=") {
            variables::set(&mut environment, name, None);
        } else if word == "--" {
            words = rest;
            break;
        } else if let ("--modify", [change, ..]) = (word.word(), rest) {
            modify(&mut environment, &original, change, context.host.path_style())?;
            words = rest;
        } else if word.starts_with(b"-") {
            bail!("env has no option {word}, or it lacks its value");
        } else if let Some((name, value)) = word.split_once_str("=") {
            variables::set(&mut environment, name, Some(value.into()));
        } else {
            break;
        }
        words = &words[1..];
    }
    execute(context, words, context.folder.clone(), environment)
}

pub fn environment(context: &Context<'_>, _: &[Value]) -> Outcome<i32> {
    let lines =
        context.host.environment().into_iter().map(|(name, value)| cat!(name, "=", value, "\n"));
    context.print(list::join_with(lines, b""))
}

pub fn sleep(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    for word in words {
        let seconds =
            number::float_prefix(word).filter(|&(_, used)| matches!(&word[used..], b"" | b"s"));
        match seconds.map(|(seconds, _)| Duration::try_from_secs_f64(seconds)) {
            Some(Ok(duration)) => context.host.sleep(duration),
            _ => bail!("`{word}` is not a number of seconds"),
        }
    }
    Ok(0)
}
