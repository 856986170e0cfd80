//! Running commands in order, and the blocks that change that order.

mod block;
mod boundary;
mod branch;
mod callable;
mod loops;
mod nesting;

use std::ops::Range;
use std::rc::Rc;

use cmk_values::Value;
use cmk_values::number;

pub use boundary::Boundary;
pub use callable::Callable;
pub use nesting::Nesting;

use crate::listfile::Kind;
use crate::macro_arguments::MacroArguments;
use crate::stack::Entry;
use crate::symbol::Symbol;
use crate::{Event, Interp, Invocation, Listfile, Outcome, Stop};

const DEFAULT_RECURSION_LIMIT: usize = 1000;
/// Any stack takes this many blocks and calls inside each other. Measuring it is slow at first.
const SHALLOW: u32 = 24;
/// The native stack grows by the second of these when less than the first is left.
const STACK_RED_ZONE: usize = 256 * 1024;
const STACK_GROWTH: usize = 8 * 1024 * 1024;

/// Commands to run, with the arguments of the macro that they are the body of.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub file: &'a Rc<Listfile>,
    pub macro_arguments: Option<&'a MacroArguments>,
}

impl<'a> Body<'a> {
    pub fn of(file: &'a Rc<Listfile>) -> Self {
        Self { file, macro_arguments: None }
    }

    fn command(self, index: usize) -> &'a Invocation {
        &self.file.commands()[index]
    }
}

/// What commands stand directly in, which decides what an error or a `break` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    File,
    /// The body of a function or macro, which an error ends.
    Callable,
    /// One command that another has called, and which ends as that one does.
    Indirect,
    /// The inside of a block. An error there ends neither the block nor the function around it.
    Block,
}

impl Interp {
    pub(crate) fn run(&mut self, body: Body<'_>, range: Range<usize>, level: Level) -> Outcome {
        self.nesting.enter();
        let outcome = match self.nesting.depth() {
            ..SHALLOW => self.run_in_order(body, range, level),
            _ => stacker::maybe_grow(STACK_RED_ZONE, STACK_GROWTH, || {
                self.run_in_order(body, range, level)
            }),
        };
        self.nesting.leave();
        outcome
    }

    fn run_in_order(&mut self, body: Body<'_>, range: Range<usize>, level: Level) -> Outcome {
        let mut index = range.start;
        while index < range.end {
            let invocation = body.command(index);
            self.arrive(body, index);
            let outcome = match invocation.kind {
                Kind::If => self.run_if(body, index),
                Kind::Foreach => self.run_foreach(body, index),
                Kind::While => self.run_while(body, index),
                Kind::Block => self.run_block(body, index),
                Kind::Function | Kind::Macro => self.define(body, index),
                _ => {
                    let outcome = self.invoke(body, invocation);
                    match self.stack.take_command_failure() {
                        true => outcome.and(Err(Stop::Failed)),
                        false => outcome,
                    }
                }
            };
            index += 1;
            match outcome {
                Err(Stop::Halt) => {}
                // A wait that was cut short fails its command, but the limit is the cause.
                Err(Stop::Error(_)) => self.check_limits()?,
                _ => self.spend()?,
            }
            if let Err(stop) = outcome {
                match self.reported(stop) {
                    Stop::Halt | Stop::Failed if self.goes_on_after_error() => {}
                    stop if level == Level::Indirect => return Err(stop),
                    // A block that did not open leaves its body to run as plain commands.
                    Stop::Failed if level != Level::Callable => continue,
                    Stop::FailedReturn(_) if level == Level::Callable => return Err(Stop::Failed),
                    Stop::FailedReturn(names) => return Err(Stop::Return(names)),
                    Stop::Break | Stop::Continue if level == Level::File => {}
                    Stop::Halt if level != Level::Callable => {
                        self.note_clean_end();
                        return Err(Stop::Halt);
                    }
                    stop => return Err(stop),
                }
            }
            index = invocation.end() + 1;
        }
        Ok(())
    }

    /// Makes the command at `index` the running one.
    #[inline]
    fn arrive(&mut self, body: Body<'_>, index: usize) {
        let invocation = body.command(index);
        self.stack.move_to(index, invocation.line);
        if self.is_observed() {
            self.announce_command(body, invocation);
        }
    }

    #[cold]
    fn announce_command(&mut self, body: Body<'_>, invocation: &Invocation) {
        let written = body.file.arguments(invocation);
        let substituted: Option<Vec<_>> = body
            .macro_arguments
            .map(|_| written.iter().map(|it| self.substituted(body, it)).collect());
        let arguments = substituted.as_deref().unwrap_or(written);
        let mut expanded: Vec<Value> = Vec::new();
        if self.audience.wants_expanded_arguments() {
            // Neither observers nor `variable_watch` may take these reads for the command's own.
            let expand = |interp: &mut Self| {
                arguments
                    .iter()
                    .map(|it| interp.evaluate_raw(it).unwrap_or(it.text.clone()))
                    .collect()
            };
            let queued = self.watches.queued();
            expanded = self.unobserved(expand);
            self.watches.forget_after(queued);
        }
        let &Invocation { span, last_line, .. } = invocation;
        let (name, expanded) = (&invocation.name, &expanded);
        self.emit(|_| Event::Command { name, arguments, expanded, span, last_line });
    }

    /// Runs `body` one level deeper in the call stack.
    #[inline]
    pub(crate) fn in_frame(
        &mut self,
        file: &Rc<Listfile>,
        entry: Entry,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.stack.push(file, entry);
        let outcome = body(self);
        match (self.stack.pop(), outcome) {
            (true, Ok(())) => Err(Stop::Failed),
            (true, Err(Stop::Return(names))) => Err(Stop::FailedReturn(names)),
            (_, outcome) => outcome,
        }
    }

    /// Runs the commands of a frame that was just entered.
    #[inline]
    pub(crate) fn run_frame(
        &mut self,
        body: Body<'_>,
        range: Range<usize>,
        level: Level,
    ) -> Outcome {
        let limit = self.recursion_limit();
        if self.stack.depth() > limit && !range.is_empty() {
            self.stack.move_to(range.start, body.command(range.start).line);
            let error =
                Stop::fatal(format!("calls and includes are nested more than {limit} deep"))
                    .with_code(crate::Code::Limit)
                    .with_help("look for a cycle, or raise CMAKE_MAXIMUM_RECURSION_DEPTH");
            return Err(self.reported(error));
        }
        self.spend()?;
        self.run(body, range, level)
    }

    #[inline]
    pub fn recursion_limit(&self) -> usize {
        let parse = |text: &cmk_values::Value| usize::try_from(number::integer(text)?).ok();
        match self.get_symbol(Symbol::RECURSION_DEPTH) {
            Some(limit) => parse(limit),
            None => self.env("CMAKE_MAXIMUM_RECURSION_DEPTH").and_then(parse),
        }
        .unwrap_or(DEFAULT_RECURSION_LIMIT)
    }

    /// Warns of a block's end that repeats other arguments than its start had.
    #[inline]
    fn check_end(&mut self, body: Body<'_>, index: usize, first_only: bool) {
        let start = body.command(index);
        if !body.command(start.end()).is_bare() {
            self.compare_ends(body, index, first_only);
        }
    }

    fn compare_ends(&mut self, body: Body<'_>, index: usize, first_only: bool) {
        let start = body.command(index);
        let (opening, closing) =
            (body.file.arguments(start), body.file.arguments(body.command(start.end())));
        if closing.is_empty() {
            return;
        }
        let same = if first_only {
            let mut first = |arguments: &[crate::RawArgument]| {
                let argument = self.substituted(body, arguments.first()?);
                self.expand_raw(&argument).ok()?.into_iter().next()
            };
            first(closing).is_none_or(|name| first(opening) == Some(name))
        } else {
            opening
                .iter()
                .map(|it| (&it.text, it.delimiter))
                .eq(closing.iter().map(|it| (&it.text, it.delimiter)))
        };
        if !same {
            let (name, end) = (&start.name, body.command(start.end()));
            self.stack.move_past_commands();
            self.warn_author(format!(
                "{}() on line {} has other arguments than its {name}() on line {}",
                end.name, end.line, start.line
            ));
            self.stack.move_to(index, start.line);
        }
    }
}
