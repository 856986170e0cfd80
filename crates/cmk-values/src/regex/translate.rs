//! Rewrites a valid pattern in the syntax of the `regex` crate.

use regex::bytes::{Regex, RegexBuilder};

use super::compile::class;

pub fn translate(mut pattern: &[u8]) -> Option<Regex> {
    let escaped = |byte: u8| format!("\\x{byte:02x}");
    let mut text = String::new();
    while let Some(&byte) = pattern.split_off_first() {
        match byte {
            b'^' | b'$' | b'.' | b'(' | b')' | b'|' | b'*' | b'+' | b'?' => text.push(byte.into()),
            b'\\' => text += &escaped(*pattern.split_off_first()?),
            b'[' => {
                let set = class(&mut pattern).ok()?;
                let members: String = (0..=255).filter(|&b| set.contains(b)).map(escaped).collect();
                text += &format!("[{}]", if members.is_empty() { "a&&b" } else { &members });
            }
            _ => text += &escaped(byte),
        }
    }
    RegexBuilder::new(&text)
        .unicode(false)
        .dot_matches_new_line(true)
        .size_limit(1 << 28)
        .build()
        .ok()
}
