//! Build configurations in the names of properties and variables.

use crate::{Value, cat};

/// What a name ends in for a configuration: `_DEBUG`, or nothing for the empty one.
pub fn suffix(config: &[u8]) -> Value {
    if config.is_empty() { Value::new() } else { cat!("_", config).upper() }
}

/// A configuration as `IMPORTED_CONFIGURATIONS` lists it, where the empty one has a name too.
pub fn imported_name(config: &[u8]) -> Value {
    if config.is_empty() { Value::literal("NOCONFIG") } else { Value::from(config).upper() }
}
