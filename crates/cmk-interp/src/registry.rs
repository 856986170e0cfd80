//! The Windows registry as commands read it: which views, and what text a value gives.

use bstr::ByteSlice;
use cmk_host::registry::{Data, Hive, Key, View};
use cmk_values::{Value, cat};

use crate::Interp;

/// What follows `REGISTRY_VIEW` or `VIEW`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Views {
    Only(View),
    /// This one, and then the other.
    First(View),
    Host,
    Target,
    Both,
}

impl Views {
    /// For a message that lists the choices.
    pub const WORDS: &str = "64, 32, 64_32, 32_64, HOST, TARGET or BOTH";

    pub fn parse(word: &Value) -> Option<Self> {
        Some(match word.word() {
            "64" => Self::Only(View::Bits64),
            "32" => Self::Only(View::Bits32),
            "64_32" => Self::First(View::Bits64),
            "32_64" => Self::First(View::Bits32),
            "HOST" => Self::Host,
            "TARGET" => Self::Target,
            "BOTH" => Self::Both,
            _ => return None,
        })
    }
}

/// The key whose values name the folders of a package.
pub fn package_key(hive: Hive, package: &[u8]) -> Key {
    Key::new(hive, &cat!(r"Software\Kitware\CMake\Packages\", package))
}

/// A value's name as scripts write it, where `(default)` means the one that has none.
pub fn value_name(written: &[u8]) -> &[u8] {
    if written.eq_ignore_ascii_case(b"(default)") { b"" } else { written }
}

impl Interp {
    pub fn has_registry(&self) -> bool {
        !self.host().registry_views().is_empty()
    }

    /// The view of the programs that the project builds, once a language has said how wide they are.
    pub fn target_view(&self) -> Option<View> {
        let size = self.get("CMAKE_SIZEOF_VOID_P")?;
        Some(if *size == "8" { View::Bits64 } else { View::Bits32 })
    }

    /// The views to read, in order. Those that the machine lacks are left out.
    pub fn registry_views(&self, wanted: Views) -> Vec<View> {
        let mut views = self.host().registry_views().to_vec();
        let Some(&host) = views.first() else { return views };
        let target = self.target_view().unwrap_or(host);
        match wanted {
            Views::Only(view) => views.retain(|&it| it == view),
            Views::Host => views.truncate(1),
            Views::Target => views.retain(|&it| it == target),
            Views::First(view) => views.sort_by_key(|&it| it != view),
            Views::Both => views.sort_by_key(|&it| it != target),
        }
        views
    }

    /// `None` if there is no such key or value.
    pub fn registry_value(&self, key: &Key, name: &[u8], view: View) -> Option<Data> {
        self.host().read_key(key, view).ok()?.value(name).cloned()
    }

    /// What a value gives where a single text is wanted.
    pub fn registry_text(&self, data: &Data) -> Option<Value> {
        match data {
            Data::Text(text) => Some(text.clone()),
            Data::Template(text) => Some(self.with_environment(text)),
            Data::Number(number) => Some(Value::number(*number)),
            Data::Texts(_) | Data::Other => None,
        }
    }

    /// Replaces each `%NAME%`. One that is not set stays as it is.
    fn with_environment(&self, mut rest: &[u8]) -> Value {
        let mut text = Value::new();
        while let Some((before, after)) = rest.split_once_str("%") {
            let known =
                after.split_once_str("%").and_then(|(name, tail)| Some((self.env(name)?, tail)));
            text.push(before);
            text.push(known.map_or(&b"%"[..], |(value, _)| value));
            rest = known.map_or(after, |(_, tail)| tail);
        }
        text.push(rest);
        text
    }
}
