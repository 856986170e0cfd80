//! What can be wrong with a listfile's text.

use crate::tree::Span;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
    /// The line on which the span starts.
    pub line: u32,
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
    #[error("the file is too large to parse")]
    TooLarge,
}
