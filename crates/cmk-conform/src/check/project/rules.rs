//! Rules on a project itself: what no installed file can show.

use bstr::ByteSlice;
use cmk_report::details::{Content, Installation};
use cmk_report::run::{Diagnostic, Place};
use cmk_values::{Set, Value, cat, path};

use super::{PREFIX, Project, readable};
use crate::check::wording::excerpt;
use crate::check::{Finding, Findings, Severity, Tried};

impl Project {
    fn finding(&self, severity: Severity, places: &[Place], message: &str) -> Finding {
        let setup = &self.run.details.setup;
        let top = || Place { file: cat!(setup.source_dir, "/CMakeLists.txt"), ..Place::default() };
        let place = self.own_place(places).unwrap_or_else(top);
        let message = readable(message).replace(&setup.binary_dir.to_string(), "<build>");
        Finding {
            severity,
            message,
            file: place.file.to_string(),
            line: place.line.max(1),
            call: String::new(),
            about: Vec::new(),
            callers: Vec::new(),
        }
    }

    fn staged(&self) -> Tried<&Installation> {
        self.tree.as_ref().ok_or_else(|| "the project has errors".into())
    }
}

pub fn installs(project: &Project) -> Findings {
    let errors = project.run.details.diagnostics.iter().filter(|it| it.severity.is_error());
    let finding = |Diagnostic { message, help, stack, .. }: &Diagnostic| {
        let help = help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        project.finding(Severity::Error, stack, &(excerpt(message) + &help))
    };
    Ok(errors.map(finding).collect())
}

pub fn package_installed(project: &Project) -> Findings {
    let tree = project.staged()?;
    let entries = &tree.entries;
    let is_package_file = |at: &Value| at.ends_with(b".cmake");
    let outside = entries
        .iter()
        .filter(|(at, _)| is_package_file(at) && !path::is_inside(at, PREFIX.as_bytes()));
    let mut findings: Vec<_> = outside
        .map(|(at, entry)| {
            project.finding(
                Severity::Error,
                &entry.places,
                &format!("{at} is installed outside the prefix"),
            )
        })
        .collect();
    if project.packages.is_empty() && findings.is_empty() {
        let places = entries
            .iter()
            .find(|(at, _)| is_package_file(at))
            .map_or(&[][..], |(_, entry)| &entry.places);
        let message = "no file named <Package>Config.cmake or <package>-config.cmake is installed";
        findings.push(project.finding(Severity::Error, places, message));
    }
    Ok(findings)
}

/// A version file that the project writes for one of its packages, and then leaves behind.
pub fn version_installed(project: &Project) -> Findings {
    let tree = project.staged()?;
    let mut findings = Vec::new();
    for config in project.packages.iter().filter_map(|it| it.file.as_deref()).map(Value::from) {
        let folder = path::parent(&config);
        let plain = |file: &[u8]| {
            path::name(file).to_ascii_lowercase().replace("-", "").replace("config", "")
        };
        let wanted = plain(&config).replace(".cmake", "version.cmake");
        let is_for_it = |file: &Value| plain(file) == wanted;
        let is_beside = |at: &Value| path::parent(at) == folder && is_for_it(at);
        let written = project.history.configured.iter().find(|it| is_for_it(&it.output));
        if let Some(written) = written.filter(|_| !tree.entries.keys().any(is_beside)) {
            let (name, folder) = (path::name(&written.output).as_bstr(), folder.as_bstr());
            let message = format!("{name} is written, but not installed in {folder}");
            findings.push(project.finding(Severity::Error, &written.places, &message));
        }
    }
    Ok(findings)
}

/// Paths into the prefix are for the rule `relocatable`.
pub fn interface_paths(project: &Project) -> Findings {
    let tree = project.staged()?;
    let texts = tree.entries.values().filter_map(|entry| match &entry.content {
        Content::Text(text) => Some(text),
        _ => None,
    });
    let (mut findings, mut seen) = (Vec::new(), Set::default());
    for change in
        project.history.requirements.iter().filter(|it| tree.exported.contains(&it.target))
    {
        let is_about_paths = ["_DIRECTORIES", "_LIBRARIES", "_SOURCES"]
            .iter()
            .any(|end| change.property.ends_with_str(end));
        let pieces = full_paths(&change.value, b";:>").filter(|_| is_about_paths);
        for file in pieces.filter(|it| !path::is_inside(it, PREFIX.as_bytes())) {
            let in_export = |text: &Value| full_paths(text, b";:>\"").any(|it| it == file);
            if texts.clone().any(in_export) && seen.insert((&change.target, file)) {
                let is_usual = ["/usr", "/lib", "/lib64"]
                    .iter()
                    .any(|it| path::is_inside(file, it.as_bytes()));
                let severity =
                    if is_usual && !path::is_inside(file, &project.run.details.setup.source_dir) {
                        Severity::Warning
                    } else {
                        Severity::Error
                    };
                let message = format!(
                    "{} of {} is exported with the absolute path {}",
                    change.property,
                    change.target,
                    file.as_bstr()
                );
                findings.push(project.finding(severity, &change.places, &message));
            }
        }
    }
    Ok(findings)
}

pub fn fully_staged(project: &Project) -> Findings {
    let tree = project.staged()?;
    let finding = |(form, places): &(&str, Vec<Place>)| {
        project.finding(Severity::Warning, places, &format!("install({form}) was not carried out"))
    };
    Ok(tree.not_staged.iter().map(finding).collect())
}

/// The absolute paths that stand between `borders` in a text. The colon of a drive is no border.
fn full_paths<'a>(text: &'a [u8], borders: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let mut rest = text;
    let pieces = std::iter::from_fn(move || {
        let drive =
            if matches!(rest, [_, b':', b'/', ..]) { path::split_drive(rest).0.len() } else { 0 };
        let end = rest[drive..].find_byteset(borders).map_or(rest.len(), |at| drive + at);
        let piece = (!rest.is_empty()).then(|| &rest[..end]);
        rest = rest.get(end + 1..).unwrap_or_default();
        piece
    });
    pieces.filter(|piece| path::is_full(piece))
}
