//! Text as this system's files have it.

use bstr::ByteSlice;

use crate::Value;

/// What CMake ends a line with when it writes a text file.
pub const NEWLINE: &str = if cfg!(windows) { "\r\n" } else { "\n" };

/// The text with [`NEWLINE`] for each `\n`.
pub fn with_native_newlines(text: Value) -> Value {
    if cfg!(windows) { text.replace("\n", NEWLINE).into() } else { text }
}

/// The reverse of [`with_native_newlines`].
pub fn without_native_newlines(text: Value) -> Value {
    if cfg!(windows) { text.replace(NEWLINE, "\n").into() } else { text }
}
