//! Turning results into text.

pub mod answer;
pub mod brief;
pub mod cases;
mod columns;
pub mod coverage;
pub mod dot;
pub mod dump;
pub mod flags;
pub mod like_cmake;
pub mod needs;
pub mod presets;
pub mod progress;
pub mod staged;
pub mod style;
pub mod terminal;
pub mod tree;
pub mod verdict;
pub mod verdicts;

use std::io::{self, IsTerminal, Write};

/// A console of Windows refuses bytes that are not UTF-8.
fn write_to(mut stream: impl Write + IsTerminal, text: &[u8]) -> io::Result<()> {
    match cfg!(windows) && stream.is_terminal() {
        true => stream.write_all(String::from_utf8_lossy(text).as_bytes())?,
        false => stream.write_all(text)?,
    }
    stream.flush()
}

/// Writes to standard output. A closed pipe is no error; a full disk is.
pub fn write_output(text: &[u8]) {
    progress::end();
    if let Err(error) = write_to(io::stdout().lock(), text)
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        write_error(format!("error: cannot write the answer: {error}\n").as_bytes());
        cmk_native::signals::exit(1);
    }
}

/// Writes text with colour codes, which stay only on a terminal that wants them.
pub fn write_styled(text: &str) {
    match anstream::AutoStream::choice(&io::stdout()) {
        anstream::ColorChoice::Never => {
            write_output(anstream::adapter::strip_str(text).to_string().as_bytes())
        }
        _ => write_output(text.as_bytes()),
    }
}

/// JSON lets DEL and the C1 control codes stand unescaped, and terminals act on them.
pub fn write_json(document: &impl serde::Serialize) {
    let document = serde_json::to_string_pretty(document).expect("every key is text");
    let mut text = String::new();
    for character in document.chars().chain(['\n']) {
        match character {
            '\u{7f}'..='\u{9f}' => text += &format!("\\u{:04x}", u32::from(character)),
            _ => text.push(character),
        }
    }
    write_output(text.as_bytes());
}

pub fn write_error(text: &[u8]) {
    progress::around(|| _ = write_to(io::stderr(), text));
}
