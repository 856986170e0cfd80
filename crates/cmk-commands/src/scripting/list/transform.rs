//! `list(TRANSFORM)`.

use cmk_interp::{Interp, Outcome, Stop, bail};
use cmk_values::items::{Action, Selector};
use cmk_values::{Value, cat, list};

use super::load_items;
use crate::scripting::substitution::Substitution;

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (name, mut words) = (&arguments[0], &arguments[2..]);
    let action = Action::parse(&arguments[1], &mut words).map_err(Stop::error)?;
    let (mut out, mut selector) = (name, Selector::All);
    while let Some(word) = words.split_off_first() {
        if word == "OUTPUT_VARIABLE" {
            let Some(variable) = words.split_off_first() else {
                bail!("OUTPUT_VARIABLE needs a variable's name after it");
            };
            out = variable;
        } else if matches!(selector, Selector::All) {
            selector = Selector::parse(word, &mut words).map_err(Stop::error)?;
        } else {
            bail!("only OUTPUT_VARIABLE may follow the selector, not `{word}`");
        }
    }
    let Some(mut items) = load_items(interp, name) else {
        interp.set(out, "");
        return Ok(());
    };
    let positions = selector.positions(&items).map_err(Stop::error)?;
    let mut change = |change: &mut dyn FnMut(&Value) -> Outcome<Value>| -> Outcome {
        let mut length = 0;
        for &at in &positions {
            items[at] = change(&items[at])?;
            length += items[at].len();
            cmk_interp::limits::allow_length(length)?;
        }
        Ok(())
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
