//! The allocator: lists of freed blocks, one a size, over huge pages.
//!
//! Most runs end within a few milliseconds, and with a general allocator spend a fifth of them on
//! its start-up and on page faults. Large blocks go to the system. Where Rust would abort for lack
//! of memory, this refuses in words. `docs/performance.md` has the gain that pays for the `unsafe`.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::{Mutex, PoisonError};

use crate::last_resort::give_up;

const ALIGNMENT: usize = 16;
/// Up to here the sizes step by the alignment, and from here by a quarter of a power of two.
const SMALL: usize = 256;
const LARGEST_LISTED: usize = 256 << 10;
const CLASSES: usize = class_of(LARGEST_LISTED).0 + 1;
/// What a thread takes from the shared region at a time.
const PORTION: usize = 32 << 10;
const HUGE_PAGE: usize = 2 << 20;
/// Only the pages of a region that are used cost anything.
const REGION: usize = 16 * HUGE_PAGE;
/// No value comes near this, so one command must have blown something up.
const LARGEST: usize = (1 << 30) + 4096;

/// The index and the size of the smallest class that holds `size` bytes, which is not 0.
#[inline(always)]
const fn class_of(size: usize) -> (usize, usize) {
    if size <= SMALL {
        return ((size - 1) / ALIGNMENT, size.next_multiple_of(ALIGNMENT));
    }
    let power = (size - 1).ilog2();
    let quarters = (size - 1) >> (power - 2);
    let doublings = (power - SMALL.ilog2()) as usize;
    (SMALL / ALIGNMENT + 4 * doublings + quarters - 4, (quarters + 1) << (power - 2))
}

#[inline(always)]
fn listed(layout: Layout) -> Option<(usize, usize)> {
    (layout.size() <= LARGEST_LISTED && layout.align() <= ALIGNMENT)
        .then(|| class_of(layout.size()))
}

/// Memory that has not been handed out yet, and is never given back to the system.
#[derive(Clone, Copy)]
struct Fresh {
    start: *mut u8,
    length: usize,
}

// SAFETY: it owns its memory, which belongs to no thread.
unsafe impl Send for Fresh {}

impl Fresh {
    const NONE: Self = Self { start: null_mut(), length: 0 };

    #[inline(always)]
    fn carve(&mut self, size: usize) -> Option<*mut u8> {
        self.length = self.length.checked_sub(size)?;
        let rest = self.start.wrapping_add(size);
        Some(std::mem::replace(&mut self.start, rest))
    }
}

struct Local {
    /// The first word of a freed block points at the next of its class.
    freed: [Cell<*mut u8>; CLASSES],
    fresh: Cell<Fresh>,
}

static SHARED: Mutex<Fresh> = Mutex::new(Fresh::NONE);

thread_local! {
    static LOCAL: Local = const {
        Local { freed: [const { Cell::new(null_mut()) }; CLASSES], fresh: Cell::new(Fresh::NONE) }
    };
}

/// Null if the system has no more.
fn from_region(size: usize) -> *mut u8 {
    let mut region = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    if region.length < size {
        // SAFETY: the size is not 0, and the alignment is a power of two.
        let start = unsafe { System.alloc(Layout::from_size_align_unchecked(REGION, HUGE_PAGE)) };
        if start.is_null() {
            return start;
        }
        // SAFETY: this advice changes no contents. If it is refused, ordinary pages serve.
        #[cfg(target_os = "linux")]
        let _ =
            unsafe { rustix::mm::madvise(start.cast(), REGION, rustix::mm::Advice::LinuxHugepage) };
        *region = Fresh { start, length: REGION };
    }
    region.carve(size).unwrap_or_default()
}

impl Local {
    fn carve(&self, size: usize) -> *mut u8 {
        let mut fresh = self.fresh.get();
        let block = match fresh.carve(size) {
            Some(block) => block,
            None if size > PORTION / 8 => return granted(from_region(size)),
            None => {
                let block = granted(from_region(PORTION));
                fresh = Fresh { start: block.wrapping_add(size), length: PORTION - size };
                block
            }
        };
        self.fresh.set(fresh);
        block
    }
}

fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        give_up(b"error: out of memory: a command made a value or a list past the limit of 1 GiB, or past what the system allows\n");
    }
    memory
}

#[cold]
fn from_system(size: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    granted(if size <= LARGEST { allocate() } else { null_mut() })
}

pub struct Allocator;

// SAFETY: a block's layout alone tells where it came from. A listed block is aligned, has the size
// of its class, and is either with one caller or in one thread's list. Any other block comes from
// the system and goes back to it, with the caller's own promises. Nothing unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some((class, size)) = listed(layout) else {
            return from_system(layout.size(), || unsafe { System.alloc(layout) });
        };
        LOCAL.with(|local| match local.freed[class].get() {
            block if block.is_null() => local.carve(size),
            block => local.freed[class].replace(unsafe { block.cast::<*mut u8>().read() }),
        })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        let Some((class, _)) = listed(layout) else {
            return unsafe { System.dealloc(memory, layout) };
        };
        let next = LOCAL.with(|local| local.freed[class].replace(memory));
        unsafe { memory.cast::<*mut u8>().write(next) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let resized = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (listed(layout), listed(resized)) {
            (None, None) => from_system(size, || unsafe { System.realloc(memory, layout, size) }),
            (old, new) if old == new => memory,
            _ => unsafe {
                let moved = self.alloc(resized);
                moved.copy_from_nonoverlapping(memory, layout.size().min(size));
                self.dealloc(memory, layout);
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_dense_aligned_and_large_enough() {
        let mut before = class_of(1);
        for size in 1..=LARGEST_LISTED {
            let (class, room) = class_of(size);
            assert!(room >= size && room % ALIGNMENT == 0 && room <= size + size / 4 + ALIGNMENT);
            assert!((class, room) == before || class == before.0 + 1 && size == before.1 + 1);
            before = (class, room);
        }
    }
}
