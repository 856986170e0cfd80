//! What the page's worker calls. Both sides pass JSON through one buffer in this module's memory.

// Only the names of the exports and the import are unsafe; no pointer is followed here.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::time::{Duration, SystemTime};

// SAFETY: the worker supplies a function of this type, which has no preconditions.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn milliseconds_since_1970() -> f64;
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn now() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds_since_1970() as u64)
}

/// Makes the buffer this long, for a question to be written into it.
#[unsafe(no_mangle)]
extern "C" fn cmk_resize(length: usize) {
    BUFFER.set(vec![0; length]);
}

/// Where the buffer is, until the next call of another function.
#[unsafe(no_mangle)]
extern "C" fn cmk_buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Replaces the question in the buffer with its answer, and returns the length of that.
#[unsafe(no_mangle)]
extern "C" fn cmk_answer() -> usize {
    BUFFER.set(crate::answer(&BUFFER.take(), now).into_bytes());
    BUFFER.with_borrow(Vec::len)
}
