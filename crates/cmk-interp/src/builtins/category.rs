//! `cmake_diagnostic`: what is done about each category of warning.

use cmk_report::run::category::{Action, Actions, Category};
use cmk_values::Value;

use crate::{Code, Feature, Interp, Outcome, Policy, Severity};

/// How a new action and the present one give the next.
type Combine = fn(Action, Action) -> Action;

impl Interp {
    pub(crate) fn category(&self, name: &str) -> Option<Category> {
        let is_known = |category: &Category| match category {
            Category::Strict | Category::NonTargetDirective => self.has(Feature::StrictCategory),
            _ => self.has(Feature::DiagnosticCategories),
        };
        Category::parse(name).filter(is_known)
    }

    /// The action that a script or a `-W` option has chosen for a warning, if any has.
    pub(crate) fn chosen_action(&self, severity: Severity, code: &Code) -> Option<Action> {
        self.policies().actions.get(match (severity, code) {
            (Severity::AuthorWarning, Code::PolicyNotSet(_)) => Category::Policy,
            (Severity::AuthorWarning, Code::Experimental) => Category::Experimental,
            (Severity::AuthorWarning, _) => Category::Author,
            (Severity::DeprecationWarning, _) if self.is_new(Policy::NO_DEPRECATION_VARIABLES) => {
                Category::Deprecated
            }
            _ => return None,
        })
    }

    fn action(&self, category: Category) -> Action {
        let warning = match category {
            Category::Author | Category::Experimental | Category::Policy => Severity::AuthorWarning,
            Category::Deprecated => Severity::DeprecationWarning,
            _ => return self.policies().actions.get(category).unwrap_or(category.default_action()),
        };
        self.policies().actions.get(category).unwrap_or(match self.under_warning_options(warning) {
            None => Action::Ignore,
            Some(severity) if severity.is_error() => Action::SendError,
            Some(_) => Action::Warn,
        })
    }

    fn choose(&mut self, category: Category, action: Action, combine: Combine, recurses: bool) {
        let mut actions = self.policies().actions;
        for member in category.family().filter(|&it| recurses || it == category) {
            actions.set(member, combine(action, self.action(member)));
        }
        self.set_actions(actions);
    }

    pub(crate) fn set_actions(&mut self, actions: Actions) {
        if actions != self.policies().actions {
            self.policies.change(|policies| policies.actions = actions);
        }
    }

    /// Actions travel with policies. This corrects for a scope that was for only one of the two.
    pub(crate) fn end_scope_of_actions(
        &mut self,
        before: Actions,
        for_policies: bool,
        for_actions: bool,
    ) {
        match (for_policies, for_actions) {
            (true, false) => self.set_actions(self.policies.last_actions),
            (false, true) => self.set_actions(before),
            _ => {}
        }
    }

    /// Heeds `-W[no-][error=]<name>`, if the release has such a category.
    pub fn switch_category(&mut self, name: &str, is_off: bool, as_error: bool) {
        let name = format!("CMD_{}", name.to_uppercase().replace('-', "_"));
        let (action, combine): (_, Combine) = match (is_off, as_error) {
            (false, false) => (Action::Warn, Ord::max),
            (false, true) => (Action::SendError, Ord::max),
            (true, false) => (Action::Ignore, Ord::min),
            (true, true) => (Action::Warn, Ord::min),
        };
        if let Some(category) = self.category(&name) {
            self.choose(category, action, combine, true);
        }
    }
}

/// What becomes of a warning under an action; `None` if it is not shown.
pub(crate) fn severity_under(action: Action, warning: Severity) -> Option<Severity> {
    match (action, warning) {
        (Action::Ignore, _) => None,
        (Action::Warn, _) => Some(warning),
        (_, Severity::DeprecationWarning) => Some(Severity::DeprecationError),
        _ => Some(Severity::AuthorError),
    }
}

pub fn cmake_diagnostic(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let words: Vec<_> = arguments.iter().map(Value::word).collect();
    let category = |name: &str| match interp.category(name) {
        Some(category) => Ok(category),
        None => bail!("`{name}` is not a category of diagnostics, such as CMD_AUTHOR"),
    };
    let (combine, recurses): (Combine, _) = match words[..] {
        ["PUSH"] => {
            interp.state.language.saved_actions.push(interp.policies().actions);
            return Ok(());
        }
        ["POP"] => {
            let Some(saved) = interp.state.language.saved_actions.pop() else {
                bail!("this POP has no PUSH before it");
            };
            interp.set_actions(saved);
            return Ok(());
        }
        ["GET", name, _] => {
            let action = interp.action(category(name)?);
            interp.set(&arguments[2], action.name());
            return Ok(());
        }
        ["SET", _, _] | ["SET", _, _, "RECURSE"] => (|new, _| new, words.len() == 4),
        ["PROMOTE", _, _] | ["PROMOTE", _, _, "NO_RECURSE"] => (Ord::max, words.len() == 3),
        ["DEMOTE", _, _] | ["DEMOTE", _, _, "NO_RECURSE"] => (Ord::min, words.len() == 3),
        _ => bail!(
            "cmake_diagnostic() takes SET, PROMOTE, DEMOTE or GET with a category, or PUSH or POP"
        ),
    };
    let category = category(words[1])?;
    let Some(action) = Action::parse(words[2]) else {
        bail!("the actions are IGNORE, WARN, SEND_ERROR and FATAL_ERROR, not `{}`", words[2]);
    };
    interp.choose(category, action, combine, recurses);
    Ok(())
}
