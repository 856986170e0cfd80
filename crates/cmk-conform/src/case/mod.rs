//! One-file cases: reading them, running them on either engine, and judging the result.

pub mod coverage;
mod diff;
mod engine;
mod format;
mod memory;
mod stage;
mod subjects;
mod suite;
mod transcript;

use std::ops::Range;

use bstr::ByteSlice;
use cmk_values::{Value, cat};

use coverage::Coverage;
pub use diff::{DiffLine, Side};
pub use engine::Engine;
pub use format::{Case, Expectation, Kind};
pub use subjects::Subjects;
pub use suite::{Judged, Runner, Verdict, discover};

#[derive(Debug, thiserror::Error)]
pub enum CaseError {
    #[error("line {line}: {message}")]
    Format { line: usize, message: String },
    #[error("{0}")]
    Setup(String),
    #[error("cannot lay out the case's files: {0}")]
    Io(#[from] std::io::Error),
}

/// A section whose expectation was not met.
#[derive(Debug)]
pub struct Mismatch {
    pub kind: Kind,
    /// The line of the section's heading.
    pub line: usize,
    pub expected: Vec<u8>,
    pub actual: Vec<u8>,
    /// The line of the case for each expected line.
    numbers: Vec<usize>,
    body: Range<usize>,
}

/// Runs a case. It passes if nothing comes back.
fn run(
    case: &Case,
    subjects: Subjects,
    engine: &Engine,
    coverage: Option<&mut Coverage>,
) -> Result<Vec<Mismatch>, CaseError> {
    let (stage, printed) = engine.run(case, subjects, coverage)?;
    let answers = stage.answers();
    let mut answers = answers.iter();
    let mut mismatches = Vec::new();
    for expectation in &case.expectations {
        let lines = match expectation.kind {
            Kind::Output => printed.lines(&stage),
            _ => expectation.queries.iter().map(|query| answered(query, answers.next())).collect(),
        };
        let actual: Vec<u8> = lines
            .iter()
            .flat_map(|line| [stage.portable(line).trim_ascii_end(), b"\n"].concat())
            .collect();
        let expected: Vec<u8> = expectation
            .lines
            .iter()
            .flat_map(|line| [line.trim_ascii_end(), b"\n"].concat())
            .collect();
        if actual != expected {
            let Expectation { kind, line, ref numbers, ref body, .. } = *expectation;
            mismatches.push(Mismatch {
                kind,
                line,
                expected,
                actual,
                numbers: numbers.clone(),
                body: body.clone(),
            });
        }
    }
    // A run that fails is never a pass unless the case expects that.
    if printed.status != 0 && case.expectations.iter().all(|it| it.kind != Kind::Output) {
        let shown = printed
            .lines(&stage)
            .iter()
            .map(|line| stage.portable(line).to_string())
            .collect::<Vec<_>>();
        return Err(CaseError::Setup(format!(
            "the run failed, and the case has no output section to expect that:\n{}",
            shown.join("\n")
        )));
    }
    Ok(mismatches)
}

fn answered(query: &Value, answer: Option<&Value>) -> Value {
    match answer.map(Value::bytes) {
        Some(b"missing") => cat!(query.split_str(" ").next().unwrap_or_default(), " missing"),
        Some([b'=', value @ ..]) => cat!(query, " = ", value.replace("\n", "\\n")),
        _ => cat!(query, " unset"),
    }
}

/// The case's text with its expectations replaced by what happened.
fn blessed(case: &Case, mismatches: &[Mismatch]) -> Result<Vec<u8>, CaseError> {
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
