//! The words that follow a compiler in another build folder. Given `ccache;clang`, CMake keeps only
//! the first word in its cache, and the rest in the file that describes the compiler.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp};
use cmk_values::{Value, cat, list};

/// Adds them to the cache that was just read from `folder`.
pub fn adopt(interp: &mut Interp, folder: &[u8]) {
    let parts =
        ["MAJOR", "MINOR", "PATCH"].map(|it| interp.value(cat!("CMAKE_CACHE_", it, "_VERSION")));
    let version = list::join_with(parts, b".");
    let language =
        |name: &Value| Some(name.strip_prefix(b"CMAKE_")?.strip_suffix(b"_COMPILER")?.into());
    let languages: Vec<Value> =
        interp.unsorted_cache_entries().filter_map(|(name, _)| language(name)).collect();

    for language in languages {
        let name = cat!("CMAKE_", language, "_COMPILER_ARG1");
        let file = cat!(folder, "/CMakeFiles/", version, "/CMake", language, "Compiler.cmake");
        let (text, start) =
            (interp.host().read(&file).unwrap_or_default(), cat!("set(", name, " \""));
        let arguments =
            text.lines().find_map(|it| it.strip_prefix(start.bytes())?.strip_suffix(b"\")"));
        if let Some(arguments) =
            arguments.filter(|it| !it.is_empty() && interp.cached(&name).is_none())
        {
            interp.store_cache(name, arguments, CacheType::String, "Arguments of the compiler.");
        }
    }
}
