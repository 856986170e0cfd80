//! Locating a CMake installation and reading its version, without running it.

use bstr::ByteSlice;
use cmk_interp::{Dialect, Host};
use cmk_values::version::{self, Version};
use cmk_values::{Value, cat, path};

use crate::Embedded;

/// The standard modules that a run uses, and the CMake that they belong to.
#[derive(Debug, Clone)]
pub struct ModuleTree {
    /// The folder that holds `Modules/`.
    pub root: Value,
    pub version: Version,
    /// The installation's `cmake`, if it has one.
    pub program: Option<Value>,
}

#[derive(Debug, thiserror::Error)]
pub enum TreeError {
    #[error(
        "{0} is not a CMake data folder: it has no Modules/CMake.cmake. Name a folder such as /usr/share/cmake-3.25, or `none`"
    )]
    NoModules(String),
    #[error(
        "cannot tell which version of CMake {0} belongs to: neither its name nor its contents say"
    )]
    NoVersion(String),
}

impl ModuleTree {
    pub fn embedded() -> Self {
        Self { root: Value::literal(Embedded::ROOT), version: Dialect::DEFAULT.0, program: None }
    }

    pub fn is_embedded(&self) -> bool {
        self.root == Embedded::ROOT
    }

    /// The tree in a given folder.
    pub fn at(host: &dyn Host, root: &[u8]) -> Result<Self, TreeError> {
        let root = Value::from(root);
        if !host.is_file(&path::join(&root, "Modules/CMake.cmake")) {
            return Err(TreeError::NoModules(root.to_string()));
        }
        // A link above the installation stays as spelled, as in CMake; a link into it is followed.
        let program_of = |root: &[u8]| {
            host.program_in(&path::join(path::parent(path::parent(root)), "bin"), "cmake")
        };
        let installed = program_of(&root);
        let real = match installed {
            Some(_) => root.clone(),
            None => host.real_path(&root).unwrap_or(root.clone()),
        };
        let program = installed.or_else(|| program_of(&real));
        let version = read_version(host, &real, program.as_ref())
            .ok_or_else(|| TreeError::NoVersion(root.to_string()))?;
        Ok(Self { root: real, version, program })
    }

    /// The tree of the first `cmake` in a `PATH`, if there is one and it can be found.
    pub fn on_path(host: &dyn Host, search: &[u8]) -> Option<Self> {
        let style = host.path_style();
        let folders = style.split(search).filter(|folder| style.is_absolute(folder));
        let programs = folders.filter_map(|folder| host.program_in(folder, "cmake"));
        programs.filter_map(|program| Self::of_program(host, &program)).next()
    }

    /// The tree of a `cmake` program, of a link to one, or of PyPI's launcher.
    pub fn of_program(host: &dyn Host, program: &[u8]) -> Option<Self> {
        let program = host.in_stored_case(host.real_path(program).ok()?);
        let prefix = path::parent(path::parent(&program));
        let is_launcher = host.metadata(&program).is_ok_and(|it| it.size < 4096)
            && host.read(&program).is_ok_and(|text| text.contains_str("from cmake import"));
        let mut prefixes = vec![Value::from(prefix)];
        if is_launcher {
            let pythons = ["lib", "lib64"]
                .into_iter()
                .flat_map(|lib| named(host, &path::join(prefix, lib), "python"));
            let sites = pythons.flat_map(|it| {
                ["site-packages", "dist-packages"].map(|site| path::join(&it, site))
            });
            prefixes = sites.chain(prefixes).map(|site| path::join(&site, "cmake/data")).collect();
        }
        // On Windows the launcher is a program in `Scripts`, and a user's own Python has no `Lib`.
        if cfg!(windows) && path::name(path::parent(&program)).eq_ignore_ascii_case(b"Scripts") {
            let sites = ["Lib/site-packages", "site-packages"];
            prefixes = sites.map(|site| cat!(path::join(prefix, site), "/cmake/data")).into();
        }
        let mut roots =
            prefixes.iter().flat_map(|prefix| named(host, &path::join(prefix, "share"), "cmake"));
        roots.find_map(|root| Self::at(host, &root).ok())
    }
}

/// The entries of a folder that start with `stem`, highest version first.
fn named(host: &dyn Host, folder: &[u8], stem: &str) -> Vec<Value> {
    let mut names = host.list(folder).unwrap_or_default();
    names.retain(|name| name.starts_with(stem.as_bytes()));
    names.sort_by(|a, b| version::natural(b, a));
    names.iter().map(|name| path::join(folder, name)).collect()
}

/// The tree's name gives only the series. The patch level comes from what was installed beside it,
/// or failing that from the text of the program.
fn read_version(host: &dyn Host, root: &[u8], program: Option<&Value>) -> Option<Version> {
    let releases = || named(host, &path::join(root, "Help/release"), "").into_iter();
    let series = path::name(root).strip_prefix(b"cmake-").and_then(Version::parse);
    let series =
        series.or_else(|| releases().find_map(|notes| Version::parse(path::name(&notes))))?;
    let stem = format!("{}.{}.", series.major, series.minor);
    let from_wheel = || {
        let site = path::collapse(root, b"../../../..");
        let record = path::is_inside(root, &cat!(site, "/cmake/data"))
            .then(|| named(host, &site, &format!("cmake-{stem}")))?;
        Version::parse(&path::name(record.first()?)["cmake-".len()..])
    };
    // The notes of a series gain a heading with each patch release.
    let from_notes = || {
        let notes = host.read(&cat!(root, "/Help/release/", stem, "rst")).ok()?;
        let headings = notes.lines().filter(|line| line.starts_with(stem.as_bytes()));
        Some(
            headings
                .flat_map(|line| line.split_str(", "))
                .filter_map(Version::parse)
                .max()
                .unwrap_or(series),
        )
    };
    let from_program = || {
        let text = host.read(program?).ok()?;
        let marker = format!("\0{stem}");
        text.find_iter(&marker).filter_map(|at| Version::parse(&text[at + 1..])).max()
    };
    from_wheel().or_else(from_notes).or_else(from_program).or(Some(series))
}
