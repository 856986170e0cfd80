//! Paths whose meaning depends on the run: its folders, its `HOME` and its `PATH`.

use std::io;

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, Stop, fatal};
use cmk_values::path::PathStyle;
use cmk_values::{Value, cat, lexical, path};

/// Where most of `file()` looks for a relative path.
pub fn in_source(interp: &Interp, name: &[u8]) -> Value {
    interp.system_path(&path::under(interp.source_dir(), name))
}

pub fn in_binary(interp: &Interp, name: &[u8]) -> Value {
    interp.system_path(&path::under(interp.binary_dir(), name))
}

/// Heeds `CMAKE_DISABLE_SOURCE_CHANGES`.
pub fn writable(interp: &Interp, file: Value) -> Outcome<Value> {
    if interp.is_on("CMAKE_DISABLE_SOURCE_CHANGES") {
        let (source, build) = (&interp.settings().source_dir, &interp.settings().binary_dir);
        let allowed = match source == build {
            true => !interp.is_on("CMAKE_DISABLE_IN_SOURCE_BUILD"),
            false => !path::is_inside(&file, source) || path::is_inside(&file, build),
        };
        if !allowed {
            fatal!("CMAKE_DISABLE_SOURCE_CHANGES forbids changing \"{file}\"");
        }
    }
    Ok(file)
}

/// Puts the home folder in place of a leading `~`.
pub fn with_home(interp: &Interp, name: &Value) -> Value {
    let home = matches!(name.bytes(), [b'~'] | [b'~', b'/', ..]).then(|| interp.home());
    home.flatten().map_or_else(|| name.clone(), |home| cat!(home, name[1..]))
}

/// [`path::tidy`], with a leading `~` expanded.
pub fn tidy(interp: &Interp, name: &Value) -> Value {
    if cfg!(windows) {
        // There only `HOME` counts here, and it is seldom set.
        let home = interp.env("HOME").zip(path::strip_folder(name, b"~"));
        return path::tidy(&home.map_or(name.clone(), |(home, rest)| path::join(home, rest)));
    }
    let tidied = path::tidy(&with_home(interp, name));
    let slashes = name.iter().take_while(|byte| matches!(byte, b'/' | b'\\')).count();
    // CMake leaves the two slashes of `//server/share` alone, on every system.
    if slashes == 2 { cat!("/", tidied) } else { tidied }
}

/// [`path::collapse`], with a leading `~` expanded. Under a relative base, a name stays relative.
pub fn collapse(interp: &Interp, base: &[u8], name: &Value) -> Value {
    let collapsed = || path::collapse(base, &with_home(interp, name));
    // A drive and a network root count on every system.
    match name.bytes() {
        _ if cfg!(windows) && path::is_full(name) => collapsed(),
        [_, b':', b'/' | b'\\', ..] => cat!(name[..2], path::collapse(b"/", &name[2..])),
        [b'/', b'/', ..] => cat!("/", collapsed()),
        _ if path::is_absolute(name) || path::is_absolute(base) => collapsed(),
        _ => path::tidy(&lexical::normal(&path::join(base, name))),
    }
}

/// The entries of a list such as `PATH`. A separator right after another separates nothing.
pub fn search_path(style: PathStyle, text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (mut rest, mut shortest) = (Some(text), 0);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = (shortest..text.len())
            .find(|&at| text[at..].starts_with_str(style.list_separator()))
            .unwrap_or(text.len());
        (rest, shortest) = (text.get(end + 1..), 1);
        Some(&text[..end])
    })
}

/// The program that a name means, in the working folder or on `PATH`.
pub fn find_program(interp: &Interp, name: &[u8]) -> Option<Value> {
    let folders = [interp.working_dir().clone()].into_iter().chain(interp.env_paths("PATH"));
    let mut files = folders.flat_map(|folder| {
        let folder = interp.system_path(&folder);
        path::program_files(name).map(move |file| path::collapse(&folder, &file))
    });
    files.find(|file| interp.host().is_program(file))
}

/// For `map_err`: words a failure of the system as "cannot `verb` `file`: reason".
pub fn cannot<'a>(verb: &'a str, file: &'a Value) -> impl FnOnce(io::Error) -> Stop + 'a {
    move |error| Stop::error(format!("cannot {verb} \"{file}\": {}", reason(&error)))
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
