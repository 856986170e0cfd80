//! CMake's values are bytes, which are nearly always UTF-8.

use std::borrow::Borrow;
use std::ffi::OsStr;
use std::fmt;

use bstr::BStr;
use cmk_values::Value;

/// A name or a value, exactly as CMake has it. It displays bytes that are not UTF-8 as U+FFFD.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(Vec<u8>);

impl Text {
    #[doc(hidden)]
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(bytes.as_ref().to_vec())
    }

    #[doc(hidden)]
    pub fn of_word(word: impl AsRef<OsStr>) -> Self {
        Self::of(word.as_ref().as_encoded_bytes())
    }

    #[doc(hidden)]
    pub fn to_value(&self) -> Value {
        self.as_bytes().into()
    }

    /// The bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The text, if it is UTF-8.
    pub fn as_str(&self) -> Option<&str> {
        std::str::from_utf8(&self.0).ok()
    }

    /// The items of the value as a CMake list, without the empty ones.
    pub fn items(&self) -> Vec<Self> {
        self.to_value().items().map(Self::of).collect()
    }
}

impl AsRef<OsStr> for Text {
    fn as_ref(&self) -> &OsStr {
        cmk_values::os_text(&self.0)
    }
}

impl Borrow<[u8]> for Text {
    fn borrow(&self) -> &[u8] {
        &self.0
    }
}

impl PartialEq<str> for Text {
    fn eq(&self, text: &str) -> bool {
        self.0 == text.as_bytes()
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, text: &&str) -> bool {
        self.0 == text.as_bytes()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(BStr::new(&self.0), formatter)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(BStr::new(&self.0), formatter)
    }
}
