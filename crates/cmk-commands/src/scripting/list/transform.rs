//! `list(TRANSFORM)`.

use std::rc::Rc;

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::regex::Regex;
use cmk_values::{Value, cat, genex, list, number};

use super::{load_items, position};
use crate::scripting::substitution::Substitution;

enum Action<'a> {
    Append(&'a Value),
    Prepend(&'a Value),
    Map(fn(&Value) -> Value),
    Replace(&'a Value, &'a Value),
}

enum Selector {
    All,
    At(Vec<i64>),
    For { start: i64, stop: i64, step: usize },
    Regex(Rc<Regex>),
}

fn parse_action<'a>(words: &mut &'a [Value]) -> Outcome<Action<'a>> {
    let (name, rest) = (&words[0], &words[1..]);
    let (action, rest) = match (name.word(), rest) {
        ("APPEND", [text, rest @ ..]) => (Action::Append(text), rest),
        ("PREPEND", [text, rest @ ..]) => (Action::Prepend(text), rest),
        ("REPLACE", [pattern, text, rest @ ..]) => (Action::Replace(pattern, text), rest),
        ("APPEND" | "PREPEND" | "REPLACE", _) => bail!("the action {name} lacks an argument"),
        ("TOUPPER", _) => (Action::Map(Value::upper), rest),
        ("TOLOWER", _) => (Action::Map(Value::lower), rest),
        ("STRIP", _) => (Action::Map(|item| item.share(number::trim(item))), rest),
        ("GENEX_STRIP", _) => (Action::Map(|item| genex::strip(item)), rest),
        _ => bail!("`{name}` is not an action of TRANSFORM"),
    };
    *words = rest;
    Ok(action)
}

fn numbers(words: &mut &[Value], most: usize) -> Vec<i64> {
    let numbers: Vec<_> = words.iter().take(most).map_while(|it| number::integer(it)).collect();
    *words = &words[numbers.len()..];
    numbers
}

fn parse_selector(interp: &mut Interp, name: &Value, words: &mut &[Value]) -> Outcome<Selector> {
    Ok(match name.word() {
        "REGEX" => match words.split_off_first() {
            Some(pattern) => Selector::Regex(interp.regex(pattern)?),
            None => bail!("REGEX needs a regular expression after it"),
        },
        "AT" => match numbers(words, usize::MAX) {
            indexes if indexes.is_empty() => bail!("AT needs at least one index after it"),
            indexes => Selector::At(indexes),
        },
        "FOR" => match numbers(words, 3)[..] {
            [start, stop] => Selector::For { start, stop, step: 1 },
            [start, stop, step @ (1..)] => Selector::For { start, stop, step: step as usize },
            _ => bail!("FOR needs a start, a stop and, if any, a step above 0"),
        },
        _ => bail!("`{name}` is not an argument that TRANSFORM takes here"),
    })
}

impl Selector {
    fn positions(&self, items: &[Value]) -> Outcome<Vec<usize>> {
        let all = 0..items.len();
        match *self {
            Self::All => Ok(all.collect()),
            Self::Regex(ref regex) => Ok(all.filter(|&at| regex.is_match(&items[at])).collect()),
            Self::At(ref indexes) => indexes.iter().map(|&it| position(it, items.len())).collect(),
            Self::For { start, stop, step } => {
                let (start, stop) = (position(start, items.len())?, position(stop, items.len())?);
                if start > stop {
                    bail!("FOR starts at {start}, which is after its stop at {stop}");
                }
                Ok((start..=stop).step_by(step).collect())
            }
        }
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (name, mut words) = (&arguments[0], &arguments[1..]);
    let action = parse_action(&mut words)?;
    let (mut out, mut selector) = (name, Selector::All);
    while let Some(word) = words.split_off_first() {
        if word == "OUTPUT_VARIABLE" {
            let Some(variable) = words.split_off_first() else {
                bail!("OUTPUT_VARIABLE needs a variable's name after it");
            };
            out = variable;
        } else if matches!(selector, Selector::All) {
            selector = parse_selector(interp, word, &mut words)?;
        } else {
            bail!("only OUTPUT_VARIABLE may follow the selector, not `{word}`");
        }
    }
    let Some(mut items) = load_items(interp, name) else {
        interp.set(out, "");
        return Ok(());
    };
    let positions = selector.positions(&items)?;
    let mut change = |change: &mut dyn FnMut(&Value) -> Outcome<Value>| -> Outcome {
        positions.iter().try_for_each(|&at| change(&items[at]).map(|new| items[at] = new))
    };
    match action {
        Action::Append(text) => change(&mut |item| Ok(cat!(item, text))),
        Action::Prepend(text) => change(&mut |item| Ok(cat!(text, item))),
        Action::Map(map) => change(&mut |item| Ok(map(item))),
        Action::Replace(pattern, text) => {
            let substitution = Substitution::new(interp, pattern, text)?;
            change(&mut |item| substitution.apply(interp, item))
        }
    }?;
    interp.set(out, list::join(items));
    Ok(())
}
