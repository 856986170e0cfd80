//! Tables of sub-commands, which check the number of arguments and word the usage errors.

use std::ops::RangeInclusive;

use cmk_interp::{Builtin, Interp, Outcome, Stop};
use cmk_values::Value;

/// No upper bound on the number of arguments.
pub const ANY: usize = usize::MAX;

/// A name, how many arguments may follow it, what they are, and the function that gets them.
pub struct Subcommand<F = Builtin>(
    pub &'static str,
    pub RangeInclusive<usize>,
    pub &'static str,
    pub F,
);

/// The entry that the first argument names, and the arguments after that.
#[inline]
pub fn select<'a, F: Copy>(
    command: &str,
    table: &[Subcommand<F>],
    arguments: &'a [Value],
) -> Outcome<(F, &'a [Value])> {
    let (name, rest) = arguments.split_first().ok_or_else(|| unknown(command, table, ""))?;
    match table.iter().find(|entry| *name == entry.0) {
        Some(Subcommand(_, count, _, run)) if count.contains(&rest.len()) => Ok((*run, rest)),
        Some(Subcommand(_, count, usage, _)) => {
            let fault = if rest.len() < *count.start() { "few" } else { "many" };
            let call = opening(command, name.word());
            let error = Stop::error(format!("{call}) has too {fault} arguments"));
            Err(error.with_help(format!("write {call} {usage})")))
        }
        None => Err(unknown(command, table, name.word())),
    }
}

#[inline]
pub fn dispatch(
    interp: &mut Interp,
    command: &str,
    table: &[Subcommand],
    arguments: &[Value],
) -> Outcome {
    let (run, rest) = select(command, table, arguments)?;
    run(interp, rest)
}

#[cold]
fn unknown<F>(command: &str, table: &[Subcommand<F>], name: &str) -> Stop {
    let names: Vec<_> = table.iter().map(|entry| entry.0).collect();
    let error = match name {
        "" => Stop::error(format!("{command} needs a sub-command")),
        _ => Stop::error(format!("{command} has no sub-command `{name}`")),
    };
    error.with_help(format!("choose one of {}", names.join(", ")))
}

/// `string(REGEX MATCH` for the command `string REGEX` and the name `MATCH`.
fn opening(command: &str, name: &str) -> String {
    format!("{command} {name}").replacen(' ', "(", 1)
}
