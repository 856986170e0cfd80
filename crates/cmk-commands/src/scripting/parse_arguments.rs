//! `cmake_parse_arguments`.

use cmk_interp::{Feature, Interp, Outcome, Policy, bail, fatal};
use cmk_values::{Value, cat, list, number};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    One,
    Many,
}

struct Keyword {
    name: Value,
    takes: Takes,
    seen: bool,
    /// Whether it once stood with no value after it.
    bare: bool,
    values: Option<Value>,
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    match arguments {
        [mode, start, prefix, lists @ ..] if mode == "PARSE_ARGV" && lists.len() == 3 => {
            let words = function_arguments(interp, start)?;
            parse(interp, prefix, lists, words, true);
        }
        [mode, _, _, _, ..] if mode == "PARSE_ARGV" => {
            fatal!("PARSE_ARGV takes an index, a prefix and three lists of keywords, and no more")
        }
        [mode, prefix, lists @ ..] if mode == "PARSE_ARGN" && lists.len() == 3 => {
            interp.use_feature(Feature::ParseArgn)?;
            let start = Value::number(interp.stack().parameter_count().unwrap_or(0));
            let words = function_arguments(interp, &start)?;
            parse(interp, prefix, lists, words, true);
        }
        [prefix, rest @ ..] if rest.len() >= 3 => {
            let (lists, words) = rest.split_at(3);
            parse(interp, prefix, lists, words.iter().flat_map(Value::items), false);
        }
        _ => bail!("cmake_parse_arguments() needs a prefix and three lists of keywords"),
    }
    Ok(())
}

fn function_arguments(interp: &Interp, start: &Value) -> Outcome<Vec<Value>> {
    let index = |text: &Value| number::integer(text).and_then(|it| usize::try_from(it).ok());
    let Some(start) = index(start) else {
        fatal!("PARSE_ARGV needs the index of the first argument, and `{start}` is not one");
    };
    let Some(count) = interp.get("ARGC").and_then(index) else {
        fatal!("PARSE_ARGV works only inside a function, where ARGC is a number");
    };
    let mut words = Vec::with_capacity(count.min(64));
    for index in start..count {
        match interp.positional_argument(index) {
            Some(word) => words.push(word.clone()),
            None => fatal!("PARSE_ARGV needs ARGV{index}, which is not set"),
        }
    }
    Ok(words)
}

fn declare(interp: &mut Interp, lists: &[Value]) -> Vec<Keyword> {
    let mut keywords: Vec<Keyword> = Vec::with_capacity(12);
    for (list, takes) in lists.iter().zip([Takes::Nothing, Takes::One, Takes::Many]) {
        for name in list.items() {
            if keywords.iter().any(|known| known.name == name) {
                interp.warn(format!("the keyword {name} is declared more than once"));
            }
            keywords.push(Keyword { name, takes, seen: false, bare: false, values: None });
        }
    }
    keywords
}

fn push(list: &mut Option<Value>, word: Value) {
    match list {
        Some(list) => {
            list.push(";");
            list.push(word);
        }
        None => *list = Some(word),
    }
}

/// Hands each word to its keyword, and returns those that have none.
fn distribute(
    keywords: &mut [Keyword],
    words: impl IntoIterator<Item = Value>,
    exact: bool,
) -> Option<Value> {
    let escaped = |word: Value| if exact { list::escape(&word) } else { word };
    let (mut unparsed, mut open, mut waiting) = (None, None::<usize>, None::<usize>);
    for word in words {
        if let Some(index) = keywords.iter().position(|keyword| keyword.name == word) {
            keywords[index].seen = true;
            open = (keywords[index].takes != Takes::Nothing).then_some(index);
            if let Some(earlier) = std::mem::replace(&mut waiting, open) {
                keywords[earlier].bare = true;
            }
            continue;
        }
        waiting = None;
        match open.map(|index| &mut keywords[index]) {
            Some(keyword) if keyword.takes == Takes::One => {
                (keyword.values, open) = (Some(word), None)
            }
            Some(keyword) => push(&mut keyword.values, escaped(word)),
            None => push(&mut unparsed, escaped(word)),
        }
    }
    if let Some(last) = waiting {
        keywords[last].bare = true;
    }
    unparsed
}

/// `exact` says that the words are a function's own arguments, which may be empty or hold `;`.
fn parse(
    interp: &mut Interp,
    prefix: &Value,
    lists: &[Value],
    words: impl IntoIterator<Item = Value>,
    exact: bool,
) {
    let mut keywords = declare(interp, lists);
    let unparsed = distribute(&mut keywords, words, exact);
    let mut bare: Vec<_> = keywords.iter().filter(|it| it.bare).map(|it| it.name.clone()).collect();
    bare.sort_unstable();
    let mut variable = Vec::with_capacity(prefix.len() + 32);
    let mut assign = |interp: &mut Interp, name: &[u8], value: Option<Value>| {
        variable.clear();
        [prefix, &b"_"[..], name].iter().for_each(|part| variable.extend_from_slice(part));
        interp.assign(&variable, value);
    };
    for Keyword { name, takes, seen, values, .. } in keywords {
        let value = match takes {
            Takes::Nothing => Some(Value::literal(if seen { "TRUE" } else { "FALSE" })),
            Takes::One if seen && values.as_ref().is_none_or(|value| value.is_empty()) => {
                if exact {
                    let name = cat!(prefix, "_", name);
                    interp.warn_if_unset(
                        Policy::EMPTY_ARGUMENT_DEFINES,
                        format!("{name} is unset, not empty."),
                    );
                }
                (exact && interp.is_new(Policy::EMPTY_ARGUMENT_DEFINES)).then(Value::new)
            }
            _ => values,
        };
        assign(interp, &name, value);
    }
    assign(interp, b"UNPARSED_ARGUMENTS", unparsed);
    assign(interp, b"KEYWORDS_MISSING_VALUES", (!bare.is_empty()).then(|| list::join(&bare)));
}
