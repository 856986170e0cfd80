//! The sub-commands of `list` that leave the list as it is.

use cmk_interp::{Interp, Outcome, Stop, bail};
use cmk_values::{Value, items, list};

use super::{load, load_items, parse_index};

pub fn length(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let length = load(interp, &arguments[0]).map_or(0, |value| list::length(&value));
    interp.set(&arguments[1], Value::number(length));
    Ok(())
}

pub fn get(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (name, out) = (&arguments[0], &arguments[arguments.len() - 1]);
    let Some(value) = load(interp, name) else {
        interp.set(out, "NOTFOUND");
        return Ok(());
    };
    if value.is_empty() {
        bail!("the list {name} is empty, so it has no item to get");
    }
    let mut item = |text: &Value| -> Outcome<Value> {
        let index = parse_index(interp, text)?;
        match list::item(&value, index) {
            Some(item) => Ok(item),
            None => bail!("there is no index {index} in a list of {} items", list::length(&value)),
        }
    };
    let result = match &arguments[1..arguments.len() - 1] {
        [index] => item(index)?,
        indexes => list::join(indexes.iter().map(item).collect::<Outcome<Vec<_>>>()?),
    };
    interp.set(out, result);
    Ok(())
}

pub fn find(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let found = load(interp, &arguments[0]).and_then(|it| list::position(&it, &arguments[1]));
    interp.set(&arguments[2], found.map_or(Value::literal("-1"), Value::number));
    Ok(())
}

pub fn join(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let value = load(interp, &arguments[0]).unwrap_or_default();
    interp.set(&arguments[2], list::join_with(list::split(&value), &arguments[1]));
    Ok(())
}

pub fn sublist(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let mut items = load_items(interp, &arguments[0]).unwrap_or_default();
    if !items.is_empty() {
        let (begin, length) =
            (parse_index(interp, &arguments[1])?, parse_index(interp, &arguments[2])?);
        items::keep_range(&mut items, begin, length).map_err(Stop::error)?;
    }
    interp.set(&arguments[3], list::join(items));
    Ok(())
}
