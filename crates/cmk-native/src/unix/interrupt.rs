//! The signals that ask a process to end.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

/// Makes such a signal set `flag`, and then call `after` on a thread of its own.
pub fn watch(flag: &Arc<AtomicBool>, after: fn()) {
    let kinds = [SIGINT, SIGTERM, SIGHUP];
    // Without a handler, a signal keeps its usual effect.
    kinds.iter().for_each(|&kind| _ = signal_hook::flag::register(kind, flag.clone()));
    if let Ok(mut signals) = Signals::new(kinds) {
        _ = std::thread::Builder::new().spawn(move || {
            signals.forever().next();
            after();
        });
    }
}
