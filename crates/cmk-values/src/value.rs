//! The one data type of the language: a string of bytes that is cheap to clone.

use std::borrow::Borrow;
use std::ffi::OsStr;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, RangeBounds};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use bstr::BStr;
use hipstr::LocalHipByt;

/// Short values are inline, long ones shared; appending to an unshared one happens in place.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(LocalHipByt<'static>);

/// Joins anything that is bytes into a [`Value`]: `cat!(name, "_FOUND")`.
#[macro_export]
macro_rules! cat {
    ($($part:expr),+ $(,)?) => {
        $crate::Value::concat(&[$(AsRef::<[u8]>::as_ref(&$part)),+])
    };
}

impl Value {
    pub const fn new() -> Self {
        Self(LocalHipByt::new())
    }

    pub const fn literal(text: &'static str) -> Self {
        Self(LocalHipByt::from_static(text.as_bytes()))
    }

    pub const fn from_static(bytes: &'static [u8]) -> Self {
        Self(LocalHipByt::from_static(bytes))
    }

    pub fn concat(parts: &[&[u8]]) -> Self {
        Self(LocalHipByt::concat_slices(parts))
    }

    pub fn number(number: impl itoa::Integer) -> Self {
        Self::from(itoa::Buffer::new().format(number))
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.0.as_slice()
    }

    /// The value as text, or "" if it is not UTF-8. Meant for matching keywords.
    #[inline]
    pub fn word(&self) -> &str {
        std::str::from_utf8(self).unwrap_or_default()
    }

    pub fn as_path(&self) -> &Path {
        Path::new(OsStr::from_bytes(self))
    }

    /// A part of the value that shares its memory.
    #[inline]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        Self(self.0.slice(range))
    }

    /// Shares memory when `part` lies inside this value, and copies it otherwise.
    #[inline]
    pub fn share(&self, part: &[u8]) -> Self {
        self.0.try_slice_ref(part).map_or_else(|| part.into(), Self)
    }

    #[inline]
    pub fn push(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.push_slice(bytes.as_ref());
    }

    /// Appends an item to the value as a list.
    pub fn push_item(&mut self, item: impl AsRef<[u8]>) {
        if !self.is_empty() {
            self.0.push(b';');
        }
        self.push(item);
    }

    pub fn upper(&self) -> Self {
        Self(self.0.to_ascii_uppercase())
    }

    pub fn lower(&self) -> Self {
        Self(self.0.to_ascii_lowercase())
    }

    /// The items of the value as a list, without the empty ones.
    pub fn items(&self) -> impl Iterator<Item = Self> {
        crate::list::split(self).filter(|item| !item.is_empty())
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
        Self(bytes.into())
    }
}

impl From<Vec<u8>> for Value {
    #[inline]
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes.into())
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

impl From<&OsStr> for Value {
    fn from(text: &OsStr) -> Self {
        text.as_bytes().into()
    }
}

impl From<&Path> for Value {
    fn from(path: &Path) -> Self {
        path.as_os_str().into()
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
