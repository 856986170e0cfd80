//! Repeated matching and replacing, shared by `string(REGEX)` and `list(TRANSFORM)`.

use std::rc::Rc;

use cmk_interp::{Feature, Interp, Outcome, Policy, bail};
use cmk_values::Value;
use cmk_values::regex::{Match, Regex};

/// Visits each match with the offset that its positions count from, and leaves the groups of the
/// last in `CMAKE_MATCH_<n>`.
pub fn each_match(
    interp: &mut Interp,
    regex: &Regex,
    text: &Value,
    mut visit: impl FnMut(&Match, usize) -> Outcome,
) -> Outcome {
    let anchored_once = interp.is_new(Policy(186));
    let (mut at, mut advancing) = (0, false);
    let (mut published_groups, mut unpublished) = (0_u16, None);
    interp.clear_matches();
    loop {
        // Before CMP0186, `^` matches wherever a search starts.
        let offset = if anchored_once { 0 } else { at };
        let search = if advancing { Regex::find_advancing } else { Regex::find_at };
        let Some(found) = search(regex, &text[offset..], at - offset) else { break };
        let range = found.range();
        refuse_empty(interp, &found)?;
        visit(&found, offset)?;
        // A group that any match fills ends up defined, so only such matches and the last count.
        let filled = |&group: &usize| found.group(group).is_some_and(|it| !it.is_empty());
        let groups = (0..regex.groups().min(10)).filter(filled).fold(0, |all, it| all | 1 << it);
        if groups & !published_groups == 0 {
            unpublished = Some((found, offset));
        } else {
            publish(interp, text, &found, offset);
            (published_groups, unpublished) = (published_groups | groups, None);
        }
        (at, advancing) = (offset + range.end, range.is_empty());
        if offset + range.start == text.len() {
            break;
        }
    }
    if let Some((found, offset)) = unpublished {
        publish(interp, text, &found, offset);
    }
    Ok(())
}

fn publish(interp: &mut Interp, text: &Value, found: &Match, offset: usize) {
    interp.clear_matches();
    interp.store_matches(&text.slice(offset..), found);
}

pub fn refuse_empty(interp: &Interp, found: &Match) -> Outcome {
    if found.range().is_empty() && !interp.has(Feature::EmptyMatches) {
        bail!("the regular expression matches the empty string, which needs CMake 4.1");
    }
    Ok(())
}

/// A pattern with a replacement whose escapes have been checked.
pub struct Substitution {
    regex: Rc<Regex>,
    replacement: Value,
}

impl Substitution {
    pub fn new(interp: &mut Interp, pattern: &Value, replacement: &Value) -> Outcome<Self> {
        let mut bytes = replacement.iter();
        while bytes.any(|&byte| byte == b'\\') {
            if !matches!(bytes.next(), Some(b'0'..=b'9' | b'n' | b'\\')) {
                bail!(
                    "in the replacement \"{replacement}\", only a digit, `n` or `\\` may follow a backslash"
                );
            }
        }
        Ok(Self { regex: interp.regex(pattern)?, replacement: replacement.clone() })
    }

    pub fn apply(&self, interp: &mut Interp, text: &Value) -> Outcome<Value> {
        let (mut result, mut copied) = (Value::new(), 0);
        let lenient = interp.has(Feature::EmptyMatches);
        each_match(interp, &self.regex, text, |found, offset| {
            result.push(&text[copied..offset + found.range().start]);
            copied = offset + found.range().end;
            self.expand(&text[offset..], found, lenient, &mut result)
        })?;
        if result.is_empty() {
            return Ok(text.slice(copied..));
        }
        result.push(&text[copied..]);
        Ok(result)
    }

    fn expand(&self, text: &[u8], found: &Match, lenient: bool, result: &mut Value) -> Outcome {
        let mut rest = self.replacement.bytes();
        while let Some(at) = memchr::memchr(b'\\', rest) {
            result.push(&rest[..at]);
            match rest[at + 1] {
                b'n' => result.push("\n"),
                b'\\' => result.push("\\"),
                digit => {
                    let group = usize::from(digit - b'0');
                    match found.group(group) {
                        Some(range) => result.push(&text[range]),
                        None if lenient && group < self.regex.groups() => {}
                        None => {
                            bail!("the replacement uses \\{group}, and the match has no such group")
                        }
                    }
                }
            }
            rest = &rest[at + 2..];
        }
        result.push(rest);
        Ok(())
    }
}
