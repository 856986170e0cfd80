//! The path grammar of `cmake_path`: an optional root, names between slashes, and an empty last
//! name after a trailing slash. Unlike in [`crate::path`], `~` is an ordinary character, and off
//! Windows so is `\`.

use bstr::ByteSlice;

use crate::path::{self, is_slash};
use crate::{Value, cat, list};

/// A drive such as `C:`, or `//server`. Only Windows has them.
pub fn root_name(path: &[u8]) -> &[u8] {
    match path::split_drive(path).0 {
        [_] => &path[..(2..path.len()).find(|&at| is_slash(path[at])).unwrap_or(path.len())],
        [letter, _] if !letter.is_ascii_alphabetic() => b"",
        drive => drive,
    }
}

/// The slash after the root's name, if there is one.
pub fn root_folder(path: &[u8]) -> &[u8] {
    let rest = &path[root_name(path).len()..];
    &rest[..usize::from(rest.first().is_some_and(|&byte| is_slash(byte)))]
}

pub fn root(path: &[u8]) -> &[u8] {
    &path[..root_name(path).len() + root_folder(path).len()]
}

/// On Windows that takes a drive and a slash, or a server.
pub fn is_absolute(path: &[u8]) -> bool {
    match root_name(path) {
        [] if cfg!(windows) => false,
        [] | [_, b':'] => !root_folder(path).is_empty(),
        _ => true,
    }
}

pub fn relative_part(path: &[u8]) -> &[u8] {
    let rest = &path[root_name(path).len()..];
    &rest[rest.iter().take_while(|&&byte| is_slash(byte)).count()..]
}

pub fn file_name(path: &[u8]) -> &[u8] {
    path::name(relative_part(path))
}

fn ends_in_slash(path: &[u8]) -> bool {
    path.last().is_some_and(|&byte| is_slash(byte))
}

/// The names after the root.
fn names(path: &[u8]) -> Vec<&[u8]> {
    let rest = relative_part(path);
    let mut names: Vec<_> =
        rest.split(|&byte| is_slash(byte)).filter(|name| !name.is_empty()).collect();
    if ends_in_slash(rest) {
        names.push(b"");
    }
    names
}

fn same_root(left: &[u8], right: &[u8]) -> bool {
    path::generic(root(left)) == path::generic(root(right))
}

pub fn parent(path: &[u8]) -> &[u8] {
    if relative_part(path).is_empty() {
        return path;
    }
    let folder = without_name(path);
    let end = folder.iter().rposition(|&byte| !is_slash(byte)).map_or(0, |last| last + 1);
    &folder[..end.max(root(path).len())]
}

pub fn without_name(path: &[u8]) -> &[u8] {
    &path[..path.len() - file_name(path).len()]
}

/// The stem and the extension of the last name. A leading dot belongs to the stem.
pub fn split_extension(path: &[u8], last_only: bool) -> (&[u8], &[u8]) {
    let name = file_name(path);
    let tail = name.get(1..).filter(|_| name != b"..").unwrap_or_default();
    let dot = if last_only { tail.rfind_byte(b'.') } else { tail.find_byte(b'.') };
    name.split_at(dot.map_or(name.len(), |dot| dot + 1))
}

pub fn with_extension(path: &[u8], extension: &[u8], last_only: bool) -> Value {
    let dot = if extension.is_empty() || extension.starts_with(b".") { "" } else { "." };
    cat!(without_name(path), split_extension(path, last_only).0, dot, extension)
}

/// An absolute `tail` replaces the path, and so does one on another drive.
pub fn append(path: &[u8], tail: &[u8]) -> Value {
    let (drive, rest) = tail.split_at(root_name(tail).len());
    if path.is_empty() || is_absolute(tail) || !drive.is_empty() && drive != root_name(path) {
        return tail.into();
    }
    match path {
        _ if !root_folder(tail).is_empty() => cat!(root_name(path), rest),
        [_, b':'] if root_name(path) == path => cat!(path, rest),
        _ if ends_in_slash(path) => cat!(path, rest),
        _ => cat!(path, "/", rest),
    }
}

/// The same path with forward slashes. Off Windows, repeated ones go too.
pub fn generic(path: &[u8]) -> Value {
    if cfg!(windows) {
        return path::generic(path);
    }
    cat!(root(path), list::join_with(names(path), b"/"))
}

pub fn normal(path: &[u8]) -> Value {
    let (all, mut kept) = (names(path), Vec::new());
    for &name in &all {
        match name {
            b"" | b"." => {}
            b".."
                if kept.pop_if(|last| *last != b"..").is_some()
                    || !root_folder(path).is_empty() => {}
            _ => kept.push(name),
        }
    }
    let names_a_folder = matches!(all.last(), Some(&(b"" | b"." | b"..")));
    let keeps_slash_after_dots = !cfg!(windows) && ends_in_slash(path);
    if names_a_folder && kept.last().is_some_and(|last| *last != b".." || keeps_slash_after_dots) {
        kept.push(b"");
    }
    let normal = cat!(path::generic(root(path)), list::join_with(kept, b"/"));
    if normal.is_empty() && !path.is_empty() { Value::literal(".") } else { normal }
}

/// The way from `base` to `path`; empty where there is none.
pub fn relative(path: &[u8], base: &[u8]) -> Value {
    // On Windows, a path from the top of the current drive is not absolute, and is its own way.
    if cfg!(windows) && root(path).len() == 1 && root(base).is_empty() {
        return generic(path);
    }
    let (to, from) = (names(path), names(base));
    let shared = to.iter().zip(&from).take_while(|(a, b)| a == b).count();
    let depth = |name: &&[u8]| match *name {
        b"" | b"." => 0,
        b".." => -1,
        _ => 1,
    };
    match usize::try_from(from[shared..].iter().map(depth).sum::<isize>()) {
        Ok(up) if same_root(path, base) => {
            let steps = std::iter::repeat_n(&b".."[..], up).chain(to[shared..].iter().copied());
            let way = list::join_with(steps, b"/");
            if way.is_empty() { Value::literal(".") } else { way }
        }
        _ => Value::new(),
    }
}

/// Whether `path` starts with all the parts of `prefix`.
pub fn is_prefix(prefix: &[u8], path: &[u8]) -> bool {
    let (start, whole) = (names(prefix), names(path));
    let shared = start.iter().zip(&whole).take_while(|(a, b)| a == b).count();
    let rest_is_slash = start[shared..] == [b""] && shared < whole.len();
    prefix.is_empty() || same_root(prefix, path) && (shared == start.len() || rest_is_slash)
}
