//! What a run printed, reduced to what cmk-eval and CMake must share.

use bstr::ByteSlice;
use cmk_report::run::{Code, Diagnostic, Place, Policy, Severity};
use cmk_values::{Value, cat, list, number, path};

use super::probe::STOP_MARK;
use super::stage::Stage;

/// How CMake's lines of progress begin.
const PROGRESS: [&str; 8] = [
    "-- Configuring ",
    "-- Generating done",
    "-- Build files have been written",
    "-- Detecting ",
    "-- Check for working ",
    "-- Found assembler",
    "Not searching for unused variables",
    "See also \"",
];

const HEADINGS: [(&str, Severity); 7] = [
    ("CMake Error (dev)", Severity::AuthorError),
    ("CMake Warning (dev)", Severity::AuthorWarning),
    ("CMake Error", Severity::Error),
    ("CMake Warning", Severity::Warning),
    ("CMake Deprecation Error", Severity::DeprecationError),
    ("CMake Deprecation Warning", Severity::DeprecationWarning),
    ("CMake Debug Log", Severity::Log),
];

#[derive(Default)]
pub struct Printed {
    pub output: Vec<u8>,
    pub error: Vec<u8>,
    pub diagnostics: Vec<Diagnostic>,
    pub status: i32,
}

impl Printed {
    /// Picks the diagnostics out of a real CMake's standard error.
    pub fn from_cmake(output: Vec<u8>, error: &[u8], status: i32, root: &[u8]) -> Self {
        let mut printed = Self { output, status, ..Self::default() };
        let mut lines = error.lines().peekable();
        while let Some(line) = lines.next() {
            let Some((rest, severity)) = HEADINGS
                .iter()
                .find_map(|(it, severity)| Some((line.strip_prefix(it.as_bytes())?, *severity)))
            else {
                printed.error.extend([line, b"\n"].concat());
                continue;
            };
            let own = rest
                .strip_prefix(b" at ")
                .or(rest.strip_prefix(b" in "))
                .and_then(|it| it.strip_suffix(b":"));
            let mut stack: Vec<_> = own.map(|it| place(it, root)).into_iter().collect();
            let (mut message, mut in_stack) = (Value::new(), false);
            let belongs = |line: &&[u8]| {
                line.is_empty() || line.starts_with(b" ") || line.starts_with(b"Call Stack (")
            };
            while let Some(line) =
                lines.next_if(belongs).filter(|line| !(in_stack && line.is_empty()))
            {
                match line.starts_with(b"Call Stack (") {
                    true => in_stack = true,
                    false if in_stack => stack.push(place(line.trim_ascii(), root)),
                    false => message.push(cat!(line, "\n")),
                }
            }
            lines.next_if(|line| {
                line.starts_with_str("This ") && line.contains_str("is for project developers")
            });
            let code = unset_policy(&message).map_or(Code::Message, Code::PolicyNotSet);
            printed.diagnostics.push(Diagnostic::new(severity, code, message).at(stack));
        }
        if let Some(stop) =
            printed.diagnostics.iter().position(|it| it.message.contains_str(STOP_MARK))
        {
            printed.diagnostics.remove(stop);
            printed.status = printed.diagnostics.iter().any(|it| it.severity.is_error()).into();
        }
        printed
    }

    pub fn lines(&self, stage: &Stage) -> Vec<Value> {
        let output = kept(&self.output).map(Value::from);
        let error = kept(&self.error).map(|line| cat!("stderr: ", line));
        let diagnostics = self.diagnostics.iter().filter_map(|it| summary(it, stage));
        output
            .chain(error)
            .chain(diagnostics)
            .chain((self.status != 0).then(|| cat!("exit ", Value::number(self.status))))
            .collect()
    }
}

fn kept(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_progress = |line: &[u8]| {
        PROGRESS.iter().any(|it| line.starts_with_str(it))
            || line.contains_str(" compiler identification is ")
    };
    text.lines().filter(move |line| !line.trim_ascii().is_empty() && !is_progress(line))
}

/// Reads `file`, `file:line` or `file:line (command)`.
fn place(text: &[u8], root: &[u8]) -> Place {
    let (rest, command) =
        text.strip_suffix(b")").and_then(|it| it.rsplit_once_str(" (")).unwrap_or((text, b""));
    let split = rest
        .rsplit_once_str(":")
        .and_then(|(file, line)| Some((file, number::integer(line)? as u32)));
    let (file, line) = split.unwrap_or((rest, 0));
    Place { file: path::collapse(root, file), line, command: command.into(), ..Place::default() }
}

/// The place is the innermost among the case's own files, as standard modules differ.
fn summary(diagnostic: &Diagnostic, stage: &Stage) -> Option<Value> {
    let mut text = Value::from(match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::AuthorWarning => "author warning",
        Severity::AuthorError => "author error",
        Severity::DeprecationWarning => "deprecation warning",
        Severity::DeprecationError => "deprecation error",
        Severity::Log => return None,
    });
    let mut places = diagnostic.stack.iter().enumerate();
    let Some((depth, place, file)) = places
        .find_map(|(depth, it)| Some((depth, it, path::strip_folder(&it.file, &stage.root)?)))
    else {
        return Some(text);
    };
    text.push(cat!(" at ", file));
    if place.line > 0 {
        text.push(cat!(":", Value::number(place.line)));
    }
    if !place.command.is_empty() {
        text.push(cat!(" (", place.command, ")"));
    }
    if let Code::PolicyNotSet(policy) = diagnostic.code {
        text.push(format!(": {policy}"));
    } else if let Some(policy) = script_policy_warning(diagnostic) {
        text.push(format!(": {policy}"));
    } else if (depth == 0 || stage.subjects.contains(&diagnostic.stack[0].file))
        && diagnostic.stack[0].command.eq_ignore_ascii_case(b"message")
    {
        text.push(cat!(": ", list::join_with(words(&diagnostic.message), b" ")));
    }
    Some(text)
}

fn words(text: &[u8]) -> Vec<&[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect()
}

/// The policy that a real CMake's warning is about. Its text is all that CMake gives.
fn unset_policy(message: &[u8]) -> Option<Policy> {
    words(message).windows(4).find_map(|words| match words {
        [b"Policy", name, b"is", b"not"] => Policy::parse(name),
        _ => None,
    })
}

/// A script can print such a warning too, which in CMake's output looks like CMake's own.
fn script_policy_warning(diagnostic: &Diagnostic) -> Option<Policy> {
    unset_policy(&diagnostic.message).filter(|_| diagnostic.code == Code::Message)
}
