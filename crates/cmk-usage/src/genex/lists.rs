//! `$<LIST:...>`.

use cmk_values::regex::Regex;
use cmk_values::{Set, Value, cat, list, number, path, version};

use super::wrong_count;
use crate::{Error, Result};

fn regex(pattern: &Value) -> Result<Regex> {
    Regex::new(pattern)
        .map_err(|error| Error::new(format!("`{pattern}` is not a pattern: {error}")))
}

fn integer(text: &Value) -> Result<i64> {
    number::integer(text).ok_or_else(|| Error::new(format!("`{text}` is not an index")))
}

/// Negative indexes count from `length`; the result is below `limit`.
fn position(text: &Value, length: usize, limit: usize) -> Result<usize> {
    let index = integer(text)?;
    match usize::try_from(if index < 0 { index + length as i64 } else { index }) {
        Ok(position) if position < limit => Ok(position),
        _ => refuse!("there is no index {index} in a list of {length} items"),
    }
}

fn positions(indexes: &[Value], length: usize) -> Result<Vec<usize>> {
    indexes.iter().flat_map(Value::items).map(|it| position(&it, length, length)).collect()
}

pub fn evaluate(operation: &Value, all: &Value, arguments: &[Value]) -> Result<Value> {
    let mut items: Vec<_> = list::split(all).collect();
    let length = items.len();
    match (operation.word(), arguments) {
        ("LENGTH", []) => return Ok(Value::number(length)),
        ("FIND", [item]) => return Ok(list::position(all, item).map_or("-1".into(), Value::number)),
        ("JOIN", [glue]) => return Ok(list::join_with(items, glue)),
        ("GET", [_, ..]) => {
            items = positions(arguments, length)?.into_iter().map(|at| items[at].clone()).collect();
        }
        ("SUBLIST", [_, _]) if items.is_empty() => {}
        ("SUBLIST", [begin, count]) => {
            items.drain(..position(begin, length, length)?);
            items.truncate(usize::try_from(integer(count)?).unwrap_or(length));
        }
        ("APPEND", [_, ..]) => items.extend_from_slice(arguments),
        ("PREPEND", [_, ..]) => items = [arguments, &items].concat(),
        ("INSERT", [index, new @ ..]) if !new.is_empty() => {
            let at = position(index, length, length + 1)?;
            items.splice(at..at, new.iter().cloned());
        }
        ("POP_BACK", []) => items.truncate(length.saturating_sub(1)),
        ("POP_FRONT", []) => drop(items.drain(..length.min(1))),
        ("REMOVE_ITEM", [_, ..]) => {
            let unwanted: Set<_> = arguments.iter().flat_map(Value::items).collect();
            items.retain(|item| !unwanted.contains(item));
        }
        ("REMOVE_AT", [_, ..]) => {
            let (unwanted, mut at) = (positions(arguments, length)?, 0..);
            items.retain(|_| at.next().is_some_and(|at| !unwanted.contains(&at)));
        }
        ("REMOVE_DUPLICATES", []) => items = Set::from_iter(items).into_iter().collect(),
        ("FILTER", [mode, pattern]) if matches!(mode.word(), "INCLUDE" | "EXCLUDE") => {
            let pattern = regex(pattern)?;
            items.retain(|item| pattern.is_match(item) == (*mode == "INCLUDE"));
        }
        ("REVERSE", []) => items.reverse(),
        ("SORT", _) => sort(&mut items, arguments)?,
        ("TRANSFORM", [_, ..]) if items.is_empty() => {}
        ("TRANSFORM", [action, rest @ ..]) => transform(&mut items, action, rest)?,
        _ => refuse!("$<LIST:{operation}> is not an operation on lists with these arguments"),
    }
    Ok(list::join(items))
}

fn sort(items: &mut [Value], options: &[Value]) -> Result<()> {
    let (mut natural, mut by_name, mut any_case, mut descending) = (false, false, false, false);
    for option in options {
        match option.word() {
            "COMPARE:STRING" | "CASE:SENSITIVE" | "ORDER:ASCENDING" => {}
            "COMPARE:NATURAL" => natural = true,
            "COMPARE:FILE_BASENAME" => by_name = true,
            "CASE:INSENSITIVE" => any_case = true,
            "ORDER:DESCENDING" => descending = true,
            _ => refuse!("`{option}` is not an option of $<LIST:SORT>"),
        }
    }
    let key = |item: &Value| {
        let part = if by_name { item.share(path::name(item)) } else { item.clone() };
        if any_case { part.lower() } else { part }
    };
    let compare = if natural { version::natural } else { <[u8]>::cmp };
    items.sort_by(|a, b| {
        let order = compare(&key(a), &key(b));
        if descending { order.reverse() } else { order }
    });
    Ok(())
}

fn transform(items: &mut [Value], action: &Value, words: &[Value]) -> Result<()> {
    type Change<'a> = Box<dyn Fn(&Value) -> Value + 'a>;
    let (change, selector): (Change<'_>, _) = match (action.word(), words) {
        ("APPEND", [text, rest @ ..]) => (Box::new(move |item| cat!(item, text)), rest),
        ("PREPEND", [text, rest @ ..]) => (Box::new(move |item| cat!(text, item)), rest),
        ("TOLOWER", _) => (Box::new(Value::lower), words),
        ("TOUPPER", _) => (Box::new(Value::upper), words),
        ("STRIP", _) => (Box::new(|item| item.share(number::trim(item))), words),
        ("REPLACE", [pattern, text, rest @ ..]) => {
            let pattern = regex(pattern)?;
            (Box::new(move |item| replace(&pattern, text, item)), rest)
        }
        _ => refuse!("`{action}` is not an action of $<LIST:TRANSFORM> with these arguments"),
    };
    let length = items.len();
    let chosen = match selector.split_first().map(|(kind, rest)| (kind.word(), rest)) {
        None => (0..length).collect(),
        Some(("AT", indexes)) => positions(indexes, length)?,
        Some(("REGEX", [pattern])) => {
            let pattern = regex(pattern)?;
            (0..length).filter(|&at| pattern.is_match(&items[at])).collect()
        }
        Some(("FOR", [start, stop, step @ ..])) => {
            let step = step.first().map_or(Ok(1), integer)?.max(1) as usize;
            (position(start, length, length)?..=position(stop, length, length)?)
                .step_by(step)
                .collect()
        }
        _ => return wrong_count("LIST:TRANSFORM"),
    };
    chosen.into_iter().for_each(|at| items[at] = change(&items[at]));
    Ok(())
}

/// Replaces every match; `\1` in `template` is a group.
fn replace(pattern: &Regex, template: &[u8], text: &Value) -> Value {
    let (mut result, mut done) = (Value::new(), 0);
    let mut next = pattern.find(text);
    while let Some(found) = next {
        result.push(&text[done..found.range().start]);
        let mut bytes = template.iter().copied();
        while let Some(byte) = bytes.next() {
            match (byte == b'\\').then(|| bytes.next()).flatten() {
                Some(digit @ b'0'..=b'9') => {
                    result.push(&text[found.group(usize::from(digit - b'0')).unwrap_or_default()]);
                }
                Some(b'n') => result.push("\n"),
                escaped => result.push([escaped.unwrap_or(byte)]),
            }
        }
        done = found.range().end;
        next = match found.range().is_empty() {
            true => pattern.find_advancing(text, done),
            false => pattern.find_at(text, done),
        };
    }
    cat!(result, text[done..])
}
