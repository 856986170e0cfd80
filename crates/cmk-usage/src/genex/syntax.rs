//! Reading `$<name:argument,...>`. An expression that is never closed is plain text.

use cmk_values::Value;

use crate::Result;
use crate::evaluator::MAX_DEPTH;

#[derive(Debug, Clone)]
pub enum Piece {
    Text(Value),
    Call(Call),
}

#[derive(Debug, Clone)]
pub struct Call {
    pub name: Vec<Piece>,
    /// Empty without a colon; `$<NAME:>` has one, empty, argument.
    pub arguments: Vec<Vec<Piece>>,
    /// As written.
    pub source: Value,
}

impl Call {
    /// The name, if it is plain text.
    pub fn literal_name(&self) -> &str {
        literal(&self.name).map_or("", Value::word)
    }
}

pub fn literal(pieces: &[Piece]) -> Option<&Value> {
    match pieces {
        [Piece::Text(text)] => Some(text),
        _ => None,
    }
}

/// Where each expression that is closed starts, in order, with where it ends.
fn spans(text: &[u8]) -> Vec<(usize, usize)> {
    let (mut open, mut closed) = (Vec::new(), Vec::new());
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'$' if text.get(at + 1) == Some(&b'<') => open.push(at),
            b'>' => closed.extend(open.pop().map(|start| (start, at))),
            _ => {}
        }
    }
    closed.sort_unstable();
    closed
}

struct Parser<'a> {
    text: &'a Value,
    spans: &'a [(usize, usize)],
    at: usize,
}

impl Parser<'_> {
    /// Reads up to `end`, or to a `separator` outside any inner expression.
    fn pieces(&mut self, end: usize, separator: Option<u8>, depth: u32) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        loop {
            let inner = self.spans.first().copied().filter(|&(start, _)| start < end);
            let limit = inner.map_or(end, |(start, _)| start);
            let found = self.text[self.at..limit].iter().position(|&it| Some(it) == separator);
            let stop = found.map_or(limit, |offset| self.at + offset);
            if stop > self.at {
                pieces.push(Piece::Text(self.text.slice(self.at..stop)));
            }
            self.at = stop;
            match inner {
                Some(span) if found.is_none() => {
                    pieces.push(Piece::Call(self.call(span, depth + 1)?))
                }
                _ => return Ok(pieces),
            }
        }
    }

    fn call(&mut self, (start, end): (usize, usize), depth: u32) -> Result<Call> {
        if depth > MAX_DEPTH {
            refuse!("generator expressions nest more than {MAX_DEPTH} deep");
        }
        (self.spans, self.at) = (&self.spans[1..], start + 2);
        let (name, mut arguments) = (self.pieces(end, Some(b':'), depth)?, Vec::new());
        while self.at < end {
            self.at += 1;
            arguments.push(self.pieces(end, Some(b','), depth)?);
        }
        self.at = end + 1;
        Ok(Call { name, arguments, source: self.text.slice(start..=end) })
    }
}

pub fn parse(text: &Value) -> Result<Vec<Piece>> {
    Parser { text, spans: &spans(text), at: 0 }.pieces(text.len(), None, 0)
}
