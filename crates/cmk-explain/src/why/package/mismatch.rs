//! A success that looks wrong: the header of one copy with the library of another.

use bstr::ByteSlice;
use cmk_values::{Value, cat, path, version};

use super::Finding;
use crate::recording::{Call, Item};
use crate::why::Inquiry;
use crate::why::remedy::Remedy;

/// The prefix above the innermost folder that starts like `kind`, and the rest of the path.
fn split<'a>(file: &'a [u8], kind: &str) -> Option<(&'a [u8], &'a [u8])> {
    let mut folders = path::ancestors(path::parent(file));
    let is_kind = |folder: &&[u8]| {
        path::name(folder)
            .strip_prefix(kind.as_bytes())
            .is_some_and(|rest| rest.iter().all(u8::is_ascii_digit))
    };
    let prefix = path::parent(folders.find(is_kind)?);
    Some((if prefix == b"/" { b"/usr" } else { prefix }, path::strip_folder(file, prefix)?))
}

/// The first header and the first library that the package's own files found.
fn header_and_library(inquiry: &Inquiry<'_>, call: &Call) -> Option<(Value, Value)> {
    let run = &inquiry.run;
    let start = &call.wanted.name.upper()[..call.wanted.name.len().min(3)];
    let first = |command: &str| {
        let is_own = |item: &&Item| {
            item.command == command
                && item.variable.upper().contains_str(start)
                && run.pkg_config_around(item.entry).is_none()
                && run
                    .call_around(run.entries[item.entry].frame)
                    .is_some_and(|it| it.frame == call.frame)
        };
        run.items.iter().filter(is_own).find_map(|item| Some((item, item.result.as_ref()?)))
    };
    let (item, folder) = first("find_path")?;
    let header = item
        .names
        .iter()
        .map(|name| path::join(folder, name))
        .find(|it| inquiry.files.exists(it))?;
    Some((header, first("find_library")?.1.clone()))
}

/// The first version that a header defines.
fn version_in(inquiry: &Inquiry<'_>, header: &[u8]) -> Option<String> {
    let text = inquiry.files.read(header).ok()?;
    let mut definitions = text
        .lines()
        .filter(|line| line.trim_ascii_start().starts_with(b"#") && line.contains_str("VERSION"));
    let is_dotted =
        |word: &&[u8]| word.contains(&b'.') && word.first().is_some_and(u8::is_ascii_digit);
    definitions
        .find_map(|line| line.split_str("\"").nth(1).filter(is_dotted))
        .map(|it| inquiry.run.text(it))
}

pub fn explain(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    if let Some((header, library)) = header_and_library(inquiry, call)
        && !other_prefixes(inquiry, call, &header, &library, finding)
    {
        other_versions(inquiry, call, &header, &library, finding);
    }
}

/// Tells whether the two lie under different prefixes.
fn other_prefixes(
    inquiry: &Inquiry<'_>,
    call: &Call,
    header: &Value,
    library: &Value,
    finding: &mut Finding,
) -> bool {
    let (run, files) = (&inquiry.run, &inquiry.files);
    let (Some((of_header, header_rest)), Some((of_library, library_rest))) =
        (split(header, "include"), split(library, "lib"))
    else {
        return false;
    };
    if inquiry.real_path(&of_header.into()) == inquiry.real_path(&of_library.into()) {
        return false;
    }
    let own_header = Some(path::join(of_library, header_rest)).filter(|it| files.exists(it));
    let has_own_library = files.exists(&path::join(of_header, library_rest));
    let is_same_file = |other: &Value| inquiry.real_path(other) == inquiry.real_path(header);
    // Some stores keep one package's headers and libraries side by side.
    let is_split_package = own_header.is_none()
        && !has_own_library
        && path::parent(of_header) == path::parent(of_library);
    if is_split_package || own_header.as_ref().is_some_and(is_same_file) {
        return false;
    }

    let told = |header: &Value| {
        version_in(inquiry, header).map(|it| format!(" ({it})")).unwrap_or_default()
    };
    let lack = match (has_own_library, own_header.is_some()) {
        (false, true) => {
            format!(" {} is searched first, and has no library.", run.folder(of_header))
        }
        (true, false) => {
            format!(" {} is searched first, and has no header.", run.folder(of_library))
        }
        _ => String::new(),
    };
    let text = format!(
        "The header {}{} and the library {}{} of {} come from different prefixes.{lack}",
        run.path(header),
        told(header),
        run.path(library),
        own_header.as_ref().map(told).unwrap_or_default(),
        call.wanted.name,
    );
    let whole = [(own_header.is_some(), of_library), (has_own_library, of_header)]
        .into_iter()
        .filter(|it| it.0);
    finding.blame(
        "two-prefixes",
        text,
        whole.map(|(_, prefix)| Remedy::define(cat!(call.wanted.name, "_ROOT"), prefix)),
    );
    true
}

/// The library's version is that of its `.pc` file, or the one in its real name where that counts alike.
fn other_versions(
    inquiry: &Inquiry<'_>,
    call: &Call,
    header: &Value,
    library: &Value,
    finding: &mut Finding,
) {
    let Some(of_header) =
        call.version.clone().or_else(|| version_in(inquiry, header).map(Value::from))
    else {
        return;
    };
    let ([major, minor, ..], _) = version::components(&of_header);
    let stem = path::name(library).split_str(".").next().unwrap_or_default();
    let names =
        [call.wanted.name.lower(), stem.into(), stem.strip_prefix(b"lib").unwrap_or(stem).into()];
    let described = names.iter().find_map(|name| {
        let text =
            inquiry.files.read(&cat!(path::parent(library), "/pkgconfig/", name, ".pc")).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(b"Version:"))
            .map(|it| Value::from(it.trim_ascii()))
    });
    let real = inquiry.real_path(library);
    let counts_alike = |it: &&[u8]| matches!(version::components(it), ([own, own_minor, ..], 3..) if own_minor > 0 && own == major && major > 0);
    let named = real.rsplit_once_str(".so.").map(|it| it.1).filter(counts_alike).map(Value::from);
    let Some(of_library) =
        described.or(named).filter(|it| it.first().is_some_and(u8::is_ascii_digit))
    else {
        return;
    };
    if version::components(&of_library).0[..2] != [major, minor] {
        let run = &inquiry.run;
        let text = format!(
            "The header {} is of version {of_header}, but the library {} seems to be of {of_library}.",
            run.path(header),
            run.path(&real)
        );
        finding.blame("two-versions", text, None);
    }
}
