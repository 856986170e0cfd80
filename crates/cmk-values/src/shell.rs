//! Splitting a command line into words, and quoting words for one.

use bstr::ByteSlice;

use crate::number::is_space;
use crate::{Value, cat};

/// Splits as CMake's `UNIX_COMMAND` does: a backslash escapes anything, even inside `'...'`.
pub fn split_unix(line: &[u8]) -> Vec<Value> {
    let (mut words, mut word) = (Vec::new(), None::<Vec<u8>>);
    let (mut bytes, mut quote) = (line.iter().copied(), None);
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => {
                if let Some(escaped) = bytes.next() {
                    word.get_or_insert_default().push(escaped);
                }
            }
            b'"' | b'\'' if quote.is_none_or(|open| open == byte) => {
                quote = quote.xor(Some(byte));
                word.get_or_insert_default();
            }
            _ if is_space(byte) && quote.is_none() => words.extend(word.take().map(Value::from)),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.extend(word.map(Value::from));
    words
}

/// Splits as Microsoft's C runtime does: backslashes are special only before a double quote.
pub fn split_windows(line: &[u8]) -> Vec<Value> {
    let (mut words, mut word) = (Vec::new(), None::<Vec<u8>>);
    let (mut quoted, mut backslashes) = (false, 0_usize);
    for &byte in line {
        match byte {
            b'"' => {
                let word = word.get_or_insert_default();
                word.truncate(word.len() - backslashes.div_ceil(2));
                if backslashes % 2 == 1 {
                    word.push(b'"');
                } else {
                    quoted = !quoted;
                }
            }
            _ if is_space(byte) && !quoted => words.extend(word.take().map(Value::from)),
            _ => word.get_or_insert_default().push(byte),
        }
        backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
    }
    words.extend(word.map(Value::from));
    words
}

/// Splits flags as the programs of this system would get them.
pub fn split_native(line: &[u8]) -> Vec<Value> {
    if cfg!(windows) { split_windows(line) } else { split_unix(line) }
}

/// The first word of a Unix command line and the text after it; `None` if a quote stays open.
pub fn split_program(line: &[u8]) -> Option<(Value, &[u8])> {
    let mut rest = line.trim_ascii_start();
    let (mut program, mut quote) = (Value::new(), None);
    loop {
        rest = match rest {
            [b'\\', escaped, tail @ ..] if quote != Some(b'\'') => {
                program.push([*escaped]);
                tail
            }
            [b'\\'] => return None,
            [byte @ (b'"' | b'\''), tail @ ..] if quote.is_none_or(|open| open == *byte) => {
                quote = quote.xor(Some(*byte));
                tail
            }
            [byte, tail @ ..] if quote.is_some() || !is_space(*byte) => {
                program.push([*byte]);
                tail
            }
            _ => return quote.is_none().then_some((program, rest)),
        };
    }
}

/// Quotes with backslashes, as pkg-config does, so that shells, Make and Meson all read it.
pub fn quote(word: &[u8]) -> Value {
    if word.is_empty() {
        return Value::literal("''");
    }
    let mut quoted = Value::new();
    for &byte in word {
        match byte {
            b'\n' => quoted.push("'\n'"),
            _ if byte.is_ascii_alphanumeric() || byte > 127 || b"+,-./:=@_%^".contains(&byte) => {
                quoted.push([byte]);
            }
            _ => quoted.push([b'\\', byte]),
        }
    }
    quoted
}

/// What `cmd.exe` acts on outside double quotes.
pub const SPECIAL_TO_CMD: &[u8] = b"&|<>^()";

/// Quotes for Microsoft's C runtime, which reads a program's command line.
pub fn quote_windows(word: &[u8]) -> Value {
    let is_plain = |byte: &u8| !is_space(*byte) && *byte != b'"' && !SPECIAL_TO_CMD.contains(byte);
    if !word.is_empty() && word.iter().all(is_plain) {
        return word.into();
    }
    // Backslashes are doubled before a quote, and the closing one counts.
    let (mut quoted, mut backslashes) = (vec![b'"'], 0);
    for &byte in word {
        if byte == b'"' {
            quoted.extend(std::iter::repeat_n(b'\\', backslashes + 1));
        }
        quoted.push(byte);
        backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
    }
    quoted.extend(std::iter::repeat_n(b'\\', backslashes));
    quoted.push(b'"');
    quoted.into()
}

/// As [`quote_windows`], for a line that `cmd.exe` reads first. That knows no `\"`, and expands
/// `%NAME%` even between quotes, so a word that would mislead it gets carets.
pub fn quote_cmd(word: &[u8]) -> Value {
    let count = |wanted: u8| word.iter().filter(|&&byte| byte == wanted).count();
    let has_special = word.iter().any(|byte| SPECIAL_TO_CMD.contains(byte));
    let quoted = quote_windows(word);
    if count(b'%') < 2 && count(b'"') % 2 == 0 && !(has_special && count(b'"') > 0) {
        return quoted;
    }
    let mut escaped = Value::new();
    for &byte in quoted.iter() {
        escaped.push(if SPECIAL_TO_CMD.contains(&byte) || b"\"%".contains(&byte) {
            "^"
        } else {
            ""
        });
        escaped.push([byte]);
    }
    escaped
}

/// Quotes for PowerShell, which would take apart even a word such as `-IC:/a.b`.
pub fn quote_powershell(word: &[u8]) -> Value {
    let mut quoted = word.to_vec();
    // It reads curved quotes as straight ones.
    for mark in ["'", "\u{2018}", "\u{2019}", "\u{201A}", "\u{201B}"] {
        quoted = quoted.replace(mark, mark.repeat(2));
    }
    cat!("'", quoted, "'")
}

/// The reverse of [`split_native`].
pub fn quote_native(word: &[u8]) -> Value {
    if cfg!(windows) { quote_windows(word) } else { quote(word) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_words_split_back() {
        let words =
            ["-I/a b", "-DX=\"y\"", "", "it's", "a\\b", "$(x) `y`", "l1\nl2"].map(Value::from);
        let line = crate::list::join_with(words.iter().map(|it| quote(it)), b" ");
        assert_eq!(split_unix(&line), words);
    }

    #[test]
    fn words_quoted_for_windows_split_back() {
        let words = [r"-IC:\a b\", r#"-DX="y z""#, "", r#"a\"b"#, r"a\b", "x&y"].map(Value::from);
        let line = crate::list::join_with(words.iter().map(|it| quote_windows(it)), b" ");
        assert_eq!(split_windows(&line), words);
    }

    #[test]
    fn cmd_gets_carets_only_where_quotes_would_not_do() {
        assert_eq!(quote_cmd(b"-IC:/Program Files (x86)"), r#""-IC:/Program Files (x86)""#);
        assert_eq!(quote_cmd(br#"-DX="y""#), r#""-DX=\"y\"""#);
        assert_eq!(quote_cmd(br#"-DX="a&b""#), r#"^"-DX=\^"a^&b\^"^""#);
        assert_eq!(quote_cmd(b"-DX=%PATH%"), "-DX=^%PATH^%");
    }
}
