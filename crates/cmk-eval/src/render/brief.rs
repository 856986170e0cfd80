//! The first screen: the project's own settings, and the packages that it asked for.

use bstr::ByteSlice;
use cmk_driver::Evaluated;
use cmk_explain::listed;
use cmk_report::{Author, Package, Variable};
use cmk_values::{Map, path, truth};

use super::columns::{Row, aligned, fitted};
use super::dump::Dump;
use super::style::{FAINT, HEADING, counted, cut};
use crate::notes::Notes;

/// How the names of a package's main results end, the most telling first.
const RESULTS: [&str; 6] =
    ["_LIBRARIES", "_INCLUDE_DIRS", "_EXECUTABLE", "_LIBRARY", "_INCLUDE_DIR", "_DEFINITIONS"];
const MOST_RESULTS: usize = 2;
const MOST_TARGETS: usize = 6;

/// Each shows less than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    All,
    /// No variables but those that differ from the project's defaults.
    Changes,
    /// And no results of packages.
    Targets,
    /// And one line for a package.
    Lines,
    /// And only the packages that were found; the verdict names the others.
    Found,
}

struct Brief<'a> {
    run: &'a Evaluated,
    notes: &'a Notes,
    dump: Dump<'a>,
    width: usize,
    detail: Detail,
}

/// With as much detail as fits in `height` lines.
pub fn render(run: &Evaluated, notes: &Notes, width: usize, height: usize) -> String {
    let at = |detail| {
        let dump = Dump {
            report: &run.report,
            pkg_config: &notes.pkg_config.calls,
            temporary: run.details.setup.is_temporary,
            text: String::new(),
        };
        Brief { run, notes, dump, width, detail }.text()
    };
    let mut screens =
        [Detail::All, Detail::Changes, Detail::Targets, Detail::Lines].into_iter().map(at);
    screens.find(|text| text.lines().count() <= height).unwrap_or_else(|| at(Detail::Found))
}

impl<'a> Brief<'a> {
    fn text(mut self) -> String {
        let mut shown = self.settings();
        shown += self.packages();
        self.own_targets();
        if self.detail == Detail::All {
            self.dump.held_changes();
        }
        self.folded(shown);
        self.dump.footer();
        self.dump.text
    }

    /// Each variable once, with whether it is a cache entry.
    fn variables(&self) -> impl Iterator<Item = (&'a Variable, bool)> + use<'a> {
        let report = &self.run.report;
        let cached = report
            .cache
            .iter()
            .filter(|it| !matches!(&*it.kind, "INTERNAL" | "STATIC"))
            .map(|it| (&it.variable, true));
        let by_name: Map<_, _> = cached
            .chain(report.variables.iter().map(|it| (it, false)))
            .map(|it| (&it.0.name, it))
            .collect();
        by_name.into_values()
    }

    /// What the standard modules set, such as the folders of GNUInstallDirs, is not the project's own.
    fn is_own(&self, variable: &Variable) -> bool {
        let root = &self.run.details.setup.cmake_root;
        let is_standard = variable
            .location
            .as_ref()
            .is_some_and(|at| path::is_inside(at.file.as_os_str().as_encoded_bytes(), root));
        let is_of_project_call = variable.name.as_bytes().starts_with(b"PROJECT_");
        variable.author == Author::Project && !is_standard && !is_of_project_call
    }

    fn is_changed(&self, variable: &Variable, is_cached: bool) -> bool {
        let value = variable.value.as_bytes();
        match self.notes.defaults.get(variable.name.as_bytes()) {
            Some(default) if truth::is_on(default) => is_cached && !truth::is_on(value),
            Some(default) if truth::is_off(default) => is_cached && !truth::is_off(value),
            Some(default) => is_cached && **default != *value,
            None => self.notes.given.contains(variable.name.as_bytes()),
        }
    }

    /// Tells how many variables it showed.
    fn settings(&mut self) -> usize {
        let mut groups =
            ["Changed from the defaults", "Options of the project", "Variables of the project"]
                .map(|it| (it, Vec::new()));
        for (variable, is_cached) in self.variables() {
            let group = match (
                self.is_changed(variable, is_cached),
                self.is_own(variable) && self.detail == Detail::All,
            ) {
                (true, _) => 0,
                (_, true) if is_cached => 1,
                (_, true) => 2,
                _ => continue,
            };
            let mut row = self.dump.variable(variable, false);
            row.truncate(if variable.location.is_some() { 3 } else { 2 });
            groups[group].1.push(row);
        }
        groups
            .iter()
            .for_each(|(heading, rows)| self.dump.table(heading, &fitted(rows, self.width - 2, 1)));
        groups.iter().map(|(_, rows)| rows.len()).sum()
    }

    fn results(&self, package: &Package) -> Vec<Row> {
        let author = Author::Package(package.name.clone());
        let own: Vec<_> = self
            .variables()
            .map(|it| it.0)
            .filter(|it| it.author == author && it.value != "")
            .collect();
        let named = |end: &str| {
            let name = [package.name.as_bytes(), end.as_bytes()].concat();
            own.iter().find(|it| it.name.as_bytes().eq_ignore_ascii_case(&name))
        };
        let row = |it: &&Variable| {
            vec![(FAINT, self.dump.show(&it.name)), (FAINT, self.dump.show(&it.value))]
        };
        RESULTS.into_iter().filter_map(named).take(MOST_RESULTS).map(row).collect()
    }

    /// Its own targets, and those of the packages that are its components.
    fn targets(&self, package: &Package) -> Option<Row> {
        let is_part = |it: &&Package| {
            it.name == package.name
                || it.asked_by.as_ref() == Some(&package.name)
                    && it
                        .name
                        .as_bytes()
                        .to_ascii_lowercase()
                        .starts_with(&package.name.as_bytes().to_ascii_lowercase())
        };
        let names = self.run.report.packages.iter().filter(is_part).flat_map(|it| &it.targets);
        let mut names: Vec<_> = names
            .filter(|it| !it.as_bytes().ends_with_str("Private"))
            .map(|it| self.dump.show(it))
            .collect();
        let namespace = format!("{}::", package.name);
        names.sort_by_key(|name| (!name.starts_with(&namespace), name.len()));
        (!names.is_empty())
            .then(|| vec![(FAINT, "targets".into()), (FAINT, listed(names, MOST_TARGETS))])
    }

    /// Tells how many variables it showed.
    fn packages(&mut self) -> usize {
        let is_shown =
            |it: &&Package| it.asked_by.is_none() && (it.found || self.detail < Detail::Found);
        let packages: Vec<_> = self.run.report.packages.iter().filter(is_shown).collect();
        let mut rows: Vec<_> = packages.iter().map(|it| self.dump.package(it)).collect();
        rows.extend(self.dump.modules(|call| call.asked_by.is_none()));
        // A standard module is known by its name, and a file of the project by its path there.
        let standard = format!("{}/Modules/", self.run.details.setup.cmake_root);
        let own = format!("{}/", self.run.details.setup.source_dir);
        for (_, file) in rows.iter_mut().map(|row| &mut row[3]) {
            *file = file.strip_prefix(&standard).or(file.strip_prefix(&own)).unwrap_or(file).into();
        }
        if rows.is_empty() {
            return 0;
        }

        let (mut text, mut shown) = (format!("{HEADING}Packages{HEADING:#}\n"), 0);
        for (number, line) in
            aligned(&fitted(&rows, self.width - 2, 3), "  ").into_iter().enumerate()
        {
            text += &line;
            let Some(package) =
                packages.get(number).filter(|it| it.found && self.detail < Detail::Lines)
            else {
                continue;
            };
            let mut details =
                if self.detail < Detail::Targets { self.results(package) } else { Vec::new() };
            shown += details.len();
            details.extend(self.targets(package));
            text += &aligned(&fitted(&details, self.width - 6, 1), "      ").concat();
        }
        self.dump.text += &(text + "\n");
        shown
    }

    fn own_targets(&mut self) {
        let own = self.run.report.targets.iter().filter(|it| !it.imported && it.kind != "UTILITY");
        let names = listed(own.map(|it| self.dump.show(&it.name)), MOST_TARGETS);
        if !names.is_empty() {
            self.dump.text += &format!(
                "{HEADING}Targets of the project{HEADING:#}\n  {}\n\n",
                cut(&names, self.width - 2)
            );
        }
    }

    fn folded(&mut self, shown: usize) {
        let report = &self.run.report;
        let is_option = |(variable, is_cached): &(&Variable, bool)| {
            *is_cached && self.is_own(variable) && !self.is_changed(variable, true)
        };
        let is_short = self.detail != Detail::All;
        let options = self.variables().filter(|it| is_short && is_option(it)).count();
        let counts = [
            (options, "default option"),
            (
                (report.variables.len() + report.cache.len()).saturating_sub(shown + options),
                "variable",
            ),
            (report.packages.iter().filter(|it| it.asked_by.is_some()).count(), "indirect package"),
            (if is_short { report.held_changes.len() } else { 0 }, "held write"),
        ];
        let parts =
            counts.into_iter().filter(|it| it.0 > 0).map(|(count, noun)| counted(count, noun));
        let parts = listed(parts, counts.len());
        if !parts.is_empty() {
            self.dump.text += &format!("{FAINT}--full also shows {parts}.{FAINT:#}\n");
        }
    }
}
