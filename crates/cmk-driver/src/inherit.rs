//! Taking over the cache of another build folder, so that no entry leads a write there.

use std::io;

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp};
use cmk_values::{Value, cat, path};

use crate::other_folder::OtherFolder;

/// Parts of the names of entries that steer a search or hold its result. They keep their paths, so
/// that answers name the real files, such as those that Conan has left in that folder.
const SEARCH_WORDS: [&str; 12] = [
    "LIBRAR",
    "INCLUDE",
    "EXECUTABLE",
    "PROGRAM",
    "COMPILER",
    "TOOLCHAIN_FILE",
    "FLAGS",
    "_ROOT",
    "SYSROOT",
    "PREFIX_PATH",
    "MODULE_PATH",
    "pkgcfg_",
];
const SOURCE_OVERRIDE: &str = "FETCHCONTENT_SOURCE_DIR_";

pub fn adopt_cache(interp: &mut Interp, other: &OtherFolder) -> io::Result<()> {
    reuse_fetched_sources(interp, other);

    let entries =
        interp.unsorted_cache_entries().map(|(name, it)| (name.clone(), it.value.clone(), it.kind));
    for (name, value, kind) in Vec::from_iter(entries) {
        if is_for_searching(other, &name, &value) {
            continue;
        }
        // Where a build puts its own files, the run starts with none.
        let is_output = kind == CacheType::Static
            || name.starts_with(b"CMAKE_")
            || name.contains_str("OUTPUT")
            || name == "FETCHCONTENT_BASE_DIR";
        let moved = other.moved(&value, !is_output)?;
        if moved != value {
            change(interp, &name, moved, kind);
        }
    }
    Ok(())
}

fn change(interp: &mut Interp, name: &Value, value: Value, kind: CacheType) {
    let help =
        interp.cache_entry(name).and_then(|entry| entry.properties.get("HELPSTRING").cloned());
    interp.store_cache(name, value, kind, help.unwrap_or_default());
}

fn is_for_searching(other: &OtherFolder, name: &Value, value: &Value) -> bool {
    let holds_package = |package: &[u8]| {
        let files =
            [cat!(package, "Config.cmake"), cat!(package.to_ascii_lowercase(), "-config.cmake")];
        !value.ends_with(b"/pkgRedirects")
            && files.iter().any(|file| other.machine.is_file(&path::join(value, file)))
    };
    let is_named_so =
        SEARCH_WORDS.iter().any(|word| name.contains_str(word)) && !name.contains_str("OUTPUT");
    is_named_so && !name.starts_with_str(SOURCE_OVERRIDE)
        || name.strip_suffix(b"_DIR").is_some_and(holds_package)
}

/// Points FetchContent at what it has fetched, so that it neither downloads nor empties a checkout.
fn reuse_fetched_sources(interp: &mut Interp, other: &OtherFolder) {
    let Some(base) = interp.cached("FETCHCONTENT_BASE_DIR").cloned() else { return };
    let unset = interp.unsorted_cache_entries().filter(|(_, entry)| entry.value.is_empty());
    let names: Vec<_> = unset
        .filter(|(name, _)| name.starts_with_str(SOURCE_OVERRIDE))
        .map(|(name, _)| name.clone())
        .collect();
    for name in names {
        let dependency = name.lower().slice(SOURCE_OVERRIDE.len()..name.len());
        let sources = fetched_sources(other, &base, &dependency);
        if other.machine.list(&sources).is_ok_and(|names| !names.is_empty()) {
            change(interp, &name, sources, CacheType::Path);
        }
    }
}

/// The folder that a dependency's stamp file names, or else the usual one.
fn fetched_sources(other: &OtherFolder, base: &Value, name: &Value) -> Value {
    let direct = cat!(other.path(), "/CMakeFiles/fc-stamp/", name, "/", name);
    let populate = cat!(name, "-populate");
    let of_sub_build = cat!(
        base,
        "/",
        name,
        "-subbuild/",
        populate,
        "-prefix/src/",
        populate,
        "-stamp/",
        populate
    );
    let stamps =
        [direct, of_sub_build].map(|stem| [cat!(stem, "-gitinfo.txt"), cat!(stem, "-urlinfo.txt")]);
    let named = stamps.as_flattened().iter().find_map(|file| {
        let text = other.machine.read(file).ok()?;
        text.lines().find_map(|line| line.strip_prefix(b"source_dir=")).map(Value::from)
    });
    named.unwrap_or_else(|| cat!(base, "/", name, "-src"))
}
