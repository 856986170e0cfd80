//! `execute_process`.

use std::io::ErrorKind;
use std::time::Duration;

use bstr::ByteSlice;
use cmk_interp::host::{Channel, CodePage, Exit, Process};
use cmk_interp::{
    Author, Code, Event, Feature, Interp, Outcome, Policy, Stop, Stream, bail, fatal, keywords,
};
use cmk_values::{Value, cat, environment, list, number, path};

/// Observers hear this many bytes from the end of what a child prints.
const LAST_WORDS: usize = 4096;

keywords! {
    struct Options {
        commands: Vec<Vec<Value>> = "COMMAND",
        echo: Option<Value> = "COMMAND_ECHO",
        output_variable: Option<Value> = "OUTPUT_VARIABLE",
        error_variable: Option<Value> = "ERROR_VARIABLE",
        result_variable: Option<Value> = "RESULT_VARIABLE",
        results_variable: Option<Value> = "RESULTS_VARIABLE",
        folder: Option<Value> = "WORKING_DIRECTORY",
        input_file: Option<Value> = "INPUT_FILE",
        output_file: Option<Value> = "OUTPUT_FILE",
        error_file: Option<Value> = "ERROR_FILE",
        timeout: Option<Value> = "TIMEOUT",
        output_quiet: bool = "OUTPUT_QUIET",
        error_quiet: bool = "ERROR_QUIET",
        strip_output: bool = "OUTPUT_STRIP_TRAILING_WHITESPACE",
        strip_error: bool = "ERROR_STRIP_TRAILING_WHITESPACE",
        encoding: Option<Value> = "ENCODING",
        echo_output: bool = "ECHO_OUTPUT_VARIABLE",
        echo_error: bool = "ECHO_ERROR_VARIABLE",
        environment: Vec<Value> = "ENVIRONMENT",
        modifications: Vec<Value> = "ENVIRONMENT_MODIFICATION",
        fatal: Option<Value> = "COMMAND_ERROR_IS_FATAL",
    }
}

/// An empty value counts as none.
fn given(option: &Option<Value>) -> Option<&Value> {
    option.as_ref().filter(|value| !value.is_empty())
}

/// What becomes of one of the children's two streams.
struct Sink<'a> {
    variable: Option<&'a Value>,
    quiet: bool,
    echo: bool,
    strip: bool,
    text: Vec<u8>,
}

impl Sink<'_> {
    fn publish(self, interp: &mut Interp) {
        if let Some(variable) = self.variable {
            let mut text = self.text.replace("\r\n", "\n");
            text.retain(|&byte| byte != 0);
            interp.set(variable, if self.strip { number::trim_end(&text) } else { &text });
        }
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, mut rest) = Options::parse(arguments);
    rest.without_value.retain(|keyword| keyword != "COMMAND");
    rest.refuse_all()?;
    let mut process = describe_process(interp, &options)?;
    if !(options.environment.is_empty() && options.modifications.is_empty()) {
        interp.use_feature(Feature::ProcessEnvironment)?;
        let pairs = options.environment.iter().filter_map(|pair| pair.split_once_str("="));
        for (name, value) in pairs {
            environment::set(&mut process.environment, name, Some(value.into()));
        }
        let original = process.environment.clone();
        for change in &options.modifications {
            super::tools::modify_environment(
                &mut process.environment,
                &original,
                change,
                interp.host().path_style(),
            )?;
        }
    }
    let fatal = fatal_commands(interp, &options)?;
    if let Some(name) = given(&options.encoding)
        && !["NONE", "AUTO", "ANSI", "OEM", "UTF8", "UTF-8"].contains(&name.word())
    {
        interp.warn_author(format!("ENCODING {name} is unknown, and is ignored"));
    }
    // CMake would have stopped by now, so the project's own commands may be made of empty variables.
    if interp.state.keeps_going && interp.has_failed() && is_projects_own(interp) {
        process.pipeline.iter_mut().for_each(|words| *words = vec![Value::new()]);
    }
    echo_commands(interp, &options)?;
    let exits = collect(interp, &process, &options);
    if exits.iter().any(|exit| *exit != Exit::Code(0)) {
        blame_held_change(interp, &process)?;
    }
    let timed_out = exits.contains(&Exit::TimedOut);
    let results: Vec<_> = match timed_out {
        true => vec![describe_exit(interp, &Exit::TimedOut)],
        false => exits.iter().map(|exit| describe_exit(interp, exit)).collect(),
    };
    if let Some(variable) = given(&options.result_variable) {
        interp.assign(variable, results.last().cloned());
    }
    if let Some(variable) = given(&options.results_variable) {
        interp.set(variable, list::join(&results));
    }
    let mut checked = options.commands.iter().rev().zip(results.iter().rev()).take(fatal);
    if let Some((command, result)) = checked.find(|(_, result)| *result != "0") {
        fatal!("`{}` failed with: {result}", list::join_with(command, b" "));
    }
    Ok(())
}

/// A child that fails over a path that was changed in memory only would not fail under CMake, so
/// all that follows would be false.
fn blame_held_change(interp: &Interp, process: &Process) -> Outcome {
    let words =
        process.pipeline.iter().flatten().map(|word| word.rsplit_str("=").next().unwrap_or(word));
    let mut paths =
        words.map(|word| path::under(&process.folder, word)).chain([process.folder.clone()]);
    let Some(held) = paths.find(|it| interp.host().is_held(it)) else { return Ok(()) };
    let program = path::name(&process.pipeline[0][0]).as_bstr();
    let error = Stop::fatal(format!(
        "{program} failed, and cannot see that {held} was changed in memory only"
    ));
    Err(error
        .with_code(Code::HeldChange)
        .with_help("--allow-writes makes such changes on the disk, as CMake would"))
}

fn is_projects_own(interp: &Interp) -> bool {
    let (stack, root) = (interp.stack(), &interp.settings().cmake_root);
    let is_standard = stack.file_of(stack.origin()).is_some_and(|file| path::is_inside(file, root));
    *stack.author_of(stack.origin()) == Author::Project && !is_standard
}

fn describe_process(interp: &Interp, options: &Options) -> Outcome<Process> {
    if options.commands.is_empty() || options.commands.iter().any(Vec::is_empty) {
        bail!("execute_process() needs COMMAND, with a program after each");
    }
    let timeout = match given(&options.timeout).map(|text| (text, number::float_prefix(text))) {
        Some((text, None)) => bail!("TIMEOUT needs a number of seconds, and `{text}` is not one"),
        Some((_, Some((seconds, _)))) => Duration::try_from_secs_f64(seconds).ok(),
        None => None,
    };
    let folder = interp.system_path(given(&options.folder).unwrap_or(interp.working_dir()));
    let file = |name| given(name).map(|name| Channel::File(path::under(&folder, name)));
    let same = |a, b| given(a).is_some() && a == b;
    let to_files = given(&options.output_file).or(given(&options.error_file)).is_some();
    let mut pipeline = options.commands.clone();
    pipeline.iter_mut().for_each(|words| words[0] = super::paths::tidy(interp, &words[0]));
    Ok(Process {
        pipeline,
        input: file(&options.input_file).unwrap_or(Channel::Inherited),
        output: file(&options.output_file).unwrap_or_default(),
        error: file(&options.error_file).unwrap_or_default(),
        merge: same(&options.output_file, &options.error_file)
            || (!to_files && same(&options.output_variable, &options.error_variable)),
        timeout: timeout
            .filter(|timeout| !timeout.is_zero())
            .into_iter()
            .chain(interp.time_left())
            .min(),
        folder,
        is_scripted: true,
        ..interp.process(Vec::new())
    })
}

/// How many commands, counted from the last, end the run if they fail.
fn fatal_commands(interp: &Interp, options: &Options) -> Outcome<usize> {
    let has_default = interp.has(Feature::DefaultFatalProcesses);
    let wants_result =
        given(&options.result_variable).or(given(&options.results_variable)).is_some();
    let default = interp.non_empty("CMAKE_EXECUTE_PROCESS_COMMAND_ERROR_IS_FATAL");
    match given(&options.fatal)
        .or(default.filter(|_| has_default && !wants_result))
        .map(Value::word)
    {
        None => Ok(0),
        Some("NONE") if has_default => Ok(0),
        Some("LAST") => Ok(1),
        Some("ANY") => Ok(usize::MAX),
        Some(other) => bail!("COMMAND_ERROR_IS_FATAL can be ANY, LAST or NONE, not `{other}`"),
    }
}

fn echo_commands(interp: &Interp, options: &Options) -> Outcome {
    let default = || interp.non_empty("CMAKE_EXECUTE_PROCESS_COMMAND_ECHO");
    let stream = match given(&options.echo).or_else(default).map(Value::word) {
        None | Some("NONE") => return Ok(()),
        Some("STDOUT") => Stream::Output,
        Some("STDERR") => Stream::Error,
        Some(other) => bail!("COMMAND_ECHO can be STDOUT, STDERR or NONE, not `{other}`"),
    };
    for command in &options.commands {
        interp.print(stream, &cat!("'", list::join_with(command, b"' '"), "'\n"));
    }
    Ok(())
}

/// What the children print in on Windows. `None` for UTF-8.
fn code_page(interp: &Interp, options: &Options) -> Option<CodePage> {
    match given(&options.encoding).map(Value::word) {
        Some("NONE" | "UTF8" | "UTF-8") => None,
        Some("ANSI") => Some(CodePage::Ansi),
        Some("OEM") => Some(CodePage::Oem),
        Some("AUTO") => Some(CodePage::Console),
        _ => (!interp.is_new(Policy::CHILDREN_PRINT_UTF8)).then_some(CodePage::Console),
    }
}

fn collect(interp: &mut Interp, process: &Process, options: &Options) -> Vec<Exit> {
    let sink =
        |variable, quiet, echo, strip| Sink { variable, quiet, echo, strip, text: Vec::new() };
    let mut output = sink(
        given(&options.output_variable),
        options.output_quiet,
        options.echo_output,
        options.strip_output,
    );
    let mut error = sink(
        given(&options.error_variable),
        options.error_quiet,
        options.echo_error,
        options.strip_error,
    );
    let mut said = Vec::new();
    let page = code_page(interp, options);
    let exits = interp.host().start(process).finish(&mut |stream, bytes| {
        let decoded = page.and_then(|page| interp.host().decode(bytes, page));
        let bytes = decoded.as_deref().unwrap_or(bytes);
        said.extend_from_slice(bytes);
        said.drain(..said.len().saturating_sub(LAST_WORDS));
        let sink = if stream == Stream::Output { &mut output } else { &mut error };
        if !sink.quiet && sink.variable.is_some() {
            sink.text.extend_from_slice(bytes);
        }
        if !sink.quiet && (sink.echo || sink.variable.is_none()) {
            interp.print(stream, bytes);
        }
    });
    let succeeded = exits.last() == Some(&Exit::Code(0));
    interp.emit(|_| Event::Child { command: &process.pipeline[0], succeeded, said: &said });
    if error.variable == output.variable {
        output.text.append(&mut error.text);
    } else {
        error.publish(interp);
    }
    output.publish(interp);
    exits
}

/// Scripts compare these words, so they are part of the language.
pub fn describe_exit(interp: &Interp, exit: &Exit) -> Value {
    match *exit {
        Exit::Code(code) if cfg!(windows) && code as u32 >> 28 == 0xC => {
            describe_fault(code as u32)
        }
        Exit::Code(code) => Value::number(code),
        Exit::TimedOut => "Process terminated due to timeout".into(),
        Exit::Signal(signal) => describe_signal(signal),
        Exit::NotStarted(kind) => {
            let text: Value = match kind {
                ErrorKind::NotFound => "No such file or directory".into(),
                ErrorKind::PermissionDenied => "Permission denied".into(),
                other => other.to_string().into(),
            };
            if interp.has(Feature::LowerCaseStartErrors) { text.lower() } else { text }
        }
    }
}

/// On Windows, a program that crashes exits with the code of its exception.
fn describe_fault(code: u32) -> Value {
    Value::literal(match code {
        0xC000_0005 => "Access violation",
        0xC000_001D => "Illegal instruction",
        0xC000_008E => "Divide-by-zero",
        0xC000_0094 => "Integer divide-by-zero",
        0xC000_00FD => "Stack overflow",
        0xC000_013A => "User interrupt",
        _ => return format!("Exit code {code:#x}").into(),
    })
}

fn describe_signal(signal: i32) -> Value {
    Value::literal(match signal {
        1 => "SIGHUP",
        2 => "User interrupt",
        3 => "SIGQUIT",
        4 => "Illegal instruction",
        5 => "SIGTRAP",
        6 => "Subprocess aborted",
        7 => "Bus error",
        8 => "Floating-point exception",
        9 => "Subprocess killed",
        10 => "SIGUSR1",
        11 => "Segmentation fault",
        12 => "SIGUSR2",
        13 => "SIGPIPE",
        14 => "SIGALRM",
        15 => "Subprocess terminated",
        _ => return format!("Signal {signal}").into(),
    })
}
