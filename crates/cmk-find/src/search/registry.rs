//! Registry expressions in `HINTS` and `PATHS`, such as `[HKLM/Software/Vendor;InstallDir]/lib`.

use bstr::ByteSlice;
use cmk_interp::Interp;
use cmk_interp::host::registry::{Hive, Key, View};
use cmk_interp::registry::value_name;
use cmk_values::{Value, cat};

/// What stands for a value that is not there.
const MISSING: &str = "/REGISTRY-NOTFOUND";

struct Expression<'a> {
    before: &'a [u8],
    key: Key,
    name: &'a [u8],
    after: &'a [u8],
}

/// The first expression in a text. `[{|}HKCU/Key|Name]` brings its own separator.
fn first_in(text: &[u8]) -> Option<Expression<'_>> {
    text.find_iter("[").find_map(|start| {
        let rest = &text[start + 1..];
        let own = rest.strip_prefix(b"{").and_then(|rest| rest.split_once_str("}"));
        let (separator, rest) = own.filter(|(it, _)| !it.is_empty()).unwrap_or((b";", rest));
        let (hive, rest) = Hive::strip_from(rest)?;
        let (inside, after) = rest.split_once_str("]")?;
        let (path, name) = inside.split_once_str(separator).unwrap_or((inside, b""));
        let key = Key::new(hive, &path.replace("/", "\\"));
        Some(Expression { before: &text[..start], key, name: value_name(name), after })
    })
}

/// A folder as each view gives it, with the setting to blame: `keyword` and the values read.
pub fn expand(
    interp: &Interp,
    views: &[View],
    keyword: &str,
    folder: &Value,
) -> Vec<(Value, Value)> {
    if first_in(folder).is_none() {
        return vec![(folder.clone(), keyword.into())];
    }
    if views.is_empty() {
        return vec![(in_view(interp, None, folder).0, keyword.into())];
    }
    let expanded = views.iter().map(|&view| in_view(interp, Some(view), folder));
    expanded.map(|(folder, values)| (folder, cat!(keyword, values))).collect()
}

fn in_view(interp: &Interp, view: Option<View>, mut rest: &[u8]) -> (Value, Value) {
    let (mut folder, mut values) = (Value::new(), Value::new());
    while let Some(Expression { before, key, name, after }) = first_in(rest) {
        let data = view.and_then(|view| interp.registry_value(&key, name, view));
        let text = data.and_then(|data| interp.registry_text(&data));
        folder.push(cat!(before, text.unwrap_or(MISSING.into())));
        let in_view = if view == Some(View::Bits32) { " in the 32-bit view" } else { "" };
        values.push(cat!(" [", key.with_value(name), "]", in_view));
        rest = after;
    }
    folder.push(rest);
    (folder, values)
}
