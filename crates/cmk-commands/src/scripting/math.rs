//! `math(EXPR)`.

use cmk_interp::{Feature, Interp, Outcome, bail};
use cmk_values::{Value, math, number};

use super::subcommand::{Subcommand, dispatch};

const SUBCOMMANDS: &[Subcommand] = &[
    Subcommand("EXPR", 2..=4, "<out-var> \"<expression>\" [OUTPUT_FORMAT <format>]", expression),
    Subcommand("INCREMENT", 1..=1, "<variable>", |interp, words| add(interp, &words[0], 1)),
    Subcommand("DECREMENT", 1..=1, "<variable>", |interp, words| add(interp, &words[0], -1)),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    dispatch(interp, "math", SUBCOMMANDS, arguments)
}

fn add(interp: &mut Interp, name: &Value, step: i64) -> Outcome {
    interp.use_feature(Feature::Increment)?;
    match number::integer(&interp.value(name)).and_then(|number| number.checked_add(step)) {
        Some(number) => interp.set(name, Value::number(number)),
        None => bail!("{name} does not hold a decimal integer with room for {step:+}"),
    }
    Ok(())
}

fn expression(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let result = formatted(interp, &arguments[1], &arguments[2..]);
    interp.set(&arguments[0], result.as_ref().map_or(Value::literal("ERROR"), Value::clone));
    result.map(drop)
}

#[inline]
fn formatted(interp: &mut Interp, text: &Value, options: &[Value]) -> Outcome<Value> {
    let hexadecimal = match options {
        [] => false,
        [keyword, format] if keyword == "OUTPUT_FORMAT" && format == "DECIMAL" => false,
        [keyword, format] if keyword == "OUTPUT_FORMAT" && format == "HEXADECIMAL" => true,
        _ => bail!("only OUTPUT_FORMAT DECIMAL or HEXADECIMAL may follow the expression"),
    };
    let math::Evaluated { number, ignored } = match math::evaluate(text) {
        Ok(evaluated) => evaluated,
        Err(error) => bail!("cannot compute \"{text}\": {error}"),
    };
    if let Some(byte) = ignored {
        interp.warn_author(format!("`{}` is ignored in \"{text}\"", byte.escape_ascii()));
    }
    Ok(if hexadecimal { format!("{number:#x}").into() } else { Value::number(number) })
}
