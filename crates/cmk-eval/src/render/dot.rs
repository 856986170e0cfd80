//! The graph of targets and packages, in Graphviz's language.

use cmk_explain::deps::{Kind, Needs};
use cmk_report::details::Graph;
use cmk_report::{Report, Text};
use cmk_values::Set;
use cmk_values::quote::printable;

/// A quoted name; in a label, a backslash would start an escape.
fn quoted(text: &[u8]) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    )
}

/// A package is a box around its targets, with a folder for itself.
pub fn render(report: &Report, Graph { targets, edges }: &Graph) -> String {
    let package = |name: &[u8]| quoted(&[b"package ", name].concat());
    let mut lines = vec!["rankdir=LR".to_string(), "node [shape=box]".into()];
    for (number, found) in report.packages.iter().enumerate().filter(|(_, it)| it.found) {
        let name = found.name.as_bytes();
        let label = [name, b" ", found.version.as_ref().map_or(b"", |it| it.as_bytes())].concat();
        let own = targets.iter().filter(|it| found.targets.contains(&Text::of(it)));
        let members: String = own.map(|it| format!("; {}", quoted(it))).collect();
        let node =
            format!("{} [shape=folder, label={}]", package(name), quoted(label.trim_ascii()));
        lines.push(format!("subgraph cluster_{number} {{ color=gray; {node}{members} }}"));
        if let Some(asker) = &found.asked_by {
            lines.push(format!("{} -> {} [color=gray]", package(asker.as_bytes()), package(name)));
        }
    }
    let names: Set<_> = targets.iter().collect();
    let plain: Set<_> =
        edges.iter().map(|edge| &edge.to).filter(|it| !names.contains(it)).collect();
    lines.extend(plain.iter().map(|word| format!("{} [shape=plain]", quoted(word))));
    for edge in edges {
        let style = match (edge.compile, edge.link) {
            (true, true) => "",
            (false, _) => " [style=dashed, label=\"link only\"]",
            (_, false) => " [style=dotted, label=\"compile only\"]",
        };
        lines.push(format!("{} -> {}{style}", quoted(&edge.from), quoted(&edge.to)));
    }
    format!("digraph packages {{\n  {};\n}}\n", lines.join(";\n  "))
}

/// What is missing is red, and what is optional dashed.
pub fn of_needs(needs: &Needs) -> String {
    let node = |kind: Kind, name: &str| quoted(format!("{} {name}", kind.name()).as_bytes());
    let project = quoted(needs.project.as_bytes());
    let mut lines = vec![
        "rankdir=LR".to_string(),
        "node [shape=box]".into(),
        format!("{project} [shape=folder]"),
    ];
    for dependency in &needs.dependencies {
        let own = node(dependency.kind, &dependency.name);
        let asker =
            dependency.asked_by.as_ref().map_or(project.clone(), |name| node(Kind::Package, name));
        lines.push(format!(
            "{own} [color={}]",
            if dependency.is_missing() { "red" } else { "black" }
        ));
        lines.push(format!(
            "{asker} -> {own} [style={}]",
            if dependency.required { "solid" } else { "dashed" }
        ));
    }
    format!("digraph dependencies {{\n  {};\n}}\n", lines.join(";\n  "))
}
