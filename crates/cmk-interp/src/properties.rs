//! The named values that hang on a target, a directory, a cache entry or the whole run.

use cmk_values::{Map, Value, truth};

#[derive(Debug, Clone, Default)]
pub struct Properties(Map<Value, Value>);

impl Properties {
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.0.get(name.as_ref())
    }

    pub fn is_on(&self, name: impl AsRef<[u8]>) -> bool {
        self.get(name).is_some_and(|value| truth::is_on(value))
    }

    pub fn set(&mut self, name: impl Into<Value>, value: impl Into<Value>) {
        self.0.insert(name.into(), value.into());
    }

    pub fn remove(&mut self, name: impl AsRef<[u8]>) {
        self.0.shift_remove(name.as_ref());
    }

    /// Appends to a list. Appending nothing leaves an unset property unset.
    pub fn append(&mut self, name: impl Into<Value>, items: impl AsRef<[u8]>) {
        if !items.as_ref().is_empty() {
            self.0.entry(name.into()).or_default().push_item(items);
        }
    }

    pub fn append_text(&mut self, name: impl Into<Value>, text: impl AsRef<[u8]>) {
        if !text.as_ref().is_empty() {
            self.0.entry(name.into()).or_default().push(text);
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Value, &Value)> {
        self.0.iter()
    }
}
