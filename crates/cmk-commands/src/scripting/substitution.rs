//! Repeated matching and replacing, shared by `string(REGEX)` and `list(TRANSFORM)`.

use std::rc::Rc;

use cmk_interp::{Feature, Interp, Outcome, Policy, Stop, bail};
use cmk_values::Value;
use cmk_values::regex::{Match, Regex};
use cmk_values::replacement::Replacement;

/// Visits each match with the offset that its positions count from, and leaves the groups of the
/// last in `CMAKE_MATCH_<n>`.
pub fn each_match(
    interp: &mut Interp,
    regex: &Regex,
    text: &Value,
    mut visit: impl FnMut(&Match, usize) -> Outcome,
) -> Outcome {
    let anchored_once = interp.is_new(Policy::REGEX_ANCHORS_ONCE);
    let (mut at, mut advancing) = (0, false);
    let (mut published_groups, mut unpublished) = (0_u16, None);
    interp.clear_matches();
    loop {
        // Before CMP0186, `^` matches wherever a search starts.
        let offset = if anchored_once { 0 } else { at };
        let search = if advancing { Regex::find_advancing } else { Regex::find_at };
        interp.spend_on(text.len() - at)?;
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

pub struct Substitution {
    regex: Rc<Regex>,
    replacement: Replacement,
}

impl Substitution {
    pub fn new(interp: &mut Interp, pattern: &Value, replacement: &Value) -> Outcome<Self> {
        let replacement = Replacement::new(replacement).map_err(Stop::error)?;
        Ok(Self { regex: interp.regex(pattern)?, replacement })
    }

    pub fn apply(&self, interp: &mut Interp, text: &Value) -> Outcome<Value> {
        let (mut result, mut copied) = (Value::new(), 0);
        let optional = if interp.has(Feature::EmptyMatches) { self.regex.groups() } else { 0 };
        each_match(interp, &self.regex, text, |found, offset| {
            result.push(&text[copied..offset + found.range().start]);
            copied = offset + found.range().end;
            cmk_interp::limits::allow_length(result.len())?;
            self.replacement
                .expand(&text[offset..], found, optional, &mut result)
                .map_err(Stop::error)
        })?;
        if result.is_empty() {
            return Ok(text.slice(copied..));
        }
        result.push(&text[copied..]);
        Ok(result)
    }
}
