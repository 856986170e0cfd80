//! The expressions of `math(EXPR)`: C's integer operators on 64 bits, wrapping on overflow.

use crate::number::is_space;

/// Parentheses nest on the native stack, so their depth is bounded.
const MAX_DEPTH: u32 = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum MathError {
    #[error("a number or `(` is missing at position {0}")]
    NoOperand(usize),
    #[error("an operator is missing, or a parenthesis has no partner, at position {0}")]
    NoOperator(usize),
    #[error("a number does not fit in 64 bits")]
    TooLarge,
    #[error("it divides by zero")]
    DivisionByZero,
    #[error("its parentheses nest more than {MAX_DEPTH} deep")]
    TooDeep,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Evaluated {
    pub number: i64,
    /// The first byte that means nothing in an expression. CMake passes over those.
    pub ignored: Option<u8>,
}

pub fn evaluate(text: &[u8]) -> Result<Evaluated, MathError> {
    let mut parser = Parser { text, at: 0, depth: 0, ignored: None };
    let number = parser.expression(0)?;
    match parser.peek() {
        None => Ok(Evaluated { number, ignored: parser.ignored }),
        Some(_) => Err(MathError::NoOperator(parser.at + 1)),
    }
}

fn rank(operator: u8) -> Option<u8> {
    Some(match operator {
        b'|' => 0,
        b'^' => 1,
        b'&' => 2,
        b'<' | b'>' => 3,
        b'+' | b'-' => 4,
        b'*' | b'/' | b'%' => 5,
        _ => return None,
    })
}

fn apply(left: i64, operator: u8, right: i64) -> Result<i64, MathError> {
    Ok(match operator {
        b'|' => left | right,
        b'^' => left ^ right,
        b'&' => left & right,
        b'<' => left.wrapping_shl(right as u32),
        b'>' => left.wrapping_shr(right as u32),
        b'+' => left.wrapping_add(right),
        b'-' => left.wrapping_sub(right),
        b'*' => left.wrapping_mul(right),
        _ if right == 0 => return Err(MathError::DivisionByZero),
        b'/' => left.wrapping_div(right),
        _ => left.wrapping_rem(right),
    })
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    depth: u32,
    ignored: Option<u8>,
}

impl Parser<'_> {
    /// Moves to the next token, and gives its first byte.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                byte @ (b'<' | b'>') if self.text.get(self.at + 1) == Some(&byte) => {
                    return Some(byte);
                }
                byte @ (b'0'..=b'9'
                | b'%'
                | b'&'
                | b'('..=b'+'
                | b'-'
                | b'/'
                | b'^'
                | b'|'
                | b'~') => {
                    return Some(byte);
                }
                byte if is_space(byte) => {}
                byte => self.ignored = self.ignored.or(Some(byte)),
            }
            self.at += 1;
        }
    }

    fn expression(&mut self, lowest: u8) -> Result<i64, MathError> {
        let mut left = self.operand()?;
        while let Some(operator) = self.peek()
            && let Some(rank) = rank(operator).filter(|&rank| rank >= lowest)
        {
            self.at += if matches!(operator, b'<' | b'>') { 2 } else { 1 };
            left = apply(left, operator, self.expression(rank + 1)?)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<i64, MathError> {
        // Any run of signs and complements comes to `factor * x + offset`.
        let (mut factor, mut offset) = (1_i64, 0_i64);
        loop {
            match self.peek() {
                Some(b'+') => {}
                Some(b'-') => factor = -factor,
                Some(b'~') => (factor, offset) = (-factor, offset - factor),
                Some(b'(') => return Ok(self.group()?.wrapping_mul(factor).wrapping_add(offset)),
                Some(b'0'..=b'9') => return Ok((self.number()? * factor).wrapping_add(offset)),
                _ => return Err(MathError::NoOperand(self.at + 1)),
            }
            self.at += 1;
        }
    }

    fn group(&mut self) -> Result<i64, MathError> {
        if self.depth == MAX_DEPTH {
            return Err(MathError::TooDeep);
        }
        (self.at, self.depth) = (self.at + 1, self.depth + 1);
        let number = self.expression(0)?;
        if self.peek() != Some(b')') {
            return Err(MathError::NoOperator(self.at + 1));
        }
        (self.at, self.depth) = (self.at + 1, self.depth - 1);
        Ok(number)
    }

    fn number(&mut self) -> Result<i64, MathError> {
        let hex =
            matches!(self.text[self.at..], [b'0', b'x' | b'X', it, ..] if it.is_ascii_hexdigit());
        let radix = if hex { 16 } else { 10 };
        self.at += if hex { 2 } else { 0 };
        let mut number = 0_i64;
        while let Some(digit) =
            self.text.get(self.at).and_then(|&it| char::from(it).to_digit(radix))
        {
            let longer =
                number.checked_mul(radix.into()).and_then(|it| it.checked_add(digit.into()));
            number = longer.ok_or(MathError::TooLarge)?;
            self.at += 1;
        }
        Ok(number)
    }
}
