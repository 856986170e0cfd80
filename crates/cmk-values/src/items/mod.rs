//! Work on the items of a list that `list()` and `$<LIST:...>` have in common.
//!
//! An error is the message for the user.

mod order;
mod transform;

pub use order::Order;
pub use transform::{Action, Selector};

use crate::Value;

/// The position of an item; negative indexes count from the end.
#[inline]
pub fn position(index: i64, length: usize) -> Result<usize, String> {
    match usize::try_from(if index < 0 { index + length as i64 } else { index }) {
        Ok(position) if position < length => Ok(position),
        _ => Err(format!("there is no index {index} in a list of {length} items")),
    }
}

/// The index may also be that of the end.
pub fn insert(items: &mut Vec<Value>, index: i64, new: &[Value]) -> Result<(), String> {
    let at = if index == items.len() as i64 { items.len() } else { position(index, items.len())? };
    items.splice(at..at, new.iter().cloned());
    Ok(())
}

pub fn remove_at(items: &mut Vec<Value>, indexes: &[i64]) -> Result<(), String> {
    let mut kept = vec![true; items.len()];
    for &index in indexes {
        kept[position(index, items.len())?] = false;
    }
    let mut kept = kept.into_iter();
    items.retain(|_| kept.next() == Some(true));
    Ok(())
}

/// A length of -1 keeps all the rest.
pub fn keep_range(items: &mut Vec<Value>, begin: i64, length: i64) -> Result<(), String> {
    if begin < 0 || length < -1 {
        return Err("a sublist needs a start of 0 or more, and a length of -1 or more".into());
    }
    items.drain(..position(begin, items.len())?);
    items.truncate(usize::try_from(length).unwrap_or(usize::MAX));
    Ok(())
}
