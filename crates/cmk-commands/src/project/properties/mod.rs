//! The commands that define, set and get properties.

mod define;
mod get;
mod owner;
mod set;
mod shorthands;
mod target;

use cmk_interp::Properties;
use cmk_values::Value;
pub use define::define_property;
pub use get::get_property;
pub use set::set_property;
pub use shorthands::*;

/// What to do to a property.
#[derive(Clone, Copy)]
enum Edit<'a> {
    Set(&'a Value),
    Remove,
    Append(&'a Value),
    AppendText(&'a Value),
}

impl Edit<'_> {
    fn apply(self, properties: &mut Properties, name: &Value) {
        match self {
            Self::Set(value) => properties.set(name, value),
            Self::Remove => properties.remove(name),
            Self::Append(items) => properties.append(name, items),
            Self::AppendText(text) => properties.append_text(name, text),
        }
    }

    fn is_append(self) -> bool {
        matches!(self, Self::Append(_) | Self::AppendText(_))
    }

    fn value(self) -> Value {
        match self {
            Self::Set(value) | Self::Append(value) | Self::AppendText(value) => value.clone(),
            Self::Remove => Value::new(),
        }
    }

    /// Build requirements are kept as lists of entries, so text appended to one is a new item.
    fn on_entries(self, name: &Value) -> Self {
        let has_entries = matches!(
            name.word(),
            "COMPILE_DEFINITIONS"
                | "COMPILE_FEATURES"
                | "COMPILE_OPTIONS"
                | "INCLUDE_DIRECTORIES"
                | "INTERFACE_LINK_LIBRARIES"
                | "LINK_DIRECTORIES"
                | "LINK_LIBRARIES"
                | "LINK_OPTIONS"
                | "PRECOMPILE_HEADERS"
                | "SOURCES"
        );
        match self {
            Self::AppendText(text) if has_entries => Self::Append(text),
            other => other,
        }
    }
}
