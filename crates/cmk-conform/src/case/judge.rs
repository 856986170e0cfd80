//! Comparing what happened with what a case expects, and rewriting the case to expect it.

use std::ops::Range;

use bstr::ByteSlice;
use cmk_values::{Value, list};

use super::stage::Stage;
use super::transcript::Printed;
use super::{Case, CaseError, Kind, probe};

/// A section whose expectation was not met.
#[derive(Debug)]
pub struct Mismatch {
    pub kind: Kind,
    /// The line of the section's heading.
    pub line: usize,
    pub expected: Vec<u8>,
    pub actual: Vec<u8>,
    /// The line of the case for each expected line.
    pub(super) numbers: Vec<usize>,
    body: Range<usize>,
}

/// Spaces at the end of a line do not count, as editors remove them.
fn joined(lines: impl IntoIterator<Item = Value>) -> Vec<u8> {
    lines.into_iter().flat_map(|line| [line.trim_ascii_end(), b"\n"].concat()).collect()
}

/// The case passes if nothing comes back.
pub(super) fn mismatches(
    case: &Case,
    stage: &Stage,
    printed: &Printed,
) -> Result<Vec<Mismatch>, CaseError> {
    let output = printed.lines(stage);
    if printed.status != 0 && case.expectations.iter().all(|it| it.kind != Kind::Output) {
        let shown = stage.portable(&list::join_with(&output, b"\n"));
        return Err(CaseError::Setup(format!(
            "the run failed, and the case has no output section to expect that:\n{shown}"
        )));
    }
    let answers = stage.answers();
    let (mut answers, mut mismatches) = (answers.lines(), Vec::new());
    for expectation in &case.expectations {
        let answer = |query| probe::answered(query, answers.next().unwrap_or_default());
        let lines = match expectation.kind {
            Kind::Output => output.clone(),
            _ => expectation.queries.iter().map(answer).collect(),
        };
        let actual = joined(lines.iter().map(|line| stage.portable(line)));
        let expected = joined(expectation.lines.iter().cloned());
        if actual != expected {
            mismatches.push(Mismatch {
                kind: expectation.kind,
                line: expectation.line,
                expected,
                actual,
                numbers: expectation.numbers.clone(),
                body: expectation.body.clone(),
            });
        }
    }
    Ok(mismatches)
}

/// The case's text with its expectations replaced by what happened.
pub(super) fn blessed(case: &Case, mismatches: &[Mismatch]) -> Result<Vec<u8>, CaseError> {
    if mismatches.iter().flat_map(|it| it.actual.lines()).any(|line| line.starts_with(b"--- ")) {
        return Err(CaseError::Setup(
            "the run prints a line that starts with `--- `, which a case cannot hold".into(),
        ));
    }
    let mut text = case.text.to_vec();
    let newline = if case.text.contains_str("\r\n") { "\r\n" } else { "\n" };
    for mismatch in mismatches.iter().rev() {
        let joint = if text[..mismatch.body.start].ends_with(b"\n") { "" } else { newline };
        text.splice(
            mismatch.body.clone(),
            [joint.as_bytes(), &mismatch.actual.replace("\n", newline)].concat(),
        );
    }
    Ok(text)
}
