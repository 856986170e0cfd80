//! The program that flags are computed for.

use cmk_interp::{Interp, Properties};
use cmk_usage::Consumer;
use cmk_values::{Value, cat, list, shell};

const FROM_DIRECTORY: [&str; 6] = [
    "COMPILE_DEFINITIONS",
    "COMPILE_OPTIONS",
    "INCLUDE_DIRECTORIES",
    "LINK_DIRECTORIES",
    "LINK_LIBRARIES",
    "LINK_OPTIONS",
];

/// As if `add_executable` made it now: some packages speak through the directory, or through
/// variables such as `CMAKE_CXX_STANDARD`.
pub fn here(interp: &Interp, language: &str) -> Consumer {
    let (directory, mut properties) =
        (&interp.current_directory().properties, Properties::default());
    for name in FROM_DIRECTORY {
        properties.append(name, directory.get(name).cloned().unwrap_or_default());
    }
    let standard =
        ["_STANDARD", "_STANDARD_REQUIRED", "_EXTENSIONS"].map(|end| cat!(language, end));
    let others = ["POSITION_INDEPENDENT_CODE", "NO_SYSTEM_FROM_IMPORTED", "SKIP_BUILD_RPATH"]
        .map(Value::from);
    for name in standard.into_iter().chain(others) {
        if let Some(value) = interp.get(cat!("CMAKE_", name)) {
            properties.set(name, value);
        }
    }
    let definitions = directory.get("DEFINITIONS").cloned().unwrap_or_default();
    properties.set("COMPILE_FLAGS", cat!(added_flags(interp, language), definitions));
    properties.set("LINK_FLAGS", added_flags(interp, "EXE_LINKER"));
    let link_items = properties.get("LINK_LIBRARIES").map(|it| it.items().collect::<Vec<_>>());
    properties.set(
        "LINK_LIBRARIES",
        cmk_usage::for_config(interp, &link_items.unwrap_or_default(), &config(interp)),
    );
    Consumer { properties, ..plain(interp, language) }
}

/// A program with no settings of its own.
pub fn plain(interp: &Interp, language: &str) -> Consumer {
    Consumer { language: language.into(), config: config(interp), ..Consumer::default() }
}

fn config(interp: &Interp) -> Value {
    interp.value("CMAKE_BUILD_TYPE")
}

/// What packages have added to `CMAKE_<kind>_FLAGS`; the user's own flags are in the cache.
fn added_flags(interp: &Interp, kind: &str) -> Value {
    let name = cat!("CMAKE_", kind, "_FLAGS");
    let own = shell::split_native(&interp.cached(&name).cloned().unwrap_or_default());
    let added =
        shell::split_native(&interp.value(&name)).into_iter().filter(|it| !own.contains(it));
    list::join_with(added.map(|it| shell::quote_native(&it)), b" ")
}
