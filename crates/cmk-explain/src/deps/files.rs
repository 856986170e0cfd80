//! The files whose presence would make a failed search succeed.

use bstr::ByteSlice;
use cmk_values::{Set, Value, cat, path};

use super::Kind;
use crate::Recording;
use crate::recording::{Call, Item, Root};

/// How deep the dependencies of a package are followed.
const DEEPEST: usize = 8;

/// One thing that is missing. Any of its files will do.
#[derive(Debug, Clone)]
pub struct Sought {
    pub kind: Kind,
    /// The ends of paths, such as `zlib.h` or `pkgconfig/x11.pc`, the best first.
    pub names: Vec<Value>,
    /// Where they were looked for, if that is a fixed list.
    pub folders: Vec<Value>,
    /// Whether it is only a guess at how a component's file is named.
    pub is_guess: bool,
}

impl Sought {
    fn new(kind: Kind, names: Vec<Value>) -> Self {
        Self { kind, names, folders: Vec::new(), is_guess: false }
    }

    /// Whether the search would take this file, which ends in `name`.
    pub fn accepts(&self, file: &[u8], name: &[u8]) -> bool {
        let name = name.strip_prefix(b"/").unwrap_or(name);
        let Some(folder) = file.strip_suffix(name).and_then(|it| it.strip_suffix(b"/")) else {
            return false;
        };
        let folder = folder.strip_prefix(b"/usr").unwrap_or(folder);
        let is_searched = |it: &Value| {
            it.strip_prefix(b"/usr").unwrap_or(it).trim_end_with(|c| c == '/') == folder
        };
        let parts: Vec<_> = folder.split_str("/").skip(1).collect();
        self.folders.iter().any(is_searched)
            || match (self.kind, &parts[..]) {
                (_, []) => true,
                (Kind::Package | Kind::PkgConfig, [b"lib" | b"lib64" | b"share", ..]) => {
                    !folder.contains_str("/doc/") && !folder.contains_str("python")
                }
                (Kind::Header, [b"include"])
                | (Kind::Program, [b"bin"])
                | (Kind::Library, [b"lib" | b"lib64"]) => true,
                (Kind::Header, [b"include", system]) | (Kind::Library, [b"lib", system]) => {
                    system.contains_str("-linux-")
                }
                _ => false,
            }
    }
}

pub fn kind_of(item: &Item) -> Kind {
    match item.command {
        "find_library" => Kind::Library,
        "find_program" => Kind::Program,
        _ => Kind::Header,
    }
}

fn library_files(name: &Value) -> Vec<Value> {
    let is_file_name = name.ends_with(b".a")
        || name.ends_with(b".lib") && cfg!(windows)
        || name.contains_str(".so");
    if is_file_name { vec![name.clone()] } else { path::library_files(name) }
}

fn of_item(item: &Item) -> Sought {
    let names = match kind_of(item) {
        Kind::Library => item.names.iter().flat_map(library_files).collect(),
        _ => item.names.clone(),
    };
    let folders = item.search.prefixes.iter().map(|it| it.path.clone()).collect();
    Sought { folders, ..Sought::new(kind_of(item), names) }
}

pub fn of_modules<'a>(names: impl IntoIterator<Item = &'a Value>) -> Sought {
    Sought::new(
        Kind::PkgConfig,
        names.into_iter().map(|name| cat!("pkgconfig/", name, ".pc")).collect(),
    )
}

/// The header or the library that a failed check such as `check_include_file` was about.
pub fn of_check(run: &Recording, trial: usize) -> Option<(Kind, Value, usize)> {
    run.trail(trial).find_map(|step| {
        let command = run.entries[step].command;
        let (name, arguments) = run.command(command)?;
        let last = arguments.first()?.items().last()?;
        match name.word() {
            "check_include_file" | "check_include_files" | "check_include_file_cxx" => {
                Some((Kind::Header, last, command))
            }
            "check_library_exists" => Some((Kind::Library, last, command)),
            _ => None,
        }
    })
}

fn config_files(package: &Value) -> [Value; 2] {
    [cat!(package, "Config.cmake"), cat!(package.lower(), "-config.cmake")]
}

fn of_package(run: &Recording, call: &Call, depth: usize) -> Vec<Sought> {
    let name = &call.wanted.name;
    let mut sought = Vec::new();
    if call.file.is_none() {
        let scripts = call.sought.iter().filter(|it| it.ends_with(b".cmake")).cloned();
        sought.push(Sought::new(
            Kind::Package,
            scripts.chain(config_files(name)).collect::<Set<_>>().into_iter().collect(),
        ));
    } else if depth < DEEPEST {
        sought.extend(run.obstacles(call).iter().flat_map(|root| within(run, root, depth + 1)));
        sought.extend(absent_paths(run, call));
    }
    // A package often stops at its first missing component, or is not there to ask for any.
    if call.module.is_none() {
        let components = if call.file.is_none() {
            call.wanted.components.iter().collect()
        } else {
            unconfirmed_components(run, call)
        };
        let files = |component: &Value| {
            [cat!(name, component), cat!(name, "_", component)]
                .iter()
                .flat_map(config_files)
                .collect()
        };
        sought.extend(
            components
                .into_iter()
                .map(|it| Sought { is_guess: true, ..Sought::new(Kind::Package, files(it)) }),
        );
    }
    sought
}

fn unconfirmed_components<'a>(run: &Recording, call: &'a Call) -> Vec<&'a Value> {
    let is_loaded = |component: &Value| {
        run.calls_by(call).any(|inner| inner.found && inner.wanted.name.ends_with(component))
    };
    call.wanted.components.iter().filter(|it| !is_loaded(it)).collect()
}

/// The paths that a package's own files insist on, as exported targets do.
fn absent_paths(run: &Recording, call: &Call) -> Vec<Sought> {
    let inside = run.frames[call.frame].inside();
    let conditions = run
        .errors()
        .filter(|(index, _)| inside.contains(index))
        .filter_map(|(index, _)| run.conditions_of(index).next());
    let absent =
        conditions.filter_map(|branch| match run.command(run.entries[branch].command)?.1 {
            [not, exists, file]
                if not == "NOT" && exists == "EXISTS" && path::is_absolute(file) =>
            {
                Some(file.clone())
            }
            _ => None,
        });
    absent.map(|file| Sought::new(Kind::Library, vec![file])).collect()
}

pub fn of_root(run: &Recording, root: &Root) -> Vec<Sought> {
    within(run, root, 0)
}

fn within(run: &Recording, root: &Root, depth: usize) -> Vec<Sought> {
    match *root {
        Root::Item(item) => vec![of_item(&run.items[item])],
        Root::Package(call) => of_package(run, &run.calls[call], depth),
        Root::PkgConfig(call) => {
            let call = &run.pkg_config[call].1;
            let missing = call.modules.iter().filter(|it| !it.found).map(|it| &it.name);
            if call.is_choice {
                vec![of_modules(missing)]
            } else {
                missing.map(|name| of_modules([name])).collect()
            }
        }
        Root::Trial(index) => Vec::from_iter(of_check(run, index).map(|(kind, name, _)| {
            Sought::new(kind, if kind == Kind::Library { library_files(&name) } else { vec![name] })
        })),
        _ => Vec::new(),
    }
}
