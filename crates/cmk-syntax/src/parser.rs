//! Runs the grammar, and words its failures.

use lalrpop_util::ParseError;

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::lexer::Lexer;
use crate::listfile::ListfileParser;
use crate::tree::{Builder, Span, Tree};

/// The parser recurses for each parenthesis. Any stack takes the first of these depths; for the
/// limit, it gets one of its own.
const SHALLOW: u32 = 16;
const DEEPEST: u32 = 1000;
const DEEP_STACK: usize = 32 << 20;

/// Parses a listfile whose byte-order mark and CRLF pairs have been removed.
pub fn parse(source: &[u8]) -> Result<Tree, SyntaxError> {
    match parse_to_depth(source, SHALLOW) {
        Err(error) if error.kind == SyntaxErrorKind::TooDeep => {
            stacker::grow(DEEP_STACK, || parse_to_depth(source, DEEPEST))
        }
        other => other,
    }
}

fn parse_to_depth(source: &[u8], deepest: u32) -> Result<Tree, SyntaxError> {
    if u32::try_from(source.len()).is_err() {
        return Err(at(source, Span::default(), SyntaxErrorKind::TooLarge));
    }
    let mut lexer = Lexer::new(source, deepest);
    let mut builder = Builder::for_source(source);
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
