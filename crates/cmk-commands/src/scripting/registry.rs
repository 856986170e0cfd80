//! Reading the Windows registry: `QUERY WINDOWS_REGISTRY`, and the old `[HKEY_…]` in a path.

use std::collections::BTreeSet;
use std::io;

use bstr::ByteSlice;
use cmk_interp::host::registry::{Content, Data, Key, View};
use cmk_interp::registry::{Views, value_name};
use cmk_interp::{Interp, Outcome, bail, keywords};
use cmk_values::{Value, list};

use super::paths;

/// What the old form gives for a value that is not there.
const MISSING: &str = "/registry";

keywords! {
    struct Query {
        value: Option<Value> = "VALUE",
        value_names: bool = "VALUE_NAMES",
        subkeys: bool = "SUBKEYS",
        view: Option<Value> = "VIEW",
        separator: Option<Value> = "SEPARATOR",
        error: Option<Value> = "ERROR_VARIABLE",
    }
}

/// `words` follow `WINDOWS_REGISTRY`.
pub fn query(interp: &mut Interp, out: &Value, words: &[Value]) -> Outcome {
    let Some((key, words)) = words.split_first() else { bail!("WINDOWS_REGISTRY needs a key") };
    let (query, rest) = Query::parse(words);
    rest.refuse_all()?;
    let names_value = query.value.as_ref().is_some_and(|name| !name.is_empty());
    if [names_value, query.value_names, query.subkeys].iter().filter(|&&it| it).count() > 1 {
        bail!("give only one of VALUE, VALUE_NAMES and SUBKEYS");
    }
    let views = query.view.as_ref().filter(|word| !word.is_empty());
    let Some(views) = views.map_or(Some(Views::Both), Views::parse) else {
        bail!("VIEW takes {}", Views::WORDS);
    };

    let answer = read(interp, key, views).and_then(|contents| query.answer(interp, contents));
    interp.set(out, answer.clone().unwrap_or_default());
    if let Some(variable) = query.error.filter(|name| !name.is_empty()) {
        interp.set(variable, answer.err().unwrap_or_default());
    }
    Ok(())
}

/// What a key holds in each view that has it. The error is a text for `ERROR_VARIABLE`.
fn read(interp: &Interp, written: &Value, views: Views) -> Result<Vec<Content>, String> {
    if !interp.has_registry() {
        return Err("The Windows registry does not exist on this system.".into());
    }
    let key = Key::parse(written)
        .ok_or_else(|| format!("The key {written} does not start with a root such as HKCU."))?;
    let (mut contents, mut fault) = (Vec::new(), "This Windows has no such view.".to_owned());
    for view in interp.registry_views(views) {
        match interp.host().read_key(&key, view) {
            Ok(content) => contents.push(content),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                fault = format!("There is no key {}.", key.full_name());
            }
            Err(error) => fault = paths::reason(&error),
        }
    }
    if contents.is_empty() { Err(fault) } else { Ok(contents) }
}

impl Query {
    /// Names come from all views, and a value from the first that has it.
    fn answer(&self, interp: &Interp, contents: Vec<Content>) -> Result<Value, String> {
        if self.subkeys {
            return Ok(list::join(BTreeSet::from_iter(contents.iter().flat_map(|it| &it.subkeys))));
        }
        if self.value_names {
            let names = contents.into_iter().flat_map(|it| it.values).map(|(name, _)| name);
            let names = names.map(|name| if name.is_empty() { "(default)".into() } else { name });
            return Ok(list::join(BTreeSet::from_iter(names)));
        }
        let name = self.value.clone().unwrap_or("(default)".into());
        let mut values = contents.iter().filter_map(|content| content.value(value_name(&name)));
        values
            .find_map(|data| self.text_of(interp, data))
            .ok_or_else(|| format!("The key has no value {name} of a type that can be read."))
    }

    fn text_of(&self, interp: &Interp, data: &Data) -> Option<Value> {
        let Data::Texts(texts) = data else { return interp.registry_text(data) };
        Some(match self.separator.as_ref().and_then(|it| it.char_indices().next()) {
            // With a separator of its own, only the first text is read.
            Some((_, end, _)) => {
                texts.first()?.replace(&self.separator.as_ref()?[..end], ";").into()
            }
            None => list::join(texts),
        })
    }
}

/// Replaces each `[HKEY_…\Key;Name]`. The target's view counts, unless only the other has them all.
pub fn expand_old_form(interp: &Interp, path: &Value) -> Value {
    if !path.contains_str("[HKEY") {
        return path.clone();
    }
    let (own, other) = match interp.target_view() {
        Some(View::Bits64) => (View::Bits64, View::Bits32),
        _ => (View::Bits32, View::Bits64),
    };
    let (own, other) = (expand_in(interp, path, own), expand_in(interp, path, other));
    if own.contains_str(MISSING) && !other.contains_str(MISSING) { other } else { own }
}

fn expand_in(interp: &Interp, mut rest: &[u8], view: View) -> Value {
    let mut path = Value::new();
    while let Some(start) = rest.find("[HKEY")
        && let Some((inside, after)) = rest[start + 1..].split_once_str("]")
    {
        path.push(&rest[..start]);
        path.push(old_value(interp, inside, view).unwrap_or(MISSING.into()));
        rest = after;
    }
    path.push(rest);
    path
}

/// This form takes only backslashes, and only texts.
fn old_value(interp: &Interp, written: &[u8], view: View) -> Option<Value> {
    let (key, name) = written.split_once_str(";").unwrap_or((written, b""));
    let (hive, names) = key.split_once_str("\\")?;
    let data = interp.registry_value(&Key::new(Key::parse(hive)?.hive, names), name, view)?;
    interp.registry_text(&data).filter(|_| !matches!(data, Data::Number(_)))
}
