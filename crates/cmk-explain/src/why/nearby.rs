//! A bounded look around the disk for files that describe a package of about the right name.

use std::collections::VecDeque;

use bstr::ByteSlice;
use cmk_host::{FileKind, Host};
use cmk_values::{Set, Value, path};

use super::{Inquiry, is_similar};

/// The look ends after this many folders, and this deep under each place.
const MOST_FOLDERS: usize = 4000;
const DEEPEST: usize = 6;
/// Folders that are large, and never hold a package's description.
const BARREN: [&str; 6] = ["include", "doc", "man", "node_modules", "CMakeFiles", "__pycache__"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Config,
    Module,
    PkgConfig,
}

#[derive(Clone)]
pub struct Sighting {
    pub file: Value,
    pub form: Form,
    /// The package that the file's name speaks of.
    pub name: Value,
}

/// Where to look, and whether in every folder there or only where packages usually are.
pub struct Place {
    pub folder: Value,
    pub thorough: bool,
}

fn described(file: &[u8]) -> Option<(Form, &[u8])> {
    let config = ["Config.cmake", "-config.cmake", "config.cmake", "-Config.cmake", ".cps"]
        .iter()
        .find_map(|end| file.strip_suffix(end.as_bytes()));
    let module = || file.strip_prefix(b"Find")?.strip_suffix(b".cmake");
    let pkg_config = || file.strip_suffix(b".pc").map(|name| (Form::PkgConfig, name));
    config
        .map(|name| (Form::Config, name))
        .or_else(|| Some((Form::Module, module()?)))
        .or_else(pkg_config)
}

fn is_usual(parent: &[u8], folder: &[u8]) -> bool {
    let usual =
        ["lib", "lib64", "lib32", "libx32", "share", "cmake", "cps", "pkgconfig", "Modules"];
    usual.iter().any(|it| folder == it.as_bytes())
        || path::name(parent) == b"lib" && folder.contains_str("-linux-")
}

pub fn is_system(folder: &[u8]) -> bool {
    [&b"/"[..], b"/usr", b"/usr/local"].contains(&folder)
}

/// The project, and the folders that the user has named by an entry, for whatever purpose.
pub fn given_places(inquiry: &Inquiry<'_>, at: usize) -> Vec<Place> {
    const VARIABLES: [&str; 5] = [
        "CMAKE_PREFIX_PATH",
        "CMAKE_LIBRARY_PATH",
        "CMAKE_INCLUDE_PATH",
        "CMAKE_FIND_ROOT_PATH",
        "PKG_CONFIG_PATH",
    ];
    const ENVIRONMENT: [&str; 6] = [
        "CMAKE_PREFIX_PATH",
        "PKG_CONFIG_PATH",
        "LD_LIBRARY_PATH",
        "LIBRARY_PATH",
        "CPATH",
        "CONDA_PREFIX",
    ];
    let (run, environment) = (&inquiry.run, inquiry.machine.environment());
    let roots = run
        .call_around(run.entries[at].frame)
        .map(|call| ["_ROOT", "_DIR"].map(|end| cmk_values::cat!(call.wanted.name, end)));
    let names = VARIABLES.map(Value::from).into_iter().chain(roots.into_iter().flatten());
    let mut folders: Vec<_> =
        names.filter_map(|name| run.value_at(name, at)).flat_map(Value::items).collect();
    let lists = ENVIRONMENT.iter().filter_map(|name| environment.get(name.as_bytes()));
    folders.extend(
        lists
            .flat_map(|list| inquiry.machine.path_style().split(list))
            .filter(|it| !it.is_empty())
            .map(Value::from),
    );
    if matches!(inquiry.request.subject, cmk_driver::Subject::Project(_)) {
        folders.push(run.setup.source_dir.clone());
    }
    let folders = folders.iter().map(|it| path::collapse(&run.setup.source_dir, it));
    folders.map(|folder| Place { thorough: !is_system(&folder), folder }).collect()
}

pub fn with_system(mut places: Vec<Place>) -> Vec<Place> {
    places.extend(["/usr/local", "/usr"].map(|it| Place { folder: it.into(), thorough: false }));
    places
}

/// The first file, nearest first, whose path ends in one of `names`.
pub fn look_for_file(
    host: &dyn Host,
    places: Vec<Place>,
    names: &[Value],
) -> Option<(Value, Value)> {
    // A package of the system puts its headers at most two folders below the usual one.
    let first_depth = |folder: &Value| {
        if matches!(folder.word(), "/usr/include" | "/usr/local/include") { DEEPEST - 2 } else { 0 }
    };
    let folders = places.into_iter().filter(|it| it.thorough).map(|it| it.folder);
    let mut pending: VecDeque<_> = folders.map(|it| (it.clone(), first_depth(&it))).collect();
    let mut seen = Set::default();
    while let Some((folder, depth)) = pending.pop_front().filter(|_| seen.len() < MOST_FOLDERS) {
        let metadata = host.metadata(&folder);
        if !metadata.is_ok_and(|it| it.kind == FileKind::Folder && seen.insert(it.identity)) {
            continue;
        }
        if let Some(name) = names.iter().find(|name| host.is_file(&path::join(&folder, name))) {
            return Some((folder, name.clone()));
        }
        if depth < DEEPEST {
            let mut inner = host.possible_folders(&folder).unwrap_or_default();
            inner.retain(|name| !name.starts_with(b"."));
            inner.sort();
            pending.extend(inner.iter().map(|name| (path::join(&folder, name), depth + 1)));
        }
    }
    None
}

/// Nearest first.
pub fn look(host: &dyn Host, places: Vec<Place>, wanted: &Value) -> Vec<Sighting> {
    let mut pending: VecDeque<_> = places.into_iter().map(|place| (place, 0)).collect();
    let (mut seen, mut sightings) = (Set::default(), Vec::new());
    while let Some((Place { folder, thorough }, depth)) =
        pending.pop_front().filter(|_| seen.len() < MOST_FOLDERS)
    {
        if !host.metadata(&folder).is_ok_and(|it| seen.insert((it.identity, thorough))) {
            continue;
        }
        let mut names = host.list(&folder).unwrap_or_default();
        names.sort();
        for name in
            names.iter().filter(|name| !name.starts_with(b".") && !BARREN.contains(&name.word()))
        {
            let full = path::join(&folder, name);
            if let Some((form, package)) = described(name) {
                let is_new = sightings.iter().all(|it: &Sighting| it.file != full);
                sightings.extend((is_new && is_similar(wanted, package)).then(|| Sighting {
                    file: full,
                    form,
                    name: package.into(),
                }));
                continue;
            }
            let is_own = || name.lower().starts_with(&wanted.lower()) || is_similar(wanted, name);
            if depth < DEEPEST
                && (thorough || is_usual(&folder, name) || is_own())
                && host.is_folder(&full)
            {
                pending
                    .push_back((Place { folder: full, thorough: thorough || is_own() }, depth + 1));
            }
        }
    }
    sightings
}
