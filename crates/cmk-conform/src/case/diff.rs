//! How a section's lines differ from what happened, placed at the lines of the case.

use bstr::ByteSlice;
use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::Mismatch;

/// How many equal lines are shown around a difference.
const CONTEXT: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Both,
    Expected,
    Actual,
}

#[derive(Debug, Clone)]
pub struct DiffLine {
    pub side: Side,
    /// The line of the case; for what only happened, the line that it belongs after.
    pub line: usize,
    pub text: String,
}

impl Mismatch {
    pub fn diff(&self) -> Vec<DiffLine> {
        let [expected, actual] =
            [&self.expected, &self.actual].map(|it| it.lines().collect::<Vec<_>>());
        let (mut all, mut line) = (Vec::new(), self.line);
        for change in capture_diff_slices(Algorithm::Myers, &expected, &actual)
            .iter()
            .flat_map(|it| it.iter_changes(&expected, &actual))
        {
            line = change
                .old_index()
                .and_then(|index| self.numbers.get(index).copied())
                .unwrap_or(line);
            let side = match change.tag() {
                ChangeTag::Equal => Side::Both,
                ChangeTag::Delete => Side::Expected,
                ChangeTag::Insert => Side::Actual,
            };
            all.push(DiffLine { side, line, text: cmk_values::quote::printable(change.value()) });
        }
        let is_near = |at: usize| {
            all.iter()
                .skip(at.saturating_sub(CONTEXT))
                .take(at.min(CONTEXT) + 1 + CONTEXT)
                .any(|it| it.side != Side::Both)
        };
        (0..all.len()).filter(|&at| is_near(at)).map(|at| all[at].clone()).collect()
    }
}
