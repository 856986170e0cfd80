//! Link lines as a build script tells them to Cargo.

use std::path::Path;

use cmk_values::Set;

use crate::{Found, Link};

impl Found {
    /// The lines that make Cargo link the package, and run the build script again if it changes.
    ///
    /// Libraries reach every crate that depends on the script's. Cargo gives other linker flags,
    /// such as run-time search paths, only to the programs and tests of the script's own package.
    pub fn cargo_directives(&self) -> Vec<String> {
        let (mut search, mut libraries, mut arguments) =
            (Set::default(), Set::default(), Vec::new());
        let runtime = self.flags.runtime.iter().cloned().map(Link::Name);
        for link in self.flags.link.iter().cloned().chain(runtime) {
            let library = match &link {
                Link::Name(name) => name.to_string(),
                Link::File(file) if file.extension().is_none_or(|it| it != "o") => {
                    search.extend(file.parent().map(Path::to_owned));
                    library(file)
                }
                Link::File(object) => {
                    arguments.push(object.display().to_string());
                    continue;
                }
                Link::Folder(folder) => {
                    search.insert(folder.clone());
                    continue;
                }
                Link::Flag(flag) => {
                    // Libraries come before other arguments, so they need such a folder too.
                    let folder = flag.as_str().and_then(|it| it.strip_prefix("-L"));
                    search.extend(folder.map(Into::into));
                    arguments.push(flag.to_string());
                    continue;
                }
            };
            // rustc takes each library once, so an archive that must come again does so as an argument.
            if let (false, Link::File(file)) = (libraries.insert(library), link) {
                arguments.push(file.display().to_string());
            }
        }
        let files =
            self.report.packages.iter().filter_map(|it| it.file.as_ref()).filter(|it| it.exists());
        let lines = search.iter().map(|it| format!("rustc-link-search=native={}", it.display()));
        lines
            .chain(libraries.iter().map(|it| format!("rustc-link-lib={it}")))
            .chain(arguments.iter().map(|it| format!("rustc-link-arg={it}")))
            .chain(files.map(|it| format!("rerun-if-changed={}", it.display())))
            .chain(["rerun-if-env-changed=CMAKE_PREFIX_PATH".into()])
            .map(|line| match line.contains(['\n', '\r']) {
                true => format!("cargo::error=Cargo cannot be told {line:?}"),
                false => format!("cargo:{line}"),
            })
            .collect()
    }

    /// Prints [`Self::cargo_directives`]: all that a `build.rs` needs to do to link the package.
    pub fn print_cargo_directives(&self) {
        self.cargo_directives().iter().for_each(|line| println!("{line}"));
    }
}

/// The exact file, whatever else of that name the linker could find.
fn library(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let kind = if name.ends_with(".a") { "static:-bundle," } else { "dylib:" };
    format!("{kind}+verbatim={name}")
}
