//! CMake's regular expressions: no `{n}`, no `\d`, and `.` matches a newline.
//!
//! Modules build many patterns that they use once, so a pattern starts as a cheap backtracking
//! program. A search that takes too many steps goes to the `regex` crate, which runs in linear time.

mod backtrack;
mod compile;
mod translate;

use std::cell::OnceCell;
use std::ops::Range;

pub use compile::RegexError;
use compile::Step;

/// The most groups that a pattern can have, the whole match included.
pub const MAX_GROUPS: usize = 32;
const UNSET: u32 = u32::MAX;

pub struct Regex {
    program: compile::Program,
    pattern: crate::Value,
    linear: OnceCell<Option<regex::bytes::Regex>>,
}

/// Where a match and its groups lie in the text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Match {
    slots: [u32; 2 * MAX_GROUPS],
}

impl Match {
    pub fn range(&self) -> Range<usize> {
        self.slots[0] as usize..self.slots[1] as usize
    }

    /// Group 0 is the whole match. `None` if the group took no part in it.
    pub fn group(&self, index: usize) -> Option<Range<usize>> {
        let (&start, &end) = (self.slots.get(2 * index)?, self.slots.get(2 * index + 1)?);
        (start != UNSET && end != UNSET).then_some(start as usize..end as usize)
    }
}

impl Regex {
    pub fn new(pattern: &[u8]) -> Result<Self, RegexError> {
        Ok(Self {
            program: compile::compile(pattern)?,
            pattern: pattern.into(),
            linear: OnceCell::new(),
        })
    }

    /// The number of groups, the whole match included.
    pub fn groups(&self) -> usize {
        self.program.groups
    }

    /// Bytes that every match holds; empty if none are known.
    pub fn required_text(&self) -> Vec<u8> {
        let steps = &self.program.steps;
        if steps.iter().any(|step| matches!(step, Step::Fork(..))) {
            return Vec::new();
        }
        let byte = |step: &Step| if let Step::Byte(byte) = *step { Some(byte) } else { None };
        let longest = steps.split(|step| byte(step).is_none()).max_by_key(|run| run.len());
        longest.unwrap_or_default().iter().filter_map(byte).collect()
    }

    pub fn is_match(&self, text: &[u8]) -> bool {
        self.find(text).is_some()
    }

    pub fn find(&self, text: &[u8]) -> Option<Match> {
        self.find_at(text, 0)
    }

    /// Searches from `start`; `^` still means the start of `text`.
    pub fn find_at(&self, text: &[u8], start: usize) -> Option<Match> {
        self.search(text, start, false)
    }

    /// As [`Self::find_at`], but passes over an empty match at `start`.
    pub fn find_advancing(&self, text: &[u8], start: usize) -> Option<Match> {
        self.search(text, start, true)
    }

    fn search(&self, text: &[u8], start: usize, advancing: bool) -> Option<Match> {
        let budget = 100_000 + 16 * text.len().saturating_sub(start);
        backtrack::search(&self.program, text, start, advancing, budget).unwrap_or_else(|_| {
            match self.find_linear(text, start)? {
                found if advancing && found.range().end == start => {
                    self.find_linear(text, start + 1)
                }
                found => Some(found),
            }
        })
    }

    /// Searches with the `regex` crate. Gives the same answer as [`Self::find_at`].
    pub fn find_linear(&self, text: &[u8], start: usize) -> Option<Match> {
        let linear = self.linear.get_or_init(|| translate::translate(&self.pattern)).as_ref()?;
        let groups = linear.captures_at(text.get(start..).map(|_| text)?, start)?;
        let mut slots = [UNSET; 2 * MAX_GROUPS];
        for (pair, group) in slots.chunks_mut(2).zip(groups.iter()) {
            if let Some(group) = group {
                pair.copy_from_slice(&[group.start() as u32, group.end() as u32]);
            }
        }
        Some(Match { slots })
    }
}
