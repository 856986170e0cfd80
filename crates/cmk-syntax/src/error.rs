//! What can be wrong with a listfile's text.

use crate::tree::Span;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
    /// The line on which the span starts.
    pub line: u32,
    /// The warnings met before a fault that ends the parse.
    pub earlier: Vec<SyntaxError>,
}

impl SyntaxError {
    pub(crate) fn new(kind: SyntaxErrorKind, span: Span, line: u32) -> Self {
        Self { kind, span, line, earlier: Vec::new() }
    }

    /// Whether it ends the run. CMake goes on after the others, without the file.
    pub fn is_fatal(&self) -> bool {
        !matches!(self.kind, SyntaxErrorKind::UnclosedCommand | SyntaxErrorKind::NotSeparated)
    }

    /// The line on which the faulty token ends, which is the one that CMake names.
    pub fn last_line(&self, source: &[u8]) -> u32 {
        let token = match self.kind {
            SyntaxErrorKind::UnclosedQuote | SyntaxErrorKind::UnclosedBracket => {
                &source[self.span.range().start..]
            }
            _ if self.is_fatal() => &source[self.span.range()],
            _ => b"",
        };
        self.line + memchr::memchr_iter(b'\n', token).count() as u32
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum SyntaxErrorKind {
    #[error("a command name should start this line")]
    ExpectedCommand,
    #[error("a command name must be followed by `(` on the same line")]
    ExpectedOpen,
    #[error("each command needs a line of its own")]
    ExpectedNewline,
    #[error("this command's `(` is never closed")]
    UnclosedCommand,
    #[error("this quote is never closed")]
    UnclosedQuote,
    #[error("this bracket is never closed")]
    UnclosedBracket,
    #[error("this character cannot stand here")]
    BadCharacter,
    #[error("this argument touches the one before it; put a space between them")]
    NotSeparated,
    #[error("parentheses are nested more than 1,000 deep")]
    TooDeep,
    #[error("the file is too large to parse")]
    TooLarge,
}
