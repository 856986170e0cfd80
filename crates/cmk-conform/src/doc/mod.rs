//! A module's own documentation: its `.rst:` comments.

mod plain;

use bstr::ByteSlice;

pub use plain::to_plain_text;

/// The reStructuredText in a module's comments, of both the line and the bracket form.
pub fn extract(module: &[u8]) -> String {
    let decoded = cmk_syntax::decode(module);
    let text = decoded.text.to_str_lossy();
    let (mut lines, mut kept) = (text.lines().peekable(), Vec::new());
    while let Some(line) = lines.next() {
        if line.trim_end() == "#.rst:" {
            while let Some(line) = lines.next_if(|line| *line == "#" || line.starts_with("# ")) {
                kept.push(line.get(2..).unwrap_or_default());
            }
        } else if let Some(end) = closing_bracket(line) {
            for line in lines.by_ref() {
                let Some((last, _)) = line.split_once(&end) else {
                    kept.push(line);
                    continue;
                };
                kept.extend((!line.starts_with('#')).then_some(last));
                break;
            }
        } else {
            continue;
        }
        kept.push("");
    }
    kept.join("\n")
}

/// Puts in the text of each `.. include::` that `read` can give.
pub fn with_includes(markup: &str, read: impl Fn(&str) -> Option<String>) -> String {
    let expand = |line: &str| {
        let (indent, name) =
            line.split_once(".. include::").filter(|(indent, _)| indent.trim().is_empty())?;
        Some(read(name.trim())?.lines().map(|line| format!("{indent}{line}\n")).collect())
    };
    markup.lines().map(|line| expand(line).unwrap_or_else(|| format!("{line}\n"))).collect()
}

/// What closes the comment that a line such as `#[==[.rst:` opens.
fn closing_bracket(line: &str) -> Option<String> {
    let equals = line.trim_end().strip_prefix("#[")?.strip_suffix("[.rst:")?;
    equals.bytes().all(|byte| byte == b'=').then(|| format!("]{equals}]"))
}

/// A term of a definition list, such as a variable's name, with what is said of it.
pub struct Term {
    pub name: String,
    pub description: String,
    pub heading: String,
}

/// The terms that are one literal, and the rows of older tables: `FOO_FOUND - true if found`.
pub fn terms(markup: &str) -> Vec<Term> {
    let lines: Vec<_> = markup.lines().collect();
    let (mut terms, mut heading) = (Vec::new(), "");
    for (index, line) in lines.iter().enumerate() {
        let rest = &lines[index + 1..];
        if rest
            .first()
            .is_some_and(|next| next.len() > 2 && next.bytes().all(|it| b"^-=\"~".contains(&it)))
        {
            heading = line;
        } else if let Some(name) =
            line.trim_end().strip_prefix("``").and_then(|it| it.strip_suffix("``"))
        {
            let body = rest.iter().take_while(|line| line.is_empty() || line.starts_with(' '));
            let description =
                body.flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ");
            terms.push(Term { name: name.into(), description, heading: heading.into() });
        } else if let Some((name, description)) =
            line.split_once(" - ").filter(|_| line.starts_with(' '))
        {
            terms.push(Term {
                name: name.trim().into(),
                description: description.into(),
                heading: heading.into(),
            });
        }
    }
    terms
}
