//! The ways in which a property changes.

use cmk_interp::Properties;
use cmk_usage::property::Owner;
use cmk_values::{Value, cat};

/// What to do to a property.
#[derive(Clone, Copy)]
pub enum Edit<'a> {
    Set(&'a Value),
    Remove,
    Append(&'a Value),
    AppendText(&'a Value),
    /// As `Append`, but an empty value stays as an entry of its own.
    AppendEntry(&'a Value),
}

impl Edit<'_> {
    pub fn apply(self, properties: &mut Properties, name: &Value) {
        match self {
            Self::Set(value) => properties.set(name, value),
            Self::Remove => properties.remove(name),
            Self::Append(items) => properties.append(name, items),
            Self::AppendEntry(items) => match properties.get(name) {
                Some(old) if old.is_empty() && !items.is_empty() => {
                    properties.set(name, cat!(";", items))
                }
                _ => properties.append(name, items),
            },
            Self::AppendText(text) => properties.append_text(name, text),
        }
    }

    pub fn is_append(self) -> bool {
        matches!(self, Self::Append(_) | Self::AppendText(_) | Self::AppendEntry(_))
    }

    pub fn value(self) -> Value {
        match self {
            Self::Set(value)
            | Self::Append(value)
            | Self::AppendText(value)
            | Self::AppendEntry(value) => value.clone(),
            Self::Remove => Value::new(),
        }
    }

    /// Build requirements are kept as lists of entries, so text appended to one is a new item.
    pub fn on_entries(self, owner: Owner, name: &Value) -> Self {
        match self {
            Self::Append(items) | Self::AppendText(items) if has_entries(owner, name) => {
                let drops_empty = owner == Owner::Directory || name == "SOURCES";
                if drops_empty { Self::Append(items) } else { Self::AppendEntry(items) }
            }
            other => other,
        }
    }
}

fn has_entries(owner: Owner, name: &Value) -> bool {
    match name.word() {
        "COMPILE_DEFINITIONS" | "COMPILE_OPTIONS" | "INCLUDE_DIRECTORIES" => true,
        "LINK_DIRECTORIES" | "LINK_OPTIONS" => owner != Owner::Source,
        "COMPILE_FEATURES"
        | "INTERFACE_LINK_LIBRARIES"
        | "INTERFACE_LINK_LIBRARIES_DIRECT"
        | "INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE"
        | "LINK_LIBRARIES"
        | "PRECOMPILE_HEADERS"
        | "SOURCES" => owner == Owner::Target,
        _ => false,
    }
}
