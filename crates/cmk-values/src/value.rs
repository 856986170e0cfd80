//! The one data type of the language: a string of bytes that is cheap to clone.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ffi::OsStr;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Bound, Deref, RangeBounds};
use std::path::Path;

use bstr::BStr;

use crate::storage::Storage;

/// Short values are inline, long ones shared; appending to an unshared one happens in place.
#[derive(Clone, PartialEq)]
pub struct Value(Storage);

const _: () = assert!(size_of::<Option<Value>>() == 24);

/// Joins anything that is bytes into a [`Value`]: `cat!(name, "_FOUND")`.
#[macro_export]
macro_rules! cat {
    ($($part:expr),+ $(,)?) => {
        $crate::Value::concat(&[$(AsRef::<[u8]>::as_ref(&$part)),+])
    };
}

impl Value {
    pub const fn new() -> Self {
        Self(Storage::EMPTY)
    }

    #[inline(always)]
    pub fn literal(text: &'static str) -> Self {
        Self(Storage::of_static(text.as_bytes()))
    }

    pub fn from_static(bytes: &'static [u8]) -> Self {
        Self(Storage::of_static(bytes))
    }

    #[inline]
    pub fn concat(parts: &[&[u8]]) -> Self {
        Self(Storage::concat(parts))
    }

    #[inline]
    pub fn number(number: impl itoa::Integer) -> Self {
        Self::from(itoa::Buffer::new().format(number))
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    /// The value as text, or "" if it is not UTF-8. Meant for matching keywords.
    #[inline]
    pub fn word(&self) -> &str {
        self.0.text().unwrap_or_default()
    }

    /// Whether any byte is in the set, which holds no NUL.
    #[inline]
    pub fn holds_any<const N: usize>(&self, set: &[u8; N]) -> bool {
        self.0.holds_any(set)
    }

    pub fn as_path(&self) -> &Path {
        Path::new(os_text(self))
    }

    /// A part of the value that shares its memory.
    #[inline]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before + 1,
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last + 1,
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len(),
        };
        Self(self.0.slice(start..end))
    }

    /// Shares memory when `part` lies inside this value, and copies it otherwise.
    #[inline]
    pub fn share(&self, part: &[u8]) -> Self {
        let start = part.as_ptr().addr().wrapping_sub(self.as_ptr().addr());
        match start.checked_add(part.len()) {
            Some(end) if end <= self.len() => Self(self.0.slice(start..end)),
            _ => part.into(),
        }
    }

    #[inline]
    pub fn push(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.push(bytes.as_ref());
    }

    /// Appends an item to the value as a list.
    pub fn push_item(&mut self, item: impl AsRef<[u8]>) {
        if !self.is_empty() {
            self.0.push(b";");
        }
        self.push(item);
    }

    pub fn upper(&self) -> Self {
        self.mapped(u8::to_ascii_uppercase)
    }

    pub fn lower(&self) -> Self {
        self.mapped(u8::to_ascii_lowercase)
    }

    fn mapped(&self, change: impl Fn(&u8) -> u8) -> Self {
        match self.iter().fold(true, |same, byte| same & (change(byte) == *byte)) {
            true => self.clone(),
            false => self.iter().map(change).collect::<Vec<_>>().into(),
        }
    }

    /// The items of the value as a list, without the empty ones.
    pub fn items(&self) -> impl Iterator<Item = Self> {
        crate::list::split(self).filter(|item| !item.is_empty())
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Eq for Value {}

impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.bytes().cmp(other.bytes())
    }
}

impl PartialOrd for Value {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Deref for Value {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.bytes()
    }
}

impl AsRef<[u8]> for Value {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Borrow<[u8]> for Value {
    #[inline]
    fn borrow(&self) -> &[u8] {
        self
    }
}

impl Hash for Value {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes().hash(state);
    }
}

impl From<&[u8]> for Value {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        Self(Storage::copy_of(bytes))
    }
}

impl From<Vec<u8>> for Value {
    #[inline]
    fn from(bytes: Vec<u8>) -> Self {
        Self(Storage::owning(bytes))
    }
}

impl From<&str> for Value {
    #[inline]
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

impl From<&Value> for Value {
    #[inline]
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

/// Bytes as the system's kind of string. Where that cannot hold bytes which are not UTF-8, they
/// give a name that no file has.
pub fn os_text(bytes: &[u8]) -> &OsStr {
    bstr::ByteSlice::to_os_str(bytes).unwrap_or(OsStr::new("\u{FFFD}"))
}

impl From<&OsStr> for Value {
    fn from(text: &OsStr) -> Self {
        text.as_encoded_bytes().into()
    }
}

/// With forward slashes. A word that only may be a path goes by way of [`OsStr`].
impl From<&Path> for Value {
    fn from(path: &Path) -> Self {
        crate::path::generic(path.as_os_str().as_encoded_bytes())
    }
}

impl PartialEq<str> for Value {
    #[inline]
    fn eq(&self, text: &str) -> bool {
        self.bytes() == text.as_bytes()
    }
}

impl PartialEq<&str> for Value {
    #[inline]
    fn eq(&self, text: &&str) -> bool {
        self == *text
    }
}

/// Bytes that are not UTF-8 show as U+FFFD: use this for messages, never to build values.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(BStr::new(self), formatter)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(BStr::new(self), formatter)
    }
}
