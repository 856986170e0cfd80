//! `string(JSON)`.

use cmk_interp::{Feature, Interp, Outcome, Stop, bail};
use cmk_values::json::{Json, parse, render};
use cmk_values::{Value, cat, list, number};

/// Bounds the depth that `SET` can build, as the reader bounds what it reads.
const MAX_PATH: usize = 256;

/// Why a query failed, and the part of its path that led there, if it got as far as its path.
struct Failure<'a> {
    path: Option<&'a [Value]>,
    reason: String,
}

impl From<String> for Failure<'_> {
    fn from(reason: String) -> Self {
        Self { path: None, reason }
    }
}

fn at<'a>(path: &'a [Value]) -> impl FnOnce(String) -> Failure<'a> {
    move |reason| Failure { path: Some(path), reason }
}

fn kind(json: &Json) -> &'static str {
    match json {
        Json::Null => "NULL",
        Json::Boolean(_) => "BOOLEAN",
        Json::Integer(_) | Json::Real(_) => "NUMBER",
        Json::String(_) => "STRING",
        Json::Array(_) => "ARRAY",
        Json::Object(_) => "OBJECT",
    }
}

fn text(json: &Json) -> Value {
    match json {
        Json::Null => Value::new(),
        Json::Boolean(truth) => Value::literal(if *truth { "ON" } else { "OFF" }),
        Json::String(text) => text.clone(),
        other => render(other).into(),
    }
}

fn has_no_parts(json: &Json) -> String {
    format!("a {} has neither members nor items", kind(json))
}

fn length(json: &Json) -> Result<usize, String> {
    match json {
        Json::Array(items) => Ok(items.len()),
        Json::Object(members) => Ok(members.len()),
        other => Err(has_no_parts(other)),
    }
}

fn index(key: &Value, length: usize) -> Result<usize, String> {
    match number::integer(key).and_then(|index| usize::try_from(index).ok()) {
        Some(index) if index < length => Ok(index),
        Some(index) => Err(format!("there is no index {index} among {length} items")),
        None => Err(format!("\"{key}\" is not an index")),
    }
}

fn child<'j>(json: &'j mut Json, key: &Value) -> Result<&'j mut Json, String> {
    match json {
        Json::Array(items) => index(key, items.len()).map(|at| &mut items[at]),
        Json::Object(members) => {
            members.get_mut(key).ok_or_else(|| format!("the object has no member \"{key}\""))
        }
        other => Err(has_no_parts(other)),
    }
}

fn follow<'j, 'a>(mut json: &'j mut Json, path: &'a [Value]) -> Result<&'j mut Json, Failure<'a>> {
    for (step, key) in path.iter().enumerate() {
        json = child(json, key).map_err(at(&path[..=step]))?;
    }
    Ok(json)
}

/// An index past the end of an array appends. `path` ends in `key`.
fn set<'a>(
    json: &mut Json,
    path: &'a [Value],
    key: &Value,
    value: Json,
) -> Result<(), Failure<'a>> {
    match json {
        Json::Array(items) => match items.get_mut(index(key, usize::MAX).map_err(at(path))?) {
            Some(item) => *item = value,
            None => items.push(value),
        },
        Json::Object(members) => drop(members.insert(key.clone(), value)),
        other => return Err(has_no_parts(other).into()),
    }
    Ok(())
}

/// Each item of an array takes the first item of the other that fits it and is still free.
fn is_part_of(pattern: &Json, whole: &Json) -> bool {
    match (pattern, whole) {
        (Json::Object(members), Json::Object(_)) => members
            .iter()
            .all(|(name, part)| whole.get(name).is_some_and(|it| is_part_of(part, it))),
        (Json::Array(parts), Json::Array(items)) => {
            let mut free: Vec<_> = items.iter().collect();
            parts.iter().all(|part| {
                let position = free.iter().position(|item| is_part_of(part, item));
                position.map(|position| free.remove(position)).is_some()
            })
        }
        _ => pattern == whole,
    }
}

/// Compact JSON whose strings have no bracket or `;` that would upset a list.
fn list_item(json: &Json) -> String {
    let joined = |parts: Vec<String>| parts.join(",");
    match json {
        Json::Array(items) => format!("[{}]", joined(items.iter().map(list_item).collect())),
        Json::Object(members) => {
            let member = |(name, value): (&Value, _)| {
                format!("{}:{}", list_item(&Json::String(name.clone())), list_item(value))
            };
            format!("{{{}}}", joined(members.iter().map(member).collect()))
        }
        plain => render(plain).replace('[', "\\u005B").replace(']', "\\u005D").replace(';', "\\;"),
    }
}

fn query<'a>(mode: &str, source: &Value, words: &'a [Value]) -> Result<Value, Failure<'a>> {
    if mode == "STRING_ENCODE" {
        return Ok(render(&Json::String(source.clone())).into());
    }
    if words.len() > MAX_PATH {
        return Err(format!("the path has more than {MAX_PATH} steps").into());
    }
    let root = &mut parse(source)?;
    Ok(match (mode, words) {
        ("GET", path) => text(follow(root, path)?),
        ("GET_RAW", path) => render(follow(root, path)?).into(),
        ("TYPE", path) => kind(follow(root, path)?).into(),
        ("LENGTH", path) => Value::number(length(follow(root, path)?).map_err(at(path))?),
        ("MEMBER", [path @ .., key]) => {
            let Json::Object(members) = follow(root, path)? else {
                return Err(at(path)("only an OBJECT has members".into()));
            };
            let position = index(key, members.len()).map_err(at(words))?;
            members.keys().nth(position).cloned().unwrap_or_default()
        }
        ("EQUAL", [other, ..]) => text(&Json::Boolean(*root == parse(other)?)),
        ("PARTIAL_EQUAL", [whole, ..]) => text(&Json::Boolean(is_part_of(root, &parse(whole)?))),
        ("ARRAY_SPLIT", path) => match follow(root, path)? {
            Json::Array(items) => list::join(items.iter().map(list_item)),
            _ => return Err(at(path)("only an ARRAY can be split".into())),
        },
        ("REMOVE", [path @ .., key]) => {
            match follow(root, path)? {
                Json::Array(items) => {
                    drop(items.remove(index(key, items.len()).map_err(at(words))?))
                }
                Json::Object(members) => drop(members.remove(key)),
                other => return Err(at(words)(has_no_parts(other))),
            }
            render(root).into()
        }
        ("SET", [path @ .., key, value]) => {
            set(follow(root, path)?, &words[..=path.len()], key, parse(value)?)?;
            render(root).into()
        }
        ("MEMBER" | "EQUAL" | "PARTIAL_EQUAL" | "REMOVE" | "SET", _) => {
            return Err(format!("{mode} lacks an argument").into());
        }
        _ => {
            let modes = "GET, TYPE, MEMBER, LENGTH, REMOVE, SET and EQUAL";
            return Err(format!("`{mode}` is not one of {modes}").into());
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
    match words.first().map_or("", Value::word) {
        "GET_RAW" | "STRING_ENCODE" => interp.use_feature(Feature::JsonText)?,
        "PARTIAL_EQUAL" => interp.use_feature(Feature::JsonPartialEqual)?,
        "ARRAY_SPLIT" => interp.use_feature(Feature::JsonArraySplit)?,
        _ => {}
    }
    let result = match words {
        [mode, text, rest @ ..] => query(mode.word(), text, rest),
        _ => Err(String::from("string(JSON) needs a mode and a JSON text").into()),
    };
    let (value, reason) = match result {
        Ok(value) => (value, None),
        Err(Failure { path: None, reason }) => ("NOTFOUND".into(), Some(reason)),
        Err(Failure { path: Some(path), reason }) => {
            (cat!(list::join_with(path, b"-"), "-NOTFOUND"), Some(reason))
        }
    };
    if let Some(variable) = error_variable {
        interp.set(variable, reason.as_deref().unwrap_or("NOTFOUND"));
    }
    interp.set(&arguments[0], value);
    reason.filter(|_| error_variable.is_none()).map_or(Ok(()), |reason| Err(Stop::error(reason)))
}
