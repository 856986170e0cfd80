//! The path grammar of `cmake_path`: an optional root, names between slashes, and an empty last
//! name after a trailing slash. Unlike in [`crate::path`], `\` and `~` are ordinary characters.

use bstr::ByteSlice;

use crate::{Value, cat, list, path};

pub fn root(path: &[u8]) -> &[u8] {
    &path[..usize::from(path.starts_with(b"/"))]
}

pub fn relative_part(path: &[u8]) -> &[u8] {
    &path[path.iter().take_while(|&&byte| byte == b'/').count()..]
}

/// The names after the root.
fn names(path: &[u8]) -> Vec<&[u8]> {
    let mut names: Vec<_> = path.split_str("/").filter(|name| !name.is_empty()).collect();
    if relative_part(path).ends_with(b"/") {
        names.push(b"");
    }
    names
}

pub fn parent(path: &[u8]) -> &[u8] {
    if relative_part(path).is_empty() {
        return path;
    }
    let folder = without_name(path);
    let end = folder.iter().rposition(|&byte| byte != b'/');
    end.map_or(root(path), |last| &folder[..=last])
}

pub fn without_name(path: &[u8]) -> &[u8] {
    &path[..path.len() - path::name(path).len()]
}

/// The stem and the extension of the last name. A leading dot belongs to the stem.
pub fn split_extension(path: &[u8], last_only: bool) -> (&[u8], &[u8]) {
    let name = path::name(path);
    let tail = name.get(1..).filter(|_| name != b"..").unwrap_or_default();
    let dot = if last_only { tail.rfind_byte(b'.') } else { tail.find_byte(b'.') };
    name.split_at(dot.map_or(name.len(), |dot| dot + 1))
}

pub fn with_extension(path: &[u8], extension: &[u8], last_only: bool) -> Value {
    let dot = if extension.is_empty() || extension.starts_with(b".") { "" } else { "." };
    cat!(without_name(path), split_extension(path, last_only).0, dot, extension)
}

/// An absolute `tail` replaces the path.
pub fn append(path: &[u8], tail: &[u8]) -> Value {
    if tail.starts_with(b"/") || path.is_empty() { tail.into() } else { path::join(path, tail) }
}

/// The same path without repeated slashes.
pub fn generic(path: &[u8]) -> Value {
    cat!(root(path), list::join_with(names(path), b"/"))
}

pub fn normal(path: &[u8]) -> Value {
    let (all, mut kept) = (names(path), Vec::new());
    for &name in &all {
        match name {
            b"" | b"." => {}
            b".." if kept.pop_if(|last| *last != b"..").is_some() || path.starts_with(b"/") => {}
            _ => kept.push(name),
        }
    }
    let names_a_folder = matches!(all.last(), Some(&(b"" | b"." | b"..")));
    if names_a_folder && kept.last().is_some_and(|last| *last != b".." || path.ends_with(b"/")) {
        kept.push(b"");
    }
    let normal = cat!(root(path), list::join_with(kept, b"/"));
    if normal.is_empty() && !path.is_empty() { Value::literal(".") } else { normal }
}

/// The way from `base` to `path`; empty where there is none.
pub fn relative(path: &[u8], base: &[u8]) -> Value {
    let (to, from) = (names(path), names(base));
    let shared = to.iter().zip(&from).take_while(|(a, b)| a == b).count();
    let depth = |name: &&[u8]| match *name {
        b"" | b"." => 0,
        b".." => -1,
        _ => 1,
    };
    match usize::try_from(from[shared..].iter().map(depth).sum::<isize>()) {
        Ok(up) if root(path) == root(base) => {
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
    prefix.is_empty() || root(prefix) == root(path) && (shared == start.len() || rest_is_slash)
}
