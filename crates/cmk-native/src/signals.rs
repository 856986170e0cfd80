//! Ctrl-C and its kin, and ending the process in good order. For programs: a library leaves both
//! to the program that it is part of.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use crate::system::{children, interrupt};

/// The status that shells give a program that Ctrl-C ended.
const STATUS_INTERRUPTED: i32 = 130;
/// How long the program may take to end by itself after a signal.
const GRACE: Duration = Duration::from_secs(2);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static ANY_RUN_CUT_SHORT: AtomicBool = AtomicBool::new(false);

/// Whether a signal has asked the process to end.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

pub(crate) fn note_run_cut_short() {
    ANY_RUN_CUT_SHORT.store(true, Ordering::Relaxed);
}

/// Makes a signal end every run. A program that does not end soon after, as when nobody reads its
/// output, is ended. Further signals change nothing: `timeout` and some shells send two.
pub fn heed() {
    interrupt::watch(&INTERRUPTED, || {
        std::thread::sleep(GRACE);
        exit(STATUS_INTERRUPTED)
    });
    #[cfg(unix)]
    children::adopt_orphans();
}

/// Ends the process, and leaves no temporary folder. If any run was cut short, it leaves no child.
pub fn exit(status: i32) -> ! {
    if is_interrupted() || ANY_RUN_CUT_SHORT.load(Ordering::Relaxed) {
        children::end_all();
    }
    crate::temporary::remove_all_and_exit(if is_interrupted() {
        STATUS_INTERRUPTED
    } else {
        status
    })
}
