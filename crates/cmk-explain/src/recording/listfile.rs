//! The text of a file that ran, parsed again when a question needs its commands.

use std::cell::OnceCell;

use cmk_syntax::Command;
use cmk_values::Value;

pub struct Listfile {
    pub path: Value,
    pub text: Value,
    commands: OnceCell<Vec<Command>>,
}

impl Listfile {
    pub fn new(path: Value, text: Value) -> Self {
        Self { path, text, commands: OnceCell::new() }
    }

    pub fn commands(&self) -> &[Command] {
        let parse = || cmk_syntax::parse(&self.text).unwrap_or_default().commands;
        self.commands.get_or_init(parse)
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
