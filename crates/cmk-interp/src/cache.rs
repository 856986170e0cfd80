//! The cache: typed entries that every scope sees unless a normal variable hides them.

use cmk_values::{Value, list, path, truth};

use crate::symbol::Symbol;
use crate::{CacheType, Event, Interp, Origin, Policy, Properties};

#[derive(Debug, Clone)]
pub struct CacheEntry {
    pub value: Value,
    pub kind: CacheType,
    /// An entry that only `mark_as_advanced` made has no value yet, and defines no variable.
    pub has_value: bool,
    /// `HELPSTRING`, `ADVANCED`, `STRINGS` and any others.
    pub properties: Properties,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Cache {
    entries: Vec<Option<Box<CacheEntry>>>,
}

impl Cache {
    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&CacheEntry> {
        self.entries.get(name.index())?.as_deref()
    }

    #[inline]
    pub fn value(&self, name: Symbol) -> Option<&Value> {
        self.get(name).filter(|entry| entry.has_value).map(|entry| &entry.value)
    }

    fn slot(&mut self, name: Symbol) -> &mut Option<Box<CacheEntry>> {
        if self.entries.len() <= name.index() {
            self.entries.resize_with(name.index() + 64, || None);
        }
        &mut self.entries[name.index()]
    }
}

impl Interp {
    pub fn cache_entry(&self, name: impl AsRef<[u8]>) -> Option<&CacheEntry> {
        self.cache.get(self.symbols.find(name.as_ref())?)
    }

    /// For changes to an entry's type and properties; values go through [`Self::store_cache`].
    pub fn cache_entry_mut(&mut self, name: impl AsRef<[u8]>) -> Option<&mut CacheEntry> {
        self.cache.slot(self.symbols.find(name.as_ref())?).as_deref_mut()
    }

    pub fn cached(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.cache_entry(name).map(|entry| &entry.value)
    }

    pub fn unsorted_cache_entries(&self) -> impl Iterator<Item = (&Value, &CacheEntry)> {
        self.cache.entries.iter().enumerate().filter_map(|(at, slot)| {
            slot.as_deref().map(|it| (self.symbols.name(Symbol::from_index(at)), it))
        })
    }

    /// Every entry, sorted by name.
    pub fn cache_entries(&self) -> Vec<(&Value, &CacheEntry)> {
        let mut entries: Vec<_> = self.unsorted_cache_entries().collect();
        entries.sort_unstable_by_key(|&(name, _)| name);
        entries
    }

    /// Writes an entry and nothing else. An existing entry keeps its other properties.
    pub fn store_cache(
        &mut self,
        name: impl AsRef<[u8]>,
        value: impl Into<Value>,
        kind: CacheType,
        help: impl Into<Value>,
    ) {
        let (name, mut value) = (self.symbols.intern(name.as_ref()), value.into());
        if kind.is_path() && (value.holds_any(b";") || !path::is_collapsed(&value)) {
            value = list::join(value.items().map(|item| path::tidy(&item)));
        }
        self.emit(|it| Event::Cache { name: it.symbols.name(name), entry: Some((&value, kind)) });
        let origin = self.stack.origin();
        let slot = self.cache.slot(name);
        let mut properties = slot.take().map(|entry| entry.properties).unwrap_or_default();
        properties.set("HELPSTRING", help);
        *slot = Some(Box::new(CacheEntry { value, kind, has_value: true, properties, origin }));
    }

    /// Writes an entry as a command does. A value given on the command line without a type wins
    /// unless `force`d, and before CMP0126 the normal variable of that name is dropped.
    pub fn define_cache(
        &mut self,
        name: impl AsRef<[u8]>,
        value: impl Into<Value>,
        kind: CacheType,
        help: impl Into<Value>,
        force: bool,
    ) {
        let (name, mut value) = (name.as_ref(), value.into());
        if let Some(given) = self.cache_entry(name).filter(|it| it.kind == CacheType::Uninitialized)
        {
            if !force && given.has_value {
                value = given.value.clone();
            }
            if kind.is_path() {
                let folder = self.working_dir();
                let full =
                    |it: Value| if truth::is_off(&it) { it } else { path::collapse(folder, &it) };
                value = list::join(value.items().map(full));
            }
        }
        self.store_cache(name, value, kind, help);
        if !self.is_new(Policy::CACHE_KEEPS_VARIABLE) && self.get_normal(name).is_some() {
            if self.is_on("CMAKE_POLICY_WARNING_CMP0126") {
                let name = Value::from(name);
                self.warn_if_unset(
                    Policy::CACHE_KEEPS_VARIABLE,
                    format!("The normal variable {name} is dropped."),
                );
            }
            self.unset(name);
        }
    }

    pub fn remove_cache(&mut self, name: impl AsRef<[u8]>) {
        if let Some(name) = self.symbols.find(name.as_ref())
            && self.cache.slot(name).take().is_some()
        {
            self.emit(|it| Event::Cache { name: it.symbols.name(name), entry: None });
        }
    }
}
