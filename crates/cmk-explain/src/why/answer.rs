//! An answer: the cause first, then fixes, then the evidence.

use serde_json::{Value as Json, json};

use crate::Location;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Good,
    Bad,
    /// It was found, and something is wrong with it.
    Doubtful,
    Plain,
}

/// One sentence of the cause. `code` names its kind for programs.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cause {
    pub code: &'static str,
    pub text: String,
}

impl Cause {
    pub(crate) fn new(code: &'static str, text: impl Into<String>) -> Self {
        Self { code, text: text.into() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The project was evaluated again with the fix, and the failure was gone.
    Verified,
    NotEnough,
    NotTried,
}

#[derive(Debug, Clone)]
pub struct Fix {
    /// The `-D…` to add, or the new text of the command at `at`.
    pub text: String,
    pub at: Option<Location>,
    /// How it is told to a person, such as `at CMakeLists.txt:3, write …`. It may have several lines.
    pub advice: String,
    /// Whether it gets round the cause, and leaves it there.
    pub is_workaround: bool,
    pub verdict: Verdict,
}

#[derive(Debug, Clone)]
pub struct Row {
    pub mark: Mark,
    pub at: Option<Location>,
    pub text: String,
    pub details: Vec<String>,
}

impl Row {
    pub(crate) fn new(mark: Mark, at: Option<Location>, text: impl Into<String>) -> Self {
        Self { mark, at, text: text.into(), details: Vec::new() }
    }

    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self::new(Mark::Plain, None, text)
    }

    pub(crate) fn with(mut self, details: impl IntoIterator<Item = String>) -> Self {
        self.details.extend(details);
        self
    }
}

#[derive(Debug, Clone)]
pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
    /// Whether the rows go by time, so that the last matter most.
    pub is_history: bool,
}

#[derive(Debug, Clone)]
pub struct Answer {
    pub name: String,
    /// `package`, `target`, `variable`, `policy`, `pkg-config`, `error` or `unknown`.
    pub kind: &'static str,
    pub mark: Mark,
    pub headline: String,
    pub causes: Vec<Cause>,
    /// How many of the causes come before the fixes; 0 for all.
    pub leading: usize,
    pub fixes: Vec<Fix>,
    pub evidence: Vec<Section>,
    pub notes: Vec<String>,
    /// Whether the run ended without an error.
    pub ok: bool,
}

impl Answer {
    pub(crate) fn new(
        name: &cmk_values::Value,
        kind: &'static str,
        mark: Mark,
        headline: String,
    ) -> Self {
        Self {
            name: name.to_string(),
            kind,
            mark,
            headline,
            causes: Vec::new(),
            leading: 0,
            fixes: Vec::new(),
            evidence: Vec::new(),
            notes: Vec::new(),
            ok: true,
        }
    }

    /// Adds a section, unless it is empty.
    pub(crate) fn add(&mut self, title: impl Into<String>, rows: impl IntoIterator<Item = Row>) {
        self.push(Section { title: title.into(), rows: Vec::from_iter(rows), is_history: false });
    }

    pub(crate) fn add_history(&mut self, title: &str, rows: Vec<Row>) {
        self.push(Section { title: title.into(), rows, is_history: true });
    }

    fn push(&mut self, section: Section) {
        if !section.rows.is_empty() {
            self.evidence.push(section);
        }
    }

    /// Keys may be added to this, never removed.
    pub fn json(&self) -> Json {
        let fix = |fix: &Fix| {
            let verified =
                (fix.verdict != Verdict::NotTried).then_some(fix.verdict == Verdict::Verified);
            Location::add_to(
                fix.at.as_ref(),
                json!({"text": fix.text, "verified": verified, "workaround": fix.is_workaround}),
            )
        };
        let row = |row: &Row| {
            Location::add_to(row.at.as_ref(), json!({"text": row.text, "details": row.details}))
        };
        let section = |it: &Section| {
            let rows: Json = it.rows.iter().map(row).collect();
            json!({"title": it.title, "rows": rows})
        };
        let cause = |it: &Cause| json!({"code": it.code, "text": it.text});
        json!({
            "schema": crate::SCHEMA,
            "ok": self.ok,
            "name": self.name,
            "kind": self.kind,
            "found": self.mark != Mark::Bad,
            "summary": self.headline,
            "causes": self.causes.iter().map(cause).collect::<Json>(),
            "fixes": self.fixes.iter().map(fix).collect::<Json>(),
            "evidence": self.evidence.iter().map(section).collect::<Json>(),
            "notes": self.notes,
        })
    }
}
