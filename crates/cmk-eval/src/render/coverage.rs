//! What the cases did not reach, as text and JSON.

use std::collections::BTreeMap;
use std::path::Path;

use bstr::ByteSlice;
use cmk_conform::case::coverage::{Coverage, Line, branch_totals, line_totals};
use cmk_native::machine;
use cmk_values::quote::printable;
use serde_json::{Value as Json, json};

use super::cases::name;
use super::style::{FAINT, HEADING};
use crate::options::value;

fn gap(line: &Line) -> Option<&'static str> {
    match line.branches {
        _ if line.runs == 0 => Some("not reached"),
        Some([0, _]) => Some("never true"),
        Some([_, 0]) => Some("never false"),
        _ => None,
    }
}

/// Commands in a row that were not reached make one entry, which shows the first.
fn gaps(file: &Path, lines: &BTreeMap<u32, Line>) -> String {
    let text = machine().read(&value(file)).unwrap_or_default();
    let (source, lines): (Vec<_>, Vec<_>) = (text.lines().collect(), lines.iter().collect());
    let row = |run: &[(&u32, &Line)]| {
        let (first, last) = (*run[0].0, *run[run.len() - 1].0);
        let place = if first == last { first.to_string() } else { format!("{first}-{last}") };
        let code = printable(source.get(first as usize - 1)?.trim_ascii());
        Some(format!("  {place:>9}  {:<11}  {FAINT}{code}{FAINT:#}\n", gap(run[0].1)?))
    };
    lines.chunk_by(|a, b| a.1.runs == 0 && b.1.runs == 0).filter_map(row).collect()
}

pub fn text(coverage: &Coverage) -> String {
    if coverage.0.is_empty() {
        return "No module outside the cases was loaded; name the one under test with --module.\n\n".into();
    }
    let here = machine().working_dir();
    let section = |(file, lines): (&std::path::PathBuf, _)| {
        let ((reached, all), (taken, branches)) = (line_totals(lines), branch_totals(lines));
        let shown = name(file.strip_prefix(here.as_path()).unwrap_or(file));
        format!(
            "{HEADING}{shown}{HEADING:#}: {reached} of {all} lines, {taken} of {branches} branches\n{}\n",
            gaps(file, lines)
        )
    };
    coverage.0.iter().map(section).collect()
}

pub fn json(coverage: &Coverage) -> Json {
    let file = |(file, lines): (&std::path::PathBuf, &BTreeMap<u32, Line>)| {
        let ((reached, all), (taken, branches)) = (line_totals(lines), branch_totals(lines));
        let gaps: Json = lines
            .iter()
            .filter_map(|(number, line)| Some(json!({"line": number, "gap": gap(line)?})))
            .collect();
        json!({
            "file": file.to_string_lossy(), "lines": all, "lines_reached": reached,
            "branches": branches, "branches_taken": taken, "gaps": gaps,
        })
    };
    coverage.0.iter().map(file).collect()
}
