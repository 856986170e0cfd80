//! Rules on the imported targets of a package.

use bstr::ByteSlice;
use cmk_report::details::ImportedTarget;
use cmk_report::run::{Place, TargetKind};
use cmk_values::{Map, Value, cat, path};

use crate::check::trial::Trial;
use crate::check::wording::some_of;
use crate::check::{Finding, Findings, Severity, Tried};

fn own_targets<'a>(trial: &'a Trial<'_>) -> Tried<Vec<&'a ImportedTarget>> {
    let own: Vec<_> = trial.present()?.targets().collect();
    if own.is_empty() { Err("the package defines no targets".into()) } else { Ok(own) }
}

fn items<'a>(target: &'a ImportedTarget, property: &str) -> &'a [Value] {
    target.interface.get(property.as_bytes()).map_or(&[], Vec::as_slice)
}

/// Something that is missing, at the place of the first target that needs it.
struct Fault {
    severity: Severity,
    place: Place,
    missing: Value,
    targets: Vec<Value>,
}

/// By their words, so that targets with the same fault share a finding.
#[derive(Default)]
struct Faults(Map<String, Fault>);

impl Faults {
    fn add(
        &mut self,
        severity: Severity,
        missing: &Value,
        words: String,
        target: &ImportedTarget,
        place: Place,
    ) {
        let first = Fault { severity, place, missing: missing.clone(), targets: Vec::new() };
        let fault = self.0.entry(words).or_insert(first);
        if !fault.targets.contains(&target.name) {
            fault.targets.push(target.name.clone());
        }
    }

    fn findings(self, trial: &Trial<'_>) -> Findings {
        let finding = |(words, Fault { severity, place, missing, targets })| {
            let message = format!("{} {words}", some_of(&targets));
            let mut finding = trial.finding(severity, &trial.plain, &[place], message);
            finding.call += "\nadd_executable(app main.cpp)";
            finding.call += &format!("\ntarget_link_libraries(app PRIVATE {})", targets[0]);
            Finding { about: vec![missing.to_string()], ..finding }
        };
        Ok(self.0.into_iter().map(finding).collect())
    }
}

/// Whether the linker would find `-l<name>`, or there is no telling where it looks.
fn is_library(trial: &Trial<'_>, target: &ImportedTarget, name: &Value, links: &[Value]) -> bool {
    let mut folders: Vec<_> =
        trial.plain.value("CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES").items().collect();
    let unknown = folders.is_empty();
    folders.extend_from_slice(items(target, "INTERFACE_LINK_DIRECTORIES"));
    folders.extend(links.iter().filter_map(|flag| flag.strip_prefix(b"-L")).map(Value::from));
    let files = [path::library_files(name), vec![name.clone()]].concat();
    unknown
        || folders
            .iter()
            .any(|folder| files.iter().any(|file| trial.host.exists(&path::join(folder, file))))
}

pub fn targets_exist(trial: &Trial<'_>) -> Findings {
    let (run, mut faults) = (&trial.plain, Faults::default());
    for target in own_targets(trial)? {
        let older = format!("IMPORTED_LINK_INTERFACE_LIBRARIES{}", target.suffix);
        for property in ["INTERFACE_LINK_LIBRARIES", "IMPORTED_LINK_INTERFACE_LIBRARIES", &older] {
            let links = items(target, property);
            let is_name = |item: &&Value| {
                item.first().is_some_and(u8::is_ascii_alphanumeric)
                    && item.find_byteset("/ ").is_none()
            };
            for item in
                links.iter().filter(is_name).filter(|it| !target.linked_targets.contains(*it))
            {
                let place = run.place_of(target, property);
                if item.contains_str("::") {
                    faults.add(
                        Severity::Error,
                        item,
                        format!("links {item}, which is not a target"),
                        target,
                        place,
                    );
                } else if !is_library(trial, target, item, links) {
                    let fault = format!(
                        "links {item}, which is neither a target nor a library that the linker \
                         finds"
                    );
                    faults.add(Severity::Warning, item, fault, target, place);
                }
            }
        }
    }
    faults.findings(trial)
}

pub fn files_exist(trial: &Trial<'_>) -> Findings {
    let (run, mut faults) = (&trial.plain, Faults::default());
    let is_missing = |file: &Value| {
        file.ends_with(b"-NOTFOUND") || path::is_absolute(file) && !trial.host.exists(file)
    };
    for target in own_targets(trial)? {
        // A missing program harms only those who run it, and private parts are packaged apart.
        let is_aside = target.kind == TargetKind::Executable || target.name.ends_with(b"Private");
        let severity = if is_aside { Severity::Warning } else { Severity::Error };
        for (property, what) in [
            ("INTERFACE_INCLUDE_DIRECTORIES", "include folder"),
            ("INTERFACE_LINK_LIBRARIES", "library"),
            ("INTERFACE_SOURCES", "source file"),
        ] {
            for file in items(target, property).iter().filter(|it| is_missing(it)) {
                let fault = format!("needs the {what} {file}, which does not exist");
                faults.add(severity, file, fault, target, run.place_of(target, property));
            }
        }
        if matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::ObjectLibrary) {
            continue;
        }
        let place = run.place_of(target, cat!("IMPORTED_LOCATION", target.suffix));
        match &target.artifact {
            Some(file) if is_missing(file) => faults.add(
                severity,
                file,
                format!("is at {file}, which does not exist"),
                target,
                place,
            ),
            None => {
                faults.add(severity, &target.name, "has no IMPORTED_LOCATION".into(), target, place)
            }
            Some(_) => {}
        }
    }
    faults.findings(trial)
}
