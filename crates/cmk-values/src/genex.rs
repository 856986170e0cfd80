//! Generator expressions as plain text, without evaluating them.

use bstr::ByteSlice;

use crate::{Value, list};

/// Removes every complete `$<...>`, and then the empty items of the list.
pub fn strip(mut text: &[u8]) -> Value {
    let mut kept = Value::new();
    while let Some(start) = text.find("$<") {
        let Some(length) = length(&text[start..]) else { break };
        kept.push(&text[..start]);
        text = &text[start + length..];
    }
    kept.push(text);
    list::join(kept.split(|&byte| byte == b';').filter(|item| !item.is_empty()))
}

/// The length of the expression that `text` starts with, if it is closed.
fn length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let closes = |&at: &usize| {
        depth += usize::from(text[at..].starts_with(b"$<"));
        depth -= usize::from(text[at] == b'>');
        depth == 0
    };
    (0..text.len()).find(closes).map(|at| at + 1)
}
