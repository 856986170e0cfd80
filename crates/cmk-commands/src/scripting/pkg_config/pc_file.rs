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

/// Variables that double at each line are cut off at this size.
const LONGEST_VALUE: usize = 1 << 20;

/// A line's name, whether it defines a variable and not a keyword, and its text.
type Entry = (Value, bool, Value);

impl PcFile {
    pub fn parse(
        text: &[u8],
        mut variables: Map<Value, Value>,
        strictness: Strictness,
    ) -> Result<Self, String> {
        let (mut keywords, given) = (Map::<Value, Value>::default(), variables.len());
        let (strict, lenient) =
            (strictness == Strictness::Strict, strictness == Strictness::BestEffort);
        let text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\\\n", "");
        for line in text.lines().map(without_comment).filter(|line| !line.is_empty()) {
            let (name, is_variable, value) = match entry(&line, &variables, strict) {
                Ok(entry) => entry,
                Err(_) if lenient => break,
                Err(fault) => return Err(fault),
            };
            let repeated = if is_variable {
                matches!(variables.insert_full(name.clone(), value), (index, Some(_)) if index >= given)
            } else {
                // CMake puts nothing between the texts of a keyword that is repeated.
                let repeated = keywords.contains_key(&name);
                keywords.entry(name.clone()).or_default().push(value);
                repeated
            };
            if repeated && strict {
                return Err(format!("{name} is given twice"));
            }
        }
        if strict && ["Cflags", "CFlags"].iter().all(|name| keywords.contains_key(name.as_bytes()))
        {
            return Err("Cflags is given twice, in two spellings".into());
        }
        let is_missing = |name: &&str| !keywords.contains_key(name.as_bytes());
        match ["Name", "Description", "Version"].into_iter().find(is_missing) {
            Some(missing) if !lenient => Err(format!("it has no {missing}")),
            _ => Ok(Self(keywords)),
        }
    }

    pub fn get(&self, keyword: &str) -> Value {
        self.0.get(keyword.as_bytes()).cloned().unwrap_or_default()
    }

    /// The words of a keyword. CMake knows no quoting here, and two spellings of `Cflags`.
    pub fn flags(&self, keyword: &str) -> Vec<Value> {
        let other = keyword.strip_prefix("Cflags").map(|rest| self.get(&format!("CFlags{rest}")));
        let text = cat!(self.get(keyword), " ", other.unwrap_or_default());
        text.split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty())
            .map(Value::from)
            .collect()
    }
}

fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(
        text.iter().take_while(|it| it.is_ascii_alphanumeric() || b"_.".contains(it)).count(),
    )
}

fn entry(line: &Value, variables: &Map<Value, Value>, strict: bool) -> Result<Entry, String> {
    let (name, rest) = split_name(line);
    match rest.trim_ascii_start() {
        [mark @ (b':' | b'='), text @ ..] if !name.is_empty() => {
            Ok((name.into(), *mark == b'=', expand(text.trim_ascii(), variables, strict)?))
        }
        _ => Err(format!("the line \"{line}\" does not start with a name and then `:` or `=`")),
    }
}

fn without_comment(line: &[u8]) -> Value {
    let end = line.find_iter("#").find(|&at| !line[..at].ends_with(b"\\")).unwrap_or(line.len());
    line[..end].trim_ascii().replace("\\#", "#").into()
}

fn expand(mut text: &[u8], variables: &Map<Value, Value>, strict: bool) -> Result<Value, String> {
    let mut result = Value::new();
    while let Some((before, rest)) = text.split_once_str("$") {
        let Some((name, [b'}', after @ ..])) = rest.strip_prefix(b"{").map(split_name) else {
            return Err(format!("the `$` in \"{}\" does not start a ${{name}}", text.as_bstr()));
        };
        result.push(before);
        match variables.get(name) {
            Some(value) => result.push(value),
            None if strict => {
                return Err(format!("{} is used before it is defined", name.as_bstr()));
            }
            None => {}
        }
        if result.len() > LONGEST_VALUE {
            return Err(format!("a value grows past the limit of {} MiB", LONGEST_VALUE >> 20));
        }
        text = after;
    }
    Ok(cat!(result, text))
}
