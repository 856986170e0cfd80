//! Whether a preset's condition holds. What is not reached is not expanded.

use cmk_values::Value;
use cmk_values::regex::Regex;

use crate::json::{Json, Node};
use crate::macros::{Expander, Expansion, faulty};

/// The schema has made sure that each type has its fields.
pub fn holds(condition: &Node, expander: &mut Expander<'_>) -> Expansion<bool> {
    if let Json::Bool(constant) = condition.json {
        return Ok(constant);
    }
    let kind = condition.text_of("type").map_or("", Value::word);
    let mut text = |key| condition.get(key).map_or(Ok(Value::new()), |it| expander.expand(it));
    Ok(match kind {
        "const" => condition.switch("value") == Some(true),
        "equals" | "notEquals" => (text("lhs")? == text("rhs")?) == (kind == "equals"),
        "inList" | "notInList" => {
            let sought = text("string")?;
            let is_sought = |item: &Node| Ok(expander.expand(item)? == sought);
            any(condition.items_of("list"), is_sought)? == (kind == "inList")
        }
        "matches" | "notMatches" => {
            let (subject, pattern) = (text("string")?, text("regex")?);
            let regex = Regex::new(&pattern).map_err(|error| {
                faulty(condition, format!("\"{pattern}\" is not a regular expression: {error}"))
            })?;
            regex.is_match(&subject) == (kind == "matches")
        }
        "anyOf" => any(condition.items_of("conditions"), |it| holds(it, expander))?,
        "allOf" => !any(condition.items_of("conditions"), |it| Ok(!holds(it, expander)?))?,
        "not" => !any(condition.items_of("condition"), |it| holds(it, expander))?,
        _ => true,
    })
}

fn any(nodes: &[Node], mut test: impl FnMut(&Node) -> Expansion<bool>) -> Expansion<bool> {
    for node in nodes {
        if test(node)? {
            return Ok(true);
        }
    }
    Ok(false)
}
