//! reStructuredText, as CMake's modules write it, turned into text for a terminal.

/// How the lines that are indented under a directive are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Prose,
    Verbatim,
    Hidden,
}

/// What stands in for a directive's own line, and how its body is treated.
fn directive(name: &str, argument: &str) -> (Option<String>, Body) {
    let version = |verb: &str| Some(format!("{verb} in version {argument}."));
    match name.trim_start_matches("cmake:") {
        "code-block" | "code" | "literalinclude" => (None, Body::Verbatim),
        "parsed-literal" => (None, Body::Prose),
        "contents" | "toctree" | "only" | "highlight" | "index" => (None, Body::Hidden),
        "versionadded" => (version("New"), Body::Prose),
        "versionchanged" => (version("Changed"), Body::Prose),
        "deprecated" => (version("Deprecated"), Body::Prose),
        "note" => (Some(format!("Note: {argument}")), Body::Prose),
        "warning" | "caution" | "important" => (Some(format!("Warning: {argument}")), Body::Prose),
        "seealso" | "include" | "cmake-module" => {
            (Some(format!("See also: {argument}")), Body::Prose)
        }
        _ => ((!argument.is_empty()).then(|| argument.into()), Body::Prose),
    }
}

pub fn to_plain_text(markup: &str) -> String {
    let mut lines = classified(markup);
    lines.dedup_by(|a, b| a.1.is_empty() && b.1.is_empty());
    // A role may run over the end of a line, so prose is converted a stretch at a time.
    let stretch = |lines: &[(Body, String)]| {
        let text: String = lines.iter().map(|(_, line)| format!("{line}\n")).collect();
        if lines[0].0 == Body::Prose { without_roles(&text) } else { text }
    };
    let text: String = lines.chunk_by(|a, b| a.0 == b.0).map(stretch).collect();
    text.trim_matches('\n').to_owned() + "\n"
}

/// The lines to show, with directives replaced.
fn classified(markup: &str) -> Vec<(Body, String)> {
    let mut lines = Vec::new();
    // The indent of the line that opened a body other than prose.
    let mut open: Option<(usize, Body)> = None;
    let mut in_options = false;
    for line in markup.lines().map(str::trim_end) {
        let content = line.trim_start();
        let indent = &line[..line.len() - content.len()];
        open = open.filter(|&(outer, _)| content.is_empty() || indent.len() > outer);
        in_options &= content.starts_with(':') && !content.contains('`');
        let prose = match (open, content.strip_prefix(".. "), line.strip_suffix("::")) {
            _ if in_options => None,
            (Some((_, body)), ..) => {
                lines.extend((body == Body::Verbatim).then(|| (body, line.into())));
                None
            }
            (None, Some(rest), _) => {
                // Without `::` it is a comment or the target of a link.
                let parts = rest.split_once("::").filter(|(name, _)| !name.contains(' '));
                let (text, body) =
                    parts.map_or((None, Body::Hidden), |(name, it)| directive(name, it.trim()));
                (open, in_options) = ((body != Body::Prose).then_some((indent.len(), body)), true);
                text.map(|text| format!("{indent}{}", text.trim_end()))
            }
            (None, None, Some(text)) => {
                open = Some((indent.len(), Body::Verbatim));
                Some(if text.trim().is_empty() { String::new() } else { format!("{text}:") })
            }
            (None, None, None) => Some(line.into()),
        };
        lines.extend(prose.map(|line| (Body::Prose, line)));
    }
    lines
}

/// Replaces ``:role:`text <target>` `` and `` `text <target>`_ `` with their text.
fn without_roles(mut text: &str) -> String {
    let mut result = String::new();
    while let Some((before, rest)) = text.split_once('`') {
        let fence = if rest.starts_with('`') { "``" } else { "`" };
        let inside =
            rest[fence.len() - 1..].split_once(fence).filter(|(it, _)| !it.contains("\n\n"));
        let Some((inside, after)) = inside else {
            result.extend([before, "`"]);
            text = rest;
            continue;
        };
        let label = inside
            .rsplit_once('<')
            .filter(|(it, _)| it.ends_with(char::is_whitespace) && inside.ends_with('>'));
        let label = label.map_or(inside, |(label, _)| label.trim_end());
        let role = before.strip_suffix(':').and_then(|it| it.rsplit_once(':'));
        let role = role.filter(|(_, name)| {
            fence == "`" && name.bytes().all(|it| it.is_ascii_lowercase() || it == b'_')
        });
        text = after;
        match role.map(|(before, name)| (before.trim_end_matches(":cmake"), name)) {
            Some((before, "ref" | "guide" | "term")) => result.extend([before, label]),
            Some((before, "command")) if !label.contains('(') => {
                result.extend([before, "``", label, "()``"])
            }
            Some((before, _)) => result.extend([before, "``", label, "``"]),
            None if fence == "`" && after.starts_with('_') => {
                result.extend([before, if inside.contains("://") { inside } else { label }]);
                text = after.trim_start_matches('_');
            }
            None => result.extend([before, fence, inside, fence]),
        }
    }
    result + text
}
