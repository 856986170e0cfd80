//! Between command lines and their words.

use cmk_values::{Value, cat, number};

/// Splits as a POSIX shell does, but expands nothing.
pub fn split(line: &[u8]) -> Vec<Value> {
    let (mut words, mut word) = (Vec::new(), None::<Value>);
    let (mut quote, mut bytes) = (None, line.iter().copied());
    while let Some(byte) = bytes.next() {
        match (byte, quote) {
            (b'\\', None | Some(b'"')) => {
                word.get_or_insert_default().push([bytes.next().unwrap_or(byte)]);
            }
            (b'"' | b'\'', None) => {
                quote = Some(byte);
                word.get_or_insert_default();
            }
            _ if quote == Some(byte) => quote = None,
            (_, None) if number::is_space(byte) => words.extend(word.take()),
            _ => word.get_or_insert_default().push([byte]),
        }
    }
    words.extend(word);
    words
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

/// The words of a compile or link option: several after `SHELL:`, else itself.
pub(crate) fn of_option(option: &Value) -> Vec<Value> {
    option.strip_prefix(b"SHELL:").map_or_else(|| vec![option.clone()], split)
}

/// Hands arguments through a GCC-style driver to the linker.
pub(crate) fn for_linker(arguments: &[Value]) -> Vec<Value> {
    if arguments.iter().any(|argument| argument.contains(&b',')) {
        return arguments.iter().flat_map(|it| ["-Xlinker".into(), it.clone()]).collect();
    }
    vec![cat!("-Wl,", cmk_values::list::join_with(arguments, b","))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_words_split_back() {
        let words =
            ["-I/a b", "-DX=\"y\"", "", "it's", "a\\b", "$(x) `y`", "l1\nl2"].map(Value::from);
        let line = cmk_values::list::join_with(words.iter().map(|it| quote(it)), b" ");
        assert_eq!(split(&line), words);
    }
}
