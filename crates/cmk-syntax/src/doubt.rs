//! Things in a listfile that its author is unlikely to have meant.

use memchr::memmem::find;

use crate::tree::{Argument, Delimiter, Tree};

const CONFLICT: &str = "this looks like a merge-conflict marker; finish the merge";
const CURLY: &str = "curly quotes do not quote; write straight ones";
const NO_BREAK: &str = "a no-break space does not separate words; write a plain one";
const INVISIBLE: &str =
    "an invisible character, such as a zero-width space, stands here; delete it";

fn doubt(text: &[u8]) -> Option<&'static str> {
    let holds =
        |characters: &[&str]| characters.iter().any(|it| find(text, it.as_bytes()).is_some());
    match text {
        _ if [b"<<<<<<<", b">>>>>>>", b"======="]
            .iter()
            .any(|marker| text.starts_with(*marker)) =>
        {
            Some(CONFLICT)
        }
        _ if holds(&["“", "”", "„"]) || text.starts_with("‘".as_bytes()) => Some(CURLY),
        _ if holds(&["\u{a0}", "\u{202f}"]) => Some(NO_BREAK),
        _ if holds(&["\u{200b}", "\u{2060}", "\u{feff}"]) => Some(INVISIBLE),
        _ => None,
    }
}

/// The likely cause of a syntax error on a line.
pub fn likely_cause(source: &[u8], line: u32) -> Option<&'static str> {
    if source.contains(&0) {
        return Some("the file holds NUL bytes, so it is a binary and not a listfile");
    }
    let conflict = find(source, b"\n>>>>>>> ").map(|_| CONFLICT);
    let text = source.split(|&byte| byte == b'\n').nth((line as usize).saturating_sub(1));
    old_line_ends(source).or_else(|| doubt(text?)).or(conflict)
}

pub fn old_line_ends(source: &[u8]) -> Option<&'static str> {
    let is_old =
        memchr::memchr(b'\n', source).is_none() && source.trim_ascii_end().contains(&b'\r');
    is_old.then_some(
        "the lines end in a bare CR, so CMake reads the file as one line; save it with LF or CRLF",
    )
}

/// The first argument that parses, but hardly as it was meant to.
pub fn doubtful_argument(source: &[u8], tree: &Tree) -> Option<(Argument, &'static str)> {
    let has_conflict = find(source, b"\n<<<<<<< ").is_some();
    if source.is_ascii() && !has_conflict {
        return None;
    }
    let arguments = tree.commands.iter().flat_map(|command| command.arguments(source));
    let unquoted = arguments.filter(|argument| argument.delimiter == Delimiter::Unquoted);
    let mut doubts =
        unquoted.filter_map(|argument| Some((argument, doubt(&source[argument.span.range()])?)));
    doubts.find(|(_, doubt)| has_conflict || *doubt != CONFLICT)
}
