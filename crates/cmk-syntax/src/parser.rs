//! Runs the grammar, and words its failures.

use lalrpop_util::ParseError;

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::lexer::Lexer;
use crate::listfile::ListfileParser;
use crate::tree::{Builder, Span, Tree};

/// Parses a listfile whose byte-order mark and CRLF pairs have been removed.
pub fn parse(source: &[u8]) -> Result<Tree, SyntaxError> {
    if u32::try_from(source.len()).is_err() {
        return Err(at(source, Span::default(), SyntaxErrorKind::TooLarge));
    }
    let mut lexer = Lexer::new(source);
    let mut builder = Builder::default();
    let (span, expected) = match ListfileParser::new().parse(&mut builder, &mut lexer) {
        Ok(()) => return Ok(builder.finish(lexer.warnings)),
        Err(ParseError::User { error }) => {
            return Err(SyntaxError { earlier: lexer.warnings, ..error });
        }
        Err(ParseError::UnrecognizedToken { token: (start, _, end), expected }) => {
            (Span { start, end }, expected)
        }
        Err(ParseError::UnrecognizedEof { expected, .. }) => {
            (lexer.last_name.map(|name| name.span).unwrap_or_default(), expected)
        }
        Err(ParseError::ExtraToken { token: (start, _, end) }) => (Span { start, end }, Vec::new()),
        Err(ParseError::InvalidToken { location }) => {
            (Span { start: location, end: location }, Vec::new())
        }
    };
    let expects = |token: &str| expected.iter().any(|name| name == token);
    let kind = if expects("argument") {
        SyntaxErrorKind::UnclosedCommand
    } else if expects("\"(\"") {
        SyntaxErrorKind::ExpectedOpen
    } else if expects("name") {
        SyntaxErrorKind::ExpectedCommand
    } else {
        SyntaxErrorKind::ExpectedNewline
    };
    Err(SyntaxError { earlier: lexer.warnings, ..at(source, span, kind) })
}

fn at(source: &[u8], span: Span, kind: SyntaxErrorKind) -> SyntaxError {
    let line = memchr::memchr_iter(b'\n', &source[..span.start as usize]).count() as u32 + 1;
    SyntaxError::new(kind, span, line)
}
