//! Ending the process in good order when a run cannot end itself: on a signal, on a wait that no
//! timeout reaches, and when memory runs out.

use std::alloc::{GlobalAlloc, Layout};
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

use cmk_driver::Session;
use cmk_interp::host::{INTERRUPTED, is_interrupted};
use mimalloc::MiMalloc;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::render::write_error;

/// The status that shells give a program that Ctrl-C ended.
const STATUS_INTERRUPTED: i32 = 130;
/// No value comes near this, so one command must have blown something up.
const LARGEST_ALLOCATION: usize = (1 << 30) + 4096;
/// How long after its timeout a run may take to notice.
const GRACE: Duration = Duration::from_secs(2);

static TEMPORARY_FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The first signal asks the run to end; a second ends the process at once.
pub fn heed_signals() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        // Without a handler, the signal keeps its usual effect.
        let _ = signal_hook::flag::register_conditional_shutdown(
            signal,
            STATUS_INTERRUPTED,
            INTERRUPTED.clone(),
        );
        let _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
    }
}

pub fn final_status(status: i32) -> i32 {
    if is_interrupted() { STATUS_INTERRUPTED } else { status }
}

pub fn watch(session: &Session) {
    if let (Some(folder), Ok(mut folders)) = (session.temporary_dir(), TEMPORARY_FOLDERS.lock()) {
        folders.push(folder.as_path().into());
    }
    if let Some(timeout) = session.plan().timeout {
        std::thread::spawn(move || {
            std::thread::sleep(timeout.saturating_add(GRACE));
            give_up(b"error: the run reached its timeout while it waited for a file or a lock\n");
        });
    }
}

fn give_up(message: &[u8]) -> ! {
    write_error(message);
    for folder in TEMPORARY_FOLDERS.try_lock().iter().flat_map(|folders| folders.iter()) {
        let _ = std::fs::remove_dir_all(folder);
    }
    std::process::exit(1)
}

/// mimalloc, with a plain refusal where Rust would abort.
pub struct Allocator;

#[inline(always)]
fn granted(size: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let memory = if size <= LARGEST_ALLOCATION { allocate() } else { std::ptr::null_mut() };
    if memory.is_null() {
        give_up(b"error: out of memory: a command made a value or a list past the limit of 1 GiB, or past what the system allows\n");
    }
    memory
}

// SAFETY: each method passes its arguments, and so its caller's promises, to the same method of
// mimalloc, and returns that method's result or does not return. Nothing unwinds.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(layout.size(), || unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(layout.size(), || unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(size, || unsafe { MiMalloc.realloc(memory, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }
}
