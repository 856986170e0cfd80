//! Link lines as a build script tells them to Cargo.

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use cmk_values::{Map, Set};

use crate::{Found, Link};

/// What flags such as `-Wl,--whole-archive` have said of the libraries that follow them.
#[derive(Default, Clone, Copy)]
struct Mode {
    is_whole: bool,
    is_static: bool,
    /// Cargo has no word for a group or for `--no-as-needed`, so their libraries are arguments too.
    is_positional: bool,
}

/// A link line, sorted into the three things that Cargo takes.
#[derive(Default)]
struct Linking {
    folders: Set<PathBuf>,
    /// By name, with the kind and the modifiers that Cargo is told.
    libraries: Map<String, String>,
    arguments: Vec<String>,
    mode: Mode,
    saved_modes: Vec<Mode>,
    /// Files are named by their path from the root, and not looked for in their own folders.
    from_root: bool,
}

impl Linking {
    fn of(line: &[Link]) -> Self {
        let mut linking = Self { from_root: folders_would_mislead(line), ..Self::default() };
        line.iter().for_each(|link| linking.add(link));
        linking
    }

    fn add(&mut self, link: &Link) {
        match link {
            Link::Name(name) => {
                let name = name.to_string();
                match name.strip_prefix(':') {
                    Some(file) => self.add_exact(file, format!("-l{name}")),
                    None => self.add_searched(&name),
                }
            }
            Link::Folder(folder) => _ = self.folders.insert(folder.clone()),
            Link::File(object) if object.extension().is_some_and(|it| it == "o") => {
                self.arguments.push(object.display().to_string());
            }
            Link::File(file) => {
                let folder = if self.from_root { file.ancestors().last() } else { file.parent() };
                let folder = folder.unwrap_or(file);
                self.folders.insert(folder.to_owned());
                let name = file.strip_prefix(folder).unwrap_or(file);
                self.add_exact(&name.to_string_lossy(), file.display().to_string());
            }
            Link::Flag(flag) => self.add_flag(flag.to_string()),
            _ => {}
        }
    }

    fn archive_kind(&self) -> &'static str {
        if self.mode.is_whole { "static:-bundle,+whole-archive" } else { "static:-bundle" }
    }

    /// A file of exactly this name, whatever else the linker could find.
    fn add_exact(&mut self, name: &str, argument: String) {
        let kind = match name.ends_with(".a") {
            true => format!("{},+verbatim=", self.archive_kind()),
            false => "dylib:+verbatim=".into(),
        };
        self.add_library(name, kind, argument);
    }

    fn add_searched(&mut self, name: &str) {
        if self.mode.is_static || self.mode.is_whole {
            self.add_library(name, format!("{}=", self.archive_kind()), format!("-l:lib{name}.a"));
        } else {
            self.add_library(name, String::new(), format!("-l{name}"));
        }
    }

    /// rustc takes each library once, so one that comes again is an argument.
    fn add_library(&mut self, name: &str, kind: String, argument: String) {
        let is_new = !self.libraries.contains_key(name);
        if is_new || self.mode.is_whole {
            self.libraries.insert(name.into(), kind);
        }
        if !self.mode.is_whole && (!is_new || self.mode.is_positional) {
            self.arguments.push(argument);
        }
    }

    fn add_flag(&mut self, flag: String) {
        // Libraries come before other arguments, so they need such a folder too.
        self.folders.extend(flag.strip_prefix("-L").map(PathBuf::from));
        let Some(options) = flag.strip_prefix("-Wl,") else { return self.arguments.push(flag) };

        let mut passed_on = Vec::new();
        for option in options.split(',') {
            if option.starts_with('-') || !self.mode.is_whole || !option.ends_with(".a") {
                passed_on.extend(self.follow(option));
            } else {
                self.add(&Link::File(option.into()));
            }
        }
        if !passed_on.is_empty() {
            self.arguments.push(format!("-Wl,{}", passed_on.join(",")));
        }
    }

    /// Notes what an option of the linker does to the mode. Returns it, if the linker must hear it.
    fn follow<'a>(&mut self, option: &'a str) -> Option<&'a str> {
        match option {
            "--whole-archive" | "--no-whole-archive" => {
                self.mode.is_whole = option == "--whole-archive";
                return None;
            }
            "-Bstatic" | "-Bdynamic" => {
                self.mode.is_static = option == "-Bstatic";
                return None;
            }
            "--push-state" => self.saved_modes.push(self.mode),
            "--pop-state" => self.mode = self.saved_modes.pop().unwrap_or_default(),
            "--start-group" | "--no-as-needed" => self.mode.is_positional = true,
            "--end-group" | "--as-needed" => self.mode.is_positional = false,
            _ => {}
        }
        Some(option)
    }
}

/// Cargo links a file by its name, and every folder is searched for every name. Tells whether the
/// folder of one file holds something that would be taken for another library.
fn folders_would_mislead(line: &[Link]) -> bool {
    let folders: Set<&Path> = line.iter().filter_map(folder_of).collect();
    let is_in = |folder: &Path, name: &OsStr| folder.join(name).exists();
    line.iter().any(|link| match link {
        Link::File(file) => {
            let mut others = folders.iter().filter(|&&folder| Some(folder) != file.parent());
            others.any(|folder| is_in(folder, file.file_name().unwrap_or_default()))
        }
        Link::Name(name) => {
            let name = name.to_string();
            let files = match name.strip_prefix(':') {
                Some(file) => vec![file.to_owned()],
                None => vec![format!("lib{name}.so"), format!("lib{name}.a")],
            };
            let of_files = line.iter().filter(|it| matches!(it, Link::File(_)));
            let mut added = of_files.filter_map(folder_of);
            added.any(|folder| files.iter().any(|file| is_in(folder, file.as_ref())))
        }
        _ => false,
    })
}

fn folder_of(link: &Link) -> Option<&Path> {
    match link {
        Link::File(file) => file.parent(),
        Link::Folder(folder) => Some(folder),
        Link::Flag(flag) => flag.as_str()?.strip_prefix("-L").map(Path::new),
        _ => None,
    }
}

impl Found {
    /// The lines that make Cargo link the package, and run the build script again if it changes.
    ///
    /// Libraries reach every crate that depends on the script's. Cargo gives other linker flags,
    /// such as run-time search paths, only to the programs and tests of the script's own package.
    pub fn cargo_directives(&self) -> Vec<String> {
        let runtime = self.flags.runtime.iter().cloned().map(Link::Name);
        let line: Vec<_> = self.flags.link.iter().cloned().chain(runtime).collect();
        let linking = Linking::of(&line);
        let libraries = linking.libraries.iter().map(|(name, kind)| format!("{kind}{name}"));
        let files = self.report.packages.iter().filter_map(|it| it.file.as_deref());
        let name = &self.package.name;
        let variables = [
            "CMAKE_PREFIX_PATH".into(),
            "CMK_CMAKE_ROOT".into(),
            format!("{name}_DIR"),
            format!("{name}_ROOT"),
        ];
        directives("rustc-link-search=native", linking.folders.iter().map(|it| it.display()))
            .chain(directives("rustc-link-lib", libraries))
            .chain(directives("rustc-link-arg", &linking.arguments))
            .chain(directives(
                "rerun-if-changed",
                files.filter(|it| it.exists()).map(Path::display),
            ))
            .chain(directives("rerun-if-env-changed", variables))
            .collect()
    }

    /// Prints [`Self::cargo_directives`]: all that a `build.rs` needs to do to link the package.
    pub fn print_cargo_directives(&self) {
        self.cargo_directives().iter().for_each(|line| println!("{line}"));
    }
}

/// A line break in a value would begin a directive of the package's choosing.
fn directives(
    key: &str,
    values: impl IntoIterator<Item = impl Display>,
) -> impl Iterator<Item = String> {
    values.into_iter().map(move |value| match format!("{key}={value}") {
        line if line.contains(['\n', '\r']) => {
            format!("cargo::error=Cargo cannot be told {line:?}")
        }
        line => format!("cargo:{line}"),
    })
}
