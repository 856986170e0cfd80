//! The stack of policy scopes.

use std::cmp::Ordering;

use cmk_report::run::category::Actions;

use crate::{Code, Event, Feature, Interp, Policies, Policy, PolicyStatus, Severity};

#[derive(Default)]
pub struct PolicyStack {
    current: Policies,
    /// The scopes around the current one, each with whether the scope inside it leaks into it.
    outer: Vec<(Policies, bool)>,
    /// `cmake_policy(POP)` cannot go below this many outer scopes.
    boundary: usize,
    /// How many policies the release that is followed has.
    known: u8,
    /// The actions at the end of the scope that was left last.
    pub last_actions: Actions,
}

impl PolicyStack {
    pub fn push(&mut self) {
        self.outer.push((self.current, false));
    }

    /// A function or macro runs under the policies of its definition, but what it sets reaches
    /// its caller.
    #[inline]
    pub fn push_recorded(&mut self, recorded: &Policies) {
        self.outer.push((std::mem::replace(&mut self.current, *recorded), true));
    }

    #[inline]
    pub fn can_pop(&self) -> bool {
        self.outer.len() > self.boundary
    }

    #[inline]
    pub fn pop(&mut self) -> bool {
        let popped = self.can_pop().then(|| self.outer.pop()).flatten();
        self.last_actions = self.current.actions;
        popped.map(|(outer, _)| self.current = outer).is_some()
    }

    /// Keeps `pop` from leaving the current scope, or with `own` the one around it. Gives the
    /// boundary before.
    #[inline]
    pub fn enter_boundary(&mut self, own: bool) -> usize {
        std::mem::replace(&mut self.boundary, self.outer.len() - usize::from(own))
    }

    /// Returns to the depth at which the boundary was entered, and tells how the depth compared.
    #[inline]
    pub fn leave_boundary(&mut self, before: usize, own: bool) -> Ordering {
        let depth = self.boundary + usize::from(own);
        let balance = self.outer.len().cmp(&depth);
        while self.outer.len() > depth && self.pop() {}
        if balance.is_lt() {
            self.push();
        }
        self.boundary = before;
        balance
    }

    /// The policies of the scope around this one: for a function, those of its caller.
    pub fn of_includer(&self) -> Policies {
        self.outer.last().map(|(outer, _)| *outer).unwrap_or_default()
    }

    pub fn change(&mut self, change: impl Fn(&mut Policies)) {
        change(&mut self.current);
        self.outer.iter_mut().rev().take_while(|(_, leaks)| *leaks).for_each(|(it, _)| change(it));
    }
}

impl Interp {
    #[inline]
    pub fn policies(&self) -> &Policies {
        &self.policies.current
    }

    pub fn policy(&self, policy: Policy) -> PolicyStatus {
        self.policies().status(policy)
    }

    #[inline]
    pub fn is_new(&self, policy: Policy) -> bool {
        self.policies().is_new(policy)
    }

    pub fn knows_policy(&self, policy: Policy) -> bool {
        policy.0 < self.policies.known
    }

    /// Whether a policy is unset and this release knows it, so that it would warn.
    pub fn is_unset(&self, policy: Policy) -> bool {
        self.policy(policy) == PolicyStatus::Unset && self.knows_policy(policy)
    }

    /// Warns that a policy is not set, if so. `effect` says what happens meanwhile.
    pub fn warn_if_unset(&mut self, policy: Policy, effect: impl AsRef<str>) {
        if self.is_unset(policy) {
            let message = format!("{} {}", unset_notice(policy), effect.as_ref());
            self.diagnose(Severity::AuthorWarning, Code::PolicyNotSet(policy), message);
        }
    }

    pub fn set_policy(&mut self, policy: Policy, status: PolicyStatus) {
        self.policies.change(|policies| policies.set(policy, status));
        self.emit(|it| Event::Policies { policies: it.policies() });
    }

    /// Gives the policies that this release no longer lets a project choose their only setting.
    pub(crate) fn settle_removed_policies(&mut self) {
        self.policies.known = Policy::count(self.settings().dialect.0);
        if self.has(Feature::RefusesBefore3_5) {
            let removed = (0..=Policy::LAST_REMOVED.0).map(Policy);
            removed.for_each(|policy| self.policies.current.set(policy, PolicyStatus::New));
        }
    }
}

/// The sentence that begins every warning of an unset policy.
pub fn unset_notice(policy: Policy) -> String {
    format!(
        "Policy {policy} is not set, so its OLD behaviour holds; choose with cmake_policy(SET {policy} NEW)."
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    const POLICY: Policy = Policy::QUOTED_IS_TEXT;

    fn make_new(stack: &mut PolicyStack) {
        stack.change(|policies| policies.set(POLICY, PolicyStatus::New));
    }

    #[test]
    fn a_setting_ends_with_its_scope_but_outlasts_a_function() {
        let mut stack = PolicyStack::default();
        stack.push();
        make_new(&mut stack);
        assert!(stack.pop() && !stack.current.is_new(POLICY));

        stack.push_recorded(&Policies::default());
        make_new(&mut stack);
        assert!(stack.pop() && stack.current.is_new(POLICY));
    }

    #[test]
    fn a_boundary_stops_pop_and_tells_of_an_open_push() {
        let mut stack = PolicyStack::default();
        stack.push();
        let outer = stack.enter_boundary(false);
        assert!(!stack.pop());

        stack.push();
        assert_eq!(stack.leave_boundary(outer, false), Ordering::Greater);
        assert!(stack.pop() && !stack.pop());
    }
}
