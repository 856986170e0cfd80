//! The user's functions that `PREDICATE`, `APPLY` and `COMPARATOR` name.

use cmk_interp::{Feature, Interp, Outcome, bail};
use cmk_values::{Value, truth};

const RESULT: &str = "_cmk_list_callback_result";

pub struct Callback<'a>(&'a Value);

impl<'a> Callback<'a> {
    pub fn new(interp: &mut Interp, name: &'a Value) -> Outcome<Self> {
        interp.use_feature(Feature::ListCallbacks)?;
        if !interp.has_function(name) {
            bail!("there is no function named `{name}`");
        }
        Ok(Self(name))
    }

    /// The function gets the inputs, and then the name of the variable for its result.
    pub fn value(&self, interp: &mut Interp, inputs: &[Value]) -> Outcome<Value> {
        interp.unset(RESULT);
        interp.call(self.0, &[inputs, &[RESULT.into()]].concat())?;
        let Some(result) = interp.get(RESULT).cloned() else {
            bail!(
                "{}() did not set the variable that its last argument names, in PARENT_SCOPE",
                self.0
            );
        };
        interp.unset(RESULT);
        Ok(result)
    }

    pub fn holds(&self, interp: &mut Interp, inputs: &[Value]) -> Outcome<bool> {
        Ok(truth::is_on(&self.value(interp, inputs)?))
    }
}

/// A stable merge sort. That of the standard library cannot be left on an error.
pub fn sort(
    mut items: Vec<Value>,
    is_before: &mut dyn FnMut(&Value, &Value) -> Outcome<bool>,
) -> Outcome<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let second_half = items.split_off(items.len() / 2);
    let mut first = sort(items, is_before)?.into_iter().peekable();
    let mut second = sort(second_half, is_before)?.into_iter().peekable();
    let mut merged = Vec::new();
    while let (Some(left), Some(right)) = (first.peek(), second.peek()) {
        let swaps = is_before(right, left)?;
        if swaps && is_before(left, right)? {
            bail!("the COMPARATOR puts each of `{left}` and `{right}` before the other");
        }
        merged.extend(if swaps { second.next() } else { first.next() });
    }
    merged.extend(first.chain(second));
    Ok(merged)
}
