//! Environment variables by name. On Windows, letter case does not count in a name.

use crate::{Map, Value, path};

fn position(variables: &Map<Value, Value>, name: &[u8]) -> Option<usize> {
    let exact = variables.get_index_of(name);
    if exact.is_some() || !cfg!(windows) {
        return exact;
    }
    variables.keys().position(|own| path::same_letters(own, name))
}

pub fn get<'a>(variables: &'a Map<Value, Value>, name: &[u8]) -> Option<&'a Value> {
    position(variables, name).map(|at| &variables[at])
}

/// `None` removes the variable.
pub fn set(variables: &mut Map<Value, Value>, name: &[u8], value: Option<Value>) {
    match (position(variables, name), value) {
        (Some(at), Some(value)) => variables[at] = value,
        (Some(at), None) => _ = variables.shift_remove_index(at),
        (None, value) => variables.extend(value.map(|value| (name.into(), value))),
    }
}
