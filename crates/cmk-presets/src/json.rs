//! Strict JSON in which each value knows its file and line.

use std::cell::Cell;
use std::{fmt, io};

use cmk_values::{Map, Value};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::Fault;

#[derive(Debug, Clone)]
pub enum Json {
    Null,
    Bool(bool),
    Integer(i128),
    Real,
    Text(Value),
    List(Vec<Node>),
    Object(Map<Value, Node>),
}

#[derive(Debug, Clone)]
pub struct Node {
    pub file: Value,
    pub line: u32,
    pub json: Json,
}

impl Node {
    pub fn parse(file: &Value, text: &[u8]) -> Result<Self, Fault> {
        let text = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text);
        let line = Cell::new(1);
        let source = CountingLines { rest: text, line: &line, after_newline: false };
        let mut reader = serde_json::Deserializer::from_reader(source);
        let root = Builder { file, line: &line }.deserialize(&mut reader);
        root.and_then(|root| reader.end().map(|()| root)).map_err(|error| {
            let text = error.to_string();
            let reason = text.split(" at line ").next().unwrap_or_default();
            let message = format!("this is not valid JSON: {reason}");
            Fault { file: file.to_string(), line: error.line() as u32, message }
        })
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { file: self.file.to_string(), line: self.line, message: message.into() }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        match &self.json {
            Json::Object(members) => members.get(key.as_bytes()),
            _ => None,
        }
    }

    pub fn text(&self) -> Option<&Value> {
        if let Json::Text(text) = &self.json { Some(text) } else { None }
    }

    /// An empty text counts as none.
    pub fn text_of(&self, key: &str) -> Option<&Value> {
        self.get(key)?.text().filter(|text| !text.is_empty())
    }

    pub fn switch(&self, key: &str) -> Option<bool> {
        if let Json::Bool(is_on) = self.get(key)?.json { Some(is_on) } else { None }
    }

    pub fn integer(&self, key: &str) -> Option<i128> {
        if let Json::Integer(number) = self.get(key)?.json { Some(number) } else { None }
    }

    /// The items of a member. One that is no list is its own only item.
    pub fn items_of(&self, key: &str) -> &[Self] {
        match self.get(key) {
            Some(Self { json: Json::List(items), .. }) => items,
            other => other.map_or(&[], std::slice::from_ref),
        }
    }

    pub fn members_of(&self, key: &str) -> impl Iterator<Item = (&Value, &Self)> + use<'_> {
        let members = match self.get(key) {
            Some(Self { json: Json::Object(members), .. }) => Some(members),
            _ => None,
        };
        members.into_iter().flatten().filter(|(name, _)| **name != "$comment")
    }

    /// Calls `change` for every text in this value.
    pub fn change_texts<E>(
        &mut self,
        change: &mut impl FnMut(&Self) -> Result<Value, E>,
    ) -> Result<(), E> {
        match &mut self.json {
            Json::Text(_) => self.json = Json::Text(change(self)?),
            Json::List(items) => items.iter_mut().try_for_each(|it| it.change_texts(change))?,
            Json::Object(members) => {
                members.shift_remove(&b"$comment"[..]);
                members.values_mut().try_for_each(|it| it.change_texts(change))?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Hands out one byte at a time, and keeps `line` at the line of the last.
struct CountingLines<'a> {
    rest: &'a [u8],
    line: &'a Cell<u32>,
    after_newline: bool,
}

impl io::Read for CountingLines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        let Some(&byte) = self.rest.split_off_first() else { return Ok(0) };
        self.line.set(self.line.get() + u32::from(self.after_newline));
        self.after_newline = byte == b'\n';
        *slot = byte;
        Ok(1)
    }
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    file: &'a Value,
    line: &'a Cell<u32>,
}

impl Builder<'_> {
    fn node(self, json: Json) -> Node {
        Node { file: self.file.clone(), line: self.line.get(), json }
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Node;

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<Node, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(self.node(Json::Null))
    }

    fn visit_bool<E>(self, is_on: bool) -> Result<Node, E> {
        Ok(self.node(Json::Bool(is_on)))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Node, E> {
        Ok(self.node(Json::Integer(number.into())))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Node, E> {
        Ok(self.node(Json::Integer(number.into())))
    }

    fn visit_f64<E>(self, _: f64) -> Result<Node, E> {
        Ok(self.node(Json::Real))
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        Ok(self.node(Json::Text(text.into())))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Node, A::Error> {
        let (start, mut items) = (self.node(Json::Null), Vec::new());
        while let Some(item) = source.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Node { json: Json::List(items), ..start })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Node, A::Error> {
        let (start, mut members) = (self.node(Json::Null), Map::default());
        while let Some(key) = source.next_key::<String>()? {
            if members.contains_key(key.as_bytes()) {
                return Err(de::Error::custom(format!("\"{key}\" is given twice")));
            }
            members.insert(key.into(), source.next_value_seed(self)?);
        }
        Ok(Node { json: Json::Object(members), ..start })
    }
}
