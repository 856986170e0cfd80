//! `break`, `continue` and `return`.

use cmk_values::Value;

use crate::{Interp, Outcome, Policy, Stop};

fn leave_loop(interp: &Interp, arguments: &[Value], name: &str, stop: Stop) -> Outcome {
    if !interp.nesting.is_in_loop() {
        fatal!("{name}() stands outside any foreach() or while()");
    }
    if !arguments.is_empty() {
        fatal!("{name}() takes no arguments");
    }
    Err(stop)
}

pub fn break_loop(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    leave_loop(interp, arguments, "break", Stop::Break)
}

pub fn continue_loop(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    leave_loop(interp, arguments, "continue", Stop::Continue)
}

pub fn return_from(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((keyword, names)) = arguments.split_first() else {
        return Err(Stop::Return(Vec::new()));
    };
    if !interp.is_new(Policy::RETURN_TAKES_ARGUMENTS) {
        // The manual says that the arguments are ignored; in fact the whole command is.
        interp.warn_if_unset(
            Policy::RETURN_TAKES_ARGUMENTS,
            "A return() with arguments does nothing.",
        );
        return Ok(());
    }
    if *keyword != "PROPAGATE" {
        fatal!("return() takes only PROPAGATE and variable names, not `{keyword}`");
    }
    Err(Stop::Return(names.to_vec()))
}
