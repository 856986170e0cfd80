//! The text of a file that ran, parsed again when a question needs its commands.

use std::cell::OnceCell;

use cmk_syntax::Command;
use cmk_values::Value;

/// An `if` or `elseif`, by its index among the commands, and the outcome that lets a command run.
#[derive(Clone, Copy)]
struct Guard {
    clause: usize,
    needs: bool,
}

pub struct Listfile {
    pub path: Value,
    pub text: Value,
    commands: OnceCell<Vec<Command>>,
    guards: OnceCell<Vec<Option<Guard>>>,
}

impl Listfile {
    pub fn new(path: Value, text: Value) -> Self {
        Self { path, text, commands: OnceCell::new(), guards: OnceCell::new() }
    }

    pub fn commands(&self) -> &[Command] {
        let parse = || cmk_syntax::parse(&self.text).unwrap_or_default().commands;
        self.commands.get_or_init(parse)
    }

    /// The lines of the conditions that decide whether the command on a line runs, innermost first,
    /// each with the outcome that it needs.
    pub fn conditions_of(&self, line: u32) -> impl Iterator<Item = (u32, bool)> {
        let guards = self.guards.get_or_init(|| self.innermost_guards());
        let index = self.commands().partition_point(|command| command.line < line);
        let chain = std::iter::successors(guards.get(index).copied().flatten(), |guard| {
            guards[guard.clause]
        });
        chain.map(|guard| (self.commands()[guard.clause].line, guard.needs))
    }

    fn innermost_guards(&self) -> Vec<Option<Guard>> {
        let (mut guards, mut open) = (Vec::new(), Vec::<Guard>::new());
        for (index, command) in self.commands().iter().enumerate() {
            let name = self.name_of(command);
            if let ("elseif" | "else", Some(earlier)) = (name.word(), open.last_mut()) {
                earlier.needs = false;
            }
            guards.push(open.last().copied());
            if matches!(name.word(), "elseif" | "endif") {
                open.pop();
            }
            if matches!(name.word(), "if" | "elseif") {
                open.push(Guard { clause: index, needs: true });
            }
        }
        guards
    }

    /// In lower case.
    pub fn name_of(&self, command: &Command) -> Value {
        self.text.slice(command.name.range()).lower()
    }

    /// As they are written, without their delimiters.
    pub fn arguments_of(&self, command: &Command) -> impl Iterator<Item = Value> {
        command.arguments(&self.text).map(|argument| self.text.slice(argument.span.range()))
    }
}
