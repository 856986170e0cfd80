//! The parsed form of a listfile: a flat list of commands over a flat list of arguments.

use std::ops::Range;

use crate::error::SyntaxError;

/// A range of bytes in the source.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Unquoted,
    Quoted,
    Bracket,
}

/// An argument as written. Nested parentheses are unquoted arguments of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Argument {
    /// The text between the delimiters.
    pub span: Span,
    pub line: u32,
    pub delimiter: Delimiter,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Command {
    pub name: Span,
    /// From the name to the closing parenthesis.
    pub span: Span,
    pub line: u32,
    pub last_line: u32,
    /// Positions in [`Tree::arguments`].
    pub arguments: Range<u32>,
}

#[derive(Debug, Clone, Default)]
pub struct Tree {
    pub commands: Vec<Command>,
    pub arguments: Vec<Argument>,
    /// Faults that CMake accepts with a warning.
    pub warnings: Vec<SyntaxError>,
}

impl Tree {
    pub fn arguments_of(&self, command: &Command) -> &[Argument] {
        &self.arguments[command.arguments.start as usize..command.arguments.end as usize]
    }
}

/// Collects what the grammar's actions recognise.
pub struct Builder {
    tree: Tree,
}

impl Builder {
    /// With room for a typical file of this length.
    pub fn for_source(source: &[u8]) -> Self {
        let (commands, arguments) =
            (Vec::with_capacity(source.len() / 64), Vec::with_capacity(source.len() / 24));
        Self { tree: Tree { commands, arguments, warnings: Vec::new() } }
    }

    pub fn argument(&mut self, argument: Argument) {
        self.tree.arguments.push(argument);
    }

    pub fn command(&mut self, name: Argument, close: Argument) {
        let first = self.tree.commands.last().map_or(0, |previous| previous.arguments.end);
        self.tree.commands.push(Command {
            name: name.span,
            span: Span { start: name.span.start, end: close.span.end },
            line: name.line,
            last_line: close.line,
            arguments: first..self.tree.arguments.len() as u32,
        });
    }

    pub fn finish(self, warnings: Vec<SyntaxError>) -> Tree {
        Tree { warnings, ..self.tree }
    }
}
