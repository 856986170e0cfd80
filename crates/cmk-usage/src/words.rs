//! Between command lines and their words.

pub(crate) use cmk_values::shell::split_unix as split;
use cmk_values::{Value, cat};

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
