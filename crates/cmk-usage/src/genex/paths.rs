//! `$<PATH:...>`.

use cmk_values::{Value, cat, lexical, list, path};

use super::digit;
use crate::Result;

fn part(name: &str, whole: &Value, last_only: bool) -> Option<Value> {
    Some(whole.share(match name {
        "ROOT_NAME" => b"",
        "ROOT_DIRECTORY" | "ROOT_PATH" => lexical::root(whole),
        "FILENAME" => path::name(whole),
        "STEM" => lexical::split_extension(whole, last_only).0,
        "EXTENSION" => lexical::split_extension(whole, last_only).1,
        "RELATIVE_PART" => lexical::relative_part(whole),
        "PARENT_PATH" => lexical::parent(whole),
        _ => return None,
    }))
}

pub fn evaluate(operation: &Value, arguments: &[Value]) -> Result<Value> {
    let (option, arguments) = match arguments {
        [first, rest @ ..] if matches!(first.word(), "NORMALIZE" | "LAST_ONLY") => (true, rest),
        _ => (false, arguments),
    };
    let normal = |it: Value| if option { lexical::normal(&it) } else { it };
    let name = operation.word();
    let result = match (name, arguments) {
        ("IS_ABSOLUTE", [whole]) => Some(digit(whole.starts_with(b"/"))),
        ("IS_RELATIVE", [whole]) => Some(digit(!whole.starts_with(b"/"))),
        ("IS_PREFIX", [start, whole]) => {
            Some(digit(lexical::is_prefix(&normal(start.clone()), &normal(whole.clone()))))
        }
        (_, [whole]) if name.starts_with("HAS_") => {
            part(&name[4..], whole, false).map(|it| digit(!it.is_empty()))
        }
        (_, [all, rest @ ..]) => {
            let changed = all.items().map(|whole| {
                change(name, &whole, rest, option).map(|it| match name {
                    "CMAKE_PATH" | "NATIVE_PATH" | "ABSOLUTE_PATH" => normal(it),
                    _ => it,
                })
            });
            changed.collect::<Option<Vec<_>>>().map(list::join)
        }
        _ => None,
    };
    match result {
        Some(value) => Ok(value),
        None => refuse!("$<PATH:{operation}> is not an operation on paths with these arguments"),
    }
}

fn change(name: &str, whole: &Value, arguments: &[Value], last_only: bool) -> Option<Value> {
    Some(match (name, arguments) {
        ("CMAKE_PATH", []) => lexical::generic(whole),
        ("NATIVE_PATH", []) => whole.clone(),
        ("NORMAL_PATH", []) => lexical::normal(whole),
        ("APPEND", _) => arguments.iter().fold(whole.clone(), |all, it| lexical::append(&all, it)),
        ("REMOVE_FILENAME", []) => lexical::without_name(whole).into(),
        ("REPLACE_FILENAME", [_]) if path::name(whole).is_empty() => whole.clone(),
        ("REPLACE_FILENAME", [new]) => cat!(lexical::without_name(whole), new),
        ("REMOVE_EXTENSION", []) => lexical::with_extension(whole, b"", last_only),
        ("REPLACE_EXTENSION", [new]) => lexical::with_extension(whole, new, last_only),
        ("RELATIVE_PATH", [base]) => lexical::relative(whole, base),
        ("ABSOLUTE_PATH", [base]) => lexical::append(base, whole),
        (_, []) => part(name.strip_prefix("GET_")?, whole, last_only)?,
        _ => return None,
    })
}
