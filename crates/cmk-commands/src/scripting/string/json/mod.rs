//! `string(JSON)`.

mod read;
mod write;

use std::collections::BTreeMap;

use cmk_interp::{Feature, Interp, Outcome, Stop, bail};
use cmk_values::{Value, cat, list, number};

/// Bounds the depth that `SET` can build, as the reader bounds what it reads.
const MAX_PATH: usize = 256;

#[derive(PartialEq)]
enum Json {
    Null,
    Boolean(bool),
    Integer(i128),
    Real(f64),
    String(Value),
    Array(Vec<Json>),
    Object(BTreeMap<Value, Json>),
}

/// Why a query failed, and the part of its path that led there.
struct Failure<'a> {
    path: &'a [Value],
    reason: String,
}

impl From<String> for Failure<'_> {
    fn from(reason: String) -> Self {
        Self { path: &[], reason }
    }
}

impl Json {
    fn kind(&self) -> &'static str {
        match self {
            Self::Null => "NULL",
            Self::Boolean(_) => "BOOLEAN",
            Self::Integer(_) | Self::Real(_) => "NUMBER",
            Self::String(_) => "STRING",
            Self::Array(_) => "ARRAY",
            Self::Object(_) => "OBJECT",
        }
    }

    fn length(&self) -> Result<usize, String> {
        match self {
            Self::Array(items) => Ok(items.len()),
            Self::Object(members) => Ok(members.len()),
            other => Err(other.has_no_parts()),
        }
    }

    fn has_no_parts(&self) -> String {
        format!("a {} has neither members nor items", self.kind())
    }

    fn child(&mut self, key: &Value) -> Result<&mut Self, String> {
        match self {
            Self::Array(items) => index(key, items.len()).map(|at| &mut items[at]),
            Self::Object(members) => {
                members.get_mut(key).ok_or_else(|| format!("the object has no member \"{key}\""))
            }
            other => Err(other.has_no_parts()),
        }
    }

    fn follow<'a>(&mut self, path: &'a [Value]) -> Result<&mut Self, Failure<'a>> {
        (1..=path.len()).try_fold(self, |json, end| {
            json.child(&path[end - 1]).map_err(|reason| Failure { path: &path[..end], reason })
        })
    }

    fn text(&self) -> Value {
        match self {
            Self::Null => Value::new(),
            Self::Boolean(truth) => Value::literal(if *truth { "ON" } else { "OFF" }),
            Self::String(text) => text.clone(),
            other => write::render(other).into(),
        }
    }

    fn member_name(&self, key: &Value) -> Result<Value, String> {
        let Self::Object(members) = self else {
            return Err(format!("only an OBJECT has members, and this is a {}", self.kind()));
        };
        Ok(members.keys().nth(index(key, members.len())?).cloned().unwrap_or_default())
    }

    fn remove(&mut self, key: &Value) -> Result<(), String> {
        match self {
            Self::Array(items) => drop(items.remove(index(key, items.len())?)),
            Self::Object(members) => drop(members.remove(key)),
            other => return Err(other.has_no_parts()),
        }
        Ok(())
    }

    /// An index past the end of an array appends.
    fn set(&mut self, key: &Value, value: Self) -> Result<(), String> {
        match self {
            Self::Array(items) => match items.get_mut(index(key, usize::MAX)?) {
                Some(item) => *item = value,
                None => items.push(value),
            },
            Self::Object(members) => drop(members.insert(key.clone(), value)),
            other => return Err(other.has_no_parts()),
        }
        Ok(())
    }
}

fn index(key: &Value, length: usize) -> Result<usize, String> {
    match number::integer(key).and_then(|index| usize::try_from(index).ok()) {
        Some(index) if index < length => Ok(index),
        Some(index) => Err(format!("there is no index {index} among {length} items")),
        None => Err(format!("\"{key}\" is not an index")),
    }
}

fn query<'a>(mode: &str, text: &Value, words: &'a [Value]) -> Result<Value, Failure<'a>> {
    if mode == "STRING_ENCODE" {
        return Ok(write::render(&Json::String(text.clone())).into());
    }
    let mut json = read::parse(text)?;
    let at = |path| move |reason| Failure { path, reason };
    Ok(match (mode, words) {
        _ if words.len() > MAX_PATH => {
            return Err(format!("the path has more than {MAX_PATH} steps").into());
        }
        ("GET", path) => json.follow(path)?.text(),
        ("GET_RAW", path) => write::render(json.follow(path)?).into(),
        ("TYPE", path) => json.follow(path)?.kind().into(),
        ("LENGTH", path) => Value::number(json.follow(path)?.length().map_err(at(path))?),
        ("MEMBER", [path @ .., key]) => json.follow(path)?.member_name(key).map_err(at(words))?,
        ("EQUAL", [other, ..]) => Json::Boolean(json == read::parse(other)?).text(),
        ("REMOVE", [path @ .., key]) => {
            json.follow(path)?.remove(key).map_err(at(words))?;
            write::render(&json).into()
        }
        ("SET", [path @ .., key, value]) => {
            json.follow(path)?.set(key, read::parse(value)?).map_err(at(&words[..=path.len()]))?;
            write::render(&json).into()
        }
        ("MEMBER" | "EQUAL" | "REMOVE" | "SET", _) => {
            return Err(format!("{mode} lacks an argument").into());
        }
        _ => {
            return Err(format!(
                "`{mode}` is not one of GET, TYPE, MEMBER, LENGTH, REMOVE, SET and EQUAL"
            )
            .into());
        }
    })
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (error_variable, words) = match &arguments[1..] {
        [keyword, variable, words @ ..] if keyword == "ERROR_VARIABLE" => (Some(variable), words),
        [keyword] if keyword == "ERROR_VARIABLE" => {
            bail!("ERROR_VARIABLE needs a variable after it")
        }
        words => (None, words),
    };
    if words.first().is_some_and(|mode| mode == "GET_RAW" || mode == "STRING_ENCODE") {
        interp.use_feature(Feature::JsonText)?;
    }
    let result = match words {
        [mode, text, rest @ ..] => query(mode.word(), text, rest),
        _ => Err(String::from("string(JSON) needs a mode and a JSON text").into()),
    };
    let (value, error) = match result {
        Ok(value) => (value, Value::literal("NOTFOUND")),
        Err(Failure { reason, .. }) if error_variable.is_none() => return Err(Stop::error(reason)),
        Err(Failure { path: [], reason }) => ("NOTFOUND".into(), reason.into()),
        Err(Failure { path, reason }) => {
            (cat!(list::join_with(path, b"-"), "-NOTFOUND"), reason.into())
        }
    };
    if let Some(variable) = error_variable {
        interp.set(variable, error);
    }
    interp.set(&arguments[0], value);
    Ok(())
}
