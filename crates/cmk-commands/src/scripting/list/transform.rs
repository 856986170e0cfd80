//! `list(TRANSFORM)`.

use cmk_interp::{Interp, Outcome, Stop, bail};
use cmk_values::items::{Action, Selector};
use cmk_values::{Value, cat, list};

use super::callback::Callback;
use super::load_items;
use crate::scripting::substitution::Substitution;

/// What is done to an item.
enum Change<'a> {
    Plain(Action<'a>),
    Apply(Callback<'a>),
}

/// Takes a function's name off the start of `words`.
fn callback<'a>(
    interp: &mut Interp,
    keyword: &Value,
    words: &mut &'a [Value],
) -> Outcome<Callback<'a>> {
    match words.split_off_first() {
        Some(name) => Callback::new(interp, name),
        None => bail!("{keyword} needs the name of a function after it"),
    }
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (name, mut words) = (&arguments[0], &arguments[2..]);
    let action = match &arguments[1] {
        word if word == "APPLY" => Change::Apply(callback(interp, word, &mut words)?),
        word => Change::Plain(Action::parse(word, &mut words).map_err(Stop::error)?),
    };
    let (mut out, mut selector, mut predicate) = (name, Selector::All, None);
    while let Some(word) = words.split_off_first() {
        if word == "OUTPUT_VARIABLE" {
            let Some(variable) = words.split_off_first() else {
                bail!("OUTPUT_VARIABLE needs a variable's name after it");
            };
            out = variable;
        } else if !matches!(selector, Selector::All) || predicate.is_some() {
            bail!("only OUTPUT_VARIABLE may follow the selector, not `{word}`");
        } else if word == "PREDICATE" {
            predicate = Some(callback(interp, word, &mut words)?);
        } else {
            selector = Selector::parse(word, &mut words).map_err(Stop::error)?;
        }
    }
    let Some(mut items) = load_items(interp, name) else {
        interp.set(out, "");
        return Ok(());
    };

    let positions = selector.positions(&items).map_err(Stop::error)?;
    let substitution = match &action {
        Change::Plain(Action::Replace(pattern, text)) => {
            Some(Substitution::new(interp, pattern, text)?)
        }
        _ => None,
    };
    let mut length = 0;
    for at in positions {
        let (item, inputs) = (&items[at], &items[at..=at]);
        if let Some(predicate) = &predicate
            && !predicate.holds(interp, inputs)?
        {
            continue;
        }
        items[at] = match (&action, &substitution) {
            (_, Some(substitution)) => substitution.apply(interp, item)?,
            (Change::Apply(function), _) => function.value(interp, inputs)?,
            (Change::Plain(Action::Append(text)), _) => cat!(item, text),
            (Change::Plain(Action::Prepend(text)), _) => cat!(text, item),
            (Change::Plain(Action::Map(map)), _) => map(item),
            (Change::Plain(Action::Replace(..)), None) => continue,
        };
        length += items[at].len();
        cmk_interp::limits::allow_length(length)?;
    }
    interp.set(out, list::join(items));
    Ok(())
}
