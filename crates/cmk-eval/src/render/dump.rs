//! The dump as text: variables by who set them, then packages with their targets.

use std::ffi::OsStr;

use anstyle::Style;
use bstr::ByteSlice;
use cmk_explain::pkg_config::PkgConfigCall;
use cmk_report::record;
use cmk_report::{Author, HeldChange, Location, Package, Report, Target, Text, Variable};
use cmk_values::Map;
use cmk_values::quote::printable;

use super::columns::{Row, aligned};
use super::style::{BAD, FAINT, GOOD, HEADING, PLAIN};

pub(super) struct Dump<'a> {
    pub report: &'a Report,
    pub pkg_config: &'a [PkgConfigCall],
    /// Whether the build folder is gone, and so shown as `<build>`.
    pub temporary: bool,
    pub text: String,
}

/// With colour codes, which the stream removes where they are not wanted.
pub fn render(
    report: &Report,
    pkg_config: &[PkgConfigCall],
    temporary: bool,
    variables_only: bool,
) -> String {
    let mut dump = Dump { report, pkg_config, temporary, text: String::new() };
    dump.variables();
    if !variables_only {
        dump.packages();
        dump.own_targets();
        dump.held_changes();
        dump.footer();
    }
    dump.text
}

/// One package: it and those that it asked for, its variables, then `flags`.
pub fn package(report: &Report, flags: &str) -> String {
    let mut dump = Dump { report, pkg_config: &[], temporary: false, text: String::new() };
    dump.packages();
    dump.variables();
    dump.text += flags;
    dump.footer();
    dump.text
}

/// A line for each package.
pub fn package_list(report: &Report) -> String {
    let dump = Dump { report, pkg_config: &[], temporary: false, text: String::new() };
    let rows: Vec<_> = report.packages.iter().map(|package| dump.package(package)).collect();
    aligned(&rows, "").concat()
}

impl Dump<'_> {
    pub fn show(&self, text: impl AsRef<OsStr>) -> String {
        let bytes = text.as_ref().as_encoded_bytes();
        match self.temporary {
            true => printable(
                &bytes.replace(self.report.build_dir.as_os_str().as_encoded_bytes(), "<build>"),
            ),
            false => printable(bytes),
        }
    }

    /// The project's files by their path in it, others by their name alone.
    pub fn place(&self, location: Option<&Location>) -> String {
        let Some(Location { file, line, .. }) = location else { return String::new() };
        // The project that is made up around a query is no file that a reader could open.
        if file.is_relative() {
            return String::new();
        }
        match file.strip_prefix(&self.report.source_dir) {
            Ok(inside) => format!("{}:{line}", self.show(inside)),
            Err(_) => format!("{}:{line}", self.show(file.file_name().unwrap_or_default())),
        }
    }

    pub fn table(&mut self, heading: &str, rows: &[Row]) {
        if !rows.is_empty() {
            self.text +=
                &format!("{HEADING}{heading}{HEADING:#}\n{}\n", aligned(rows, "  ").concat());
        }
    }

    fn variables(&mut self) {
        let report = self.report;
        let known = report.packages.iter().map(|package| Author::Package(package.name.clone()));
        let authors =
            [Author::Platform, Author::CommandLine, Author::Project].into_iter().chain(known);
        let mut groups: Map<String, Vec<(&Variable, bool)>> =
            authors.map(|author| (self.heading(&author), Vec::new())).collect();
        let normal = report.variables.iter().map(|variable| (variable, false));
        for (variable, cached) in
            normal.chain(report.cache.iter().map(|entry| (&entry.variable, true)))
        {
            groups.entry(self.heading(&variable.author)).or_default().push((variable, cached));
        }
        for (heading, mut members) in groups {
            members.sort_by_key(|(variable, _)| &variable.name);
            let rows: Vec<_> =
                members.iter().map(|&(variable, cached)| self.variable(variable, cached)).collect();
            self.table(&heading, &rows);
        }
    }

    fn heading(&self, author: &Author) -> String {
        match author {
            Author::CommandLine => "Set on the command line or in the cache".into(),
            Author::Project => "Set by the project".into(),
            Author::Package(name) => format!("Set by {}", self.show(name)),
            _ => "Set by the platform".into(),
        }
    }

    pub fn variable(&self, variable: &Variable, cached: bool) -> Row {
        let value = if variable.value == "" {
            (FAINT, "\"\"".into())
        } else {
            (PLAIN, self.show(&variable.value))
        };
        let place = format!(
            "{}{}",
            self.place(variable.location.as_ref()),
            if cached { " (cache)" } else { "" }
        );
        vec![(PLAIN, self.show(&variable.name)), value, (FAINT, place.trim_start().into())]
    }

    fn packages(&mut self) {
        let report = self.report;
        if report.packages.is_empty() && self.pkg_config.is_empty() {
            return;
        }
        let targets: Map<&Text, &Target> =
            report.targets.iter().map(|target| (&target.name, target)).collect();
        let rows: Vec<_> = report.packages.iter().map(|package| self.package(package)).collect();
        self.text += &format!("{HEADING}Packages{HEADING:#}\n");
        for (package, line) in report.packages.iter().zip(aligned(&rows, "  ")) {
            let rows: Vec<_> = package
                .targets
                .iter()
                .filter_map(|name| Some(self.target(targets.get(name)?)))
                .collect();
            self.text += &(line + &aligned(&rows, "    ").concat());
        }
        self.text += &(aligned(&self.modules(|_| true), "  ").concat() + "\n");
    }

    /// A row for each pkg-config module of some calls.
    pub fn modules(&self, is_shown: impl Fn(&PkgConfigCall) -> bool) -> Vec<Row> {
        let mut rows = Map::default();
        for call in self.pkg_config.iter().filter(|call| is_shown(call)) {
            let asker = call.asked_by.as_ref().map(|name| format!("(for {})", printable(name)));
            let place =
                record!(Location { file: call.place.file.as_path().into(), line: call.place.line });
            let rest = asker.unwrap_or_else(|| self.place(Some(&place)));
            for module in &call.modules {
                let state =
                    self.state(module.found, module.version.as_ref().map(Text::of).as_ref());
                rows.insert(
                    &module.name,
                    vec![
                        (HEADING, printable(&module.name)),
                        state,
                        (PLAIN, "pkg-config".into()),
                        (FAINT, rest.clone()),
                    ],
                );
            }
        }
        rows.into_values().collect()
    }

    fn state(&self, found: bool, version: Option<&Text>) -> (Style, String) {
        match version {
            _ if !found => (BAD, "not found".into()),
            Some(version) => (GOOD, self.show(version)),
            None => (GOOD, "found".into()),
        }
    }

    pub fn package(&self, package: &Package) -> Row {
        let state = self.state(package.found, package.version.as_ref());
        let file = package.file.as_ref().map(|file| self.show(file)).unwrap_or_default();
        let asker = package.asked_by.as_ref().map(|name| format!("(for {})", self.show(name)));
        let mode = package.mode.map_or("", |mode| mode.name());
        let rest = [file, asker.unwrap_or_default()].join(" ");
        vec![
            (HEADING, self.show(&package.name)),
            state,
            (PLAIN, mode.into()),
            (FAINT, rest.trim().into()),
        ]
    }

    fn target(&self, target: &Target) -> Row {
        let kind =
            target.kind.trim_end_matches("_LIBRARY").replace("UNKNOWN", "LIBRARY").to_lowercase();
        let detail = match &target.artifact {
            Some(file) => self.show(file),
            None if target.imported => String::new(),
            None => self.place(target.location.as_ref()),
        };
        vec![(PLAIN, self.show(&target.name)), (FAINT, kind), (FAINT, detail)]
    }

    fn own_targets(&mut self) {
        let own = self
            .report
            .targets
            .iter()
            .filter(|target| !matches!(target.author, Author::Package(_)));
        let rows: Vec<_> = own.map(|target| self.target(target)).collect();
        self.table("Targets of the project", &rows);
    }

    pub fn held_changes(&mut self) {
        let row = |it: &HeldChange| {
            vec![
                (PLAIN, if it.removed { "removed" } else { "written" }.into()),
                (PLAIN, self.show(&it.path)),
            ]
        };
        let rows: Vec<_> = self.report.held_changes.iter().map(row).collect();
        self.table("Changed in memory only (--allow-writes changes the disk)", &rows);
    }

    pub fn footer(&mut self) {
        let modules =
            self.report.cmake_root.as_ref().map_or("the embedded modules".into(), |root| {
                format!("the modules in {}", self.show(root))
            });

        self.text += &format!(
            "{FAINT}Evaluated as CMake {}, with {modules}.{FAINT:#}\n",
            self.report.cmake_version
        );
    }
}
