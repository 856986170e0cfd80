//! How much memory the long values of this thread hold.
//!
//! A value never leaves its thread, and a run has its thread to itself. So the count tells what
//! one run holds, whatever else the process does.

use std::cell::Cell;
use std::ops::Deref;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// In bytes.
pub fn held() -> usize {
    HELD.get()
}

/// The bytes of a long value, counted while they live.
pub(crate) struct Buffer(Vec<u8>);

impl Buffer {
    pub fn new(bytes: Vec<u8>) -> Self {
        HELD.set(HELD.get() + bytes.capacity());
        Self(bytes)
    }

    /// Replaces what follows the first `kept` bytes.
    pub fn replace_end(&mut self, kept: usize, end: &[u8]) {
        let before = self.0.capacity();
        self.0.truncate(kept);
        self.0.extend_from_slice(end);
        HELD.set(HELD.get() + self.0.capacity() - before);
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        HELD.set(HELD.get() - self.0.capacity());
    }
}

#[cfg(test)]
mod tests {
    use super::held;
    use crate::Value;

    #[test]
    fn a_value_counts_once_and_only_while_it_lives() {
        let before = held();
        let mut value = Value::from(vec![b'x'; 1000]);
        let copy = value.clone();
        assert_eq!(held() - before, 1000);

        drop(copy);
        value.push([b'y'; 5000]);
        assert!(held() - before >= 6000);

        drop(value);
        assert_eq!(held(), before);
    }
}
