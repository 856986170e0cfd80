//! Splits bytes into tokens, and checks that arguments stand apart.

use logos::Logos;

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::skim::Skimmer;
use crate::tree::{Argument, Command, Delimiter, Span};

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(subpattern makevar = br"\$\([A-Za-z0-9_]*\)")]
#[logos(subpattern plain = br#"(?-u:[^ \x00\t\r\n()#\\"\[=]|\\[^\x00\n])"#)]
#[logos(subpattern legacy = br#"(?&makevar)|(?&plain)|"((?&makevar)|(?&plain)|[ \t\[=])*""#)]
enum Lexeme {
    #[regex(br"\n[ \t]*")]
    Newline,
    #[regex(br"[ \t\r]+")]
    Space,
    #[token(b"#")]
    Hash,
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[token(b"\"")]
    Quote,
    #[regex(br"\[=*\[")]
    Bracket,
    #[regex(br"((?&makevar)|(?&plain)|=|\[=*(?&legacy))((?&legacy)|[\[=])*")]
    #[token(b"[")]
    Word,
}

#[derive(Debug, Clone, Copy)]
pub enum Token {
    /// A whole plain command, with the end of its line.
    Plain(Command),
    Name(Argument),
    Argument(Argument),
    Open(Argument),
    Close(Argument),
    BracketComment,
    Newline,
}

/// Boxed, so that a token is small enough to move cheaply.
pub type Fault = Box<SyntaxError>;

/// What it means for an argument to start right after the previous token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Touching {
    Fine,
    Warns,
    Fails,
}

pub struct Lexer<'s> {
    lexemes: logos::Lexer<'s, Lexeme>,
    line: u32,
    depth: u32,
    /// How deep parentheses may nest among a command's arguments.
    deepest: u32,
    /// Whether plain commands come as one token.
    pub skims: bool,
    touching: Touching,
    /// Whether this line has held anything for the grammar.
    line_has_token: bool,
    /// The last command name: where an unclosed command opened.
    pub last_name: Option<Argument>,
    pub warnings: Vec<SyntaxError>,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s [u8], deepest: u32) -> Self {
        let lexemes = Lexeme::lexer(source);
        let touching = Touching::Fine;
        Self {
            lexemes,
            line: 1,
            depth: 0,
            deepest,
            skims: true,
            line_has_token: false,
            touching,
            last_name: None,
            warnings: Vec::new(),
        }
    }

    /// Inside a command that parses: lexes the next argument, and moves the skimmer past it.
    #[cold]
    pub fn argument_at(skimmer: &mut Skimmer<'s>) -> Option<Argument> {
        let mut lexer = Self::new(skimmer.source, u32::MAX);
        lexer.lexemes.bump(skimmer.at);
        (lexer.line, lexer.depth) = (skimmer.line, 1);
        let token = lexer.next_token()?.ok()?;
        (skimmer.at, skimmer.line) = (lexer.lexemes.span().end, lexer.line);
        match token {
            Token::Argument(it) | Token::Open(it) | Token::Close(it) => Some(it),
            _ => None,
        }
    }

    /// At the start of a line, takes what needs no lexing.
    #[inline(always)]
    fn skim(&mut self) -> Option<Command> {
        let start = self.lexemes.span().end;
        let mut skimmer = Skimmer { source: self.lexemes.source(), at: start, line: self.line };
        let command = skimmer.plain_command();
        self.lexemes.bump(skimmer.at - start);
        self.line = skimmer.line;
        command
    }

    fn span(&self) -> Span {
        let range = self.lexemes.span();
        Span { start: range.start as u32, end: range.end as u32 }
    }

    fn error(&self, kind: SyntaxErrorKind) -> Fault {
        SyntaxError::new(kind, self.span(), self.line).into()
    }

    fn bare(&self) -> Argument {
        Argument { span: self.span(), line: self.line, delimiter: Delimiter::Unquoted }
    }

    /// Consumes `length` bytes of content and a closing delimiter.
    fn enclosed(&mut self, length: usize, closing: usize, delimiter: Delimiter) -> Argument {
        let content = &self.lexemes.remainder()[..length];
        let start = self.span().end;
        let span = Span { start, end: start + length as u32 };
        let argument = Argument { span, line: self.line, delimiter };
        self.line += memchr::memchr_iter(b'\n', content).count() as u32;
        self.lexemes.bump(length + closing);
        argument
    }

    fn quoted(&mut self) -> Result<Argument, Fault> {
        let rest = self.lexemes.remainder();
        let mut at = 0;
        while let Some(found) = rest.get(at..).and_then(|tail| memchr::memchr2(b'"', b'\\', tail)) {
            at += found;
            if rest[at] == b'"' {
                return Ok(self.enclosed(at, 1, Delimiter::Quoted));
            }
            at += 2;
        }
        Err(self.error(SyntaxErrorKind::UnclosedQuote))
    }

    fn bracketed(&mut self, equals: usize) -> Result<Argument, Fault> {
        let closing = [b"]", &b"=".repeat(equals)[..], b"]"].concat();
        let rest = self.lexemes.remainder();
        let length = memchr::memmem::find(rest, &closing)
            .ok_or_else(|| self.error(SyntaxErrorKind::UnclosedBracket))?;
        let mut argument = self.enclosed(length, closing.len(), Delimiter::Bracket);
        argument.span.start += u32::from(rest[0] == b'\n');
        Ok(argument)
    }

    fn comment(&mut self) -> Result<Option<Token>, Fault> {
        let rest = self.lexemes.remainder();
        if let Some(tail) = rest.strip_prefix(b"[") {
            let equals = tail.iter().take_while(|&&byte| byte == b'=').count();
            if tail.get(equals) == Some(&b'[') {
                self.lexemes.bump(equals + 2);
                self.bracketed(equals)?;
                self.touching = Touching::Fails;
                return Ok((self.depth == 0).then_some(Token::BracketComment));
            }
        }
        self.lexemes.bump(memchr::memchr2(b'\n', 0, rest).unwrap_or(rest.len()));
        Ok(None)
    }

    fn argument(&mut self, argument: Argument) -> Result<Token, Fault> {
        let bracket = argument.delimiter == Delimiter::Bracket;
        if self.touching != Touching::Fine && self.depth > 0 {
            let kind = SyntaxErrorKind::NotSeparated;
            let fault = SyntaxError::new(kind, argument.span, argument.line);
            if bracket || self.touching == Touching::Fails {
                return Err(fault.into());
            }
            self.warnings.push(fault);
        }
        self.touching = if bracket { Touching::Fails } else { Touching::Warns };
        Ok(Token::Argument(argument))
    }

    fn token(&mut self, lexeme: Lexeme) -> Result<Option<Token>, Fault> {
        let argument = match lexeme {
            Lexeme::Space => {
                self.touching = Touching::Fine;
                return Ok(None);
            }
            Lexeme::Newline => {
                self.touching = Touching::Fine;
                self.line += 1;
                return Ok((self.depth == 0 && std::mem::take(&mut self.line_has_token))
                    .then_some(Token::Newline));
            }
            Lexeme::Hash => return self.comment(),
            Lexeme::Open if self.depth > self.deepest => {
                return Err(self.error(SyntaxErrorKind::TooDeep));
            }
            Lexeme::Open => {
                self.depth += 1;
                self.touching = Touching::Fine;
                return Ok(Some(Token::Open(self.bare())));
            }
            Lexeme::Close => {
                self.depth = self.depth.saturating_sub(1);
                self.touching = Touching::Warns;
                return Ok(Some(Token::Close(self.bare())));
            }
            Lexeme::Word if self.depth == 0 && is_identifier(self.lexemes.slice()) => {
                self.last_name = Some(self.bare());
                return Ok(self.last_name.map(Token::Name));
            }
            Lexeme::Word => self.bare(),
            Lexeme::Quote => self.quoted()?,
            Lexeme::Bracket => self.bracketed(self.lexemes.slice().len() - 2)?,
        };
        self.argument(argument).map(Some)
    }

    #[inline(never)]
    fn next_token(&mut self) -> Option<Result<Token, Fault>> {
        loop {
            let Ok(lexeme) = self.lexemes.next()? else {
                return Some(Err(self.error(SyntaxErrorKind::BadCharacter)));
            };
            if let Some(token) = self.token(lexeme).transpose() {
                return Some(token);
            }
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<(u32, Token, u32), Fault>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.skims
            && !self.line_has_token
            && let Some(command) = self.skim()
        {
            return Some(Ok((command.span.start, Token::Plain(command), command.span.end)));
        }
        Some(self.next_token()?.map(|token| {
            self.line_has_token = !matches!(token, Token::Newline);
            (self.span().start, token, self.span().end)
        }))
    }
}

fn is_identifier(word: &[u8]) -> bool {
    !word[0].is_ascii_digit() && word.iter().all(|&b| b.is_ascii_alphanumeric() || b == b'_')
}
