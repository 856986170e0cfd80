//! Between command lines and their words.

pub(crate) use cmk_values::shell::{quote_native as quote, split_native as split};
use cmk_values::{Value, cat, shell};

/// Adds shell text to a command line.
pub(crate) fn add_text(line: &mut Value, text: &[u8]) {
    let text = text.trim_ascii_start();
    if !line.is_empty() && !text.is_empty() {
        line.push(" ");
    }
    line.push(text);
}

/// Adds words to a command line, each quoted.
pub(crate) fn add_words(line: &mut Value, words: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    words.into_iter().for_each(|word| add_text(line, &quote(word.as_ref())));
}

/// A flag with its argument, which is a word of its own if the flag ends in a space.
pub(crate) fn attach(flag: &[u8], argument: &[u8]) -> Vec<Value> {
    let mut words = split(flag);
    match words.last_mut() {
        Some(last) if !flag.ends_with(b" ") => last.push(argument),
        _ => words.push(argument.into()),
    }
    words
}

/// The words of a compile or link option: several after `SHELL:`, else itself.
pub(crate) fn of_option(option: &Value) -> Vec<Value> {
    // CMake reads these as Unix would, on every system.
    option.strip_prefix(b"SHELL:").map_or_else(|| vec![option.clone()], shell::split_unix)
}

/// Hands arguments through a GCC-style driver to the linker.
pub(crate) fn for_linker(arguments: &[Value]) -> Vec<Value> {
    if arguments.iter().any(|argument| argument.contains(&b',')) {
        return arguments.iter().flat_map(|it| ["-Xlinker".into(), it.clone()]).collect();
    }
    vec![cat!("-Wl,", cmk_values::list::join_with(arguments, b","))]
}
