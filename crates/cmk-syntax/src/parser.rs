//! Runs the grammar, and words its failures.

use lalrpop_util::ParseError;

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::lexer::Lexer;
use crate::listfile::ListfileParser;
use crate::tree::{Span, Tree};

/// The parser recurses for each parenthesis. Any stack takes the first of these depths; for the
/// limit, it gets one of its own.
const SHALLOW: u32 = 16;
const DEEPEST: u32 = 1000;
const DEEP_STACK: usize = 32 << 20;
const _: () = assert!(crate::skim::DEEPEST <= SHALLOW);

/// Parses a listfile whose byte-order mark and CRLF pairs have been removed.
pub fn parse(source: &[u8]) -> Result<Tree, SyntaxError> {
    match parse_with(source, Lexer::new(source, SHALLOW)) {
        Err(error) if error.kind == SyntaxErrorKind::TooDeep => {
            stacker::grow(DEEP_STACK, || parse_with(source, Lexer::new(source, DEEPEST)))
        }
        other => other,
    }
}

fn parse_with(source: &[u8], mut lexer: Lexer<'_>) -> Result<Tree, SyntaxError> {
    if u32::try_from(source.len()).is_err() {
        return Err(at(source, Span::default(), SyntaxErrorKind::TooLarge));
    }
    let mut commands = Vec::with_capacity(source.len() / 48);
    let (span, expected) = match ListfileParser::new().parse(&mut commands, &mut lexer) {
        Ok(()) => return Ok(Tree { commands, warnings: lexer.warnings }),
        Err(ParseError::User { error }) => {
            return Err(SyntaxError { earlier: lexer.warnings, ..*error });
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::skim::Skimmer;

    const PARTS: &[&str] = &[
        "a",
        "a",
        " ",
        " ",
        " ",
        "\n",
        "\t",
        "\r",
        "(",
        ")",
        "(b)",
        "\"",
        "\"q\"",
        "\"\\\n\"",
        "#",
        "# (\n",
        "[",
        "]",
        "=",
        "[[",
        "]]",
        "\\",
        "$",
        "\0",
        "a_long_word_of_20_by",
        ")\nc(",
        ") ",
    ];

    proptest! {
        #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn skimming_changes_nothing(
            head in prop::sample::select(&["f(", "\n # x\n\t_F9 (", "#[[\n]]\nf(", "9("][..]),
            parts in prop::collection::vec(prop::sample::select(PARTS), 0..8),
            tail in prop::sample::select(&[")", ")\n", ") # x\ng()\n", ") #[[x]]\n"][..]),
        ) {
            let source = [head, &parts.concat(), tail].concat().into_bytes();
            let mut thorough = Lexer::new(&source, SHALLOW);
            thorough.skims = false;
            let parsed = parse(&source);
            prop_assert_eq!(&parsed, &parse_with(&source, thorough));
            for command in parsed.iter().flat_map(|tree| &tree.commands) {
                let mut skimmer = Skimmer { source: &source, at: command.name.end as usize, line: command.line };
                let lexed = std::iter::from_fn(|| Lexer::argument_at(&mut skimmer)).skip(1);
                prop_assert!(command.arguments(&source).eq(lexed.take_while(|it| it.span.end < command.span.end)));
            }
        }
    }
}
