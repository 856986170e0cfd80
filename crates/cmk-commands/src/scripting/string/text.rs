//! The sub-commands of `string` that search, cut, join and compare.

use bstr::ByteSlice;
use cmk_interp::limits::allow_length;
use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Value, cat, genex, list, number};

use super::concatenated;

/// For the form `<text> <out-var>`.
#[inline]
pub fn convert(
    interp: &mut Interp,
    arguments: &[Value],
    change: impl FnOnce(&Value) -> Value,
) -> Outcome {
    interp.set(&arguments[1], change(&arguments[0]));
    Ok(())
}

pub fn lower(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, Value::lower)
}

pub fn upper(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, Value::upper)
}

pub fn strip(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, |text| text.share(number::trim(text)))
}

pub fn length(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, |text| Value::number(text.len()))
}

pub fn strip_generator_expressions(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, |text| genex::strip(text))
}

pub fn append(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if arguments.len() > 1 {
        interp.modify(&arguments[0], |value| arguments[1..].iter().for_each(|it| value.push(it)));
    }
    Ok(())
}

pub fn prepend(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if arguments.len() > 1 {
        interp.modify(&arguments[0], |value| *value = cat!(concatenated(&arguments[1..]), value));
    }
    Ok(())
}

pub fn concat(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    interp.set(&arguments[0], concatenated(&arguments[1..]));
    Ok(())
}

pub fn join(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    allow_length(arguments[0].len().saturating_mul(arguments.len().saturating_sub(3)))?;
    interp.set(&arguments[1], list::join_with(&arguments[2..], &arguments[0]));
    Ok(())
}

/// Spares the set-up of a substring search where one byte is sought.
#[inline]
fn position(text: &[u8], part: &[u8]) -> Option<usize> {
    match part {
        [byte] => memchr::memchr(*byte, text),
        _ => text.find(part),
    }
}

pub fn replace(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (old, new, text) = (&arguments[0], &arguments[1], concatenated(&arguments[3..]));
    let (mut result, mut rest) = (Value::new(), text.bytes());
    while let Some(at) = position(rest, old).filter(|_| !old.is_empty()) {
        result.push(&rest[..at]);
        result.push(new);
        allow_length(result.len())?;
        rest = &rest[at + old.len()..];
    }
    if result.is_empty() {
        result = text.share(rest);
    } else {
        result.push(rest);
    }
    interp.set(&arguments[2], result);
    Ok(())
}

pub fn find(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (text, part, out) = (&arguments[0], &arguments[1], &arguments[2]);
    let found = match arguments.get(3) {
        _ if out == "REVERSE" => bail!("the variable for the result must come before REVERSE"),
        None => position(text, part),
        Some(word) if word == "REVERSE" => text.rfind(part),
        Some(word) => bail!("only REVERSE may follow the variable, not `{word}`"),
    };
    interp.set(out, found.map_or(Value::literal("-1"), Value::number));
    Ok(())
}

pub fn substring(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (text, begin, length) =
        (&arguments[0], number::atoi(&arguments[1]), number::atoi(&arguments[2]));
    let Some(rest) = usize::try_from(begin).ok().and_then(|begin| text.get(begin..)) else {
        bail!("there is no position {begin} in a text of {} bytes", text.len());
    };
    if length < -1 {
        bail!("the length {length} is below -1, which means all the rest");
    }
    let part = usize::try_from(length).ok().and_then(|length| rest.get(..length));
    interp.set(&arguments[3], text.share(part.unwrap_or(rest)));
    Ok(())
}

pub fn compare(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let order = arguments[1].cmp(&arguments[2]);
    let holds = match arguments[0].word() {
        "EQUAL" => order.is_eq(),
        "NOTEQUAL" => order.is_ne(),
        "LESS" => order.is_lt(),
        "LESS_EQUAL" => order.is_le(),
        "GREATER" => order.is_gt(),
        "GREATER_EQUAL" => order.is_ge(),
        other => bail!("`{other}` is not a relation that COMPARE knows"),
    };
    interp.set(&arguments[3], if holds { "1" } else { "0" });
    Ok(())
}
