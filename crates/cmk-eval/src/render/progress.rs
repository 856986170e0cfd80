//! A line on the terminal that tells what a long run is doing.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{LazyLock, Once};
use std::time::Duration;

use cmk_driver::Listeners;
use cmk_report::run::{Author, Event, Observer, Position};
use cmk_values::path;
use cmk_values::quote::printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter run shows nothing.
const DELAY: Duration = Duration::from_secs(1);
/// The commands that take time, and what each is doing.
const SLOW: [(&str, &str); 7] = [
    ("project", "asking the compilers"),
    ("enable_language", "asking the compiler"),
    ("try_compile", "trial build"),
    ("try_run", "trial run"),
    ("execute_process", "child process"),
    ("find_package", "searching"),
    ("add_subdirectory", "evaluating"),
];

static LINE: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Starts to show the line, if standard error is a terminal. Tells whether it is.
pub fn begin() -> bool {
    static BEGUN: Once = Once::new();
    let is_terminal = !ProgressDrawTarget::stderr().is_hidden();
    let show = || {
        std::thread::sleep(DELAY);
        if !LINE.is_finished() {
            LINE.set_draw_target(ProgressDrawTarget::stderr());
            LINE.enable_steady_tick(Duration::from_millis(100));
        }
    };
    if is_terminal && let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
    {
        LINE.set_style(style);
        LINE.set_message("evaluating");
        // Without the thread there is no line, which is no loss.
        BEGUN.call_once(|| _ = std::thread::Builder::new().spawn(show));
    }
    is_terminal
}

/// Removes the line for good.
pub fn end() {
    LINE.finish_and_clear();
}

/// Writes with the line out of the way.
pub fn around(write: impl FnOnce()) {
    LINE.suspend(write);
}

/// Adds the observer that keeps the line up to date.
pub fn shown(listeners: Listeners) -> Listeners {
    if begin() { listeners.observed_by(Rc::new(RefCell::new(Activity))) } else { listeners }
}

struct Activity;

impl Observer for Activity {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        let Event::Command { name, .. } = event else { return };
        let Some((_, doing)) =
            SLOW.iter().find(|(command, _)| name.eq_ignore_ascii_case(command.as_bytes()))
        else {
            return;
        };
        let package = if let Author::Package(name) = at.author() {
            format!(" for {}", printable(name))
        } else {
            String::new()
        };
        let Some(outermost) = at.places().pop() else { return };
        LINE.set_message(format!(
            "{doing}{package}, from {}:{}",
            printable(path::name(&outermost.file)),
            outermost.line
        ));
    }
}
