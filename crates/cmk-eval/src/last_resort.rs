//! Ending the process in good order when a run cannot end itself: on a signal, on a wait that no
//! timeout reaches, and when memory runs out.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

use cmk_driver::Session;
use cmk_interp::host::{INTERRUPTED, is_interrupted};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::render::write_error;

/// The status that shells give a program that Ctrl-C ended.
const STATUS_INTERRUPTED: i32 = 130;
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

pub fn give_up(message: &[u8]) -> ! {
    write_error(message);
    for folder in TEMPORARY_FOLDERS.try_lock().iter().flat_map(|folders| folders.iter()) {
        let _ = std::fs::remove_dir_all(folder);
    }
    std::process::exit(1)
}
