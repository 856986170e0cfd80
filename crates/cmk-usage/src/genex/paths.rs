//! `$<PATH:...>`.

use cmk_values::{Value, lexical, list, path, path_part};

use super::digit;
use crate::Result;

/// The switch that may stand before an operation's arguments.
fn switch_of(operation: &str) -> Option<&'static str> {
    match operation {
        "GET_STEM" | "GET_EXTENSION" | "REMOVE_EXTENSION" | "REPLACE_EXTENSION" => {
            Some("LAST_ONLY")
        }
        "IS_PREFIX" | "CMAKE_PATH" | "NATIVE_PATH" | "ABSOLUTE_PATH" => Some("NORMALIZE"),
        _ => None,
    }
}

pub fn evaluate(operation: &Value, arguments: &[Value]) -> Result<Value> {
    let name = operation.word();
    let (option, arguments) = match arguments {
        [first, rest @ ..] if switch_of(name) == Some(first.word()) => (true, rest),
        _ => (false, arguments),
    };
    let normal = |it: Value| if option { lexical::normal(&it) } else { it };
    let result = match (name, arguments) {
        ("IS_ABSOLUTE", [whole]) => Some(digit(lexical::is_absolute(whole))),
        ("IS_RELATIVE", [whole]) => Some(digit(!lexical::is_absolute(whole))),
        ("IS_PREFIX", [start, whole]) => {
            Some(digit(lexical::is_prefix(&normal(start.clone()), &normal(whole.clone()))))
        }
        (_, [whole]) if name.starts_with("HAS_") => {
            path_part::get(whole, &name["HAS_".len()..], false).map(|it| digit(!it.is_empty()))
        }
        (_, [all, rest @ ..]) => {
            let changed = all.items().map(|whole| {
                change(name, &whole, rest, option).map(|it| match name {
                    "NATIVE_PATH" => path::native(&normal(it)),
                    "CMAKE_PATH" | "ABSOLUTE_PATH" => normal(it),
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
        ("REPLACE_FILENAME", [new]) => path_part::with_name(whole, new),
        ("REMOVE_EXTENSION", []) => lexical::with_extension(whole, b"", last_only),
        ("REPLACE_EXTENSION", [new]) => lexical::with_extension(whole, new, last_only),
        ("RELATIVE_PATH", [base]) => lexical::relative(whole, base),
        ("ABSOLUTE_PATH", [base]) => lexical::append(base, whole),
        (_, []) => path_part::get(whole, name.strip_prefix("GET_")?, last_only)?.into(),
        _ => return None,
    })
}
