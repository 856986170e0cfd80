//! `block()`: a variable scope, a policy scope or both, without a call.

use cmk_values::Value;

use super::{Body, Boundary, Level};
use crate::{Event, Interp, Outcome, Scope, Stop};

keywords! {
    struct Options {
        scope_for: Option<Vec<Value>> = "SCOPE_FOR",
        propagate: Vec<Value> = "PROPAGATE",
    }
}

impl Interp {
    pub(super) fn run_block(&mut self, body: Body<'_>, index: usize) -> Outcome {
        let start = body.command(index);
        let (options, rest) = Options::parse(&self.expand_all(body, start)?);
        rest.refuse_unknown().map_err(Stop::into_fatal)?;
        let is_for_all = options.scope_for.is_none();
        let scopes =
            options.scope_for.unwrap_or_else(|| ["VARIABLES", "POLICIES"].map(Value::from).into());
        let is_known = |scope: &Value| match scope.word() {
            "DIAGNOSTICS" => self.has(crate::Feature::DiagnosticCategories),
            name => matches!(name, "VARIABLES" | "POLICIES"),
        };
        if scopes.is_empty() || !scopes.iter().all(is_known) {
            fatal!("SCOPE_FOR takes VARIABLES, POLICIES or both");
        }
        let (variables, policies) =
            (scopes.contains(&"VARIABLES".into()), scopes.contains(&"POLICIES".into()));
        if !variables && !options.propagate.is_empty() {
            fatal!("PROPAGATE needs a block with a scope for VARIABLES");
        }
        if !body.file.arguments(body.command(start.end())).is_empty() {
            self.stack.move_past_commands();
            self.warn_author(format!(
                "endblock() on line {} takes no arguments",
                body.command(start.end()).line
            ));
            self.stack.move_to(index, start.line);
        }

        self.emit(|_| Event::Entered { scope: Scope::Block, name: b"block", variables, policies });
        let actions = self.policies().actions;
        if variables {
            self.scopes.enter();
        }
        if policies {
            self.policies.push();
        }
        let run = |it: &mut Self| it.run(body, index + 1..start.end(), Level::Block);
        let outcome =
            if variables { self.with_policy_boundary(Boundary::Block, run) } else { run(self) };
        self.stack.move_to(index, start.line);
        let outcome = if policies { self.pop_block_policies(outcome) } else { outcome };
        let for_actions = is_for_all || scopes.contains(&"DIAGNOSTICS".into());
        self.end_scope_of_actions(actions, policies, for_actions);
        if let Err(Stop::Return(names)) = &outcome {
            self.propagate_returned(names);
        }
        if variables {
            self.propagate(&options.propagate);
            self.scopes.leave();
        }
        self.emit_left(&outcome);
        outcome
    }
}
