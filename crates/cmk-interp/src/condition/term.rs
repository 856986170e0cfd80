//! The words of a condition, and the role that each can have.

use std::cmp::Ordering;

use cmk_values::Value;

use crate::Policy;
use crate::host::Access;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Exists,
    Access(Access),
    IsDirectory,
    IsSymlink,
    IsAbsolute,
    Command,
    Policy,
    Target,
    Test,
    Defined,
    Diagnostic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Number,
    Text,
    Version,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    /// True for the orderings that are not the given one, or with `true` for that one alone.
    Compare(Order, Ordering, bool),
    Matches,
    IsNewerThan,
    InList,
    PathEqual,
    PathIsPrefix,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Operand,
    /// What a reduction left.
    Result(bool),
    Open,
    Close,
    Unary(Unary),
    Binary(Binary),
    Not,
    And,
    Or,
}

pub struct Term {
    pub text: Value,
    /// Neither a keyword nor the name of a variable.
    pub literal: bool,
    pub quoted: bool,
    pub role: Role,
}

impl Term {
    pub fn result(truth: bool) -> Self {
        Self {
            text: Value::literal(if truth { "1" } else { "0" }),
            literal: true,
            quoted: false,
            role: Role::Result(truth),
        }
    }
}

#[inline]
pub fn role(word: &[u8]) -> Role {
    if matches!(word, [b'A'..=b'V', b'A'..=b'Z', ..] | [b'(' | b')']) {
        keyword(word)
    } else {
        Role::Operand
    }
}

fn keyword(word: &[u8]) -> Role {
    match word {
        b"(" => Role::Open,
        b")" => Role::Close,
        b"NOT" => Role::Not,
        b"AND" => Role::And,
        b"OR" => Role::Or,
        b"EXISTS" => Role::Unary(Unary::Exists),
        b"IS_READABLE" => Role::Unary(Unary::Access(Access::Read)),
        b"IS_WRITABLE" => Role::Unary(Unary::Access(Access::Write)),
        b"IS_EXECUTABLE" => Role::Unary(Unary::Access(Access::Execute)),
        b"IS_DIRECTORY" => Role::Unary(Unary::IsDirectory),
        b"IS_SYMLINK" => Role::Unary(Unary::IsSymlink),
        b"IS_ABSOLUTE" => Role::Unary(Unary::IsAbsolute),
        b"COMMAND" => Role::Unary(Unary::Command),
        b"POLICY" => Role::Unary(Unary::Policy),
        b"TARGET" => Role::Unary(Unary::Target),
        b"TEST" => Role::Unary(Unary::Test),
        b"DEFINED" => Role::Unary(Unary::Defined),
        b"DIAGNOSTIC" => Role::Unary(Unary::Diagnostic),
        b"MATCHES" => Role::Binary(Binary::Matches),
        b"IS_NEWER_THAN" => Role::Binary(Binary::IsNewerThan),
        b"IN_LIST" => Role::Binary(Binary::InList),
        b"PATH_EQUAL" => Role::Binary(Binary::PathEqual),
        b"PATH_IS_PREFIX" => Role::Binary(Binary::PathIsPrefix),
        [b'S', b'T', b'R', rest @ ..] => comparison(Order::Text, rest),
        [b'V', b'E', b'R', b'S', b'I', b'O', b'N', b'_', rest @ ..] => {
            comparison(Order::Version, rest)
        }
        _ => comparison(Order::Number, word),
    }
}

fn comparison(order: Order, word: &[u8]) -> Role {
    let (ordering, wanted) = match word {
        b"EQUAL" => (Ordering::Equal, true),
        b"LESS" => (Ordering::Less, true),
        b"GREATER" => (Ordering::Greater, true),
        b"LESS_EQUAL" => (Ordering::Greater, false),
        b"GREATER_EQUAL" => (Ordering::Less, false),
        _ => return Role::Operand,
    };
    Role::Binary(Binary::Compare(order, ordering, wanted))
}

/// The policy under which an operator is one.
pub fn gate(role: Role) -> Option<Policy> {
    match role {
        Role::Binary(Binary::InList) => Some(Policy::IF_IN_LIST),
        Role::Unary(Unary::Test) => Some(Policy::IF_TEST),
        Role::Binary(Binary::PathEqual) => Some(Policy::IF_PATH_EQUAL),
        Role::Binary(Binary::PathIsPrefix) => Some(Policy::IF_PATH_IS_PREFIX),
        _ => None,
    }
}
