//! An answer of `why`, with the marks and the advice that a person is shown.

use cmk_explain::why::{Answer, Fix, Mark, Row, Section, Verdict};
use serde_json::{Value as Json, json};

pub fn json(answer: &Answer) -> Json {
    json!({
        "kind": answer.kind,
        "mark": mark(answer.mark),
        "headline": answer.headline,
        "causes": answer.causes.iter().map(|cause| cause.text.as_str()).collect::<Json>(),
        "fixes": answer.fixes.iter().map(fix).collect::<Json>(),
        "evidence": answer.evidence.iter().map(section).collect::<Json>(),
        "notes": answer.notes,
    })
}

fn mark(mark: Mark) -> &'static str {
    match mark {
        Mark::Good => "good",
        Mark::Bad => "bad",
        Mark::Doubtful => "doubtful",
        Mark::Plain => "plain",
    }
}

fn fix(fix: &Fix) -> Json {
    let verified = (fix.verdict != Verdict::NotTried).then_some(fix.verdict == Verdict::Verified);
    json!({"advice": fix.advice, "is_option": fix.text.starts_with("-D"), "workaround": fix.is_workaround, "verified": verified})
}

fn section(section: &Section) -> Json {
    json!({"title": section.title, "rows": section.rows.iter().map(row).collect::<Json>()})
}

fn row(row: &Row) -> Json {
    let at = row.at.as_ref().map(|at| json!({"file": at.file, "line": at.line, "shown": at.shown}));
    json!({"mark": mark(row.mark), "at": at, "text": row.text, "details": row.details})
}
