//! Paths as most commands see them: bytes with forward slashes, tidied without asking the disk.
//!
//! These rules are those of the system that the program is built for, as CMake's are. On Windows a
//! path may start with a drive or a network share, and letter case does not count.

use bstr::ByteSlice;

use crate::{Value, cat};

/// An absolute path for something that is not on the disk: `made_up_path!("/cmk-case")`.
#[macro_export]
macro_rules! made_up_path {
    ($path:literal) => {
        if cfg!(windows) { concat!("C:", $path) } else { $path }
    };
}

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
            Self::Windows => matches!(path, [b'/' | b'\\', ..] | [_, b':', ..]),
        }
    }
}

/// Whether a byte stands between names, as the system reads a path.
pub fn is_slash(byte: u8) -> bool {
    byte == b'/' || cfg!(windows) && byte == b'\\'
}

/// Whether the system reads a path without regard to the working folder.
pub fn is_full(path: &[u8]) -> bool {
    PathStyle::NATIVE.is_absolute(path)
}

/// On Unix, CMake also counts a path that starts with `~` as absolute.
pub fn is_absolute(path: &[u8]) -> bool {
    is_full(path) || !cfg!(windows) && path.starts_with(b"~")
}

/// Whether a word is a name alone, with no folder.
pub fn is_bare(word: &[u8]) -> bool {
    last_slash(word).is_none()
}

/// What Windows has before the slash of a root, and the rest. That is a drive such as `C:`, or the
/// first slash of `//server/share`.
pub fn split_drive(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(match path {
        _ if !cfg!(windows) => 0,
        [_, b':', ..] => 2,
        [b'/' | b'\\', b'/' | b'\\', third, ..] if !is_slash(*third) => 1,
        _ => 0,
    })
}

/// The folder that an absolute path starts from: `/`, `C:/` or `//server/share`.
pub fn root(path: &[u8]) -> &[u8] {
    let length = match split_drive(path).0 {
        [_] => {
            let mut slashes = (2..path.len()).filter(|&at| is_slash(path[at]));
            slashes.nth(1).unwrap_or(path.len())
        }
        drive => drive.len() + 1,
    };
    &path[..length.min(path.len())]
}

/// The file names that a program's name can stand for, best first.
pub fn program_files(name: &[u8]) -> impl Iterator<Item = Value> {
    let extensions: &[&str] = if cfg!(windows) { &[".com", ".exe"] } else { &[] };
    let missing = extensions.iter().filter(move |it| !name.ends_with_str(it));
    missing.map(move |extension| cat!(name, extension)).chain([name.into()])
}

/// The file names that a library's name usually stands for on this system.
pub fn library_files(name: &[u8]) -> Vec<Value> {
    let forms: &[(&str, &str)] = match cfg!(windows) {
        true => &[("", ".lib"), ("lib", ".lib"), ("lib", ".dll.a"), ("lib", ".a")],
        false => &[("lib", ".so"), ("lib", ".a")],
    };
    forms.iter().map(|(prefix, suffix)| cat!(prefix, name, suffix)).collect()
}

/// A program's name without its folder, and on Windows without `.exe`.
pub fn program_name(file: &[u8]) -> &[u8] {
    let name = name(file);
    let (stem, extension) = name.split_at(name.len().saturating_sub(".exe".len()));
    if cfg!(windows) && extension.eq_ignore_ascii_case(b".exe") { stem } else { name }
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
    let (own_drive, path) = split_drive(path);
    let starts_anew = !own_drive.is_empty() || is_separator(path.first());
    let (drive, base) = if starts_anew { (own_drive, &b""[..]) } else { split_drive(base) };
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
    let rest = if result.is_empty() { Value::literal("/") } else { result.into() };
    match drive {
        [] => rest,
        [_] => cat!("/", rest),
        _ => cat!(drive, rest),
    }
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
    if let ([_], _) = split_drive(path) {
        result.insert(0, b'/');
    }
    let is_drive = result.len() == 3 && result[1] == b':';
    if result.len() > 1 && result.ends_with(b"/") && !is_drive {
        result.pop();
    }
    result.into()
}

/// A path of the system's, with forward slashes and without the mark of a long path.
pub fn generic(path: &[u8]) -> Value {
    if !cfg!(windows) {
        return path.into();
    }
    let path = path.replace("\\", "/");
    match path.strip_prefix(b"//?/") {
        Some([b'U', b'N', b'C', b'/', share @ ..]) => cat!("//", share),
        Some(rest @ [_, b':', ..]) => rest.into(),
        _ => path.into(),
    }
}

/// A path with the slashes that the system prefers.
pub fn native(path: &[u8]) -> Value {
    if cfg!(windows) { path.replace("/", "\\").into() } else { path.into() }
}

fn last_slash(path: &[u8]) -> Option<usize> {
    if cfg!(windows) { path.rfind_byteset("/\\") } else { path.rfind_byte(b'/') }
}

/// What stands before the last slash: the root for a file there, and "" if there is no slash.
/// Above `/` is `/` again; above a drive or a share is nothing.
pub fn parent(path: &[u8]) -> &[u8] {
    let Some(slash) = last_slash(path) else { return b"" };
    let top = root(path).len();
    if top > 1 && top == path.len() { b"" } else { &path[..slash.max(top)] }
}

/// A path and each folder above it.
pub fn ancestors(path: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::successors(Some(path), |&it| (it.len() > root(it).len()).then(|| parent(it)))
}

/// What stands after the last slash.
pub fn name(path: &[u8]) -> &[u8] {
    last_slash(path).map_or(path, |slash| &path[slash + 1..])
}

/// Whether two spellings name the same thing on a usual disk of this system.
pub fn same_name(left: &[u8], right: &[u8]) -> bool {
    if cfg!(windows) { same_letters(left, right) } else { left == right }
}

/// The rest of `path` if it is `folder` or lies inside it.
pub fn strip_folder<'a>(path: &'a [u8], folder: &[u8]) -> Option<&'a [u8]> {
    if folder.is_empty() {
        return None;
    }
    let folder = folder.strip_suffix(b"/").unwrap_or(folder);
    match path.split_at_checked(folder.len()).filter(|(start, _)| same_name(start, folder))?.1 {
        [] => Some(b""),
        [slash, rest @ ..] if is_slash(*slash) => Some(rest),
        _ => None,
    }
}

pub fn is_inside(path: &[u8], folder: &[u8]) -> bool {
    strip_folder(path, folder).is_some()
}

/// The way from one absolute folder to an absolute path; empty if they are the same. To
/// another drive, it is the path itself.
pub fn relative(from: &[u8], to: &[u8]) -> Value {
    let (from, to) = (collapse(b"/", from), collapse(b"/", to));
    let shared = parts(&from).zip(parts(&to)).take_while(|(a, b)| same_name(a, b)).count();
    if !same_name(root(&from), root(&to)) {
        return to;
    }
    let up = parts(&from).skip(shared).map(|_| &b".."[..]);
    crate::list::join_with(up.chain(parts(&to).skip(shared)), b"/")
}

/// Whether two paths have the same components; only repeated slashes do not count.
pub fn equal(left: &[u8], right: &[u8]) -> bool {
    let single = |path: &[u8]| {
        let mut bytes = generic(path).to_vec();
        bytes.dedup_by(|a, b| *a == b'/' && *b == b'/');
        bytes
    };
    single(left) == single(right)
}

/// Whether two names differ in letter case at most.
pub fn same_letters(left: &[u8], right: &[u8]) -> bool {
    let upper = |text| ByteSlice::chars(text).flat_map(char::to_uppercase);
    left.eq_ignore_ascii_case(right)
        || !left.is_ascii() && left.is_utf8() && upper(left).eq(upper(right))
}
