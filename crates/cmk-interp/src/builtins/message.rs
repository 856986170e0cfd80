//! `message`.

use cmk_report::run::category::Action;
use cmk_values::{Value, cat, list, truth};

use super::category::severity_under;
use crate::{Code, Diagnostic, Interp, LogLevel, Outcome, Policy, Severity, Stop, Stream};

pub fn message(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((mode, rest)) = arguments.split_first() else { bail!("message() needs a text") };
    let (level, parts) = match mode.word() {
        "FATAL_ERROR" | "SEND_ERROR" => (LogLevel::Error, rest),
        "WARNING" | "AUTHOR_WARNING" | "DEPRECATION" => (LogLevel::Warning, rest),
        "NOTICE" => (LogLevel::Notice, rest),
        "STATUS" | "CHECK_START" | "CHECK_PASS" | "CHECK_FAIL" => (LogLevel::Status, rest),
        "VERBOSE" => (LogLevel::Verbose, rest),
        "DEBUG" => (LogLevel::Debug, rest),
        "TRACE" => (LogLevel::Trace, rest),
        // This goes to a log in the build folder, which cmk-eval does not write.
        "CONFIGURE_LOG" => return Ok(()),
        _ => (LogLevel::Notice, arguments),
    };
    let warning = match mode.word() {
        "AUTHOR_WARNING" => Severity::AuthorWarning,
        "DEPRECATION" => Severity::DeprecationWarning,
        _ => Severity::Warning,
    };
    let action = interp.chosen_action(warning, &Code::Message);
    let severity =
        action.map_or_else(|| severity(interp, mode.word()), |it| severity_under(it, warning));
    if level > interp.log_level() && !severity.is_some_and(Severity::is_error) {
        return Ok(());
    }
    let text = list::join_with(parts, b"");
    match (level, mode.word()) {
        (LogLevel::Error | LogLevel::Warning, _) => {
            let Some(severity) = severity else { return Ok(()) };
            let stack = interp.stack().places();
            interp.report_unfiltered(Diagnostic::new(severity, Code::Message, text).at(stack));
            if severity.is_error() && *mode != "SEND_ERROR" && action != Some(Action::SendError) {
                interp.note_clean_end();
                return Err(Stop::Halt);
            }
        }
        (LogLevel::Notice, _) => interp.print(Stream::Error, &lines(interp, "", &text)),
        (_, "CHECK_PASS" | "CHECK_FAIL") => match interp.state.language.open_checks.pop() {
            Some(check) => {
                interp.print(Stream::Output, &lines(interp, "-- ", &cat!(check, " - ", text)))
            }
            None => {
                interp.warn_author(format!("Ignored {mode}: no CHECK_START waits for a result"))
            }
        },
        _ => {
            interp.print(Stream::Output, &lines(interp, "-- ", &text));
            if *mode == "CHECK_START" {
                interp.state.language.open_checks.push(text);
            }
        }
    }
    Ok(())
}

/// `None` for plain text, and for a warning that is switched off. Unlike the tool's own warnings,
/// these heed normal variables too.
fn severity(interp: &Interp, mode: &str) -> Option<Severity> {
    let off = |name| interp.is_set(name) && !truth::is_on(&interp.value(name));
    // Not through `get`, whose watchers would hear of it.
    let switch = |name| {
        let normal =
            interp.get_normal(name).filter(|_| !interp.is_new(Policy::NO_DEPRECATION_VARIABLES));
        normal.or(interp.cached(name)).filter(|it| !it.is_empty()).map(|it| truth::is_on(it))
    };
    match mode {
        "FATAL_ERROR" | "SEND_ERROR" => Some(Severity::Error),
        "WARNING" => Some(Severity::Warning),
        "AUTHOR_WARNING" if off("CMAKE_SUPPRESS_DEVELOPER_ERRORS") => Some(Severity::AuthorError),
        "AUTHOR_WARNING" if !interp.is_on("CMAKE_SUPPRESS_DEVELOPER_WARNINGS") => {
            Some(Severity::AuthorWarning)
        }
        "DEPRECATION" if switch("CMAKE_ERROR_DEPRECATED") == Some(true) => {
            Some(Severity::DeprecationError)
        }
        "DEPRECATION" if switch("CMAKE_WARN_DEPRECATED") != Some(false) => {
            Some(Severity::DeprecationWarning)
        }
        _ => None,
    }
}

/// The text with the context and the indent before each of its lines.
fn lines(interp: &Interp, marker: &str, text: &[u8]) -> Value {
    let mut indent = list::join_with(interp.items("CMAKE_MESSAGE_INDENT"), b"");
    if interp.settings().log_context || interp.is_on("CMAKE_MESSAGE_CONTEXT_SHOW") {
        let context = list::join_with(interp.items("CMAKE_MESSAGE_CONTEXT"), b".");
        if !context.is_empty() {
            indent = cat!("[", context, "] ", indent);
        }
    }
    cat!(
        marker,
        indent,
        list::join_with(text.split(|&byte| byte == b'\n'), &cat!("\n", indent)),
        "\n"
    )
}
