//! The categories of diagnostics that CMake has from 4.4 on, and what is done about each.

/// A kind of warning that can be switched as one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Category {
    Author,
    Deprecated,
    Experimental,
    Policy,
    Strict,
    InstallAbsoluteDestination,
    NonTargetDirective,
    Uninitialized,
    UnusedCli,
}

/// In order of severity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Ignore,
    Warn,
    SendError,
    FatalError,
}

/// Each with its name after `CMD_`, its parent and its default.
#[rustfmt::skip]
const TABLE: [(Category, &str, Option<Category>, Action); 9] = [
    (Category::Author, "AUTHOR", None, Action::Warn),
    (Category::Deprecated, "DEPRECATED", Some(Category::Author), Action::Warn),
    (Category::Experimental, "EXPERIMENTAL", Some(Category::Author), Action::Warn),
    (Category::Policy, "POLICY", Some(Category::Author), Action::Warn),
    (Category::Strict, "STRICT", Some(Category::Author), Action::Ignore),
    (Category::InstallAbsoluteDestination, "INSTALL_ABSOLUTE_DESTINATION", Some(Category::Strict), Action::Ignore),
    (Category::NonTargetDirective, "NON_TARGET_DIRECTIVE", Some(Category::Strict), Action::Ignore),
    (Category::Uninitialized, "UNINITIALIZED", None, Action::Ignore),
    (Category::UnusedCli, "UNUSED_CLI", None, Action::Warn),
];

impl Category {
    /// Reads a name such as `CMD_AUTHOR`.
    pub fn parse(name: &str) -> Option<Self> {
        let name = name.strip_prefix("CMD_")?;
        TABLE.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    pub fn default_action(self) -> Action {
        TABLE[self as usize].3
    }

    /// Itself, and all that are inside it.
    pub fn family(self) -> impl Iterator<Item = Self> {
        let ancestors =
            |start| std::iter::successors(Some(start), |&it: &Self| TABLE[it as usize].2);
        TABLE.into_iter().map(|row| row.0).filter(move |&it| ancestors(it).any(|it| it == self))
    }
}

impl Action {
    const ALL: [Self; 4] = [Self::Ignore, Self::Warn, Self::SendError, Self::FatalError];

    pub fn name(self) -> &'static str {
        ["IGNORE", "WARN", "SEND_ERROR", "FATAL_ERROR"][self as usize]
    }

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|action| action.name() == name)
    }
}

/// The actions that have been chosen. Three bits a category, since every call copies them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Actions(u32);

impl Actions {
    pub fn get(self, category: Category) -> Option<Action> {
        let bits = self.0 >> (3 * category as u32) & 0b111;
        Action::ALL.get(bits.checked_sub(1)? as usize).copied()
    }

    pub fn set(&mut self, category: Category, action: Action) {
        let shift = 3 * category as u32;
        self.0 = self.0 & !(0b111 << shift) | (action as u32 + 1) << shift;
    }
}
