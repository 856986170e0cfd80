//! `string(REGEX)`.

use cmk_interp::{Feature, Interp, Outcome};
use cmk_values::Value;

use super::concatenated;
use crate::scripting::subcommand::{ANY, Subcommand, dispatch};
use crate::scripting::substitution::{Substitution, each_match, refuse_empty};

const MODES: &[Subcommand] = &[
    Subcommand("REPLACE", 4..=ANY, "<regex> <replacement> <out-var> <text>...", replace),
    Subcommand("MATCH", 3..=ANY, "<regex> <out-var> <text>...", first),
    Subcommand("MATCHALL", 3..=ANY, "<regex> <out-var> <text>...", all),
    Subcommand("QUOTE", 2..=ANY, "<out-var> <text>...", quote),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    dispatch(interp, "string REGEX", MODES, arguments)
}

fn first(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    interp.clear_matches();
    let text = concatenated(&arguments[2..]);
    let found = interp.regex(&arguments[0])?.find(&text);
    if let Some(found) = &found {
        interp.store_matches(&text, found);
        refuse_empty(interp, found)?;
    }
    interp.set(&arguments[1], found.map(|found| text.slice(found.range())).unwrap_or_default());
    Ok(())
}

fn all(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (regex, text) = (interp.regex(&arguments[0])?, concatenated(&arguments[2..]));
    let (mut matches, mut separator) = (Value::new(), "");
    each_match(interp, &regex, &text, |found, offset| {
        matches.push(std::mem::replace(&mut separator, ";"));
        matches.push(&text[offset..][found.range()]);
        Ok(())
    })?;
    interp.set(&arguments[1], matches);
    Ok(())
}

fn replace(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let substitution = Substitution::new(interp, &arguments[0], &arguments[1])?;
    let result = substitution.apply(interp, &concatenated(&arguments[3..]))?;
    interp.set(&arguments[2], result);
    Ok(())
}

fn quote(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    interp.use_feature(Feature::RegexQuote)?;
    let mut quoted = Vec::new();
    for &byte in arguments[1..].iter().flat_map(|piece| piece.iter()) {
        quoted.extend(b"()[]^$.*+?|\\".contains(&byte).then_some(b'\\'));
        quoted.push(byte);
    }
    interp.set(&arguments[0], quoted);
    Ok(())
}
