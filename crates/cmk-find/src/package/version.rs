//! A requested version or range, and the variables that describe it.

use bstr::ByteSlice;
use cmk_interp::{Outcome, bail};
use cmk_values::{Value, cat, version};

#[derive(Debug, Clone)]
pub struct VersionRequest {
    /// As written.
    pub complete: Value,
    pub min: Value,
    pub max: Option<Value>,
    pub max_excluded: bool,
}

pub const PARTS: [&str; 4] = ["_MAJOR", "_MINOR", "_PATCH", "_TWEAK"];

/// `<name>_MAJOR` to `<name>_COUNT`.
pub fn part_variables(
    name: &[u8],
    (parts, count): ([u32; 4], usize),
) -> impl Iterator<Item = (Value, Value)> {
    let numbers = PARTS
        .iter()
        .zip(parts)
        .map(move |(suffix, part)| (cat!(name, suffix), Value::number(part)));
    numbers.chain([(cat!(name, "_COUNT"), Value::number(count))])
}

/// `<name>` and its parts.
pub fn variables(name: Value, text: &Value) -> Vec<(Value, Value)> {
    [(name.clone(), text.clone())]
        .into_iter()
        .chain(part_variables(&name, version::components(text)))
        .collect()
}

pub fn is_dotted_numbers(text: &[u8]) -> bool {
    text.split_str(".").all(|part| !part.is_empty() && part.iter().all(u8::is_ascii_digit))
        && !text.is_empty()
}

impl VersionRequest {
    pub fn single(text: Value) -> Self {
        Self { complete: text.clone(), min: text, max: None, max_excluded: false }
    }

    pub fn parse(complete: Value) -> Outcome<Self> {
        let mut request = Self::single(complete.clone());
        if let Some((min, max)) = complete.split_once_str("...") {
            request.max_excluded = max.starts_with(b"<");
            (request.min, request.max) =
                (min.into(), Some(max[request.max_excluded.into()..].into()));
        }
        if !request.max.iter().chain([&request.min]).all(|it| is_dotted_numbers(it)) {
            bail!("`{complete}` is not a version such as 1.2, nor a range such as 1.2...<2");
        }
        if !request.is_below_max(&request.min) {
            bail!("no version lies in the range {complete}");
        }
        Ok(request)
    }

    pub fn is_below_max(&self, text: &[u8]) -> bool {
        let order = self.max.as_ref().map(|max| version::compare(text, max));
        order.is_none_or(|order| order.is_lt() || order.is_eq() && !self.max_excluded)
    }

    /// What a package's files can read, under a name such as `PACKAGE_FIND_VERSION`.
    pub fn variables(&self, name: &Value) -> Vec<(Value, Value)> {
        let mut all = variables(name.clone(), &self.min);
        all.push((cat!(name, "_COMPLETE"), self.complete.clone()));
        if let Some(max) = &self.max {
            all.extend(variables(cat!(name, "_MIN"), &self.min));
            all.extend(variables(cat!(name, "_MAX"), max));
            all.push((cat!(name, "_RANGE"), self.complete.clone()));
            all.push((cat!(name, "_RANGE_MIN"), "INCLUDE".into()));
            all.push((
                cat!(name, "_RANGE_MAX"),
                if self.max_excluded { "EXCLUDE" } else { "INCLUDE" }.into(),
            ));
        }
        all
    }
}
