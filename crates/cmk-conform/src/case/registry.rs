//! The sections of a case that describe a Windows registry.

use bstr::ByteSlice;
use cmk_host::registry::{Data, Entry, Key, View};
use cmk_values::Value;

/// The entries of one section. An error has the index of its line, with 0 for the heading.
pub fn parse(
    view: Option<View>,
    key: &Value,
    lines: &[Value],
) -> Result<Vec<Entry>, (usize, String)> {
    let key = Key::parse(key)
        .ok_or_else(|| (0, format!("the key {key} does not start with a root such as HKCU")))?;
    let mut entries = vec![Entry { key: key.clone(), view, value: None }];
    for (index, line) in (1..).zip(lines).filter(|(_, line)| !line.trim_ascii().is_empty()) {
        let (name, data) = value(line).map_err(|fault| (index, fault))?;
        entries.push(Entry { key: key.clone(), view, value: Some((name, Some(data))) });
    }
    Ok(entries)
}

/// Reads `NAME = TEXT` or `NAME:TYPE = TEXT`.
fn value(line: &Value) -> Result<(Value, Data), String> {
    let Some((left, text)) = line.split_once_str("=") else {
        return Err(format!("`{line}` is not of the form NAME = VALUE"));
    };
    let (left, text) = (left.trim_ascii(), Value::from(text.trim_ascii()));
    let (name, kind) = left.rsplit_once_str(":REG_").unwrap_or((left, b"SZ"));
    let data = match kind {
        b"SZ" => Data::Text(text),
        b"EXPAND_SZ" => Data::Template(text),
        b"MULTI_SZ" => Data::Texts(text.items().chain([Value::new()]).collect()),
        b"DWORD" | b"QWORD" => {
            Data::Number(text.word().parse().map_err(|_| format!("`{text}` is not a number"))?)
        }
        b"BINARY" => Data::Other,
        _ => return Err(format!("REG_{} is not a type of value", kind.as_bstr())),
    };
    Ok((if name == b"(default)" { Value::new() } else { name.into() }, data))
}

/// An entry with each of its texts changed.
pub fn with_texts(mut entry: Entry, change: impl Fn(&[u8]) -> Value) -> Entry {
    match entry.value.as_mut().and_then(|(_, data)| data.as_mut()) {
        Some(Data::Text(text) | Data::Template(text)) => *text = change(text),
        Some(Data::Texts(texts)) => texts.iter_mut().for_each(|text| *text = change(text)),
        _ => {}
    }
    entry
}
