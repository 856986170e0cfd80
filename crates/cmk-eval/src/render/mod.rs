//! Turning results into text.

pub mod like_cmake;

use std::io::{self, Write};

/// Writes to standard output. A closed pipe is no error.
pub fn write_output(text: &[u8]) {
    let mut stream = io::stdout().lock();
    let _ = stream.write_all(text).and_then(|()| stream.flush());
}

pub fn write_error(text: &[u8]) {
    let _ = io::stderr().write_all(text);
}
