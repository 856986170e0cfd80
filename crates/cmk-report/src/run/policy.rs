//! Policies, and the setting of each.

use std::fmt;

use cmk_values::version::Version;

/// A policy by its number, as in CMP0054.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

/// Standard modules that a policy takes away.
const WITHDRAWN: [(&str, u8); 12] = [
    ("CMakeDetermineVSServicePack", 196),
    ("CMakeFindFrameworks", 173),
    ("Dart", 145),
    ("Documentation", 106),
    ("FindBoost", 167),
    ("FindCABLE", 191),
    ("FindCUDA", 146),
    ("FindDart", 145),
    ("FindGCCXML", 188),
    ("FindPythonInterp", 148),
    ("FindPythonLibs", 148),
    ("WriteCompilerDetectionHeader", 120),
];

impl Policy {
    /// The last policy that has no OLD behaviour from CMake 4.0 on.
    pub const LAST_REMOVED: Self = Self(65);

    /// Reads a name such as `CMP0054`.
    pub fn parse(name: &[u8]) -> Option<Self> {
        let digits = name
            .strip_prefix(b"CMP")
            .filter(|it| it.len() == 4 && it.iter().all(u8::is_ascii_digit))?;
        u8::try_from(cmk_values::number::atoi(digits)).ok().map(Self)
    }

    /// The policy that takes a standard module away, by its name without `.cmake`.
    pub fn withdrawing(module: &[u8]) -> Option<Self> {
        WITHDRAWN
            .iter()
            .find(|(known, _)| known.as_bytes() == module)
            .map(|&(_, number)| Self(number))
    }

    /// The policies that a release knows.
    pub fn known_to(version: Version) -> impl Iterator<Item = Self> {
        (0..Self::count(version)).map(Self)
    }

    /// How many policies a release knows.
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

/// How a policy is set.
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
    /// What `cmake_diagnostic` has chosen, which is recorded and scoped as policies are.
    pub actions: super::category::Actions,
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
