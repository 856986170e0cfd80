//! Paths as most commands see them: bytes with forward slashes, tidied without asking the disk.

use bstr::ByteSlice;

use crate::{Value, cat};

/// How a system spells paths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PathStyle {
    Unix,
    Windows,
}

impl PathStyle {
    /// The style of the system that this program was built for.
    pub const NATIVE: Self = if cfg!(windows) { Self::Windows } else { Self::Unix };

    /// What stands between the folders of an environment variable such as `PATH`.
    pub fn list_separator(self) -> &'static str {
        if self == Self::Windows { ";" } else { ":" }
    }

    /// The folders of such a variable, as they are written.
    pub fn split(self, list: &[u8]) -> impl Iterator<Item = &[u8]> {
        list.split_str(self.list_separator())
    }

    /// Whether the system reads a path without regard to the working folder.
    pub fn is_absolute(self, path: &[u8]) -> bool {
        match self {
            Self::Unix => path.starts_with(b"/"),
            Self::Windows => matches!(path, [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..]),
        }
    }
}

/// CMake counts a path that starts with `~` as absolute.
pub fn is_absolute(path: &[u8]) -> bool {
    matches!(path.first(), Some(b'/' | b'~'))
}

/// `folder/name`, with no doubled slash at the joint.
pub fn join(folder: &[u8], name: impl AsRef<[u8]>) -> Value {
    if folder.ends_with(b"/") { cat!(folder, name) } else { cat!(folder, "/", name) }
}

/// `path` under `base` unless it is absolute; `.` and `..` stay.
pub fn under(base: &[u8], path: &[u8]) -> Value {
    if is_absolute(path) { path.into() } else { join(base, path) }
}

/// Makes `path` absolute under `base`, and removes `.`, `..` and extra slashes.
pub fn collapse(base: &[u8], path: &[u8]) -> Value {
    if is_collapsed(path) {
        return path.into();
    }
    let base = if is_separator(path.first()) { b"" } else { base };
    let mut result = Vec::with_capacity(base.len() + path.len() + 1);
    for part in parts(base).chain(parts(path)) {
        match part {
            b"." => {}
            b".." => result.truncate(result.rfind_byte(b'/').unwrap_or(0)),
            _ => {
                result.push(b'/');
                result.extend_from_slice(part);
            }
        }
    }
    if result.is_empty() { Value::literal("/") } else { result.into() }
}

/// True of most absolute paths. The fold has no early exit, so that it works on many bytes at once.
pub fn is_collapsed(path: &[u8]) -> bool {
    let [b'/', _, .., last] = path else { return false };
    let is_odd = |((&before, &byte), &after): ((&u8, &u8), &u8)| {
        let starts_dots = (byte == b'.') & ((after == b'.') | (after == b'/'));
        (byte == b'\\') | (before == b'/') & ((byte == b'/') | starts_dots)
    };
    let triples = path.iter().zip(&path[1..]).zip(&path[2..]);
    !matches!(last, b'/' | b'\\' | b'.') && !triples.fold(false, |odd, it| odd | is_odd(it))
}

fn is_separator(byte: Option<&u8>) -> bool {
    matches!(byte, Some(b'/' | b'\\'))
}

fn parts(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    path.split(|byte| is_separator(Some(byte))).filter(|part| !part.is_empty())
}

/// Turns backslashes into slashes, and drops doubled slashes and a trailing one.
pub fn tidy(path: &[u8]) -> Value {
    if is_collapsed(path) {
        return path.into();
    }
    let mut result: Vec<u8> = Vec::with_capacity(path.len());
    for byte in path.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }) {
        if byte != b'/' || result.last() != Some(&b'/') {
            result.push(byte);
        }
    }
    let is_drive = result.len() == 3 && result[1] == b':';
    if result.len() > 1 && result.ends_with(b"/") && !is_drive {
        result.pop();
    }
    result.into()
}

/// A path with the slashes that the system prefers.
pub fn native(path: &[u8]) -> Value {
    if cfg!(windows) { path.replace("/", "\\").into() } else { path.into() }
}

/// What stands before the last slash: "/" for a file in the root, "" if there is no slash.
pub fn parent(path: &[u8]) -> &[u8] {
    match path.rfind_byte(b'/') {
        Some(slash) => &path[..slash.max(1)],
        None => b"",
    }
}

/// What stands after the last slash.
pub fn name(path: &[u8]) -> &[u8] {
    path.rfind_byte(b'/').map_or(path, |slash| &path[slash + 1..])
}

/// The rest of `path` if it is `folder` or lies inside it.
pub fn strip_folder<'a>(path: &'a [u8], folder: &[u8]) -> Option<&'a [u8]> {
    if folder.is_empty() {
        return None;
    }
    match path.strip_prefix(folder.strip_suffix(b"/").unwrap_or(folder))? {
        [] => Some(b""),
        [b'/', rest @ ..] => Some(rest),
        _ => None,
    }
}

pub fn is_inside(path: &[u8], folder: &[u8]) -> bool {
    strip_folder(path, folder).is_some()
}

/// The way from one absolute folder to an absolute path; empty if they are the same.
pub fn relative(from: &[u8], to: &[u8]) -> Value {
    let (from, to) = (collapse(b"/", from), collapse(b"/", to));
    let shared = parts(&from).zip(parts(&to)).take_while(|(a, b)| a == b).count();
    let up = parts(&from).skip(shared).map(|_| &b".."[..]);
    crate::list::join_with(up.chain(parts(&to).skip(shared)), b"/")
}

/// Whether two paths have the same components; only repeated slashes do not count.
pub fn equal(left: &[u8], right: &[u8]) -> bool {
    let single = |path: &[u8]| {
        let mut bytes = path.to_vec();
        bytes.dedup_by(|a, b| *a == b'/' && *b == b'/');
        bytes
    };
    single(left) == single(right)
}

/// Whether two names differ in letter case at most.
pub fn same_letters(left: &[u8], right: &[u8]) -> bool {
    let upper = |text| ByteSlice::chars(text).flat_map(char::to_uppercase);
    left.eq_ignore_ascii_case(right) || !left.is_ascii() && upper(left).eq(upper(right))
}
