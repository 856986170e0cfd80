//! The allocator: a region that is handed out once, then mimalloc.
//!
//! Most runs end within a few milliseconds, and spend a fifth of them on page faults. Their memory
//! comes from one region of huge pages, which is never reused. Where Rust would abort for lack of
//! memory, this refuses in words.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::UnsafeCell;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mimalloc::MiMalloc;

use crate::last_resort::give_up;

const HUGE_PAGE: usize = 2 << 20;
const REGION: usize = 2 * HUGE_PAGE;
/// Larger blocks would use the region up, and gain little.
const LARGEST_IN_REGION: usize = 256 << 10;
const ALIGNMENT: usize = 16;
/// No value comes near this, so one command must have blown something up.
const LARGEST: usize = (1 << 30) + 4096;

pub struct Allocator {
    /// With room to align the region to a huge page.
    space: UnsafeCell<MaybeUninit<[u8; REGION + HUGE_PAGE]>>,
    used: AtomicUsize,
}

// SAFETY: `space` is reached only through blocks, and `used` gives each block to one caller.
unsafe impl Sync for Allocator {}

impl Allocator {
    pub const fn new() -> Self {
        Self { space: UnsafeCell::new(MaybeUninit::uninit()), used: AtomicUsize::new(0) }
    }

    #[inline(always)]
    fn region(&self) -> *mut u8 {
        self.space.get().cast::<u8>().map_addr(|address| address.next_multiple_of(HUGE_PAGE))
    }

    #[inline(always)]
    fn holds(&self, memory: *mut u8) -> bool {
        memory.addr().wrapping_sub(self.space.get().addr()) < REGION + HUGE_PAGE
    }

    #[inline(always)]
    fn carve(&self, layout: Layout) -> Option<*mut u8> {
        if self.used.load(Relaxed) >= REGION
            || layout.size() > LARGEST_IN_REGION
            || layout.align() > ALIGNMENT
        {
            return None;
        }
        let size = layout.size().next_multiple_of(ALIGNMENT);
        let start = self.used.fetch_add(size, Relaxed);
        if start == 0 {
            self.ask_for_huge_pages();
        }
        (start + size <= REGION).then(|| self.region().wrapping_add(start))
    }

    #[cold]
    fn ask_for_huge_pages(&self) {
        // SAFETY: the region lies inside `space`, and this advice changes no contents. If it is
        // refused, ordinary pages serve.
        #[cfg(target_os = "linux")]
        let _ = unsafe {
            rustix::mm::madvise(self.region().cast(), REGION, rustix::mm::Advice::LinuxHugepage)
        };
    }
}

#[inline(always)]
fn granted(size: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let memory = if size <= LARGEST { allocate() } else { std::ptr::null_mut() };
    if memory.is_null() {
        give_up(b"error: out of memory: a command made a value or a list past the limit of 1 GiB, or past what the system allows\n");
    }
    memory
}

// SAFETY: a block of the region is aligned, lies inside it, and is given out once. Any other block
// comes from mimalloc and goes back to it, with the caller's own promises. Nothing unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.carve(layout)
            .unwrap_or_else(|| granted(layout.size(), || unsafe { MiMalloc.alloc(layout) }))
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !self.holds(memory) {
            return granted(size, || unsafe { MiMalloc.realloc(memory, layout, size) });
        }
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            moved.copy_from_nonoverlapping(memory, layout.size().min(size));
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        if !self.holds(memory) {
            unsafe { MiMalloc.dealloc(memory, layout) }
        }
    }
}
