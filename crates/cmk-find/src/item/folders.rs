//! The folders that a command looks into, in order.

use bstr::ByteSlice;
use cmk_interp::Interp;
use cmk_interp::find_event::{Prefix, Step};
use cmk_values::{Set, Value, cat, path};

use super::{Kind, Request};
use crate::search::{Disk, Ignored, Sources, platform_prefixes, reroot};

/// What one kind of item calls its settings and folders.
struct Words {
    /// As in `CMAKE_<this>_PATH`.
    own: &'static str,
    apple: &'static str,
    environment: &'static [&'static str],
    under_prefix: &'static [&'static str],
    root_mode: &'static str,
}

fn words(kind: Kind) -> Words {
    match kind {
        Kind::File | Kind::Path => Words {
            own: "INCLUDE",
            apple: "FRAMEWORK",
            environment: &["INCLUDE", "PATH"],
            under_prefix: &["include"],
            root_mode: "CMAKE_FIND_ROOT_PATH_MODE_INCLUDE",
        },
        Kind::Library => Words {
            own: "LIBRARY",
            apple: "FRAMEWORK",
            environment: &["LIB", "PATH"],
            under_prefix: &["lib"],
            root_mode: "CMAKE_FIND_ROOT_PATH_MODE_LIBRARY",
        },
        Kind::Program => Words {
            own: "PROGRAM",
            apple: "APPBUNDLE",
            environment: &["PATH"],
            under_prefix: &["bin", "sbin"],
            root_mode: "CMAKE_FIND_ROOT_PATH_MODE_PROGRAM",
        },
    }
}

fn at(path: Value, origin: &Prefix) -> Prefix {
    Prefix { path, ..origin.clone() }
}

pub fn of(interp: &Interp, disk: &Disk, request: &Request) -> Vec<Prefix> {
    let (ignored, mut folders) = (Ignored::folders(interp), Vec::new());
    let mut seen = Set::default();
    for folder in named(interp, disk, request).into_iter().filter(|it| seen.insert(it.path.clone()))
    {
        let deeper = request
            .options
            .suffixes
            .iter()
            .map(|suffix| at(path::join(&folder.path, suffix), &folder));
        folders.extend(deeper.chain([folder.clone()]).filter(|it| ignored.keeps(interp, it)));
    }
    let folders = reroot(interp, disk, &request.options, words(request.kind).root_mode, folders);
    match width_suffix(interp).filter(|_| request.kind == Kind::Library) {
        Some(suffix) => folders
            .iter()
            .flat_map(|folder| {
                with_width(disk, &folder.path, &suffix).into_iter().map(|it| at(it, folder))
            })
            .collect(),
        None => folders,
    }
}

/// The seven steps.
fn named(interp: &Interp, disk: &Disk, request: &Request) -> Vec<Prefix> {
    let (words, options) = (words(request.kind), &request.options);
    let ignored = Ignored::prefixes(interp);
    let views = options.registry_views(interp, request.kind == Kind::Program);
    let architectures =
        if request.kind == Kind::Program { Vec::new() } else { architectures(interp) };
    let architecture_first = interp.get("CMAKE_SYSROOT").is_some()
        && interp.get("CMAKE_PREFIX_LIBRARY_ARCHITECTURE").is_some();
    let under = |prefixes: Vec<Prefix>| {
        let mut folders = Vec::new();
        for prefix in prefixes.into_iter().filter(|it| ignored.keeps(interp, it)) {
            for folder in words.under_prefix.iter().map(|name| path::join(&prefix.path, name)) {
                folders.extend(architectures.iter().map(|name| match architecture_first {
                    true => at(cat!("/", name, folder), &prefix),
                    false => at(path::join(&folder, name), &prefix),
                }));
                folders.push(at(folder, &prefix));
            }
            folders.extend((prefix.path != "/").then_some(prefix));
        }
        folders
    };
    let direct =
        |start: &'static str| [words.own, words.apple].map(|name| cat!(start, name, "_PATH"));

    let mut folders = Vec::new();
    for step in [
        Step::PackageRoot,
        Step::CmakeVariables,
        Step::CmakeEnvironment,
        Step::Hints,
        Step::SystemEnvironment,
        Step::Platform,
        Step::Paths,
    ] {
        let from = Sources { interp, step };
        match step {
            _ if !options.takes(interp, step) => {}
            Step::PackageRoot => folders.extend(under(
                interp.state.packages.roots.iter().rev().flatten().cloned().collect(),
            )),
            Step::CmakeVariables => {
                folders.extend(under(from.variable("CMAKE_PREFIX_PATH")));
                folders.extend(direct("CMAKE_").iter().flat_map(|name| from.variable(name)));
            }
            Step::CmakeEnvironment => {
                folders.extend(under(from.environment("CMAKE_PREFIX_PATH")));
                folders.extend(direct("CMAKE_").iter().flat_map(|name| from.environment(name)));
            }
            Step::Hints => folders.extend(from.written(disk, &views, "HINTS", &options.hints)),
            Step::SystemEnvironment => {
                folders.extend(words.environment.iter().flat_map(|name| from.environment(name)))
            }
            Step::Platform => {
                folders.extend(under(platform_prefixes(interp, options)));
                folders.extend(direct("CMAKE_SYSTEM_").iter().flat_map(|name| from.variable(name)));
            }
            _ => folders.extend(from.written(disk, &views, "PATHS", &options.paths)),
        }
    }
    folders
}

/// A triple whose vendor is `unknown` is tried without it first.
fn architectures(interp: &Interp) -> Vec<Value> {
    let Some(name) = interp.non_empty("CMAKE_LIBRARY_ARCHITECTURE") else { return Vec::new() };
    let mut names = vec![name.replacen("-unknown-", "-", 1).into(), name.clone()];
    names.dedup();
    names
}

/// The `64` of `lib64`.
fn width_suffix(interp: &Interp) -> Option<Value> {
    let custom = interp.get("CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX").cloned();
    custom.or_else(|| crate::search::library_width(interp).map(Value::literal))
}

/// The folders that exist among the spellings of one: each `lib` as `lib64` first, and each
/// spelling with `64` inside it first. A wide folder that is the plain one by a link is left out.
fn with_width(disk: &Disk, folder: &[u8], suffix: &[u8]) -> Vec<Value> {
    let pair = |wide: Value, plain: Value| {
        let wide = (disk.is_folder(&wide) && !disk.same_file(&wide, &plain)).then_some(wide);
        wide.into_iter().chain(disk.is_folder(&plain).then_some(plain))
    };
    let (drive, folder) = path::split_drive(folder);
    let (mut spellings, mut pending) = (vec![Value::from(drive)], Value::new());
    for part in folder.split_str("/").filter(|part| !part.is_empty()) {
        pending.push(cat!("/", part));
        if part.ends_with(b"lib") {
            let both = |start: &Value| pair(cat!(start, pending, suffix), cat!(start, pending));
            spellings = spellings.iter().flat_map(both).collect();
            pending = Value::new();
        }
    }
    let whole = spellings.iter().map(|start| path::collapse(b"/", &cat!(start, pending)));
    whole.filter(|it| disk.is_folder(it)).flat_map(|it| pair(path::join(&it, suffix), it)).collect()
}
