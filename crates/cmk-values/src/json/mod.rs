//! JSON as CMake has it, for `string(JSON)` and CPS files.

mod read;
mod write;

use std::collections::BTreeMap;

pub use read::parse;
pub use write::render;

use crate::Value;

/// The letter after a backslash, with the byte that it stands for.
const ESCAPES: [(u8, u8); 7] = [
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'b', 8),
    (b'f', 12),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
];

#[derive(Debug, PartialEq)]
pub enum Json {
    Null,
    Boolean(bool),
    Integer(i128),
    Real(f64),
    String(Value),
    Array(Vec<Json>),
    /// CMake sorts members by name.
    Object(BTreeMap<Value, Json>),
}

impl Json {
    /// A member, if this is an object.
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<&Self> {
        match self {
            Self::Object(members) => members.get(name.as_ref()),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&Value> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// Empty unless this is an array.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Array(items) => items,
            _ => &[],
        }
    }

    /// Empty unless this is an object.
    pub fn members(&self) -> impl Iterator<Item = (&Value, &Self)> {
        let members = if let Self::Object(members) = self { Some(members) } else { None };
        members.into_iter().flatten()
    }
}
