//! Reading a report out of a finished run.

use std::path::PathBuf;

use cmk_interp::{Interp, Origin, Place, TargetId, find_event};
use cmk_report::details::{Call, Details};
use cmk_report::{
    Author, CacheEntry, Diagnostic, HeldChange, Location, OwnFlags, Package, PackageMode, Report,
    Severity, Target, Text, Variable, record,
};
use cmk_values::{Map, Set, Value};

use crate::effects::Effects;
use crate::{Variables, Wants};

/// The beginnings of names that the evaluator keeps up whoever runs.
const HOUSEKEEPING: [&str; 3] = ["CMAKE_CURRENT_", "CMAKE_MATCH_", "CMAKE_PARENT_LIST_FILE"];

fn path(value: &Value) -> PathBuf {
    value.as_path().into()
}

pub fn report(
    interp: &Interp,
    wants: &Wants,
    details: &Details,
    effects: &Effects,
    mut own_flags: Map<TargetId, OwnFlags>,
) -> Report {
    let settings = interp.settings();
    let held = effects.held_changes().into_iter();
    let held =
        held.map(|(file, removed)| record!(HeldChange { path: path(&file), removed: removed }));
    let mut report = record!(Report {
        ok: details.status == 0,
        cmake_version: settings.dialect.0.to_string(),
        cmake_root: (!settings.embedded_modules).then(|| path(&settings.cmake_root)),
        source_dir: path(&settings.source_dir),
        build_dir: path(&settings.binary_dir),
        packages: packages(interp),
        diagnostics: details.diagnostics.iter().filter_map(diagnostic).collect(),
        held_changes: held.collect(),
    });
    if wants.variables != Variables::None {
        report.variables = variables(interp, &wants.variables);
        report.cache = cache(interp, &wants.variables);
    }
    if wants.targets {
        report.targets =
            interp.target_ids().map(|id| target(interp, id, own_flags.swap_remove(&id))).collect();
    }
    report
}

fn variables(interp: &Interp, wanted: &Variables) -> Vec<Variable> {
    let all = interp
        .normal_variables()
        .map(|(name, value, origin)| variable(interp, name, value, origin));
    let mut variables: Vec<_> = all.filter(|variable| wanted.includes(variable)).collect();
    variables.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    variables
}

fn cache(interp: &Interp, wanted: &Variables) -> Vec<CacheEntry> {
    let all = interp.cache_entries().into_iter().map(|(name, entry)| {
        record!(CacheEntry {
            variable: variable(interp, name, &entry.value, entry.origin),
            kind: entry.kind.name().into(),
            advanced: entry.properties.is_on("ADVANCED"),
        })
    });
    all.filter(|entry| wanted.includes(&entry.variable)).collect()
}

pub fn place(interp: &Interp, origin: Origin) -> Place {
    let file = interp.stack().file_of(origin).cloned().unwrap_or_default();
    Place { file, line: origin.line, ..Place::default() }
}

pub fn calls(interp: &Interp) -> Vec<Call> {
    let calls = interp.state.packages.calls.iter().cloned().map(|it| Call {
        place: place(interp, it.origin),
        name: it.name,
        found: it.found,
        mode: it.mode,
        version: it.version,
        file: it.file,
        asked_by: it.asked_by,
    });
    calls.collect()
}

fn location(interp: &Interp, origin: Origin) -> Option<Location> {
    interp
        .stack()
        .file_of(origin)
        .map(|file| record!(Location { file: path(file), line: origin.line }))
}

fn author(interp: &Interp, origin: Origin) -> Author {
    match interp.stack().author_of(origin) {
        cmk_interp::Author::Platform => Author::Platform,
        cmk_interp::Author::CommandLine => Author::CommandLine,
        cmk_interp::Author::Project => Author::Project,
        cmk_interp::Author::Package(name) => Author::Package(Text::of(name)),
    }
}

fn variable(interp: &Interp, name: &Value, value: &Value, origin: Origin) -> Variable {
    let is_housekeeping = HOUSEKEEPING.iter().any(|start| name.starts_with(start.as_bytes()));
    let author = if is_housekeeping { Author::Platform } else { author(interp, origin) };
    record!(Variable {
        name: Text::of(name),
        value: Text::of(value),
        author: author,
        location: location(interp, origin)
    })
}

fn target(interp: &Interp, id: TargetId, own_flags: Option<OwnFlags>) -> Target {
    let target = interp.target(id);
    let stored = target.properties().iter().map(|(name, _)| name.bytes());
    let names = stored.chain(["TYPE", "IMPORTED", "IMPORTED_GLOBAL"].map(str::as_bytes));
    let read = |name: &[u8]| cmk_usage::target_property(interp, id, name);
    let file = target
        .is_imported()
        .then(|| read(&cmk_values::cat!("LOCATION_", interp.value("CMAKE_BUILD_TYPE").upper())));
    record!(Target {
        name: Text::of(&target.name),
        kind: target.kind.name().into(),
        imported: target.is_imported(),
        artifact: file
            .flatten()
            .filter(|file| interp.host().path_style().is_absolute(file))
            .as_ref()
            .map(path),
        properties: names
            .filter_map(|name| Some((Text::of(name), Text::of(read(name)?))))
            .collect(),
        author: author(interp, target.origin),
        location: location(interp, target.origin),
        own_flags: own_flags,
    })
}

/// A Find module that tries Config mode makes two calls of one name; the outer one has the verdict.
pub fn packages(interp: &Interp) -> Vec<Package> {
    let mut merged: Map<&Value, Package> = Map::default();
    let mut listed = Set::default();
    for record in &interp.state.packages.calls {
        let mut package = record!(Package {
            name: Text::of(&record.name),
            found: record.found,
            mode: record.mode.map(mode),
            version: record.version.as_ref().map(Text::of),
            file: record.file.as_ref().map(path),
            asked_by: record.asked_by.as_ref().map(Text::of),
        });
        let is_inner = record.asked_by.as_ref() == Some(&record.name);
        let known = merged.entry(&record.name).or_insert_with(|| package.clone());
        if !is_inner {
            (package.asked_by, package.targets) =
                (known.asked_by.take(), std::mem::take(&mut known.targets));
            *known = package;
        }
        // A module that wraps a Config file has that file's targets too.
        let names = record.targets.iter().map(|&id| &interp.target(id).name);
        known
            .targets
            .extend(names.filter(|&name| listed.insert((&record.name, name))).map(Text::of));
    }
    merged.into_values().collect()
}

fn mode(mode: find_event::PackageMode) -> PackageMode {
    match mode {
        find_event::PackageMode::Module => PackageMode::Module,
        find_event::PackageMode::Config => PackageMode::Config,
        find_event::PackageMode::Cps => PackageMode::Cps,
        find_event::PackageMode::Provider => PackageMode::Provider,
        find_event::PackageMode::Redirect => PackageMode::Redirect,
    }
}

fn diagnostic(diagnostic: &cmk_interp::Diagnostic) -> Option<Diagnostic> {
    (diagnostic.severity != cmk_interp::Severity::Log).then(|| {
        record!(Diagnostic {
            code: diagnostic.code.name(),
            severity: if diagnostic.severity.is_error() {
                Severity::Error
            } else {
                Severity::Warning
            },
            message: diagnostic.message.to_string(),
            help: diagnostic.help.clone(),
            stack: diagnostic
                .stack
                .iter()
                .map(|place| record!(Location { file: path(&place.file), line: place.line }))
                .collect(),
        })
    })
}
