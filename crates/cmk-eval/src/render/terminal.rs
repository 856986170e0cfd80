//! A console for people: messages as they come, and diagnostics as reports with their source.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use cmk_driver::{Evaluated, Listeners, Request, SetupError, Subject};
use cmk_report::run::{Console, Diagnostic, Place, Setup, Severity, Stream};
use cmk_values::quote::{printable, printable_lines};
use cmk_values::{Value, path};
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

use super::{write_error, write_output};

/// A longer call stack is shown by its two ends.
const MOST_CALLERS: usize = 16;
/// A longer source line is not shown.
const LONGEST_LINE: usize = 400;

#[derive(Default)]
pub struct Terminal {
    /// Whether scripts keep CMake's streams, as with `-P`. Otherwise all goes to standard error.
    raw: bool,
    setup: RefCell<Setup>,
}

pub fn listeners(request: &Request) -> Listeners {
    let raw = matches!(request.subject, Subject::Script { .. });
    let listeners = Listeners::printing_to(Rc::new(Terminal { raw, ..Terminal::default() }));
    if raw { listeners } else { super::progress::shown(listeners) }
}

/// Evaluates on this machine, and talks to the terminal.
pub fn evaluate(request: &Request) -> Result<Evaluated, SetupError> {
    cmk_driver::evaluate(request, cmk_native::machine(), listeners(request))
}

/// One line of a file.
#[derive(Debug)]
struct Excerpt {
    name: String,
    number: u32,
    text: String,
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (name, whole) = (self.name.clone(), (0, self.text.len()).into());
        let (line, column) = (self.number as usize - 1, span.offset());
        let text = self.text.as_bytes();
        Ok(Box::new(MietteSpanContents::new_named(name, text, whole, line, column, 1)))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct Shown {
    severity: miette::Severity,
    message: String,
    help: Option<String>,
    excerpt: Option<(Excerpt, LabeledSpan)>,
}

impl miette::Diagnostic for Shown {
    fn severity(&self) -> Option<miette::Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        self.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt.as_ref().map(|(source, _)| source as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.excerpt.as_ref().map(|(_, label)| Box::new(std::iter::once(label.clone())) as _)
    }
}

/// The text with each byte that a terminal should not get replaced by one that it may.
fn harmless(text: &[u8]) -> String {
    let mut shown = String::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character.is_control() && !matches!(character, '\n' | '\t') {
                true => shown += &"?".repeat(character.len_utf8()),
                false => shown.push(character),
            }
        }
        shown += &"?".repeat(chunk.invalid().len());
    }
    shown
}

impl Terminal {
    fn name(&self, file: &Value) -> String {
        printable(path::strip_folder(file, &self.setup.borrow().source_dir).unwrap_or(file))
    }

    /// The innermost place outside the standard modules: the line that the reader can change.
    fn focus<'a>(&self, stack: &'a [Place]) -> Option<&'a Place> {
        let is_standard =
            |place: &Place| path::is_inside(&place.file, &self.setup.borrow().cmake_root);
        stack.iter().find(|place| place.line > 0 && !is_standard(place)).or(stack.first())
    }

    /// Looks no further than the marked line, so that many warnings in a long file stay cheap.
    fn source(&self, place: &Place) -> Option<(Excerpt, LabeledSpan)> {
        let marked = place.text.get(place.span.range()).filter(|_| {
            place.line > 0 && !place.text.is_empty() && !place.file.starts_with(b"<")
        })?;
        let (before, after) = place.text.split_at(place.span.start as usize);
        let in_line = |byte: &&u8| **byte != b'\n';
        let column = before.iter().rev().take(LONGEST_LINE + 1).take_while(in_line).count();
        let rest = after.iter().take(LONGEST_LINE + 1).take_while(in_line).count();
        let line = &place.text[before.len() - column..before.len() + rest];

        let excerpt =
            Excerpt { name: self.name(&place.file), number: place.line, text: harmless(line) };
        let label = LabeledSpan::underline((column, rest.min(marked.len())));
        (line.len() <= LONGEST_LINE).then_some((excerpt, label))
    }

    fn call_stack(&self, stack: &[Place], has_source: bool) -> String {
        let shown = stack
            .iter()
            .enumerate()
            .filter(|(depth, it)| (*depth == 0 || it.line > 0) && !it.file.starts_with(b"<"));
        let line = |(_, place): (usize, &Place)| match (place.line, place.command.is_empty()) {
            (0, _) => format!("    in {}\n", self.name(&place.file)),
            (line, true) => format!("    at {}:{line}\n", self.name(&place.file)),
            (line, false) => format!(
                "    at {}:{line} ({})\n",
                self.name(&place.file),
                printable(&place.command)
            ),
        };
        let mut lines: Vec<_> = shown.map(line).collect();
        if let Some(extra @ 1..) = lines.len().checked_sub(MOST_CALLERS) {
            lines.splice(
                MOST_CALLERS / 2..MOST_CALLERS / 2 + extra,
                [format!("    … {extra} more\n")],
            );
        }
        match lines.len() {
            0 => String::new(),
            1 if has_source => String::new(),
            1 => lines.concat(),
            _ => format!("  call stack, innermost first:\n{}", lines.concat()),
        }
    }
}

impl Console for Terminal {
    fn begin(&self, setup: &Setup) {
        self.setup.replace(setup.clone());
    }

    fn print(&self, stream: Stream, text: &[u8]) {
        match stream {
            _ if !self.raw => write_error(printable_lines(text).as_bytes()),
            Stream::Output => write_output(text),
            Stream::Error => write_error(text),
        }
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) {
        let message = printable_lines(diagnostic.message.trim_ascii_end());
        let (severity, word) = match diagnostic.severity {
            Severity::Log => {
                return write_error(
                    format!("{message}\n{}\n", self.call_stack(&diagnostic.stack, false))
                        .as_bytes(),
                );
            }
            severity if severity.is_error() => (miette::Severity::Error, "error"),
            _ => (miette::Severity::Warning, "warning"),
        };
        let shown = Shown {
            severity,
            message: format!("{word}: {message}"),
            help: diagnostic.help.as_ref().map(|help| printable_lines(help.as_bytes())),
            excerpt: self.focus(&diagnostic.stack).and_then(|place| self.source(place)),
        };
        let coloured =
            anstream::AutoStream::choice(&std::io::stderr()) != anstream::ColorChoice::Never;
        let theme =
            if coloured { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        let handler =
            GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_context_lines(0);
        let mut text = String::new();
        if handler.render_report(&mut text, &shown).is_err() {
            text = format!("{shown}\n");
        }
        write_error(
            format!("{text}{}\n", self.call_stack(&diagnostic.stack, shown.excerpt.is_some()))
                .as_bytes(),
        );
    }
}
