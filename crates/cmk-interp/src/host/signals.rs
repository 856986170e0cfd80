//! Ctrl-C and its kin. A signal belongs to the whole process, so this is the one global.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use rustix::process::{Pid, Signal, kill_process};

/// A program that wants runs on the native host to end in good order has its handlers set this.
pub static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Ends a process and, where `/proc` tells of them, all that it has started.
pub fn kill_tree(root: u32) {
    let send = |id: u32, signal| Pid::from_raw(id as i32).map(|pid| kill_process(pid, signal));
    let mut waiting = vec![root];
    while let Some(id) = waiting.pop() {
        // Stopped first, so that it starts nothing more while its children are listed.
        send(id, Signal::STOP);
        for task in std::fs::read_dir(format!("/proc/{id}/task")).into_iter().flatten().flatten() {
            let children =
                std::fs::read_to_string(task.path().join("children")).unwrap_or_default();
            waiting
                .extend(children.split_whitespace().filter_map(|child| child.parse::<u32>().ok()));
        }
        send(id, Signal::KILL);
    }
}
