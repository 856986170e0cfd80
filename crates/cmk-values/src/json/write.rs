//! Writing JSON in CMake's layout, which scripts see.

use bstr::ByteSlice;

use super::{ESCAPES, Json};

/// An array of plain values stays on one line if that line is shorter than this.
const MARGIN: usize = 74;

pub fn render(json: &Json) -> String {
    indented(json, "")
}

fn indented(json: &Json, indent: &str) -> String {
    let inner = format!("{indent}  ");
    let block = |open, lines: Vec<String>, close| {
        format!("{open}\n{inner}{}\n{indent}{close}", lines.join(&format!(",\n{inner}")))
    };
    match json {
        Json::Null => "null".into(),
        Json::Boolean(truth) => truth.to_string(),
        Json::Integer(number) => number.to_string(),
        Json::Real(number) => real(*number),
        Json::String(text) => quoted(text),
        Json::Array(items) if items.is_empty() => "[]".into(),
        Json::Object(members) if members.is_empty() => "{}".into(),
        Json::Array(items) => {
            let texts: Vec<_> = items.iter().map(|item| indented(item, &inner)).collect();
            let line = format!("[ {} ]", texts.join(", "));
            let plain =
                items.iter().all(|item| item.items().is_empty() && item.members().next().is_none());
            if plain && line.len() < MARGIN { line } else { block('[', texts, ']') }
        }
        Json::Object(members) => {
            let lines = members.iter().map(|(name, value)| match indented(value, &inner) {
                text if text.contains('\n') => format!("{} : \n{inner}{text}", quoted(name)),
                text => format!("{} : {text}", quoted(name)),
            });
            block('{', lines.collect(), '}')
        }
    }
}

/// As C's `%.17g`, with `.0` added to what would look like an integer.
fn real(number: f64) -> String {
    let scientific = format!("{number:.16e}");
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return if number < 0.0 { "-1e+9999" } else { "1e+9999" }.into();
    };
    match exponent.parse().unwrap_or(0) {
        exponent @ -4..=16_i32 => {
            let fixed = format!("{number:.*}", (16 - exponent).max(1) as usize);
            let short = fixed.trim_end_matches('0');
            if short.ends_with('.') { format!("{short}0") } else { short.into() }
        }
        exponent => {
            format!("{}e{exponent:+03}", digits.trim_end_matches('0').trim_end_matches('.'))
        }
    }
}

fn quoted(text: &[u8]) -> String {
    let mut result = String::from('"');
    for character in text.chars() {
        match ESCAPES.iter().find(|it| char::from(it.1) == character) {
            Some(&(letter, _)) => result.extend(['\\', letter.into()]),
            None if (' '..='\x7F').contains(&character) => result.push(character),
            None => result.extend(
                character.encode_utf16(&mut [0; 2]).iter().map(|it| format!("\\u{it:04x}")),
            ),
        }
    }
    result + "\""
}
