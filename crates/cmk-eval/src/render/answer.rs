//! An answer of `why` as text: the cause, the fix, and as much evidence as fits a screen.

use std::iter;

use cmk_explain::why::{Answer, Cause, Fix, Mark, Row, Section, Verdict};
use cmk_values::quote::printable;

use super::style::{BAD, DOUBTFUL, FAINT, GOOD, HEADING};

const WIDTH: usize = 100;
/// Evidence is cut so that the answer takes about this many lines.
const SCREEN: usize = 38;
const WIDEST_PLACE: usize = 44;

/// Text that is broken at spaces only, so that a path can be copied.
fn wrapped(text: &str, first: &str, indent: usize) -> Vec<String> {
    let options = textwrap::Options::new(WIDTH.saturating_sub(indent).max(40))
        .break_words(false)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    // A value stays beside its `=`.
    let text = printable(text.as_bytes()).replace("= ", "=\u{a0}");
    let rest = " ".repeat(indent);
    let leads = iter::once(first).chain(iter::repeat(rest.as_str()));
    let lines = leads.zip(textwrap::wrap(&text, options));
    lines.map(|(lead, line)| format!("{lead}{}", line.replace("=\u{a0}", "= "))).collect()
}

fn symbol(mark: Mark) -> String {
    match mark {
        Mark::Good => format!("{GOOD}✓{GOOD:#} "),
        Mark::Bad => format!("{BAD}✗{BAD:#} "),
        Mark::Doubtful => format!("{DOUBTFUL}!{DOUBTFUL:#} "),
        Mark::Plain => String::new(),
    }
}

fn fix_lines(fix: &Fix) -> Vec<String> {
    let noun = if fix.is_workaround { "Workaround" } else { "Fix" };
    let title = match fix.verdict {
        Verdict::Verified => format!("{GOOD}{HEADING}{noun}{HEADING:#}, verified"),
        Verdict::NotEnough => format!("{HEADING}Tried{HEADING:#}, but not enough by itself"),
        Verdict::NotTried => format!("{HEADING}{noun}{HEADING:#}, not verified"),
    };
    let mut lines = fix.advice.lines();
    let first = format!("{title}: {}", lines.next().unwrap_or_default());
    [first].into_iter().chain(lines.map(|line| format!("    {line}"))).collect()
}

fn row_lines(row: &Row, column: usize) -> Vec<String> {
    let indent = if row.mark == Mark::Plain { 2 } else { 4 };
    let mut lines = match &row.at {
        Some(at) => wrapped(
            &row.text,
            &format!("  {}{FAINT}{:column$}{FAINT:#}  ", symbol(row.mark), at.shown),
            indent + column + 2,
        ),
        None => wrapped(&row.text, &format!("  {}", symbol(row.mark)), 4),
    };
    lines.extend(row.details.iter().flat_map(|detail| wrapped(detail, "      ", 6)));
    lines
}

/// At least one row, and then as many as fit. Of a history, the latest rows are kept.
fn section_lines(section: &Section, room: usize) -> Vec<String> {
    let places = section.rows.iter().filter_map(|row| Some(row.at.as_ref()?.shown.chars().count()));
    let column = places.filter(|&width| width <= WIDEST_PLACE).max().unwrap_or(0);
    let mut rows: Vec<_> = section.rows.iter().map(|row| row_lines(row, column)).collect();
    let mut left_out = 0;
    let mut height: usize = rows.iter().map(Vec::len).sum();
    if section.is_history {
        rows.reverse();
    }
    while height + usize::from(left_out > 0) > room && rows.len() > 1 {
        height -= rows.pop().map_or(0, |row| row.len());
        left_out += 1;
    }
    let word = if section.is_history { "earlier" } else { "more" };
    rows.extend(
        (left_out > 0)
            .then(|| vec![format!("  {FAINT}… {left_out} {word}; --all shows them{FAINT:#}")]),
    );
    if section.is_history {
        rows.reverse();
    }
    [String::new(), format!("{HEADING}{}{HEADING:#}", printable(section.title.as_bytes()))]
        .into_iter()
        .chain(rows.concat())
        .collect()
}

/// With colour codes, which the stream removes where they are not wanted.
pub fn render(answer: &Answer, all: bool) -> String {
    let mut lines = vec![format!(
        "{}{HEADING}{}{HEADING:#}",
        symbol(answer.mark),
        printable(answer.headline.as_bytes())
    )];
    let leading = if answer.leading == 0 { answer.causes.len() } else { answer.leading };
    let (first, rest) = answer.causes.split_at(leading);
    let bullet = |cause: &Cause| wrapped(&cause.text, "  · ", 4);
    lines.extend(first.iter().flat_map(bullet));
    lines.extend(answer.fixes.iter().flat_map(fix_lines));
    if !rest.is_empty() && !answer.fixes.is_empty() {
        lines.extend([String::new(), format!("{HEADING}Also{HEADING:#}")]);
    }
    lines.extend(rest.iter().flat_map(bullet));
    let mut notes: Vec<_> = answer
        .notes
        .iter()
        .flat_map(|note| wrapped(note, "", 0))
        .map(|line| format!("{FAINT}{line}{FAINT:#}"))
        .collect();
    notes.splice(0..0, (!notes.is_empty()).then(String::new));
    for (index, section) in answer.evidence.iter().enumerate() {
        // Each later section needs a blank line, a title, a row and a word on the rest.
        let reserved = lines.len() + notes.len() + 2 + 4 * (answer.evidence.len() - index - 1);
        lines.extend(section_lines(
            section,
            if all { usize::MAX } else { SCREEN.saturating_sub(reserved) },
        ));
    }
    lines.into_iter().chain(notes).map(|line| line + "\n").collect()
}
