//! The sub-commands of `string` that make new text from old.

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Value, number};

use super::text::convert;
use crate::scripting::{Substitute, configure_text, hash};

/// The longest text that one command makes out of nothing.
pub const MAX_GENERATED: usize = 1 << 30;

pub fn repeat(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (text, count) = (&arguments[0], &arguments[1]);
    let Some(count) = number::integer(count).and_then(|it| usize::try_from(it).ok()) else {
        bail!("REPEAT needs a count of 0 or more, and `{count}` is not one");
    };
    if text.len().saturating_mul(count) > MAX_GENERATED {
        bail!("repeating the text {count} times would take more than 1 GiB");
    }
    interp.set(&arguments[2], text.repeat(count));
    Ok(())
}

pub fn ascii(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (codes, out) = arguments.split_at(arguments.len() - 1);
    let byte = |code: &Value| match u8::try_from(number::atoi(code)) {
        Ok(byte @ 1..) => Ok(byte),
        _ => bail!("`{code}` is not a character code from 1 to 255"),
    };
    interp.set(&out[0], codes.iter().map(byte).collect::<Outcome<Vec<_>>>()?);
    Ok(())
}

pub fn hex(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, |text| hash::hex(text))
}

pub fn c_identifier(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    convert(interp, arguments, |text| cmk_usage::genex::c_identifier(text))
}

pub fn configure(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let mut how = Substitute::default();
    for option in &arguments[2..] {
        match option.word() {
            "@ONLY" => how.at_only = true,
            "ESCAPE_QUOTES" => how.escape_quotes = true,
            _ => bail!("CONFIGURE takes @ONLY and ESCAPE_QUOTES, not `{option}`"),
        }
    }
    let text = configure_text(interp, &arguments[0], how)?;
    interp.set(&arguments[1], text);
    Ok(())
}
