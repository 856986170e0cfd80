//! Version requirements, in pkg-config's order of versions.

use std::cmp::Ordering;

use cmk_values::{Value, cat};

#[derive(Clone, Default)]
pub struct Requirement {
    pub name: Value,
    /// Empty if any version will do.
    pub operator: Value,
    pub version: Value,
}

fn is_operator(byte: &u8) -> bool {
    b"<>=!".contains(byte)
}

fn take<'a>(text: &mut &'a [u8], wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    text.split_off(..text.iter().take_while(|byte| wanted(byte)).count()).unwrap_or_default()
}

impl Requirement {
    /// A version with no operator before it means `=`.
    pub fn new(name: &Value, mut text: &[u8]) -> Self {
        let operator = match take(&mut text, is_operator) {
            b"" if !text.is_empty() => b"=",
            written => written,
        };
        Self { name: name.clone(), operator: operator.into(), version: text.trim_ascii().into() }
    }

    /// Reads `a >= 1, b c = 2`. Without a space before it, an operator is part of the name.
    pub fn list(mut text: &[u8]) -> Vec<Self> {
        let is_gap = |byte: &u8| byte.is_ascii_whitespace() || *byte == b',';
        let mut all = Vec::new();
        take(&mut text, is_gap);
        while !text.is_empty() {
            let name = take(&mut text, |byte| !is_gap(byte)).into();
            take(&mut text, u8::is_ascii_whitespace);
            let operator = Value::from(take(&mut text, is_operator));
            take(&mut text, u8::is_ascii_whitespace);
            let version = take(&mut text, |byte| !operator.is_empty() && !is_gap(byte)).into();
            take(&mut text, is_gap);
            all.push(Self { name, operator, version });
        }
        all
    }

    pub fn accepts(&self, version: &[u8]) -> bool {
        let order = compare(version, &self.version);
        match self.operator.word() {
            "" => true,
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            "!=" => order.is_ne(),
            ">=" => order.is_ge(),
            ">" => order.is_gt(),
            _ => order.is_eq(),
        }
    }

    pub fn spelled(&self) -> Value {
        cat!(self.name, self.operator, self.version)
    }
}

/// In RPM's order: a tilde sorts before the end, letters after it, and numbers last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Segment<'a> {
    Tilde,
    End,
    Letters(&'a [u8]),
    Number { length: usize, digits: &'a [u8] },
}

fn segments(mut text: &[u8]) -> Vec<Segment<'_>> {
    let mut all = Vec::new();
    while let Some(&first) = text.first() {
        if first.is_ascii_alphabetic() {
            all.push(Segment::Letters(take(&mut text, u8::is_ascii_alphabetic)));
        } else if first.is_ascii_digit() {
            take(&mut text, |&byte| byte == b'0');
            let digits = take(&mut text, u8::is_ascii_digit);
            all.push(Segment::Number { length: digits.len(), digits });
        } else {
            all.extend((first == b'~').then_some(Segment::Tilde));
            text = &text[1..];
        }
    }
    all.push(Segment::End);
    all
}

fn compare(left: &[u8], right: &[u8]) -> Ordering {
    segments(left).cmp(&segments(right))
}
