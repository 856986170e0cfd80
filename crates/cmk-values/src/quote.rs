//! Writing a value so that its reader takes it as text.

use std::fmt::Write;

use bstr::ByteSlice;

use crate::Value;

/// One quoted argument of the CMake language, in which nothing is expanded.
pub fn argument(text: &[u8]) -> Value {
    let mut quoted = vec![b'"'];
    for &byte in text {
        match byte {
            b'"' | b'\\' | b'$' => quoted.extend([b'\\', byte]),
            b'\r' => quoted.extend(b"\\r"),
            _ => quoted.push(byte),
        }
    }
    quoted.push(b'"');
    quoted.into()
}

/// One line for a terminal: control codes, and bytes that are not UTF-8, show as escapes.
pub fn printable(text: &[u8]) -> String {
    let mut shown = String::with_capacity(text.len());
    for chunk in ByteSlice::utf8_chunks(text) {
        for character in chunk.valid().chars() {
            let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if character.is_control() || reorders {
                shown.extend(character.escape_default());
            } else {
                shown.push(character);
            }
        }
        let _ = write!(shown, "{}", chunk.invalid().escape_ascii());
    }
    shown
}

/// As [`printable`], but newlines and tabs stay.
pub fn printable_lines(text: &[u8]) -> String {
    let line = |line: &[u8]| line.split_str("\t").map(printable).collect::<Vec<_>>().join("\t");
    text.split_str("\n").map(line).collect::<Vec<_>>().join("\n")
}
