//! `$<LIST:...>`.

use cmk_values::items::{self, Action, Order, Selector};
use cmk_values::regex::Regex;
use cmk_values::replacement::Replacement;
use cmk_values::{Set, Value, cat, list, number};

type Result<T> = std::result::Result<T, String>;

fn regex(pattern: &Value) -> Result<Regex> {
    Regex::new(pattern).map_err(|error| format!("`{pattern}` is not a pattern: {error}"))
}

fn index(text: &Value) -> Result<i64> {
    number::integer(text).ok_or_else(|| format!("`{text}` is not an index"))
}

/// Each argument may be a list of them.
fn indexes(arguments: &[Value]) -> Result<Vec<i64>> {
    arguments.iter().flat_map(Value::items).map(|it| index(&it)).collect()
}

pub fn evaluate(operation: &Value, all: &Value, arguments: &[Value]) -> Result<Value> {
    let mut items: Vec<_> = list::split(all).collect();
    let length = items.len();
    match (operation.word(), arguments) {
        ("LENGTH", []) => return Ok(Value::number(length)),
        ("FIND", [item]) => return Ok(list::position(all, item).map_or("-1".into(), Value::number)),
        ("JOIN", [glue]) => return Ok(list::join_with(items, glue)),
        ("GET", [_, ..]) => {
            let item = |index| Ok(items[items::position(index, length)?].clone());
            items = indexes(arguments)?.into_iter().map(item).collect::<Result<_>>()?;
        }
        ("SUBLIST", [_, _]) | ("TRANSFORM", [_, ..]) if items.is_empty() => {}
        ("SUBLIST", [begin, count]) => items::keep_range(&mut items, index(begin)?, index(count)?)?,
        ("APPEND", [_, ..]) => items.extend_from_slice(arguments),
        ("PREPEND", [_, ..]) => items = [arguments, &items].concat(),
        ("INSERT", [at, new @ ..]) if !new.is_empty() => {
            items::insert(&mut items, index(at)?, new)?
        }
        ("POP_BACK", []) => items.truncate(length.saturating_sub(1)),
        ("POP_FRONT", []) => drop(items.drain(..length.min(1))),
        ("REMOVE_ITEM", [_, ..]) => {
            let unwanted: Set<_> = arguments.iter().flat_map(Value::items).collect();
            items.retain(|item| !unwanted.contains(item));
        }
        ("REMOVE_AT", [_, ..]) => items::remove_at(&mut items, &indexes(arguments)?)?,
        ("REMOVE_DUPLICATES", []) => items = Set::from_iter(items).into_iter().collect(),
        ("FILTER", [mode, pattern]) if matches!(mode.word(), "INCLUDE" | "EXCLUDE") => {
            let pattern = regex(pattern)?;
            items.retain(|item| pattern.is_match(item) == (*mode == "INCLUDE"));
        }
        ("REVERSE", []) => items.reverse(),
        ("SORT", options) => {
            let mut order = Order::default();
            for option in options.iter().map(Value::word) {
                let (name, choice) = option.split_once(':').unwrap_or((option, ""));
                order.choose(name, choice)?;
            }
            order.sort(&mut items);
        }
        ("TRANSFORM", [action, rest @ ..]) if action != "GENEX_STRIP" => {
            transform(&mut items, action, rest)?
        }
        _ => {
            return Err(format!(
                "$<LIST:{operation}> is not an operation on lists with these arguments"
            ));
        }
    }
    Ok(list::join(items))
}

fn selector(words: &[Value]) -> Result<Selector> {
    let Some((name, mut rest)) = words.split_first() else { return Ok(Selector::All) };
    if name == "AT" && !rest.is_empty() {
        return indexes(rest).map(Selector::At);
    }
    let selector = Selector::parse(name, &mut rest)?;
    rest.first().map_or(Ok(selector), |extra| Err(format!("`{extra}` cannot follow the selector")))
}

fn transform(items: &mut [Value], action: &Value, mut words: &[Value]) -> Result<()> {
    let action = Action::parse(action, &mut words)?;
    for at in selector(words)?.positions(items)? {
        let item = &items[at];
        items[at] = match action {
            Action::Append(text) => cat!(item, text),
            Action::Prepend(text) => cat!(text, item),
            Action::Map(map) => map(item),
            Action::Replace(pattern, text) => {
                replace(&regex(pattern)?, &Replacement::new(text)?, item)?
            }
        };
    }
    Ok(())
}

fn replace(pattern: &Regex, replacement: &Replacement, text: &Value) -> Result<Value> {
    let (mut result, mut done) = (Value::new(), 0);
    let mut next = pattern.find(text);
    while let Some(found) = next {
        result.push(&text[done..found.range().start]);
        replacement.expand(text, &found, pattern.groups(), &mut result)?;
        done = found.range().end;
        next = match found.range().is_empty() {
            true => pattern.find_advancing(text, done),
            false => pattern.find_at(text, done),
        };
    }
    Ok(cat!(result, text[done..]))
}
