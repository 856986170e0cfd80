//! Expressions that are plain functions of their arguments.

use std::cmp::Ordering;

use cmk_values::{Value, cat, list, path, truth, version};

use super::{condition, digit, wrong_count};
use crate::{Error, Result};

pub fn c_identifier(text: &[u8]) -> Value {
    let safe: Vec<u8> =
        text.iter().map(|&it| if it.is_ascii_alphanumeric() { it } else { b'_' }).collect();
    if text.first().is_some_and(u8::is_ascii_digit) { cat!("_", safe) } else { safe.into() }
}

/// Decimal, or with `0x`, `0b` or a leading `0` in another base.
fn integer(value: &Value) -> Result<i64> {
    let text = value.word().trim_ascii_start().to_ascii_lowercase();
    let (sign, digits) = text.split_at(usize::from(text.starts_with(['-', '+'])));
    let (digits, base) = match (digits.strip_prefix("0x"), digits.strip_prefix("0b")) {
        (Some(digits), _) => (digits, 16),
        (_, Some(digits)) => (digits, 2),
        _ => (digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    match i64::from_str_radix(&format!("{sign}{digits}"), base) {
        Ok(number) if !digits.starts_with(['-', '+']) => Ok(number),
        _ => refuse!("$<EQUAL> compares integers, and `{value}` is not one"),
    }
}

fn version_test(name: &str) -> Option<fn(Ordering) -> bool> {
    Some(match name.strip_prefix("VERSION_")? {
        "LESS" => Ordering::is_lt,
        "LESS_EQUAL" => Ordering::is_le,
        "EQUAL" => Ordering::is_eq,
        "GREATER_EQUAL" => Ordering::is_ge,
        "GREATER" => Ordering::is_gt,
        _ => return None,
    })
}

pub fn evaluate(name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    if let Some(test) = version_test(name) {
        let [left, right] = arguments else { return wrong_count(name) };
        return Ok(Some(digit(test(version::compare(left, right)))));
    }
    let whole = || list::join_with(arguments, b",");
    Ok(Some(match (name, arguments) {
        ("ANGLE-R", _) => ">".into(),
        ("COMMA", _) => ",".into(),
        ("SEMICOLON", _) => ";".into(),
        ("QUOTE", _) => "\"".into(),
        ("BOOL", [value]) => digit(!truth::is_off(value)),
        ("NOT", [value]) => digit(!condition(value)?),
        ("STREQUAL", [left, right]) => digit(left == right),
        ("EQUAL", [left, right]) => digit(integer(left)? == integer(right)?),
        ("PATH_EQUAL", [left, right]) => digit(path::equal(left, right)),
        ("IN_LIST", [item, all]) => {
            digit(list::position(all, item).is_some() || item.is_empty() && all.is_empty())
        }
        ("LOWER_CASE", [_, ..]) => whole().lower(),
        ("UPPER_CASE", [_, ..]) => whole().upper(),
        ("MAKE_C_IDENTIFIER", [_, ..]) => c_identifier(&whole()),
        ("JOIN", [all, glue @ ..]) if !glue.is_empty() => {
            list::join_with(all.items(), &list::join_with(glue, b","))
        }
        ("REMOVE_DUPLICATES", [all]) => {
            list::join(list::split(all).collect::<cmk_values::Set<_>>())
        }
        ("SHELL_PATH", [paths]) => match paths.items().find(|it| !path::is_absolute(it)) {
            Some(relative) => refuse!("$<SHELL_PATH> takes absolute paths, unlike {relative}"),
            None => {
                let separator = path::PathStyle::NATIVE.list_separator().as_bytes();
                list::join_with(paths.items().map(|it| path::native(&it)), separator)
            }
        },
        ("LIST", [operation, all, rest @ ..]) => {
            super::lists::evaluate(operation, all, rest).map_err(Error::new)?
        }
        ("FILTER", [all, rest @ ..]) => {
            super::lists::evaluate(&name.into(), all, rest).map_err(Error::new)?
        }
        ("PATH", [operation, rest @ ..]) => super::paths::evaluate(operation, rest)?,
        ("INSTALL_PREFIX", _) => refuse!("$<INSTALL_PREFIX> has a value only in what is installed"),
        (
            "BOOL" | "NOT" | "STREQUAL" | "EQUAL" | "PATH_EQUAL" | "IN_LIST" | "LOWER_CASE"
            | "UPPER_CASE" | "MAKE_C_IDENTIFIER" | "JOIN" | "REMOVE_DUPLICATES" | "SHELL_PATH"
            | "FILTER" | "LIST" | "PATH",
            _,
        ) => return wrong_count(name),
        _ => return Ok(None),
    }))
}
