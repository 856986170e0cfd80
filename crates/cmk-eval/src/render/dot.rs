//! The graph of targets and packages, in Graphviz's language.

use cmk::Report;
use cmk_interp::{Author, Interp};
use cmk_usage::{Consumer, Result};
use cmk_values::quote::printable;
use cmk_values::{Set, Value};

/// A quoted name; in a label, a backslash would start an escape.
fn quoted(text: &[u8]) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    )
}

/// A package is a box around its targets, with a folder for itself.
pub fn render(interp: &Interp, report: &Report, consumer: &Consumer) -> Result<String> {
    let (targets, edges) = cmk_usage::graph(interp, consumer)?;
    let package = |name: &[u8]| quoted(&[b"package ", name].concat());
    let mut lines = vec!["rankdir=LR".to_string(), "node [shape=box]".into()];
    for (number, found) in report.packages.iter().enumerate().filter(|(_, it)| it.found) {
        let name = found.name.as_bytes();
        let label = [name, b" ", found.version.as_ref().map_or(b"", |it| it.as_bytes())].concat();
        let author = Author::Package(name.into());
        let own = targets
            .iter()
            .map(|&id| interp.target(id))
            .filter(|it| *interp.stack().author_of(it.origin) == author);
        let members: String = own.map(|it| format!("; {}", quoted(&it.name))).collect();
        let node =
            format!("{} [shape=folder, label={}]", package(name), quoted(label.trim_ascii()));
        lines.push(format!("subgraph cluster_{number} {{ color=gray; {node}{members} }}"));
        if let Some(asker) = &found.asked_by {
            lines.push(format!("{} -> {} [color=gray]", package(asker.as_bytes()), package(name)));
        }
    }
    let names: Set<&Value> = targets.iter().map(|&id| &interp.target(id).name).collect();
    let plain: Set<_> =
        edges.iter().map(|edge| &edge.to).filter(|it| !names.contains(it)).collect();
    lines.extend(plain.iter().map(|word| format!("{} [shape=plain]", quoted(word))));
    for edge in &edges {
        let style = match (edge.compile, edge.link) {
            (true, true) => "",
            (false, _) => " [style=dashed, label=\"link only\"]",
            (_, false) => " [style=dotted, label=\"compile only\"]",
        };
        lines.push(format!(
            "{} -> {}{style}",
            quoted(&interp.target(edge.from).name),
            quoted(&edge.to)
        ));
    }
    Ok(format!("digraph packages {{\n  {};\n}}\n", lines.join(";\n  ")))
}
