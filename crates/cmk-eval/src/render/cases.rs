//! The results of `test`, as text, JSON and JUnit.

use std::path::Path;

use cmk_conform::case::{CaseError, DiffLine, Judged, Mismatch, Side, Verdict};
use cmk_conform::junit;
use cmk_values::quote::{printable, printable_lines};
use serde_json::{Value as Json, json};

use super::style::{BAD, FAINT, GOOD};

pub fn name(file: &Path) -> String {
    printable(file.as_os_str().as_encoded_bytes())
}

pub fn has_failed(result: &Judged) -> bool {
    matches!(result.verdict, Verdict::Failed(_) | Verdict::Broken(_))
}

fn first_difference(mismatch: &Mismatch) -> usize {
    mismatch.diff().iter().find(|it| it.side != Side::Both).map_or(mismatch.line, |it| it.line)
}

fn diff(file: &Path, mismatch: &Mismatch) -> String {
    let row = |DiffLine { side, line, text }: DiffLine| match side {
        Side::Both => format!("{FAINT}{line:>5}{FAINT:#}   {text}\n"),
        Side::Expected => format!("{FAINT}{line:>5}{FAINT:#} {BAD}- {text}{BAD:#}\n"),
        Side::Actual => format!("      {GOOD}+ {text}{GOOD:#}\n"),
    };
    let rows: String = mismatch.diff().into_iter().map(row).collect();
    let (line, section) = (first_difference(mismatch), mismatch.kind.name());
    format!("{}:{line}: `{section}` differs (- expected, + actual)\n{rows}", name(file))
}

/// What is wrong with a case, in colour.
fn complaints(Judged { file, verdict, .. }: &Judged) -> Vec<String> {
    match verdict {
        Verdict::Failed(mismatches) => {
            mismatches.iter().map(|mismatch| diff(file, mismatch)).collect()
        }
        Verdict::Broken(CaseError::Format { line, message }) => {
            vec![format!("{}:{line}: {}\n", name(file), printable(message.as_bytes()))]
        }
        Verdict::Broken(error) => vec![format!(
            "{}: {}\n",
            name(file),
            printable_lines(error.to_string().as_bytes()).replace('\n', "\n    ")
        )],
        Verdict::Passed | Verdict::Blessed | Verdict::Skipped(_) => Vec::new(),
    }
}

/// `extra` comes before the last line.
pub fn text(results: &[Judged], extra: &str) -> String {
    let mut text: String =
        results.iter().flat_map(complaints).map(|it| format!("{BAD}FAIL{BAD:#} {it}\n")).collect();
    let blessed: Vec<_> =
        results.iter().filter(|result| matches!(result.verdict, Verdict::Blessed)).collect();
    text.extend(blessed.iter().map(|result| format!("blessed {}\n", name(&result.file))));
    let failed = results.iter().filter(|result| has_failed(result)).count();
    let skipped = results.iter().filter(|it| matches!(it.verdict, Verdict::Skipped(_))).count();
    let passed = results.len() - failed - blessed.len() - skipped;
    let style = if failed == 0 { GOOD } else { BAD };
    let others = [(blessed.len(), "blessed"), (skipped, "skipped")].into_iter();
    let others: String = others
        .filter(|(count, _)| *count > 0)
        .map(|(count, how)| format!(", {count} {how}"))
        .collect();
    format!("{text}{extra}{style}{passed} passed, {failed} failed{others}{style:#}\n")
}

pub fn json(results: &[Judged], coverage: Option<Json>) -> Json {
    let lines = |bytes: &[u8]| String::from_utf8_lossy(bytes).lines().collect::<Json>();
    let difference = |it: &Mismatch| {
        json!({
            "section": it.kind.name(), "line": first_difference(it),
            "expected": lines(&it.expected), "actual": lines(&it.actual),
        })
    };
    let case = |result: &Judged| {
        let (file, seconds) = (result.file.to_string_lossy(), result.time.as_secs_f64());
        let mut case = json!({"file": file, "status": "failed", "seconds": seconds});
        match &result.verdict {
            Verdict::Passed => case["status"] = "passed".into(),
            Verdict::Blessed => case["status"] = "blessed".into(),
            Verdict::Skipped(reason) => {
                case["status"] = "skipped".into();
                case["reason"] = (*reason).into();
            }
            Verdict::Failed(mismatches) => {
                case["differences"] = mismatches.iter().map(difference).collect()
            }
            Verdict::Broken(error) => case["error"] = error.to_string().into(),
        }
        case
    };
    json!({
        "schema": 1,
        "ok": !results.iter().any(has_failed),
        "cases": results.iter().map(case).collect::<Json>(),
        "coverage": coverage,
    })
}

pub fn junit(results: &[Judged]) -> String {
    let test = |result: &Judged| junit::Test {
        name: name(&result.file),
        time: result.time,
        result: match result.verdict {
            Verdict::Passed | Verdict::Blessed => junit::Result::Passed,
            Verdict::Skipped(reason) => junit::Result::Skipped(reason.into()),
            Verdict::Failed(_) | Verdict::Broken(_) => junit::Result::Failed(
                anstream::adapter::strip_str(&complaints(result).concat()).to_string(),
            ),
        },
        output: String::new(),
    };
    junit::render(&[junit::Suite {
        name: "cases".into(),
        tests: results.iter().map(test).collect(),
    }])
}
