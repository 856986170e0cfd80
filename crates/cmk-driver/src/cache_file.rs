//! `CMakeCache.txt`, in CMake's format.

use bstr::{ByteSlice, ByteVec};
use cmk_interp::{CacheEntry, CacheType, Interp};
use cmk_values::{Value, cat, scan, truth};

/// Marks a cache as ours, and gives the version of what we keep in it.
const FORMAT_LINE: &str = "# cmk-eval cache format ";
pub const FORMAT: i64 = 1;
/// Properties that are kept as entries named `<entry>-<property>`.
const KEPT_PROPERTIES: [&str; 3] = ["ADVANCED", "MODIFIED", "STRINGS"];

/// The format version, or `None` for a cache that another tool wrote.
pub fn format_of(text: &[u8]) -> Option<i64> {
    lines(text)
        .find_map(|line| cmk_values::number::integer(line.strip_prefix(FORMAT_LINE.as_bytes())?))
}

/// The build folder in which a cache was written.
pub fn recorded_folder(text: &[u8]) -> Option<Value> {
    let mut entries = lines(text).filter_map(parse_entry);
    entries.find(|(name, ..)| *name == b"CMAKE_CACHEFILE_DIR").map(|(.., value)| value.into())
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.lines().map(|line| line.trim_ascii_start())
}

/// Reads `NAME:TYPE=VALUE` or `NAME=VALUE`. A name in double quotes may hold a colon.
pub fn parse_entry(line: &[u8]) -> Option<(&[u8], CacheType, &[u8])> {
    let (name, rest) = match line.strip_prefix(b"\"") {
        Some(quoted) => quoted.split_once_str("\"")?,
        None => line.split_at(scan::position(line, b":=")?),
    };
    let equals = scan::position(rest, b"=")?;
    let (kind, value) = (&rest[..equals], &rest[equals + 1..]);
    let kind = match kind.strip_prefix(b":") {
        Some(kind) => CacheType::parse(kind).unwrap_or(CacheType::String),
        None => CacheType::Uninitialized,
    };
    let trimmed = value.trim_end_with(|c| matches!(c, ' ' | '\t' | '\r'));
    let unquoted = trimmed.strip_prefix(b"'").and_then(|it| it.strip_suffix(b"'"));
    Some((name, kind, unquoted.unwrap_or(if trimmed.is_empty() { value } else { trimmed })))
}

/// Loads the entries. An error gives the number of the line that is not one.
pub fn load(interp: &mut Interp, text: &[u8]) -> Result<(), usize> {
    let mut help = Value::new();
    for (index, line) in lines(text).enumerate() {
        if let Some(text) = line.strip_prefix(b"//") {
            help.push(text.strip_prefix(b"\\n").map_or(text.into(), |rest| cat!("\n", rest)));
        } else if !line.is_empty() && !line.starts_with(b"#") {
            let (name, kind, value) = parse_entry(line).ok_or(index + 1)?;
            let help = std::mem::take(&mut help);
            let property = KEPT_PROPERTIES
                .into_iter()
                .find_map(|it| Some((name.strip_suffix(it.as_bytes())?.strip_suffix(b"-")?, it)));
            match property.filter(|_| kind == CacheType::Internal) {
                Some((owner, property)) => {
                    if let Some(entry) = interp.cache_entry_mut(owner) {
                        entry.properties.set(property, value);
                    }
                }
                None => interp.store_cache(name, value, kind, help),
            }
        }
    }
    Ok(())
}

/// CMake saves its cache once more if the run has not failed, and so warns twice.
pub fn warn_of_newlines(interp: &mut Interp) {
    let cut = interp.unsorted_cache_entries().filter(|(_, entry)| entry.value.holds_any(b"\n"));
    let messages: Vec<_> = cut
        .map(|(name, _)| cat!("the cache file keeps only the first line of the value of ", name))
        .collect();
    let times = if interp.settings().like_cmake && !interp.has_failed() { 2 } else { 1 };
    for message in std::iter::repeat_n(messages, times).flatten() {
        interp.warn(message);
    }
}

pub fn render(interp: &Interp) -> Vec<u8> {
    let mut text =
        format!("{FORMAT_LINE}{FORMAT}\n# Each entry is NAME:TYPE=VALUE, and may be edited.\n\n")
            .into_bytes();
    let mut entries = interp.cache_entries();
    // Such an entry only holds properties, as after `mark_as_advanced` of an unset name.
    entries.retain(|(_, entry)| entry.has_value);
    let (internal, public): (Vec<_>, Vec<_>) =
        entries.iter().partition(|(_, it)| it.kind == CacheType::Internal);
    for (name, entry) in public.into_iter().chain(internal) {
        write_help(&mut text, entry);
        write_entry(&mut text, name, entry.kind, &entry.value);
        text.push(b'\n');
    }
    for (name, entry) in &entries {
        for (property, value) in entry.properties.iter() {
            let value = match property.word() {
                "STRINGS" => value.bytes(),
                kept if KEPT_PROPERTIES.contains(&kept) => {
                    if truth::is_on(value) {
                        b"1"
                    } else {
                        b"0"
                    }
                }
                _ => continue,
            };
            write_entry(&mut text, &cat!(name, "-", property), CacheType::Internal, value);
        }
    }
    text
}

fn write_help(text: &mut Vec<u8>, entry: &CacheEntry) {
    let help = entry.properties.get("HELPSTRING").filter(|help| !help.is_empty());
    for (index, line) in help.into_iter().flat_map(|it| it.split(|&byte| byte == b'\n')).enumerate()
    {
        text.push_str(if index == 0 { "//" } else { "//\\n" });
        text.push_str(line);
        text.push(b'\n');
    }
}

/// As in CMake, a value is kept only up to its first newline.
fn write_entry(text: &mut Vec<u8>, name: &[u8], kind: CacheType, value: &[u8]) {
    let quote: &[u8] = if name.contains(&b':') || name.starts_with(b"//") { b"\"" } else { b"" };
    let value = &value[..scan::position(value, b"\n").unwrap_or(value.len())];
    let guard: &[u8] = if matches!(value.last(), Some(b' ' | b'\t')) { b"'" } else { b"" };
    for part in [quote, name, quote, b":", kind.name().as_bytes(), b"=", guard, value, guard, b"\n"]
    {
        text.push_str(part);
    }
}
