//! A failed `find_file`, `find_path`, `find_library` or `find_program`.

use bstr::ByteSlice;
use cmk_values::{cat, list, path};

use super::Inquiry;
use crate::recording::Item;

/// Why it found nothing.
pub fn failed_search(inquiry: &Inquiry<'_>, item: &Item) -> String {
    let (run, host) = (&inquiry.run, &inquiry.files);
    let names = list::join_with(&item.names, b" or ");
    if let Some((file, why)) =
        item.search.candidates.iter().find_map(|it| Some((&it.file, it.rejection.as_ref()?)))
    {
        return format!("{} was turned down: {why}.", run.path(file));
    }
    let stems: Vec<_> = item.names.iter().map(|name| cat!("lib", name, ".")).collect();
    let folders = item.search.prefixes.iter().filter(|_| item.command == "find_library");
    let mut others = folders.flat_map(|folder| {
        let names = host.list(&folder.path).unwrap_or_default().into_iter();
        names
            .filter(|file| stems.iter().any(|stem| file.starts_with_str(stem)))
            .map(|file| path::join(&folder.path, file))
    });
    if let Some(other) = others.next() {
        const SUFFIXES: &str = "CMAKE_FIND_LIBRARY_SUFFIXES";
        let allowed =
            run.value_at(SUFFIXES, item.entry).map_or(".so;.a".into(), |it| run.value(it));
        return format!(
            "{} is there, but {SUFFIXES} allowed only {allowed}{}.",
            run.path(&other),
            run.set_where(SUFFIXES, item.entry)
        );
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
