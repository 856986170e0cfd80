//! `file(LOCK)`.

use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::rc::{Rc, Weak};
use std::time::Duration;

use cmk_interp::host::Change;
use cmk_interp::{Interp, Outcome, Stop, bail, fatal, keywords};
use cmk_values::{Value, number, path};

use super::write::{conclude, put};
use crate::scripting::paths::{self, cannot};

keywords! {
    struct Options {
        folder: bool = "DIRECTORY",
        release: bool = "RELEASE",
        guard: Option<Value> = "GUARD",
        result: Option<Value> = "RESULT_VARIABLE",
        timeout: Option<Value> = "TIMEOUT",
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, words)) = arguments.split_first() else { bail!("LOCK needs a path") };
    let (options, rest) = Options::parse(words);
    rest.refuse_all()?;
    let timeout = match options.timeout.as_ref().map(|it| u64::try_from(number::integer(it)?).ok())
    {
        Some(None) => bail!("TIMEOUT needs a whole number of seconds, 0 or more"),
        seconds => seconds.flatten().map(Duration::from_secs),
    };
    let guard = options.guard.as_ref().map_or("PROCESS", Value::word);
    if !["FUNCTION", "FILE", "PROCESS"].contains(&guard) {
        bail!("GUARD can be FUNCTION, FILE or PROCESS, not `{guard}`");
    }
    let name = if options.folder { path::join(name, "cmake.lock") } else { name.clone() };
    let file = paths::collapse(interp, interp.source_dir(), &name);
    if !interp.host().is_file(&file)
        && let Err(error) = put(&**interp.host(), &file, Change::Append(b""))
    {
        fatal!("cannot create the lock file \"{file}\": {}", paths::reason(&error));
    }
    let held = interp.state.scripting.locks_by_file.get(&file).and_then(Weak::upgrade);
    let result = match held.filter(|lock| lock.borrow().is_some()) {
        held if options.release => {
            drop(held.map(|lock| lock.take()));
            Ok(())
        }
        // Scripts compare these two results.
        Some(_) => Err(io::Error::other("File already locked")),
        None => acquire(interp, &file, guard, timeout).map_err(|error| match error.kind() {
            ErrorKind::TimedOut => io::Error::other("Timeout reached"),
            _ => error,
        }),
    };
    conclude(interp, options.result.as_ref(), result, cannot("lock", &file))
        .map_err(Stop::into_fatal)
}

fn acquire(
    interp: &mut Interp,
    file: &Value,
    guard: &str,
    timeout: Option<Duration>,
) -> io::Result<()> {
    let timeout = timeout.into_iter().chain(interp.time_left()).min();
    let lock = Rc::new(RefCell::new(Some(interp.host().lock(file, timeout)?)));
    interp.state.scripting.locks_by_file.insert(file.clone(), Rc::downgrade(&lock));
    match guard {
        "PROCESS" => interp.state.scripting.locks_of_run.push(lock),
        "FILE" => interp.hold_in_file(lock),
        _ if interp.hold_in_function(lock) => {}
        _ => return Err(io::Error::other("GUARD FUNCTION stands outside any function")),
    }
    Ok(())
}
