//! A compiler with its assembler and linker: their files, and where they look by themselves.

use bstr::ByteSlice;
use cmk_interp::Host;
use cmk_interp::host::Process;
use cmk_values::{Set, Value, cat, glob, path};

use crate::probe::driver::{folders_in, is_script, real_driver};
use crate::probe::facts::{HEADER_FOLDERS, LIBRARY_FOLDERS, LINK_COMMAND, PARTS};
use crate::probe::{Compiler, Facts, Prober};
use crate::store::{Key, stamp};

/// Variables with which a compiler writes files, or takes other flags than it is given.
const UNKNOWN_EFFECTS: [&str; 4] =
    ["DEPENDENCIES_OUTPUT", "SUNPRO_DEPENDENCIES", "CCC_OVERRIDE_OPTIONS", "GCC_COMPARE_DEBUG"];
/// How many files of the loader's settings may include one another.
const MOST_SETTINGS_FILES: usize = 256;

pub struct Tools {
    /// Of all the rest, so that another compiler or another search gives another key.
    pub key: Key,
    pub programs: Vec<Value>,
    pub header_folders: Vec<Value>,
    /// `None` for a linker whose search is not known.
    pub linker: Option<Linker>,
}

#[derive(Default)]
pub struct Linker {
    /// Also those where it looks for what a shared library needs.
    pub folders: Vec<Value>,
    /// The start-up files, and what follows each `-l`.
    pub files: Vec<Value>,
    pub libraries: Vec<Value>,
    pub sysroot: Value,
    pub is_for_windows: bool,
}

impl Tools {
    /// `None` where a change could go unnoticed, as behind a wrapper script.
    pub fn of(prober: &Prober<'_>, compiler: &Compiler) -> Option<Self> {
        let (host, environment) = (prober.host, prober.environment);
        if UNKNOWN_EFFECTS.iter().any(|name| environment.contains_key(name.as_bytes())) {
            return None;
        }
        let (driver, _) = real_driver(host, environment, &compiler.command())?;
        let facts = prober.probe_all(std::slice::from_ref(compiler)).pop()?.ok()?;
        let mut programs = facts.words(PARTS);
        programs.extend([compiler.program.clone(), driver]);
        let header_folders = facts.words(HEADER_FOLDERS);
        let is_unknown = |program: &Value| !host.exists(program) || is_script(host, program);
        if programs.iter().any(is_unknown)
            || facts.get("COMPILER_FRONTEND_VARIANT") == "MSVC"
            || header_folders.iter().any(|it| it.ends_with(b"(framework directory)"))
        {
            return None;
        }

        let linker = Linker::of(prober, &facts);
        // A home folder may be shared by machines with different processors.
        let is_for_machine = compiler.flags.iter().any(|flag| flag.ends_with(b"=native"));
        let machine = is_for_machine.then(|| host.system().node);
        let of_linker = linker.iter().flat_map(|it| [&it.folders, &it.files, &it.libraries]);
        let lists = [&programs, &header_folders].into_iter().chain(of_linker);
        let key = Key::of(lists.flatten().chain(&machine));
        Some(Self { key, programs, header_folders, linker })
    }
}

impl Linker {
    fn of(prober: &Prober<'_>, facts: &Facts) -> Option<Self> {
        let (host, command) = (prober.host, facts.words(LINK_COMMAND));
        let mut linker = Self::default();
        let mut folders: Set<_> = facts.words(LIBRARY_FOLDERS).into_iter().collect();
        for word in command.iter().skip(1) {
            match word.bytes() {
                [b'-', b'L', folder @ ..] => folders.extend([folder.into()]),
                [b'-', b'l', library @ ..] => linker.libraries.push(library.into()),
                _ if path::is_full(word) && host.is_file(word) => linker.files.push(word.clone()),
                _ => {}
            }
            word.strip_prefix(b"--sysroot=").inspect(|&root| linker.sysroot = root.into());
        }

        let emulation = command.iter().position(|word| *word == "-m");
        let emulation = emulation.and_then(|at| command.get(at..at + 2)).unwrap_or_default();
        linker.is_for_windows = emulation.last().is_some_and(|it| it.contains_str("pe"));
        let mut own = match facts.get("COMPILER_LINKER_ID").word() {
            "GNU" => built_in_folders(prober, &facts.get("COMPILER_LINKER"), emulation)?,
            "GNUgold" | "LLD" | "MOLD" => vec!["/lib".into(), "/usr/lib".into()],
            _ => return None,
        };
        own.extend(loader_folders(host, &linker.sysroot));
        folders.extend(own.iter().flat_map(|it| [cat!(linker.sysroot, it), it.clone()]));
        for variable in ["LD_RUN_PATH", "LD_LIBRARY_PATH"] {
            folders.extend(folders_in(host, prober.environment, variable));
        }
        linker.folders = folders.into_iter().collect();
        Some(linker)
    }
}

/// The folders in the script that is built into GNU's linker.
fn built_in_folders(
    prober: &Prober<'_>,
    linker: &Value,
    emulation: &[Value],
) -> Option<Vec<Value>> {
    let words = [std::slice::from_ref(linker), emulation, &["--verbose".into()]].concat();
    let version = stamp(prober.host.metadata(linker).ok());
    let key = Key::of(words.iter().chain([&version]));
    if let Some(folders) = prober.store.recall(key) {
        return Some(folders);
    }

    let told = prober.host.run(&Process {
        pipeline: vec![words],
        folder: path::parent(linker).into(),
        environment: prober.environment.clone(),
        ..Process::default()
    });
    let quoted = told.output.split_str("SEARCH_DIR(\"").skip(1);
    let folders = quoted.filter_map(|rest| rest.split_str("\"").next());
    let folders: Vec<_> = folders.map(|it| it.strip_prefix(b"=").unwrap_or(it).into()).collect();
    if !told.succeeded() {
        return None;
    }
    prober.store.keep(key, &folders);
    Some(folders)
}

/// The folders in `ld.so.conf`, and in the files that it includes.
fn loader_folders(host: &dyn Host, sysroot: &[u8]) -> Vec<Value> {
    let mut files = Set::from_iter(["/etc", "/usr/etc"].map(|it| cat!(sysroot, it, "/ld.so.conf")));
    let mut folders = Vec::new();
    for at in 0..MOST_SETTINGS_FILES {
        let Some(file) = files.get_index(at).cloned() else { break };
        for line in host.read(&file).unwrap_or_default().lines() {
            let line = line.split_str("#").next().unwrap_or_default().trim_ascii();
            let Some(patterns) = line.strip_prefix(b"include ") else {
                folders.extend(line.starts_with(b"/").then(|| line.into()));
                continue;
            };
            for pattern in patterns.fields_with(char::is_whitespace) {
                files.extend(matching(host, &path::under(path::parent(&file), pattern)));
            }
        }
    }
    folders
}

fn matching(host: &dyn Host, pattern: &[u8]) -> Vec<Value> {
    let folder = path::parent(pattern);
    let mut names = host.list(folder).unwrap_or_default();
    names.retain(|name| glob::matches(path::name(pattern), name));
    names.sort();
    names.iter().map(|name| path::join(folder, name)).collect()
}
