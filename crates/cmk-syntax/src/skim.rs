//! Finds where a plain command or argument starts and ends, sixteen bytes at a time, without lexing it.
//!
//! Most commands of a package never run, so their arguments are never needed. A command is plain
//! if nothing in it could draw an error or a warning. Every other is left to the lexer.

use wide::u8x16;

use crate::tree::{Argument, Command, Delimiter, Span};

/// No plain command nests its parentheses deeper.
pub const DEEPEST: u32 = 8;

/// A place in the source. Past its end, every byte reads as NUL, which nothing plain holds.
#[derive(Clone, Copy)]
pub struct Skimmer<'s> {
    pub source: &'s [u8],
    pub at: usize,
    pub line: u32,
}

#[inline(always)]
fn any_of<const N: usize>(bytes: u8x16, set: &[u8; N]) -> u8x16 {
    set.iter().fold(u8x16::ZERO, |found, &byte| found | bytes.simd_eq(u8x16::splat(byte)))
}

#[inline(always)]
fn between(bytes: u8x16, low: u8, high: u8) -> u8x16 {
    bytes.max(u8x16::splat(low)).min(u8x16::splat(high)).simd_eq(bytes)
}

#[inline(always)]
fn ends_name(bytes: u8x16) -> u8x16 {
    let letters = between(bytes | u8x16::splat(0x20), b'a', b'z');
    !(letters | between(bytes, b'0', b'9') | any_of(bytes, b"_"))
}

impl Skimmer<'_> {
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        self.source.get(at).copied().unwrap_or(0)
    }

    /// Moves to the next byte that `stops` marks, and gives it. NUL must be one of those.
    #[inline(always)]
    fn seek(&mut self, stops: impl Fn(u8x16) -> u8x16) -> u8 {
        loop {
            let rest = self.source.get(self.at..).unwrap_or_default();
            let chunk = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
            match stops(u8x16::from(chunk)).to_bitmask() {
                0 => self.at += chunk.len(),
                marks => {
                    self.at += marks.trailing_zeros() as usize;
                    return self.byte(self.at);
                }
            }
        }
    }

    #[inline(always)]
    fn skip_spaces(&mut self) -> u8 {
        self.seek(|bytes| !any_of(bytes, b" \t"))
    }

    /// Moves past the end of the line, if only a line comment stands before it.
    #[inline(always)]
    fn end_line(&mut self, mut byte: u8) -> Option<()> {
        if byte == b'#' && self.byte(self.at + 1) != b'[' {
            byte = self.seek(|bytes| any_of(bytes, b"\n\0"));
        }
        (byte == b'\n').then(|| (self.at, self.line) = (self.at + 1, self.line + 1))
    }

    /// From the start of a line, moves past blank lines and comments, and then past the lines of a
    /// plain command if one is next.
    #[inline]
    pub fn plain_command(&mut self) -> Option<Command> {
        loop {
            let mut ahead = *self;
            let first = ahead.skip_spaces();
            if first.is_ascii_alphabetic() || first == b'_' {
                return ahead.command().inspect(|_| *self = ahead);
            }
            ahead.end_line(first)?;
            *self = ahead;
        }
    }

    #[inline(always)]
    fn command(&mut self) -> Option<Command> {
        let (start, line) = (self.at as u32, self.line);
        let after_name = self.seek(ends_name);
        let name = Span { start, end: self.at as u32 };
        (after_name == b'(' || self.skip_spaces() == b'(').then_some(())?;
        self.arguments()?;
        let span = Span { start, end: self.at as u32 };
        let command = Command { name, span, line, last_line: self.line };
        let next = if self.byte(self.at) == b'\n' { b'\n' } else { self.skip_spaces() };
        self.end_line(next).map(|()| command)
    }

    /// Moves from the opening parenthesis to just after the closing one.
    #[inline(always)]
    fn arguments(&mut self) -> Option<()> {
        let separates = |byte: u8| matches!(byte, b' ' | b'\t' | b'\n' | b'(');
        let mut depth = 1;
        self.at += 1;
        loop {
            let byte = self.seek(|bytes| any_of(bytes, b"()\"#[\\\n\0"));
            let before = self.byte(self.at - 1);
            match byte {
                b')' if depth == 1 => break,
                b')' => depth -= 1,
                b'"' if separates(before) => self.quoted()?,
                // `$(NAME)` is part of a word.
                b'(' if before != b'$' && depth < DEEPEST => depth += 1,
                b'[' if !matches!(self.byte(self.at + 1), b'[' | b'=') => {}
                _ => {
                    self.end_line(byte)?;
                    continue;
                }
            }
            self.at += 1;
            let after = self.byte(self.at);
            (matches!(byte, b'(' | b'[') || separates(after) || after == b')').then_some(())?;
        }
        self.at += 1;
        Some(())
    }

    /// Inside a command that parses: moves to the next argument, and past it if it is plain.
    #[inline(always)]
    pub fn plain_argument(&mut self) -> Option<Argument> {
        let mut first = self.skip_spaces();
        while self.end_line(first).is_some() {
            first = self.skip_spaces();
        }
        let (mut ahead, start) = (*self, self.at as u32);
        let (span, delimiter) = match first {
            b'"' => {
                ahead.quoted()?;
                ahead.at += 1;
                (Span { start: start + 1, end: ahead.at as u32 - 1 }, Delimiter::Quoted)
            }
            b'(' | b')' => {
                ahead.at += 1;
                (Span { start, end: start + 1 }, Delimiter::Unquoted)
            }
            _ => {
                let after = ahead.seek(|bytes| between(bytes, 0, b'#') | any_of(bytes, b"()[\\"));
                matches!(after, b' ' | b'\n' | b')').then_some(())?;
                (Span { start, end: ahead.at as u32 }, Delimiter::Unquoted)
            }
        };
        let line = std::mem::replace(self, ahead).line;
        Some(Argument { span, line, delimiter })
    }

    /// Moves from the opening quote to the closing one.
    #[inline(always)]
    fn quoted(&mut self) -> Option<()> {
        loop {
            self.at += 1;
            match self.seek(|bytes| any_of(bytes, b"\"\\\n\0")) {
                b'"' => return Some(()),
                b'\\' => self.at += 1,
                b'\n' => {}
                _ => return None,
            }
            self.line += u32::from(self.byte(self.at) == b'\n');
        }
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}
