//! Printing on CMake's streams, with diagnostics in CMake's shape.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_driver::presets::PresetError;
use cmk_driver::{Evaluated, Listeners, Request, SetupError};
use cmk_report::run::{Code, Console, Diagnostic, Place, Setup, Severity, Stream};
use cmk_values::{Value, cat, path};

use super::{write_error, write_output};

#[derive(Default)]
pub struct LikeCmake {
    setup: RefCell<Setup>,
}

/// Evaluates on this machine as CMake's own process would.
pub fn evaluate(mut request: Request) -> Result<Evaluated, SetupError> {
    request.like_cmake = true;
    request.builds_in_place = true;
    let listeners = Listeners::printing_to(Rc::new(LikeCmake::default()));
    cmk_driver::evaluate(&request, cmk_native::machine(), listeners)
}

/// Reports as CMake would why a run could not begin, and gives CMake's exit status.
pub fn setup_error(error: &SetupError) -> i32 {
    write_error(format!("CMake Error: {error}\n").as_bytes());
    if let SetupError::Preset(
        PresetError::Unknown { usable, .. } | PresetError::Hidden { usable, .. },
    ) = error
    {
        write_output(super::presets::list(usable).as_bytes());
    }
    1
}

impl LikeCmake {
    fn place(&self, place: &Place) -> Value {
        let file = Value::from(
            path::strip_folder(&place.file, &self.setup.borrow().source_dir).unwrap_or(&place.file),
        );
        match place.line {
            _ if place.deferred => cat!(file, ":DEFERRED"),
            _ if place.callback => {
                cat!(file, ":", Value::number(i64::MAX), " (", place.command, ")")
            }
            0 => file,
            line if place.command.is_empty() => cat!(file, ":", Value::number(line)),
            line => cat!(file, ":", Value::number(line), " (", place.command, ")"),
        }
    }
}

impl Console for LikeCmake {
    fn begin(&self, setup: &Setup) {
        self.setup.replace(setup.clone());
    }

    fn print(&self, stream: Stream, text: &[u8]) {
        match stream {
            Stream::Output => write_output(text),
            Stream::Error => write_error(text),
        }
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) {
        let by_category = self.setup.borrow().names_categories;
        let of_policy = matches!(diagnostic.code, Code::PolicyNotSet(_));
        let mut text = Value::from(match diagnostic.severity {
            Severity::AuthorWarning if by_category && of_policy => "CMake Warning (policy)",
            Severity::AuthorWarning if by_category => "CMake Warning (author)",
            Severity::AuthorError if by_category => "CMake Error (author)",
            Severity::DeprecationWarning if by_category => "CMake Warning (deprecated)",
            Severity::DeprecationError if by_category => "CMake Error (deprecated)",
            Severity::Error => "CMake Error",
            Severity::Warning => "CMake Warning",
            Severity::AuthorWarning => "CMake Warning (dev)",
            Severity::AuthorError => "CMake Error (dev)",
            Severity::DeprecationWarning => "CMake Deprecation Warning",
            Severity::DeprecationError => "CMake Deprecation Error",
            Severity::Log => "CMake Debug Log",
        });
        if let Some(place) = diagnostic.stack.first() {
            text.push(cat!(if place.line == 0 { " in " } else { " at " }, self.place(place)));
        }
        text.push(":\n");
        let help = diagnostic.help.iter().map(String::as_bytes);
        for line in diagnostic.message.split(|&byte| byte == b'\n').chain(help) {
            text.push(cat!("  ", line, "\n"));
        }
        let mut callers = diagnostic
            .stack
            .iter()
            .skip(1)
            .filter(|it| it.deferred || !it.command.is_empty())
            .peekable();
        if callers.peek().is_some() {
            text.push("Call Stack (most recent call first):\n");
        }
        callers.for_each(|place| text.push(cat!("  ", self.place(place), "\n")));
        write_error(&cat!(text, "\n\n"));
    }
}

/// Reports a bad command line as CMake would, and gives CMake's exit status.
pub fn usage_error(message: &str) -> i32 {
    let reason = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
    write_error(&cat!(
        "CMake Error: ",
        reason,
        "\nCMake Error: `cmk-eval --help` lists the options\n"
    ));
    1
}
