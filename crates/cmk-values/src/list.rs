//! Lists are strings: items are split at `;`, except after `\` or inside square brackets.

use bstr::ByteSlice;

use crate::Value;

/// Every item, empty ones included. The empty string has no items.
pub fn split(list: &Value) -> Split<'_> {
    Split { list, next: (!list.is_empty()).then_some(0) }
}

/// Whether every `;` separates, so that the list can be searched without splitting it.
#[inline]
pub fn is_plain(list: &[u8]) -> bool {
    memchr::memchr3(b'\\', b'[', b']', list).is_none()
}

/// The number of items, empty ones included.
pub fn length(list: &Value) -> usize {
    if !list.is_empty() && is_plain(list) {
        return memchr::memchr_iter(b';', list).count() + 1;
    }
    split(list).count()
}

/// The index of the first item that equals `item`.
pub fn position(list: &Value, item: &[u8]) -> Option<usize> {
    if item.is_empty() || item.contains(&b';') || !is_plain(list) {
        return split(list).position(|candidate| *candidate == *item);
    }
    if list.len() < 128 {
        return list.split(|&byte| byte == b';').position(|candidate| candidate == item);
    }
    // A match that is a whole item holds no `;`, so it cannot overlap an earlier match.
    let start = memchr::memmem::find_iter(list, item).find(|&at| {
        (at == 0 || list[at - 1] == b';') && matches!(list.get(at + item.len()), None | Some(b';'))
    })?;
    Some(memchr::memchr_iter(b';', &list[..start]).count())
}

/// The item at an index; negative ones count from the end.
pub fn item(list: &Value, index: i64) -> Option<Value> {
    match usize::try_from(index) {
        Ok(index) => split(list).nth(index),
        Err(_) if !list.is_empty() && is_plain(list) => {
            let mut from_end = list.rsplit(|&byte| byte == b';');
            from_end.nth(!index as usize).map(Value::from)
        }
        Err(_) => split(list).nth(length(list).checked_sub(index.unsigned_abs() as usize)?),
    }
}

pub fn join<T: AsRef<[u8]>>(items: impl IntoIterator<Item = T>) -> Value {
    join_with(items, b";")
}

/// All of the items joined, and those from `skipped` on: a call's `ARGV` and `ARGN`.
pub fn join_with_tail(items: &[Value], skipped: usize) -> (Value, Value) {
    let length = |items: &[Value]| items.iter().map(|item| item.len() + 1).sum::<usize>();
    let all = if items.len() == 1 {
        items[0].clone()
    } else if length(items) <= 24 {
        join(items)
    } else {
        let mut bytes = Vec::with_capacity(length(items));
        for item in items {
            bytes.extend_from_slice(item);
            bytes.push(b';');
        }
        bytes.pop();
        bytes.into()
    };
    let tail = all.slice(length(&items[..skipped]).min(all.len())..);
    (all, tail)
}

pub fn join_with<T: AsRef<[u8]>>(items: impl IntoIterator<Item = T>, glue: &[u8]) -> Value {
    let mut joined = Value::new();
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            joined.push(glue);
        }
        joined.push(item);
    }
    joined
}

/// Writes an item so that splitting a list gives it back whole.
pub fn escape(item: &Value) -> Value {
    if item.contains(&b';') { item.replace(";", "\\;").into() } else { item.clone() }
}

pub struct Split<'a> {
    list: &'a Value,
    next: Option<usize>,
}

impl Iterator for Split<'_> {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let start = self.next?;
        let bytes = self.list.bytes();
        let (mut at, mut nesting, mut escaped) = (start, 0_isize, false);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b';' if nesting == 0 => break,
                b'\\' if bytes.get(at + 1) == Some(&b';') => {
                    escaped = true;
                    at += 1;
                }
                b'[' => nesting += 1,
                b']' => nesting -= 1,
                _ => {}
            }
            at += 1;
        }
        self.next = (at < bytes.len()).then_some(at + 1);
        Some(if escaped {
            bytes[start..at].replace("\\;", ";").into()
        } else {
            self.list.slice(start..at)
        })
    }
}
