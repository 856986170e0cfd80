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
        let scopes =
            options.scope_for.unwrap_or_else(|| vec!["VARIABLES".into(), "POLICIES".into()]);
        if scopes.is_empty()
            || scopes.iter().any(|it| !matches!(it.word(), "VARIABLES" | "POLICIES"))
        {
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
