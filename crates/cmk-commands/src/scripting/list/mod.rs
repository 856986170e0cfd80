//! `list`.

mod callback;
mod edit;
mod read;
mod transform;

use cmk_interp::{Interp, Outcome, Policy, bail};
use cmk_values::{Value, list, number};

use super::subcommand::{ANY, Subcommand, dispatch};

#[rustfmt::skip]
const SUBCOMMANDS: &[Subcommand] = &[
    Subcommand("APPEND", 1..=ANY, "<list> <item>...", edit::append),
    Subcommand("GET", 3..=ANY, "<list> <index>... <out-var>", read::get),
    Subcommand("LENGTH", 2..=2, "<list> <out-var>", read::length),
    Subcommand("FIND", 3..=3, "<list> <item> <out-var>", read::find),
    Subcommand("JOIN", 3..=3, "<list> <glue> <out-var>", read::join),
    Subcommand("SUBLIST", 4..=4, "<list> <begin> <length> <out-var>", read::sublist),
    Subcommand("PREPEND", 1..=ANY, "<list> <item>...", edit::prepend),
    Subcommand("INSERT", 3..=ANY, "<list> <index> <item>...", edit::insert),
    Subcommand("POP_BACK", 1..=ANY, "<list> [<out-var>...]", edit::pop_back),
    Subcommand("POP_FRONT", 1..=ANY, "<list> [<out-var>...]", edit::pop_front),
    Subcommand("REMOVE_ITEM", 1..=ANY, "<list> <item>...", edit::remove_items),
    Subcommand("REMOVE_AT", 2..=ANY, "<list> <index>...", edit::remove_at),
    Subcommand("REMOVE_DUPLICATES", 1..=1, "<list>", edit::remove_duplicates),
    Subcommand("FILTER", 4..=4, "<list> INCLUDE|EXCLUDE REGEX <regex>|PREDICATE <function>", edit::filter),
    Subcommand("REVERSE", 1..=1, "<list>", edit::reverse),
    Subcommand("SORT", 1..=7, "<list> [COMPARE <how>] [CASE <case>] [ORDER <order>]", edit::sort),
    Subcommand("TRANSFORM", 2..=ANY, "<list> <action> [<selector>] [OUTPUT_VARIABLE <out-var>]", transform::run),
];

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    dispatch(interp, "list", SUBCOMMANDS, arguments)
}

/// The list in a variable. Before CMP0007 it has lost its empty items.
#[inline]
fn load(interp: &mut Interp, name: &Value) -> Option<Value> {
    let value = interp.get(name)?.clone();
    if interp.is_new(Policy::LIST_KEEPS_EMPTY_ITEMS)
        || list::split(&value).all(|item| !item.is_empty())
    {
        return Some(value);
    }
    interp.warn_if_unset(
        Policy::LIST_KEEPS_EMPTY_ITEMS,
        format!("The empty items of {name} are ignored."),
    );
    Some(list::join(value.items().map(|item| list::escape(&item))))
}

fn load_items(interp: &mut Interp, name: &Value) -> Option<Vec<Value>> {
    load(interp, name).map(|value| list::split(&value).collect())
}

/// Before CMP0121, whatever follows the digits is ignored.
fn parse_index(interp: &mut Interp, text: &Value) -> Outcome<i64> {
    if let Some(index) = number::integer(text) {
        return Ok((index as i32).into());
    }
    if interp.is_new(Policy::LIST_INDEX_IS_CHECKED) {
        bail!("`{text}` is not an index");
    }
    let index = number::atoi(text) as i32;
    interp.warn_if_unset(
        Policy::LIST_INDEX_IS_CHECKED,
        format!("`{text}` is read as the index {index}."),
    );
    Ok(index.into())
}
