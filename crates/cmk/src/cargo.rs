//! Link lines as a build script tells them to Cargo.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use cmk_values::Set;

use crate::{Found, Link};

/// A link line, sorted into the three things that Cargo takes.
#[derive(Default)]
struct Linking {
    folders: Set<PathBuf>,
    libraries: Set<String>,
    arguments: Vec<String>,
}

impl Linking {
    fn add(&mut self, link: &Link) {
        match link {
            Link::Name(name) => _ = self.libraries.insert(name.to_string()),
            Link::Folder(folder) => _ = self.folders.insert(folder.clone()),
            Link::File(object) if object.extension().is_some_and(|it| it == "o") => {
                self.arguments.push(object.display().to_string());
            }
            Link::File(file) => {
                self.folders.extend(file.parent().map(Path::to_owned));
                // rustc takes each library once, so one that comes again is an argument.
                if !self.libraries.insert(library(file)) {
                    self.arguments.push(file.display().to_string());
                }
            }
            Link::Flag(flag) => {
                // Libraries come before other arguments, so they need such a folder too.
                let folder = flag.as_str().and_then(|it| it.strip_prefix("-L"));
                self.folders.extend(folder.map(PathBuf::from));
                self.arguments.push(flag.to_string());
            }
            _ => {}
        }
    }
}

impl Found {
    /// The lines that make Cargo link the package, and run the build script again if it changes.
    ///
    /// Libraries reach every crate that depends on the script's. Cargo gives other linker flags,
    /// such as run-time search paths, only to the programs and tests of the script's own package.
    pub fn cargo_directives(&self) -> Vec<String> {
        let mut linking = Linking::default();
        let runtime = self.flags.runtime.iter().cloned().map(Link::Name);
        self.flags.link.iter().cloned().chain(runtime).for_each(|link| linking.add(&link));
        let files = self.report.packages.iter().filter_map(|it| it.file.as_deref());
        let name = &self.package.name;
        let variables = [
            "CMAKE_PREFIX_PATH".into(),
            "CMK_CMAKE_ROOT".into(),
            format!("{name}_DIR"),
            format!("{name}_ROOT"),
        ];
        directives("rustc-link-search=native", linking.folders.iter().map(|it| it.display()))
            .chain(directives("rustc-link-lib", &linking.libraries))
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

/// The exact file, whatever else of that name the linker could find.
fn library(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let kind = if name.ends_with(".a") { "static:-bundle," } else { "dylib:" };
    format!("{kind}+verbatim={name}")
}
