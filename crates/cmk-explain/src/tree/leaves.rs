//! What happens directly in a frame, between the frames inside it.

use cmk_values::Set;

use super::{Builder, Node};
use crate::recording::{PolicyCause, Reach, What, Write, listed, policy_summary};

/// A longer run of writes or targets is shown by names alone.
const MOST_IN_FULL: usize = 8;

impl Builder<'_> {
    pub(super) fn leaves(&self, indexes: &[usize]) -> Vec<Node> {
        let nodes: Vec<_> =
            indexes.iter().filter_map(|&index| Some((index, self.leaf(index)?))).collect();
        let is_plain = |node: &Node| matches!(node.kind, "write" | "target");
        let mut shown = Vec::new();
        for group in nodes.chunk_by(|a, b| is_plain(&a.1) && is_plain(&b.1)) {
            if group.len() <= MOST_IN_FULL || self.unfolds_everything() {
                shown.extend(group.iter().map(|(_, node)| node.clone()));
                continue;
            }
            for (kind, verb) in [("write", "sets"), ("target", "makes")] {
                let of_kind = || group.iter().filter(|(_, node)| node.kind == kind);
                let names: Set<_> = of_kind()
                    .filter_map(|(index, _)| match &self.run.entries[*index].what {
                        What::Write(Write { name, .. })
                        | What::Target { name, .. }
                        | What::Alias { name, .. } => Some(self.run.text(name)),
                        _ => None,
                    })
                    .collect();
                shown.extend(of_kind().next().map(|_| Node {
                    kind,
                    text: format!("{verb} {}", listed(names, 4)),
                    ..Node::default()
                }));
            }
        }
        shown
    }

    fn leaf(&self, index: usize) -> Option<Node> {
        let (run, entry) = (self.run, &self.run.entries[index]);
        let in_package = run.frames[entry.frame].is_package();
        let is_automatic = in_package || run.is_preamble(index);
        let (kind, text) = match &entry.what {
            What::Write(write)
                if self.shows(&write.name) && (!is_automatic || self.unfolds_everything()) =>
            {
                ("write", self.write(write))
            }
            _ if !self.selection.variables.is_empty() => return None,
            What::Target { name, .. } => ("target", format!("makes the target {}", run.text(name))),
            What::Alias { name, target } => {
                ("target", format!("makes {} an alias of {}", run.text(name), run.text(target)))
            }
            What::Policies(policies, PolicyCause::Set) if !is_automatic => {
                ("policies", format!("policies: {}", policy_summary(policies)))
            }
            What::Policies(policies, PolicyCause::Definition)
                if run.call_around(entry.frame).is_none() =>
            {
                ("policies", format!("policies of its definition: {}", policy_summary(policies)))
            }
            What::PolicyScope { pushed: true } => ("policies", "opens a policy scope".into()),
            What::PolicyScope { pushed: false } => ("policies", "closes that policy scope".into()),
            What::Command { name, .. } if name.eq_ignore_ascii_case(b"return") => {
                ("return", run.source_text(index))
            }
            What::Unwinding => (
                "unwind",
                "UNWIND_INCLUDE: this file runs on, and each include() around it will return"
                    .into(),
            ),
            What::Candidate(call, candidate) => {
                let candidate = &run.calls[*call].search.candidates[*candidate];
                let (file, why) = (run.path(&candidate.file), candidate.rejection.as_ref()?);
                ("rejected", format!("turns down {file}: {why}"))
            }
            What::Diagnostic(it) if it.severity.is_error() => {
                ("error", format!("error: {}", run.prose(&it.message)))
            }
            _ => return None,
        };
        Some(Node {
            kind,
            text,
            at: run.location(entry.at).filter(|_| !in_package),
            ..Node::default()
        })
    }

    fn write(&self, write: &Write) -> String {
        let name = self.run.text(&write.name);
        let change = write.value.as_ref().map_or(format!("unsets {name}"), |value| {
            format!("{name} = {}", self.run.value(value))
        });
        match write.reach {
            Reach::Here => change,
            Reach::ParentScope => format!("{change}, in the caller's scope"),
            Reach::Restored => format!("{change}, as before the call"),
            Reach::Cache(_) => format!("{change}, in the cache"),
        }
    }
}
