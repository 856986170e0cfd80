//! The tree of `explain` as text.

use cmk_explain::listed;
use cmk_explain::tree::{FrameFacts, Node};
use cmk_values::quote::printable;

use super::style::{BAD, FAINT, GOOD, HEADING};

/// A list of names is cut after this many.
const MOST_NAMES: usize = 3;

/// With colour codes, which the stream removes where they are not wanted.
pub fn render(nodes: &[Node], all: bool) -> String {
    let mut text = String::new();
    for node in nodes {
        text += &(title(node) + "\n");
        inside(node, "", all, &mut text);
    }
    text
}

fn title(node: &Node) -> String {
    let at = node.at.as_ref().map(|at| format!("  {FAINT}{at}{FAINT:#}")).unwrap_or_default();
    let text = printable(node.text.as_bytes());
    let Some(frame) = &node.frame else {
        let is_bad = matches!(node.kind, "error" | "rejected" | "unwind");
        return if is_bad { format!("{BAD}{text}{BAD:#}{at}") } else { text + &at };
    };
    let scopes = match (frame.variable_scope, frame.policy_scope) {
        (true, true) => "own variables, own policies",
        (true, false) => "own variables",
        (false, true) => "caller's variables, own policies",
        (false, false) => "caller's variables",
    };
    let mut remarks = match node.kind {
        "directory" | "function" | "macro" | "block" | "private scope" => scopes.to_owned(),
        kind => format!("{kind}: {scopes}"),
    };
    remarks += if frame.folded { "; folded" } else { "" };
    remarks.extend((frame.times > 1).then(|| format!("; first of {} times", frame.times)));
    match &frame.outcome {
        Some((true, outcome)) => {
            format!("{HEADING}{text}{HEADING:#}  {GOOD}✓ {outcome}{GOOD:#}{at}")
        }
        Some((false, outcome)) => {
            format!("{HEADING}{text}{HEADING:#}  {BAD}✗ {outcome}{BAD:#}{at}")
        }
        None => format!("{HEADING}{text}{HEADING:#}  [{remarks}]{at}"),
    }
}

/// How a frame ended, and what became of what it set.
fn closing_lines(node: &Node, frame: &FrameFacts, all: bool) -> Vec<String> {
    let fate = &frame.fate;
    // What a frame without a scope sets always survives it, and stands in the lines above.
    let says_all = !frame.variable_scope
        && !frame.folded
        && frame.outcome.is_none()
        && !node.children.is_empty();
    let lists = [
        ("survives", &fate.survived),
        ("in the cache", &fate.cached),
        ("targets", &fate.targets),
        ("ends with it", &fate.dropped),
        ("put back", &fate.restored),
    ];
    let lists = lists.into_iter().filter(|(_, names)| !names.is_empty() && !says_all);
    let lists = lists.map(|(label, names)| {
        format!(
            "{FAINT}{label}:{FAINT:#} {}",
            listed(names, if all { names.len() } else { MOST_NAMES })
        )
    });
    frame.ending.iter().map(|ending| format!("↩ {ending}")).chain(lists).collect()
}

fn inside(node: &Node, margin: &str, all: bool, text: &mut String) {
    let closing =
        node.frame.as_ref().map(|frame| closing_lines(node, frame, all)).unwrap_or_default();
    for (index, child) in node.children.iter().enumerate() {
        let is_last = index + 1 == node.children.len() && closing.is_empty();
        let (branch, below) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        *text += &format!("{FAINT}{margin}{branch}{FAINT:#}{}\n", title(child));
        inside(child, &format!("{margin}{below}"), all, text);
    }
    for (index, line) in closing.iter().enumerate() {
        *text +=
            &format!("{FAINT}{margin}{}{FAINT:#}{line}\n", if index == 0 { "╘═ " } else { "   " });
    }
}
