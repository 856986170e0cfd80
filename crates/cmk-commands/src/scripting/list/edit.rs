//! The sub-commands of `list` that add, remove and reorder items.

use cmk_interp::{Interp, Outcome, Stop, bail};
use cmk_values::items::{self, Order};
use cmk_values::{Set, Value, cat, list};

use super::callback::{self, Callback};
use super::{load_items, parse_index};

/// Changes the items of a list. An unset variable stays unset.
fn rewrite(interp: &mut Interp, name: &Value, change: impl FnOnce(&mut Vec<Value>)) -> Outcome {
    if let Some(mut items) = load_items(interp, name) {
        change(&mut items);
        interp.set(name, list::join(items));
    }
    Ok(())
}

pub fn append(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if let [name, first, rest @ ..] = arguments {
        interp.modify(name, |value| {
            value.push_item(first);
            for item in rest {
                value.push(";");
                value.push(item);
            }
        });
    }
    Ok(())
}

pub fn prepend(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if arguments.len() > 1 {
        let front = list::join(&arguments[1..]);
        interp.modify(&arguments[0], |value| {
            *value = if value.is_empty() { front } else { cat!(front, ";", value) };
        });
    }
    Ok(())
}

pub fn insert(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let index = parse_index(interp, &arguments[1])?;
    let mut items = load_items(interp, &arguments[0]).unwrap_or_default();
    items::insert(&mut items, index, &arguments[2..]).map_err(Stop::error)?;
    interp.set(&arguments[0], list::join(items));
    Ok(())
}

pub fn pop_back(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    pop(interp, arguments, DoubleEndedIterator::next_back)
}

pub fn pop_front(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    pop(interp, arguments, Iterator::next)
}

type Items = std::vec::IntoIter<Value>;

fn pop(interp: &mut Interp, arguments: &[Value], take: fn(&mut Items) -> Option<Value>) -> Outcome {
    let (name, outs) = (&arguments[0], &arguments[1..]);
    let mut items = load_items(interp, name).unwrap_or_default().into_iter();
    let had_items = items.len() > 0;
    if outs.is_empty() {
        take(&mut items);
    }
    for out in outs {
        interp.assign(out, take(&mut items));
    }
    if had_items {
        interp.set(name, list::join(items));
    }
    Ok(())
}

pub fn remove_items(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let unwanted: Set<&Value> = arguments[1..].iter().collect();
    if unwanted.is_empty() {
        return Ok(());
    }
    rewrite(interp, &arguments[0], |items| items.retain(|item| !unwanted.contains(item)))
}

pub fn remove_at(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let mut items = load_items(interp, &arguments[0]).unwrap_or_default();
    if items.is_empty() {
        bail!("the list {} is empty, so it has no item to remove", arguments[0]);
    }
    let indexes = arguments[1..].iter().map(|index| parse_index(interp, index));
    items::remove_at(&mut items, &indexes.collect::<Outcome<Vec<_>>>()?).map_err(Stop::error)?;
    interp.set(&arguments[0], list::join(items));
    Ok(())
}

pub fn remove_duplicates(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    rewrite(interp, &arguments[0], |items| {
        *items = items.drain(..).collect::<Set<_>>().into_iter().collect();
    })
}

pub fn reverse(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    rewrite(interp, &arguments[0], |items| items.reverse())
}

pub fn sort(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (mut order, mut comparator) = (Order::default(), None);
    for pair in arguments[1..].chunks(2) {
        match pair {
            [option, name] if option == "COMPARATOR" => {
                comparator = Some(Callback::new(interp, name)?)
            }
            _ => order
                .choose(pair[0].word(), pair.get(1).map_or("", Value::word))
                .map_err(Stop::error)?,
        }
    }
    let Some(comparator) = comparator else {
        return rewrite(interp, &arguments[0], |items| order.sort(items));
    };
    if arguments[1..].iter().step_by(2).any(|option| option == "COMPARE") {
        bail!("give either COMPARE or COMPARATOR");
    }
    let Some(items) = load_items(interp, &arguments[0]) else { return Ok(()) };
    let sorted = callback::sort(items, &mut |a, b| comparator.holds(interp, &order.pair(a, b)))?;
    interp.set(&arguments[0], list::join(sorted));
    Ok(())
}

pub fn filter(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let keep = match arguments[1].word() {
        "INCLUDE" => true,
        "EXCLUDE" => false,
        other => bail!("FILTER takes INCLUDE or EXCLUDE, not `{other}`"),
    };
    if interp.get(&arguments[0]).is_none() {
        return Ok(());
    }
    if arguments[2] == "PREDICATE" {
        let (predicate, mut kept) = (Callback::new(interp, &arguments[3])?, Vec::new());
        for item in load_items(interp, &arguments[0]).unwrap_or_default() {
            if predicate.holds(interp, std::slice::from_ref(&item))? == keep {
                kept.push(item);
            }
        }
        interp.set(&arguments[0], list::join(kept));
        return Ok(());
    }
    if arguments[2] != "REGEX" {
        bail!("FILTER selects by REGEX or PREDICATE, not by `{}`", arguments[2]);
    }
    let regex = interp.regex(&arguments[3])?;
    rewrite(interp, &arguments[0], |items| items.retain(|item| regex.is_match(item) == keep))
}
