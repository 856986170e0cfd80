//! Reading a rule's command line as a shell would, where that takes no shell.

use cmk_values::{Value, shell};

/// Outside quotes, these make a shell do more than split words.
const SPECIAL: &[u8] = b"|&;<>()$`*?[{#~\n";

/// The words of a command. `None` if it redirects, expands or chains anything.
pub fn plain_words(line: &[u8]) -> Option<Vec<Value>> {
    if cfg!(windows) { plain_windows_words(line) } else { plain_unix_words(line) }
}

fn plain_windows_words(line: &[u8]) -> Option<Vec<Value>> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    for &byte in line {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        if !is_quoted && b"&|<>".contains(&byte) {
            return None;
        }
    }
    let mut words = shell::split_windows(line);
    // For Microsoft's linker, a rule starts with a tool that adds a manifest. A trial needs none.
    if words.get(2).is_some_and(|tool| tool.starts_with(b"vs_link_")) {
        words.drain(..=words.iter().position(|word| *word == "--")?);
    }
    (!matches!(words.first()?.word(), "cd" | "echo")).then_some(words)
}

fn plain_unix_words(line: &[u8]) -> Option<Vec<Value>> {
    let (mut words, mut word) = (Vec::new(), None::<Vec<u8>>);
    let (mut bytes, mut quote) = (line.iter().copied().peekable(), None);
    while let Some(byte) = bytes.next() {
        let literal = match (quote, byte) {
            (None, b' ' | b'\t') => {
                words.extend(word.take().map(Value::from));
                continue;
            }
            (None, b'"' | b'\'') | (Some(b'"'), b'"') | (Some(b'\''), b'\'') => {
                quote = quote.xor(Some(byte));
                None
            }
            (None, b'\\') => Some(bytes.next().filter(|&escaped| escaped != b'\n')?),
            (None, _) if SPECIAL.contains(&byte) => return None,
            (Some(b'"'), b'$' | b'`') => return None,
            (Some(b'"'), b'\\') => bytes.next_if(|it| b"\"\\$`".contains(it)).or(Some(byte)),
            _ => Some(byte),
        };
        word.get_or_insert_default().extend(literal);
    }
    words.extend(word.map(Value::from));

    let program = words.first()?;
    let is_for_shell = program.contains(&b'=') || matches!(program.word(), ":" | "cd" | "echo");
    (quote.is_none() && !is_for_shell).then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_backslashes_act_as_in_a_shell() {
        let words = plain_unix_words(br#"cc  -DA=\"x\" "a \b\"" 'c\d' "" e\ f"#).unwrap();
        assert_eq!(words, ["cc", "-DA=\"x\"", "a \\b\"", "c\\d", "", "e f"].map(Value::from));
    }

    #[test]
    fn anything_more_is_left_to_the_shell() {
        for line in ["a && b", "cc $X", "cc \"`x`\"", "cc *.o", "X=1 cc", "cc 'open", ": x", ""] {
            assert_eq!(plain_unix_words(line.as_bytes()), None, "{line}");
        }
    }

    #[test]
    fn on_windows_only_chains_and_redirections_need_the_shell() {
        let words = plain_windows_words(br#"cl "-DA=\"x&y\"" C:\a\b.c"#).unwrap();
        assert_eq!(words, ["cl", "-DA=\"x&y\"", r"C:\a\b.c"].map(Value::from));
        assert_eq!(plain_windows_words(br#""a\\" && b"#), None);

        let wrapped = plain_windows_words(b"cmake -E vs_link_exe --manifests -- link a.obj");
        assert_eq!(wrapped.unwrap(), ["link", "a.obj"].map(Value::from));
    }
}
