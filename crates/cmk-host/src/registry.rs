//! The Windows registry, as a host is asked about it.

use bstr::ByteSlice;
use cmk_values::{Value, cat, list};

/// A root of the registry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Hive {
    ClassesRoot,
    CurrentConfig,
    CurrentUser,
    LocalMachine,
    Users,
}

/// Each hive with its full name and its short one, in the order of [`Hive`].
const HIVES: [(Hive, &str, &str); 5] = [
    (Hive::ClassesRoot, "HKEY_CLASSES_ROOT", "HKCR"),
    (Hive::CurrentConfig, "HKEY_CURRENT_CONFIG", "HKCC"),
    (Hive::CurrentUser, "HKEY_CURRENT_USER", "HKCU"),
    (Hive::LocalMachine, "HKEY_LOCAL_MACHINE", "HKLM"),
    (Hive::Users, "HKEY_USERS", "HKU"),
];

impl Hive {
    /// The hive whose name `text` starts with, and what follows that name.
    pub fn strip_from(text: &[u8]) -> Option<(Self, &[u8])> {
        HIVES.iter().find_map(|&(hive, full, short)| {
            let rest = text.strip_prefix(full.as_bytes()).or(text.strip_prefix(short.as_bytes()));
            Some((hive, rest?))
        })
    }

    pub fn name(self) -> &'static str {
        HIVES[self as usize].1
    }
}

/// A 64-bit Windows keeps some keys twice: once for the programs of each size.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    Bits32,
    Bits64,
}

/// The address of a key.
#[derive(Debug, Clone)]
pub struct Key {
    pub hive: Hive,
    /// Names with backslashes between them. Letter case does not count.
    pub path: Value,
}

impl Key {
    pub fn new(hive: Hive, path: &[u8]) -> Self {
        let names = path.split_str("\\").filter(|name| !name.is_empty());
        Self { hive, path: list::join_with(names, b"\\") }
    }

    /// Reads `HKCU/Software/Vendor`, with either kind of slash. `None` if it names no hive.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (hive, rest) = Hive::strip_from(text)?;
        matches!(rest, [] | [b'/' | b'\\', ..]).then(|| Self::new(hive, &rest.replace("/", "\\")))
    }

    /// As the Registry Editor shows it.
    pub fn full_name(&self) -> Value {
        match self.path.is_empty() {
            true => self.hive.name().into(),
            false => cat!(self.hive.name(), "\\", self.path),
        }
    }
}

/// What a value holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Data {
    /// `REG_SZ`
    Text(Value),
    /// `REG_EXPAND_SZ`: a text in which `%NAME%` stands for an environment variable.
    Template(Value),
    /// `REG_MULTI_SZ`
    Texts(Vec<Value>),
    /// `REG_DWORD` or `REG_QWORD`
    Number(u64),
    /// A type that CMake does not read, such as `REG_BINARY`.
    Other,
}

/// What a key holds.
#[derive(Debug, Clone, Default)]
pub struct Content {
    /// By name; the key's default value has an empty one.
    pub values: Vec<(Value, Data)>,
    pub subkeys: Vec<Value>,
}

impl Content {
    pub fn value(&self, name: &[u8]) -> Option<&Data> {
        let mut values = self.values.iter();
        values.find(|(own, _)| cmk_values::path::same_letters(own, name)).map(|(_, data)| data)
    }
}
