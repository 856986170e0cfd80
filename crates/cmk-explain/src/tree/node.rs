//! The tree as data, and as JSON.

use serde_json::{Value as Json, json};

use super::Fate;
use crate::{Location, Recording};

/// A frame, or one thing that happened in a frame.
#[derive(Debug, Clone, Default)]
pub struct Node {
    pub kind: &'static str,
    pub text: String,
    pub at: Option<Location>,
    /// `None` for what is not a frame.
    pub frame: Option<FrameFacts>,
    pub children: Vec<Node>,
}

#[derive(Debug, Clone, Default)]
pub struct FrameFacts {
    pub variable_scope: bool,
    pub policy_scope: bool,
    pub folded: bool,
    /// How often this line ran it; the first time is shown.
    pub times: usize,
    /// For a package: whether it was found, and the outcome in words.
    pub outcome: Option<(bool, String)>,
    /// How it ended, if not at its last line.
    pub ending: Option<String>,
    pub fate: Fate,
}

/// Keys may be added to this, never removed.
pub fn json(run: &Recording, nodes: &[Node]) -> Json {
    json!({
        "schema": crate::SCHEMA,
        "ok": !run.failed,
        "complete": !run.truncated,
        "tree": nodes.iter().map(Node::json).collect::<Json>(),
    })
}

impl Node {
    fn json(&self) -> Json {
        let mut object =
            Location::add_to(self.at.as_ref(), json!({"kind": self.kind, "text": self.text}));
        if let Some(frame) = &self.frame {
            let Fate { survived, cached, targets, dropped, restored } = &frame.fate;
            object["scope"] = json!({
                "variables": frame.variable_scope, "policies": frame.policy_scope,
                "folded": frame.folded, "times": frame.times,
                "found": frame.outcome.as_ref().map(|it| it.0), "ending": frame.ending,
                "survived": survived, "cached": cached, "targets": targets,
                "dropped": dropped, "restored": restored,
            });
            object["children"] = self.children.iter().map(Self::json).collect();
        }
        object
    }
}
