//! Ctrl-C and Ctrl-Break.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGBREAK, SIGINT, SIGTERM};

use crate::run::LONGEST_WAIT;

/// Makes either set `flag`, and then call `after` on a thread of its own.
pub fn watch(flag: &Arc<AtomicBool>, after: fn()) {
    for kind in [SIGINT, SIGBREAK, SIGTERM] {
        // Without a handler, a signal keeps its usual effect.
        _ = signal_hook::flag::register(kind, flag.clone());
    }
    let flag = flag.clone();
    _ = std::thread::Builder::new().spawn(move || {
        while !flag.load(Ordering::Relaxed) {
            std::thread::sleep(LONGEST_WAIT);
        }
        after();
    });
}
