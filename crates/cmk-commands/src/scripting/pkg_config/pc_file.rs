//! Reading a `.pc` file.

use bstr::ByteSlice;
use cmk_values::{Map, Value, cat};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    Strict,
    Permissive,
    BestEffort,
}

/// The keywords of a file, with its variables put in.
pub struct PcFile(Map<Value, Value>);

impl PcFile {
    pub fn parse(
        text: &[u8],
        mut variables: Map<Value, Value>,
        strictness: Strictness,
    ) -> Result<Self, String> {
        let (mut keywords, given) = (Map::<Value, Value>::default(), variables.len());
        let (strict, lenient) =
            (strictness == Strictness::Strict, strictness == Strictness::BestEffort);
        let text = text.replace("\\\r\n", "").replace("\\\n", "");
        for line in text.lines().map(without_comment).filter(|line| !line.is_empty()) {
            let Some(at) = line.find_byteset(":=") else {
                if lenient {
                    continue;
                }
                return Err(format!("the line \"{line}\" has neither `:` nor `=`"));
            };
            let name = Value::from(line[..at].trim_ascii().replace("CFlags", "Cflags"));
            let value = expand(line[at + 1..].trim_ascii(), &variables, strict)?;
            let repeated = if line[at] == b'=' {
                matches!(variables.insert_full(name.clone(), value), (index, Some(_)) if index >= given)
            } else {
                let value = keywords.get(&name).map_or(value.clone(), |old| cat!(old, " ", value));
                keywords.insert(name.clone(), value).is_some()
            };
            if repeated && strict {
                return Err(format!("{name} is given twice"));
            }
        }
        match ["Name", "Description", "Version"]
            .iter()
            .find(|it| !keywords.contains_key(it.as_bytes()))
        {
            Some(missing) if !lenient => Err(format!("it has no {missing}")),
            _ => Ok(Self(keywords)),
        }
    }

    pub fn get(&self, keyword: &str) -> Value {
        self.0.get(keyword.as_bytes()).cloned().unwrap_or_default()
    }

    /// The words of a keyword; an escaped space stays inside its word.
    pub fn flags(&self, keyword: &str) -> Vec<Value> {
        let text = self.get(keyword).replace("\\ ", "\0");
        let words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.map(|word| word.replace("\0", "\\ ").into()).collect()
    }
}

fn without_comment(line: &[u8]) -> Value {
    let end = line.find_iter("#").find(|&at| !line[..at].ends_with(b"\\")).unwrap_or(line.len());
    line[..end].trim_ascii().replace("\\#", "#").into()
}

fn expand(mut text: &[u8], variables: &Map<Value, Value>, strict: bool) -> Result<Value, String> {
    let mut result = Value::new();
    while let Some((before, rest)) = text.split_once_str("${")
        && let Some((name, after)) = rest.split_once_str("}")
    {
        result.push(before);
        match variables.get(name) {
            Some(value) => result.push(value),
            None if strict => {
                return Err(format!("{} is used before it is defined", name.as_bstr()));
            }
            None => {}
        }
        text = after;
    }
    Ok(cat!(result, text))
}
