//! The words of `TRANSFORM`: what to do, and to which items.

use super::position;
use crate::regex::Regex;
use crate::{Value, genex, number};

pub enum Action<'a> {
    Append(&'a Value),
    Prepend(&'a Value),
    Map(fn(&Value) -> Value),
    /// A pattern and its replacement.
    Replace(&'a Value, &'a Value),
}

impl<'a> Action<'a> {
    /// Takes the action's arguments off the start of `words`.
    pub fn parse(name: &Value, words: &mut &'a [Value]) -> Result<Self, String> {
        let mut argument = || {
            words.split_off_first().ok_or_else(|| format!("the action {name} lacks an argument"))
        };
        Ok(match name.word() {
            "APPEND" => Self::Append(argument()?),
            "PREPEND" => Self::Prepend(argument()?),
            "REPLACE" => Self::Replace(argument()?, argument()?),
            "TOUPPER" => Self::Map(Value::upper),
            "TOLOWER" => Self::Map(Value::lower),
            "STRIP" => Self::Map(|item| item.share(number::trim(item))),
            "GENEX_STRIP" => Self::Map(|item| genex::strip(item)),
            _ => return Err(format!("`{name}` is not an action of TRANSFORM")),
        })
    }
}

pub enum Selector {
    All,
    At(Vec<i64>),
    For { start: i64, stop: i64, step: usize },
    Regex(Regex),
}

fn take_numbers(words: &mut &[Value], most: usize) -> Vec<i64> {
    let numbers: Vec<_> = words.iter().take(most).map_while(|it| number::integer(it)).collect();
    *words = &words[numbers.len()..];
    numbers
}

impl Selector {
    /// Takes the selector's arguments off the start of `words`.
    pub fn parse(name: &Value, words: &mut &[Value]) -> Result<Self, String> {
        match name.word() {
            "REGEX" => {
                let pattern = words.split_off_first().ok_or("REGEX needs a pattern after it")?;
                Regex::new(pattern).map(Self::Regex).map_err(|error| {
                    format!("\"{pattern}\" is not a valid regular expression: {error}")
                })
            }
            "AT" => match take_numbers(words, usize::MAX) {
                indexes if indexes.is_empty() => Err("AT needs at least one index after it".into()),
                indexes => Ok(Self::At(indexes)),
            },
            "FOR" => match take_numbers(words, 3)[..] {
                [start, stop] => Ok(Self::For { start, stop, step: 1 }),
                [start, stop, step @ (1..)] => Ok(Self::For { start, stop, step: step as usize }),
                _ => Err("FOR needs a start, a stop and, if any, a step above 0".into()),
            },
            _ => Err(format!("`{name}` is not an argument that TRANSFORM takes here")),
        }
    }

    pub fn positions(&self, items: &[Value]) -> Result<Vec<usize>, String> {
        let all = 0..items.len();
        match *self {
            Self::All => Ok(all.collect()),
            Self::Regex(ref regex) => Ok(all.filter(|&at| regex.is_match(&items[at])).collect()),
            Self::At(ref indexes) => indexes.iter().map(|&it| position(it, items.len())).collect(),
            Self::For { start, stop, step } => {
                let (start, stop) = (position(start, items.len())?, position(stop, items.len())?);
                if start > stop {
                    return Err(format!(
                        "FOR starts at {start}, which is after its stop at {stop}"
                    ));
                }
                Ok((start..=stop).step_by(step).collect())
            }
        }
    }
}
