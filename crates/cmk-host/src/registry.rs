//! The Windows registry, as a host is asked about it, and a registry in memory.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_values::path::same_letters;
use cmk_values::{Value, cat, list};

use crate::{Host, Layer};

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

    /// The names that lead from this key to another, if that is the same or lies under it.
    fn way_to<'a>(&self, other: &'a Self) -> Option<Vec<&'a [u8]>> {
        let mut theirs = other.names();
        let is_above =
            self.names().all(|own| theirs.next().is_some_and(|it| same_letters(own, it)));
        (is_above && self.hive == other.hive).then(|| theirs.collect())
    }

    fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.path.split_str("\\").filter(|name| !name.is_empty())
    }

    /// The key and the name of one of its values, as CMake writes them: `HKEY_USERS\Key;Name`.
    pub fn with_value(&self, name: &[u8]) -> Value {
        if name.is_empty() { self.full_name() } else { cat!(self.full_name(), ";", name) }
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
    /// `REG_MULTI_SZ`. Most programs end it with an empty text, which CMake keeps.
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
        values.find(|(own, _)| same_letters(own, name)).map(|(_, data)| data)
    }
}

/// A key that exists in memory, perhaps with a change to one of its values.
#[derive(Debug, Clone)]
pub struct Entry {
    pub key: Key,
    /// `None` for both.
    pub view: Option<View>,
    /// A name with what it holds now, or with `None` if it was removed.
    pub value: Option<(Value, Option<Data>)>,
}

/// Entries that lie over a registry. A later one wins.
#[derive(Debug, Default)]
pub struct Entries(RefCell<Vec<Entry>>);

impl Entries {
    pub fn write(&self, key: &Key, name: &[u8], text: Option<&[u8]>) {
        let value = Some((name.into(), text.map(|text| Data::Text(text.into()))));
        self.0.borrow_mut().push(Entry { key: key.clone(), view: None, value });
    }

    /// What a key holds, given what the registry below has there.
    pub fn read(&self, key: &Key, view: View, below: io::Result<Content>) -> io::Result<Content> {
        let mut result = below;
        for entry in self.0.borrow().iter().filter(|it| it.view.is_none_or(|own| own == view)) {
            let Some(way) = key.way_to(&entry.key) else { continue };
            let mut content = result.unwrap_or_default();
            match (way.first(), &entry.value) {
                (Some(name), _) if content.subkeys.iter().any(|it| same_letters(it, name)) => {}
                (Some(&name), _) => content.subkeys.push(name.into()),
                (None, Some((name, data))) => {
                    content.values.retain(|(own, _)| !same_letters(own, name));
                    content.values.extend(data.clone().map(|data| (name.clone(), data)));
                }
                (None, None) => {}
            }
            result = Ok(content);
        }
        result
    }

    /// Each value that was changed, with whether it was removed; sorted.
    pub fn changes(&self) -> Vec<(Value, bool)> {
        let mut changes = std::collections::BTreeMap::new();
        for Entry { key, value, .. } in self.0.borrow().iter() {
            changes.extend(value.iter().map(|(name, data)| (key.with_value(name), data.is_none())));
        }
        changes.into_iter().collect()
    }
}

/// A host on any system, whose registry is that of a 64-bit Windows with only the given entries.
pub struct Described {
    below: Rc<dyn Host>,
    entries: Entries,
}

impl Described {
    pub fn new(below: Rc<dyn Host>, entries: Vec<Entry>) -> Self {
        Self { below, entries: Entries(RefCell::new(entries)) }
    }
}

impl Layer for Described {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn registry_views(&self) -> &'static [View] {
        &[View::Bits64, View::Bits32]
    }

    fn read_key(&self, key: &Key, view: View) -> io::Result<Content> {
        let empty = key.path.is_empty().then(Content::default);
        self.entries.read(key, view, empty.ok_or(io::ErrorKind::NotFound.into()))
    }

    fn write_key(&self, key: &Key, name: &[u8], text: Option<&[u8]>) -> io::Result<()> {
        self.entries.write(key, name, text);
        Ok(())
    }
}
