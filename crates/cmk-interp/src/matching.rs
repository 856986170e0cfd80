//! Regular expressions in a run: compiled once, and leaving their groups in `CMAKE_MATCH_<n>`.

use std::rc::Rc;

use cmk_values::regex::{Match, Regex};
use cmk_values::{Map, Value, number};

use crate::symbol::Symbol;
use crate::{Interp, Outcome, Stop};

/// Many patterns are used once, so the table starts afresh when it reaches this size.
const KEPT: usize = 512;

#[derive(Default)]
pub struct Patterns(Map<Value, Rc<Regex>>);

impl Interp {
    pub fn regex(&mut self, pattern: &Value) -> Outcome<Rc<Regex>> {
        let known = &mut self.patterns.0;
        if let Some(regex) = known.get(pattern) {
            return Ok(regex.clone());
        }
        let regex = Regex::new(pattern).map_err(|error| {
            Stop::error(format!("\"{pattern}\" is not a valid regular expression: {error}"))
        })?;
        if known.len() == KEPT {
            known.clear();
        }
        Ok(known.entry(pattern.clone()).or_insert(Rc::new(regex)).clone())
    }

    /// Empties the groups of the last match; those that were never set stay unset.
    pub fn clear_matches(&mut self) {
        let Some(count) = self.get_symbol(Symbol::MATCH_COUNT) else { return };
        for group in 0..=number::atoi(count).clamp(0, 9) as usize {
            let name = Symbol::match_group(group);
            if self.get_symbol(name).is_some_and(|value| !value.is_empty()) {
                self.assign_symbol(name, Some(Value::new()));
            }
        }
        self.assign_symbol(Symbol::MATCH_COUNT, Some(Value::literal("0")));
    }

    /// Publishes the groups that are not empty. Call [`Self::clear_matches`] first.
    pub fn store_matches(&mut self, text: &Value, found: &Match) {
        let mut highest = Value::new();
        for group in 0..10 {
            if let Some(range) = found.group(group).filter(|range| !range.is_empty()) {
                self.assign_symbol(Symbol::match_group(group), Some(text.slice(range)));
                highest = Value::number(group);
            }
        }
        self.assign_symbol(Symbol::MATCH_COUNT, Some(highest));
    }
}
