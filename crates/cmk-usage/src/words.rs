//! Between command lines and their words.

pub(crate) use cmk_values::shell::split_unix as split;
use cmk_values::{Value, cat};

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
