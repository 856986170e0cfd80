//! `cmake_language`. It evaluates its arguments one at a time, because those after `CALL <name>`
//! are passed on as written.

use std::collections::VecDeque;

use cmk_values::{Value, cat, list, number};

use crate::listfile::{Kind, classify};
use crate::stack::Entry;
use crate::{Feature, Interp, Mode, Outcome, RawArgument, Stop};

pub struct Words<'a> {
    ready: VecDeque<Value>,
    written: &'a [RawArgument],
}

impl Words<'_> {
    pub fn next(&mut self, interp: &mut Interp) -> Outcome<Option<Value>> {
        while self.ready.is_empty()
            && let Some(argument) = self.written.split_off_first()
        {
            self.ready = interp.expand_raw(argument)?.into();
        }
        Ok(self.ready.pop_front())
    }

    pub fn rest(&mut self, interp: &mut Interp) -> Outcome<Vec<Value>> {
        std::iter::from_fn(|| self.next(interp).transpose()).collect()
    }

    /// Reads what follows `CALL`: the command, and its arguments as written.
    pub fn call(&mut self, interp: &mut Interp) -> Outcome<(Value, Vec<RawArgument>)> {
        let Some(name) = self.next(interp)? else { bail!("CALL needs the name of a command") };
        if !self.ready.is_empty() {
            bail!(
                "the arguments of the called command cannot come out of the same list as its name"
            );
        }
        if classify(&name).0 != Kind::Call {
            bail!("{name}() opens or closes a block, and cannot be called this way");
        }
        Ok((name, self.written.to_vec()))
    }
}

pub fn cmake_language(interp: &mut Interp, written: &[RawArgument]) -> Outcome {
    let mut words = Words { ready: VecDeque::new(), written };
    // Errors of the called code have been reported; those of this command itself end the run.
    match dispatch(interp, &mut words) {
        Err(error @ Stop::Error(_)) => Err(error.into_fatal()),
        other => other,
    }
}

fn dispatch(interp: &mut Interp, words: &mut Words<'_>) -> Outcome {
    let Some(action) = words.next(interp)? else { bail!("cmake_language() needs a sub-command") };
    match action.word() {
        "CALL" => {
            let (name, arguments) = words.call(interp)?;
            let call = interp.single_call(&name, arguments);
            interp.run_single_call(&call, Entry::Nested)
        }
        "DEFER" => super::defer::defer(interp, words),
        "EVAL" => eval(&words.rest(interp)?, interp),
        "EXIT" => exit(&words.rest(interp)?, interp),
        "GET_MESSAGE_LOG_LEVEL" => {
            let [result] = &words.rest(interp)?[..] else {
                bail!("GET_MESSAGE_LOG_LEVEL takes one variable")
            };
            interp.set(result, interp.log_level().name());
            Ok(())
        }
        "GET_EXPERIMENTAL_FEATURE_ENABLED" => crate::gate::query(&words.rest(interp)?, interp),
        "TRACE" => crate::trace::switch(&words.rest(interp)?, interp),
        "SET_DEPENDENCY_PROVIDER" => super::provider::set(&words.rest(interp)?, interp),
        name if name.starts_with("PRINT_") && interp.state.language.printer.is_some() => {
            interp.use_feature(Feature::Printing)?;
            let arguments = [vec![action], words.rest(interp)?].concat();
            let outcome = interp.state.language.printer.map(|print| print(interp, &arguments));
            // Unlike the other forms, these let a project go on after an error.
            outcome.unwrap_or(Ok(())).map_err(|stop| interp.reported(stop))
        }
        _ => bail!("cmake_language() has no sub-command `{action}`"),
    }
}

fn eval(words: &[Value], interp: &mut Interp) -> Outcome {
    let [keyword, code @ ..] = words else { bail!("EVAL needs CODE") };
    if *keyword != "CODE" {
        bail!("CODE must come right after EVAL");
    }
    let place = interp.stack.place().unwrap_or_default();
    let name = cat!(place.file, ":", Value::number(place.line), ":EVAL");
    interp.evaluate_code(name, list::join_with(code, b" "))
}

fn exit(words: &[Value], interp: &mut Interp) -> Outcome {
    interp.use_feature(Feature::Exit)?;
    let Some(text) = words.first() else { bail!("EXIT needs an exit status") };
    if interp.settings().mode != Mode::Script {
        bail!("EXIT works only in a script");
    }
    match number::integer(text) {
        Some(status) => Err(Stop::Exit(status as i32)),
        None => bail!("the exit status must be an integer, not `{text}`"),
    }
}

impl Interp {
    /// Names the function that runs the `PRINT_` forms of `cmake_language`.
    pub fn set_printer(&mut self, print: crate::Builtin) {
        self.state.language.printer = Some(print);
    }
}
