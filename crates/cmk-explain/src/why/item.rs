//! A failed `find_file`, `find_path`, `find_library` or `find_program`.

use bstr::ByteSlice;
use cmk_values::{Value, cat, list, path};

use super::finding::Finding;
use super::nearby::{self, Place};
use super::remedy::Remedy;
use super::{Inquiry, roots};
use crate::recording::Item;

const SUFFIXES: &str = "CMAKE_FIND_LIBRARY_SUFFIXES";

pub fn explain(inquiry: &Inquiry<'_>, item: &Item, finding: &mut Finding) {
    let run = &inquiry.run;
    let command = run.entries[item.entry].command;
    let told = format!("For {}, {}", item.variable, failed_search(inquiry, item));

    // A file is there under another name: the options that shaped the search may have ruled it out.
    if let Some(other) = library_of_another_form(inquiry, item) {
        let shaping =
            run.reads_of(command).iter().filter(|read| read.name != item.variable).cloned();
        let conditions = run.reads_of_branches(run.conditions_of(item.entry));
        let behind = run.roots(item.entry, conditions.into_iter().chain(shaping).collect());
        let wanted =
            match run.source_of(SUFFIXES, item.entry).filter(|(write, _)| !run.is_preamble(*write))
            {
                Some((_, write)) => {
                    format!("{} files", run.value(&write.value.clone().unwrap_or_default()))
                }
                None => list::join_with(&item.names, b" or ").to_string(),
            };
        for (setting, remedy) in roots::switches(inquiry, &behind) {
            let text = format!(
                "{} is there, but the search takes only {wanted}, because {setting}.",
                run.path(&other)
            );
            finding.suspect("option", text, remedy);
        }
    } else {
        out_of_reach(inquiry, item, finding);
    }
    finding.say("item-not-found", told);
}

/// The name of a library without what tells its form.
fn stem(name: &[u8]) -> &[u8] {
    let name = name.strip_prefix(b"lib").filter(|it| it.contains(&b'.')).unwrap_or(name);
    [".a", ".so", "_static", "-static", "static"]
        .iter()
        .fold(name, |name, end| name.strip_suffix(end.as_bytes()).unwrap_or(name))
}

/// Such as `libz.so` where `libz.a` is wanted, or `libz.so.1` without its link.
fn library_of_another_form(inquiry: &Inquiry<'_>, item: &Item) -> Option<Value> {
    let stems: Vec<_> = item.names.iter().map(|name| cat!("lib", stem(name), ".")).collect();
    let mut folders = item.search.prefixes.iter().filter(|_| item.command == "find_library");
    folders.find_map(|folder| {
        let names = inquiry.files.list(&folder.path).unwrap_or_default().into_iter();
        let shortest = names
            .filter(|file| stems.iter().any(|stem| file.starts_with_str(stem)))
            .min_by_key(|file| file.len());
        Some(path::join(&folder.path, shortest?))
    })
}

/// The file lies in a folder that the user knows of, and the search does not.
fn out_of_reach(inquiry: &Inquiry<'_>, item: &Item, finding: &mut Finding) {
    let (names, variable) = match item.command {
        "find_library" => (
            item.names
                .iter()
                .flat_map(|it| path::library_files(it).into_iter().chain([cat!(it, ".lib")]))
                .collect(),
            "CMAKE_LIBRARY_PATH",
        ),
        "find_program" => (
            item.names.iter().flat_map(|it| path::program_files(it)).collect(),
            "CMAKE_PROGRAM_PATH",
        ),
        _ => (item.names.clone(), "CMAKE_INCLUDE_PATH"),
    };
    let (run, mut places) = (&inquiry.run, nearby::given_places(inquiry, item.entry));
    if variable == "CMAKE_INCLUDE_PATH" {
        let searched = item.search.prefixes.iter().filter(|it| it.path.ends_with(b"/include"));
        places.extend(searched.map(|it| Place { folder: it.path.clone(), thorough: true }));
    }
    let Some((folder, name)) = nearby::look_for_file(&*inquiry.files, places, &names) else {
        return;
    };
    let (file, is_usual) =
        (path::join(&folder, name), matches!(path::name(&folder), b"include" | b"lib" | b"bin"));
    if item.search.prefixes.iter().any(|it| it.path == folder) {
        if item.command == "find_program" {
            finding.blame(
                "not-executable",
                format!("{} is there, but may not be executed.", run.path(&file)),
                None,
            );
        }
        return;
    }

    let by_prefix = is_usual
        .then(|| Remedy::extend_list(run, "CMAKE_PREFIX_PATH", path::parent(&folder), item.entry));
    let answer = if item.command == "find_path" { &folder } else { &file };
    let fix = by_prefix.unwrap_or_else(|| Remedy::extend_list(run, variable, &folder, item.entry));
    let reason = match (
        item.search.skipped.first(),
        item.search.dropped.iter().find(|(it, _)| path::is_inside(&file, &it.path)),
    ) {
        (_, Some((_, why))) => format!("its folder is left out: {why}"),
        (Some((_, by)), _) => format!(
            "{} does not search its folder, and {by} switches steps of the search off",
            item.command
        ),
        _ => format!("{} does not search its folder", item.command),
    };
    let text = format!("{} is there, but {reason}.", run.path(&file));
    finding.blame(
        "item-unreached",
        text,
        [fix, Remedy::define(&item.variable, answer).workaround()],
    );
}

/// Why it found nothing.
fn failed_search(inquiry: &Inquiry<'_>, item: &Item) -> String {
    let (run, host) = (&inquiry.run, &inquiry.files);
    let names = list::join_with(&item.names, b" or ");
    if let Some((file, why)) =
        item.search.candidates.iter().find_map(|it| Some((&it.file, it.rejection.as_ref()?)))
    {
        return format!("{} was turned down: {why}.", run.path(file));
    }
    if let Some(other) = library_of_another_form(inquiry, item) {
        let allowed =
            run.value_at(SUFFIXES, item.entry).map_or(".so;.a".into(), |it| run.value(it));
        let shown = run.path(&other);
        return match other.contains_str(".so.") && allowed.contains(".so") {
            true => format!(
                "only {shown} is there, which programs run with. The link without a version comes with the development files."
            ),
            false if allowed.split(';').any(|end| other.ends_with_str(end)) => {
                format!("{shown} is there, but the search was for {names}.")
            }
            false => format!(
                "{shown} is there, but {SUFFIXES} allowed only {allowed}{}.",
                run.set_where(SUFFIXES, item.entry)
            ),
        };
    }
    let mut left_out = item.search.dropped.iter().flat_map(|(folder, why)| {
        item.names.iter().map(move |name| (path::join(&folder.path, name), why))
    });
    match left_out.find(|(file, _)| host.exists(file)) {
        Some((file, why)) => {
            format!("{} is there, but its folder is left out: {why}.", run.path(&file))
        }
        None if item.search.prefixes.is_empty() => {
            format!("there was no folder to search for {names}.")
        }
        None => format!(
            "no {names} is in any of the {} folders that it searched.",
            item.search.prefixes.len()
        ),
    }
}
