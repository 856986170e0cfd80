//! Recording a write together with the scope that it reaches and the value that it replaces.

use cmk_values::Value;

use super::recorder::Recorder;
use super::{FrameId, ROOT, Reach, What, Write};

impl Recorder {
    pub(super) fn write(&mut self, name: &Value, value: Option<&Value>, reach: Reach) {
        let value = value.map(|value| self.kept(value));
        let (before, scope) = match reach {
            Reach::Cache(_) => (
                match &value {
                    Some(value) => self.cache.insert(name.clone(), value.clone()),
                    None => self.cache.swap_remove(name),
                },
                ROOT,
            ),
            _ => self.bind(name, value.clone(), reach == Reach::ParentScope),
        };
        self.recording.writes.entry(name.clone()).or_default().push(self.recording.entries.len());
        self.push(What::Write(Write { name: name.clone(), value, before, scope, reach }));
    }

    /// Gives the value until now, and the scope that was written.
    fn bind(
        &mut self,
        name: &Value,
        value: Option<Value>,
        in_parent: bool,
    ) -> (Option<Value>, FrameId) {
        let own = self.scopes.len() - 1;
        let depth = own.saturating_sub(in_parent.into());
        let before = self.scopes[..=depth]
            .iter()
            .rev()
            .find_map(|(_, bound)| bound.get(name))
            .cloned()
            .flatten();
        if in_parent {
            self.scopes[own].1.entry(name.clone()).or_insert(before.clone());
        }
        self.scopes[depth].1.insert(name.clone(), value);
        (before, self.scopes[depth].0)
    }
}
