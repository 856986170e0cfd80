//! The `-E` tools that work on files.

use std::io::{self, ErrorKind};

use bstr::ByteSlice;
use cmk_interp::host::Change;
use cmk_interp::{Host, Outcome, Stream, bail};
use cmk_values::{Value, cat, path};

use super::Context;
pub use crate::scripting::file::copy::differ;
use crate::scripting::file::copy::{copy_file, copy_folder, replace_link};
use crate::scripting::file::write::{remove_tree, touch_file};
use crate::scripting::hash;

/// Whether the first file is to be copied to the second.
type Wanted = fn(&dyn Host, &[u8], &[u8]) -> bool;

pub fn always(_: &dyn Host, _: &[u8], _: &[u8]) -> bool {
    true
}

pub fn is_newer(host: &dyn Host, from: &[u8], to: &[u8]) -> bool {
    !matches!((host.metadata(from), host.metadata(to)), (Ok(a), Ok(b)) if a.modified <= b.modified)
}

/// The options and the other words. Everything after `--` is of the second kind.
fn split_options(words: &[Value]) -> (Vec<Value>, Vec<Value>) {
    let end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    let is_option = |word: &Value| word.len() > 1 && word.starts_with(b"-");
    let (options, mut names): (Vec<_>, Vec<_>) = words[..end].iter().cloned().partition(is_option);
    names.extend(words.iter().skip(end + 1).cloned());
    (options, names)
}

pub fn concatenate(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    let (options, names) = split_options(words);
    if let Some(option) = options.first() {
        bail!("cat has no option {option}");
    }
    context.each("read", &names, |file, name| {
        let text =
            if name == "-" { context.host.read_input()? } else { context.host.read(file)? };
        context.console.print(Stream::Output, &text);
        Ok(())
    })
}

pub fn compare(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    let (options, names) = words.split_at(words.len() - 2);
    if options.iter().any(|option| option != "--ignore-eol") {
        return Ok(2);
    }
    let read = |name| {
        let text = context.host.read(&context.path(name)).ok()?;
        Some(if options.is_empty() { text } else { text.replace("\r\n", "\n").into() })
    };
    Ok(read(&names[0]).is_none_or(|left| Some(left) != read(&names[1])).into())
}

pub fn copy(context: &Context<'_>, words: &[Value], wanted: Wanted) -> Outcome<i32> {
    let (names, destination, needs_folder) = match words.iter().position(|word| word == "-t") {
        Some(at) if at + 1 < words.len() => {
            ([&words[..at], &words[at + 2..]].concat(), &words[at + 1], true)
        }
        _ => (words[..words.len() - 1].to_vec(), &words[words.len() - 1], words.len() > 2),
    };
    let (host, target) = (context.host, context.path(destination));
    if needs_folder && !host.is_folder(&target) {
        bail!("the destination \"{destination}\" is not a folder");
    }
    context.each("copy", &names, |from, _| {
        let to = if host.is_folder(&target) {
            path::join(&target, path::name(from))
        } else {
            target.clone()
        };
        if host.is_folder(from) {
            return host.create_folders(&to);
        }
        host.create_folders(path::parent(&to))?;
        if wanted(host, from, &to) { copy_file(host, from, &to) } else { Ok(()) }
    })
}

pub fn copy_folders(context: &Context<'_>, words: &[Value], wanted: Wanted) -> Outcome<i32> {
    let (names, destination) = words.split_at(words.len() - 1);
    let to = path::collapse(&context.folder, &destination[0]);
    context.each("copy the folder", names, |from, _| {
        copy_folder(context.host, &path::collapse(b"/", from), &to, &|from, to| {
            wanted(context.host, from, to)
        })
    })
}

pub fn hard_link(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    let original = context.path(&words[0]);
    context.each("create the link", &words[1..], |link, _| {
        context.host.metadata(&original)?;
        replace_link(context.host, link, Change::HardLink(&original))
    })
}

pub fn symlink(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    context.each("create the link", &words[1..], |link, _| {
        replace_link(context.host, link, Change::Symlink(&words[0]))
    })
}

pub fn make_folders(context: &Context<'_>, names: &[Value]) -> Outcome<i32> {
    context.each("create the folder", names, |folder, _| context.host.create_folders(folder))
}

pub fn sums(context: &Context<'_>, names: &[Value], algorithm: &str) -> Outcome<i32> {
    let Some(algorithm) = hash::algorithm(algorithm.as_bytes()) else {
        bail!("{algorithm} is not a hash")
    };
    context.each("read", names, |file, name| {
        let sum = algorithm.of_file(context.host, file)?;
        context.console.print(Stream::Output, &cat!(sum, "  ", name, "\n"));
        Ok(())
    })
}

fn unless_missing(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

pub fn remove(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    let names: Vec<_> = words.iter().filter(|word| *word != "-f").cloned().collect();
    context.each("remove", &names, |file, _| match context.host.change(file, Change::Remove) {
        Err(_) if names.len() < words.len() => Ok(()),
        result => unless_missing(result),
    })
}

pub fn remove_folders(context: &Context<'_>, names: &[Value]) -> Outcome<i32> {
    context.each("remove", names, |folder, _| {
        if context.host.is_folder(folder) { remove_tree(context.host, folder) } else { Ok(()) }
    })
}

pub fn rm(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    let (options, names) = split_options(words);
    let letters: Vec<u8> =
        options.iter().flat_map(|option| option[1..].to_ascii_lowercase()).collect();
    if names.is_empty() || letters.iter().any(|letter| !b"rf".contains(letter)) {
        bail!("rm takes -r, -R and -f, and at least one path");
    }
    context.each("remove", &names, |file, _| {
        let result = if letters.contains(&b'r') {
            remove_tree(context.host, file)
        } else {
            context.host.change(file, Change::Remove)
        };
        if letters.contains(&b'f') { unless_missing(result) } else { result }
    })
}

pub fn rename(context: &Context<'_>, words: &[Value]) -> Outcome<i32> {
    context.each("rename", &words[..1], |old, _| {
        context.host.change(old, Change::RenameTo(&context.path(&words[1])))
    })
}

pub fn touch(context: &Context<'_>, names: &[Value], create: bool) -> Outcome<i32> {
    context.each("touch", names, |file, _| touch_file(context.host, file, create))
}
