//! Preferring a package's static libraries. CMake has no switch for it, only conventions.

use std::path::Path;

use cmk_interp::Interp;
use cmk_report::{Flags, Link, Text};
use cmk_values::{Value, cat, quote};

/// How packages end the names of their switches, and the value that asks for static libraries.
const SWITCHES: [(&str, &str); 3] =
    [("_USE_STATIC_LIBS", "ON"), ("_USE_STATIC_LIBRARIES", "ON"), ("_SHARED_LIBS", "OFF")];
/// The parts of the C library. Their archives work only in a program that is static throughout.
const C_LIBRARY: [&str; 6] = ["c", "dl", "m", "pthread", "rt", "util"];

/// The code that comes before the `find_package` call.
pub fn static_settings(package: &Value) -> Value {
    let mut code =
        Value::from("list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES ${CMAKE_STATIC_LIBRARY_SUFFIX})\n");
    for stem in [package.clone(), package.upper()] {
        for (ending, setting) in SWITCHES {
            code.push(cat!("set(", quote::argument(&cat!(stem, ending)), " ", setting, ")\n"));
        }
    }
    code
}

/// What the static forms of these targets may be called.
pub fn static_names(names: &[Value]) -> Vec<Value> {
    let forms = |name| ["_static", "-static", "static"].map(|ending| cat!(name, ending));
    names.iter().flat_map(forms).collect()
}

/// `system_folders` are those that the linker searches anyway. A `libutil.a` elsewhere is a package's own.
pub fn keep_c_library_shared(flags: &mut Flags, system_folders: &[Value]) {
    for link in &mut flags.link {
        let Link::File(file) = link else { continue };
        if !system_folders.iter().any(|folder| Some(folder.as_path()) == file.parent()) {
            continue;
        }
        let Some(name) = C_LIBRARY.iter().find(|name| file.ends_with(format!("lib{name}.a")))
        else {
            continue;
        };
        let path = Text::of_word(&file);
        for word in flags.link_words.iter_mut().filter(|word| **word == path) {
            *word = Text::of(cat!("-l", name));
        }
        *link = Link::Name(Text::of(name));
    }
}

fn is_shared(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    name.contains(".so.") || [".so", ".dylib", ".tbd", ".dll.a"].iter().any(|it| name.ends_with(it))
}

/// The first file of a link line is the package's own.
pub fn warn_if_shared(interp: &mut Interp, package: &Value, flags: &Flags) {
    let first = flags.link.iter().find_map(|link| match link {
        Link::File(file) => Some(file),
        _ => None,
    });
    if let Some(file) = first.filter(|file| is_shared(file)) {
        let file = file.display();
        interp.warn(format!("no static library of {package} was found, so the flags link {file}"));
    }
}
