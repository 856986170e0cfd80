//! Making a finding: its place, and its words.

use bstr::ByteSlice;
use cmk_report::run::{Diagnostic, Place};
use cmk_values::list;

use super::run::Run;
use super::trial::Trial;
use super::{Finding, Findings, Severity};

const LONGEST_QUOTE: usize = 300;

impl Trial<'_> {
    /// A finding at the innermost of `places` that is the package's, or else at its main file.
    pub fn finding(
        &self,
        severity: Severity,
        run: &Run,
        places: &[Place],
        message: impl Into<String>,
    ) -> Finding {
        let place = places.iter().find(|place| self.is_package_file(&place.file));
        let (file, line) = place.map_or((&self.file, 1), |place| (&place.file, place.line.max(1)));
        Finding {
            severity,
            message: message.into(),
            file: file.to_string(),
            line,
            call: run.call.trim_end().into(),
            about: Vec::new(),
            callers: places
                .iter()
                .filter(|it| it.file == *file)
                .skip(1)
                .map(|it| it.line)
                .collect(),
        }
    }

    pub fn error(&self, run: &Run, places: &[Place], message: impl Into<String>) -> Finding {
        self.finding(Severity::Error, run, places, message)
    }

    pub fn warning(&self, run: &Run, places: &[Place], message: impl Into<String>) -> Finding {
        self.finding(Severity::Warning, run, places, message)
    }

    /// The outcome of a rule that has one fault to look for.
    pub fn warn_if(
        &self,
        is_faulty: bool,
        run: &Run,
        places: &[Place],
        message: impl Into<String>,
    ) -> Findings {
        Ok(if is_faulty { vec![self.warning(run, places, message)] } else { Vec::new() })
    }

    /// The run's first error, if any, as a finding that starts with `lead`.
    pub fn failure(&self, severity: Severity, run: &Run, lead: &str) -> Option<Finding> {
        let Diagnostic { message, stack, .. } = run.error()?;
        Some(self.finding(severity, run, stack, format!("{lead}: {}", excerpt(message))))
    }
}

/// A script's text on one line, cut if it is long.
pub fn excerpt(text: &[u8]) -> String {
    let line = text.to_str_lossy().split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

/// A few names, and how many more there are.
pub fn some_of<T: AsRef<[u8]>>(names: &[T]) -> String {
    const SHOWN: usize = 5;
    let shown = list::join_with(names.iter().take(SHOWN), b", ");
    if names.len() > SHOWN {
        format!("{shown} and {} more", names.len() - SHOWN)
    } else {
        shown.to_string()
    }
}
