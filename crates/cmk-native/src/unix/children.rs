//! Ending a child together with all that it has started.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{fs, io};

use rustix::process::{self, Pid, Signal};

use super::launch::spawn_patiently;

/// How long a child may take to remove its temporary files, as compilers do.
const TIME_TO_TIDY: Duration = Duration::from_millis(300);

/// The processes of one pipeline.
#[derive(Default)]
pub struct Family {
    /// The process group that it has to itself. One that shares our terminal has none.
    group: Option<Pid>,
    /// Single processes, which may have left that group.
    members: Vec<Pid>,
}

impl Family {
    pub fn start(&mut self, command: &mut Command, shares_terminal: bool) -> io::Result<Child> {
        // Only the group in the foreground may read the terminal, as git does for a password.
        if shares_terminal {
            return spawn_patiently(command);
        }
        let child = spawn_patiently(command.process_group(Pid::as_raw(self.group)))?;
        self.group.get_or_insert(Pid::from_child(&child));
        Ok(child)
    }

    /// Notes a child that is about to be ended, as it may have left the group.
    pub fn add_running(&mut self, child: &Child) {
        self.add_tree(Pid::from_child(child));
    }

    /// Adds a process and, where `/proc` tells of them, all that it has started.
    fn add_tree(&mut self, root: Pid) {
        self.members.push(root);
        children_of(root).into_iter().for_each(|child| self.add_tree(child));
    }

    pub fn has_members(&self) -> bool {
        self.group.is_some_and(|group| process::test_kill_process_group(group).is_ok())
            || self.members.iter().any(|&member| process::test_kill_process(member).is_ok())
    }

    /// Asks the processes to end, and then ends those that have not. `reap` collects our own.
    pub fn end(&self, mut reap: impl FnMut()) {
        self.send(Signal::TERM);
        let start = Instant::now();
        while self.has_members() && start.elapsed() < TIME_TO_TIDY {
            std::thread::sleep(Duration::from_millis(2));
            reap();
        }
        self.send(Signal::KILL);
    }

    fn send(&self, signal: Signal) {
        // It fails only for a process that has ended already.
        self.group.inspect(|&group| _ = process::kill_process_group(group, signal));
        self.members.iter().for_each(|&member| _ = process::kill_process(member, signal));
    }
}

/// Makes orphans our children, so that [`end_all`] finds those outside our children's groups.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = process::set_child_subreaper(Some(process::getpid()));
}

/// Ends every process that this one has started.
pub fn end_all() {
    let mut family = Family::default();
    children_of(process::getpid()).into_iter().for_each(|child| family.add_tree(child));
    family.end(|| _ = process::wait(process::WaitOptions::NOHANG));
}

/// None where there is no `/proc`.
fn children_of(parent: Pid) -> Vec<Pid> {
    let threads = fs::read_dir(format!("/proc/{}/task", parent.as_raw_nonzero()));
    let mut children = Vec::new();
    for thread in threads.into_iter().flatten().flatten() {
        let listed = fs::read_to_string(thread.path().join("children")).unwrap_or_default();
        children.extend(listed.split_whitespace().filter_map(|id| Pid::from_raw(id.parse().ok()?)));
    }
    children
}
