//! The parsed form of a listfile: a flat list of commands, whose arguments are lexed on demand.

use std::ops::Range;

use crate::error::SyntaxError;
use crate::lexer::Lexer;
use crate::skim::Skimmer;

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Command {
    pub name: Span,
    /// From the name to the closing parenthesis.
    pub span: Span,
    pub line: u32,
    pub last_line: u32,
}

impl Command {
    pub(crate) fn between(name: Argument, close: Argument) -> Self {
        let span = Span { start: name.span.start, end: close.span.end };
        Self { name: name.span, span, line: name.line, last_line: close.line }
    }

    /// Lexes the arguments. `source` is the one that the command was parsed from.
    #[inline]
    pub fn arguments<'s>(&self, source: &'s [u8]) -> impl Iterator<Item = Argument> + use<'s> {
        let (after_name, end) = (self.name.end as usize, self.span.end);
        let gap = source[after_name..].iter().take_while(|&&byte| byte != b'(').count();
        let mut skimmer = Skimmer { source, at: after_name + gap + 1, line: self.line };
        std::iter::from_fn(move || {
            (skimmer.at + 1 < end as usize).then_some(())?;
            let argument = skimmer.plain_argument().or_else(|| Lexer::argument_at(&mut skimmer))?;
            (argument.span.end < end).then_some(argument)
        })
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tree {
    pub commands: Vec<Command>,
    /// Faults that CMake accepts with a warning.
    pub warnings: Vec<SyntaxError>,
}
