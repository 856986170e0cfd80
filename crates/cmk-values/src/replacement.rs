//! The text that takes the place of a match, with `\1` for a group.

use crate::Value;
use crate::regex::Match;

/// Its escapes have been checked.
pub struct Replacement(Value);

impl Replacement {
    #[inline]
    pub fn new(text: &Value) -> Result<Self, String> {
        let mut bytes = text.iter();
        while bytes.any(|&byte| byte == b'\\') {
            if !matches!(bytes.next(), Some(b'0'..=b'9' | b'n' | b'\\')) {
                return Err(format!(
                    "in the replacement \"{text}\", only a digit, `n` or `\\` may follow a backslash"
                ));
            }
        }
        Ok(Self(text.clone()))
    }

    /// Appends itself to `result`, for a match in `text`. The first `optional` groups count as
    /// empty if they took no part in the match.
    #[inline]
    pub fn expand(
        &self,
        text: &[u8],
        found: &Match,
        optional: usize,
        result: &mut Value,
    ) -> Result<(), String> {
        let mut rest = self.0.bytes();
        while let Some(at) = memchr::memchr(b'\\', rest) {
            result.push(&rest[..at]);
            match rest[at + 1] {
                b'n' => result.push("\n"),
                b'\\' => result.push("\\"),
                digit => {
                    let group = usize::from(digit - b'0');
                    match found.group(group) {
                        Some(range) => result.push(&text[range]),
                        None if group < optional => {}
                        None => return Err(format!("the match has no group for \\{group}")),
                    }
                }
            }
            rest = &rest[at + 2..];
        }
        result.push(rest);
        Ok(())
    }
}
