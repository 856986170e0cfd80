//! Reading JSON as leniently as CMake does, which serde_json cannot: comments, trailing commas,
//! raw bytes in strings and text after the value are all accepted.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::{ESCAPES, Json};
use crate::{Value, number};

const MAX_DEPTH: usize = 256;

pub fn parse(text: &[u8]) -> Result<Json, String> {
    let rest = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text);
    let mut reader = Reader { rest, is_too_deep: false };
    reader.value(0).ok_or_else(|| {
        let read = &text[..text.len() - reader.rest.len()];
        let column = read.len() - read.rfind_byte(b'\n').map_or(0, |at| at + 1) + 1;
        let line = read.find_iter("\n").count() + 1;
        let place = format!("at line {line}, column {column}");
        match reader.is_too_deep {
            true => format!("the JSON nests more than {MAX_DEPTH} deep {place}"),
            false => format!("the text stops being JSON {place}"),
        }
    })
}

struct Reader<'a> {
    /// What is still to read.
    rest: &'a [u8],
    is_too_deep: bool,
}

impl Reader<'_> {
    fn skip_blanks(&mut self) {
        loop {
            self.rest = self.rest.trim_ascii_start();
            self.rest = match self.rest {
                [b'/', b'/', rest @ ..] => rest.split_once_str("\n").unwrap_or_default().1,
                [b'/', b'*', rest @ ..] => rest.split_once_str("*/").unwrap_or_default().1,
                _ => return,
            };
        }
    }

    fn take(&mut self, token: &str) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(token.as_bytes()).map(|rest| self.rest = rest).is_some()
    }

    fn sequence(
        &mut self,
        end: &str,
        mut element: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        while !self.take(end) {
            element(self)?;
            if !self.take(",") {
                return self.take(end).then_some(());
            }
        }
        Some(())
    }

    fn value(&mut self, depth: usize) -> Option<Json> {
        if depth > MAX_DEPTH {
            self.is_too_deep = true;
            None
        } else if self.take("{") {
            let mut members = BTreeMap::new();
            self.sequence("}", |it| {
                let name = it.string()?;
                it.take(":").then_some(())?;
                members.insert(name, it.value(depth + 1)?);
                Some(())
            })?;
            Some(Json::Object(members))
        } else if self.take("[") {
            let mut items = Vec::new();
            self.sequence("]", |it| it.value(depth + 1).map(|item| items.push(item)))?;
            Some(Json::Array(items))
        } else if self.take("true") {
            Some(Json::Boolean(true))
        } else if self.take("false") {
            Some(Json::Boolean(false))
        } else if self.take("null") {
            Some(Json::Null)
        } else if self.rest.starts_with(b"\"") {
            self.string().map(Json::String)
        } else {
            self.number()
        }
    }

    fn number(&mut self) -> Option<Json> {
        let length = self.rest.iter().take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
        let text = self.rest[..length].to_str().ok().filter(|it| !it.starts_with('.'))?;
        let whole = text.parse().ok().filter(|it| (i64::MIN.into()..=u64::MAX.into()).contains(it));
        let json = match whole {
            Some(whole) if !text.starts_with('+') => Json::Integer(whole),
            _ => Json::Real(number::float_prefix(text.as_bytes()).filter(|it| it.1 == length)?.0),
        };
        self.rest = &self.rest[length..];
        Some(json)
    }

    fn string(&mut self) -> Option<Value> {
        let mut text = self.take("\"").then(Value::new)?;
        loop {
            let (plain, rest) = self.rest.split_at(self.rest.find_byteset("\"\\")?);
            text.push(plain);
            self.rest = &rest[1..];
            if rest[0] == b'"' {
                return Some(text);
            }
            match *self.rest.split_off_first()? {
                b'u' => text.push(self.code_point()?.encode_utf8(&mut [0; 4])),
                b'/' => text.push("/"),
                letter => text.push([ESCAPES.iter().find(|it| it.0 == letter)?.1]),
            }
        }
    }

    fn code_unit(&mut self) -> Option<u16> {
        u16::from_str_radix(self.rest.split_off(..4)?.to_str().ok()?, 16).ok()
    }

    fn code_point(&mut self) -> Option<char> {
        let first = self.code_unit()?;
        char::from_u32(first.into()).or_else(|| {
            self.rest = self.rest.strip_prefix(b"\\u")?;
            char::decode_utf16([first, self.code_unit()?]).next()?.ok()
        })
    }
}
