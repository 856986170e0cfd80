//! Ctrl-C, Ctrl-Break, and the closing of the console.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::api;

/// The arguments of [`watch`].
static WATCHER: OnceLock<(Arc<AtomicBool>, fn())> = OnceLock::new();

/// Makes any of them set `flag`, and then call `after` on a thread of its own.
pub fn watch(flag: &Arc<AtomicBool>, after: fn()) {
    if WATCHER.set((flag.clone(), after)).is_ok() {
        api::on_console_event(handle);
    }
}

/// Windows starts a thread for this.
extern "system" fn handle(_event: u32) -> i32 {
    if let Some((flag, after)) = WATCHER.get() {
        flag.store(true, Ordering::Relaxed);
        after();
    }
    1
}
