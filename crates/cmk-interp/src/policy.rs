//! Policies, and the stack of policy scopes.

use std::cmp::Ordering;
use std::fmt;

use cmk_values::version::Version;

use crate::{Event, Feature, Interp};

/// A policy by its number: `Policy(54)` is CMP0054.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Policy(pub u8);

/// Each release that brought policies, with the number of its last.
#[rustfmt::skip]
const RELEASES: [(u32, u32, u32, u8); 47] = [
    (2, 6, 0, 7), (2, 6, 1, 8), (2, 6, 2, 9), (2, 6, 3, 11), (2, 8, 0, 14), (2, 8, 1, 15),
    (2, 8, 3, 16), (2, 8, 4, 17), (2, 8, 9, 18), (2, 8, 11, 20), (2, 8, 12, 23), (3, 0, 0, 50),
    (3, 1, 0, 54), (3, 2, 0, 56), (3, 3, 0, 63), (3, 4, 0, 65), (3, 7, 0, 66), (3, 8, 0, 67),
    (3, 9, 0, 69), (3, 10, 0, 71), (3, 11, 0, 72), (3, 12, 0, 75), (3, 13, 0, 81), (3, 14, 0, 88),
    (3, 15, 0, 94), (3, 16, 0, 97), (3, 17, 0, 102), (3, 18, 0, 108), (3, 19, 0, 114),
    (3, 20, 0, 120), (3, 21, 0, 126), (3, 22, 0, 128), (3, 23, 0, 129), (3, 24, 0, 139),
    (3, 25, 0, 142), (3, 26, 0, 143), (3, 27, 0, 151), (3, 28, 0, 155), (3, 29, 0, 161),
    (3, 30, 0, 170), (3, 31, 0, 180), (4, 0, 0, 185), (4, 1, 0, 197), (4, 2, 0, 204),
    (4, 3, 0, 210), (4, 4, 0, 219), (4, 5, 0, 226),
];

impl Policy {
    /// The last policy that has no OLD behaviour from CMake 4.0 on.
    pub const LAST_REMOVED: Self = Self(65);

    pub fn parse(name: &[u8]) -> Option<Self> {
        let digits = name
            .strip_prefix(b"CMP")
            .filter(|it| it.len() == 4 && it.iter().all(u8::is_ascii_digit))?;
        u8::try_from(cmk_values::number::atoi(digits)).ok().map(Self)
    }

    /// The policies that a release knows.
    pub fn known_to(version: Version) -> impl Iterator<Item = Self> {
        (0..Self::count(version)).map(Self)
    }

    pub fn count(version: Version) -> u8 {
        let reached = RELEASES.iter().rev().find(|&&(a, b, c, _)| Version::new(a, b, c) <= version);
        reached.map_or(0, |release| release.3 + 1)
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "CMP{:04}", self.0)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PolicyStatus {
    /// Behaves as OLD, and may warn.
    Unset,
    Old,
    New,
}

/// The setting of every policy, as functions and targets record it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Policies {
    new: [u64; 4],
    old: [u64; 4],
}

impl Policies {
    #[inline]
    pub fn is_new(&self, policy: Policy) -> bool {
        self.new[usize::from(policy.0 >> 6)] >> (policy.0 & 63) & 1 == 1
    }

    pub fn status(&self, policy: Policy) -> PolicyStatus {
        match self.old[usize::from(policy.0 >> 6)] >> (policy.0 & 63) & 1 {
            1 => PolicyStatus::Old,
            _ if self.is_new(policy) => PolicyStatus::New,
            _ => PolicyStatus::Unset,
        }
    }

    pub fn set(&mut self, policy: Policy, status: PolicyStatus) {
        let (word, bit) = (usize::from(policy.0 >> 6), 1 << (policy.0 & 63));
        self.new[word] = self.new[word] & !bit | if status == PolicyStatus::New { bit } else { 0 };
        self.old[word] = self.old[word] & !bit | if status == PolicyStatus::Old { bit } else { 0 };
    }
}

#[derive(Default)]
pub struct PolicyStack {
    current: Policies,
    /// The scopes around the current one, each with whether the scope inside it leaks into it.
    outer: Vec<(Policies, bool)>,
    /// `cmake_policy(POP)` cannot go below this many outer scopes.
    floor: usize,
    /// How many policies the release that is followed has.
    known: u8,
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
        self.outer.len() > self.floor
    }

    #[inline]
    pub fn pop(&mut self) -> bool {
        let popped = self.can_pop().then(|| self.outer.pop()).flatten();
        popped.map(|(outer, _)| self.current = outer).is_some()
    }

    /// Keeps `pop` from leaving the current scope, or with `own` the one around it. Gives the
    /// floor before.
    #[inline]
    pub fn raise_floor(&mut self, own: bool) -> usize {
        std::mem::replace(&mut self.floor, self.outer.len() - usize::from(own))
    }

    /// Returns to the depth at which the floor was raised, and tells how the depth compared.
    #[inline]
    pub fn lower_floor(&mut self, before: usize, own: bool) -> Ordering {
        let depth = self.floor + usize::from(own);
        let balance = self.outer.len().cmp(&depth);
        while self.outer.len() > depth && self.pop() {}
        if balance.is_lt() {
            self.push();
        }
        self.floor = before;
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
            self.warn_author(format!("{} {}", unset_notice(policy), effect.as_ref()));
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

pub fn unset_notice(policy: Policy) -> String {
    format!(
        "Policy {policy} is not set, so its OLD behaviour holds; choose with cmake_policy(SET {policy} NEW)."
    )
}
