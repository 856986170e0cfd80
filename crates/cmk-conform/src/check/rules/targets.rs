//! Rules on the imported targets of a package.

use bstr::ByteSlice;
use cmk_interp::{Place, Target, TargetId, TargetKind};
use cmk_usage::Setting;
use cmk_usage::imported::Imported;
use cmk_values::{Map, Value, cat, genex, path};

use crate::check::run::Run;
use crate::check::trial::Trial;
use crate::check::wording::some_of;
use crate::check::{Findings, Severity, Tried};

/// The targets that the package's own files made.
fn own_targets<'a>(trial: &'a Trial<'_>) -> Tried<Vec<(TargetId, &'a Target)>> {
    let run = trial.present()?;
    let all = run.interp().target_ids().map(|id| (id, run.interp().target(id)));
    let own: Vec<_> =
        all.filter(|(_, target)| target.is_imported() && run.is_own(target.origin)).collect();
    if own.is_empty() { Err("the package defines no targets".into()) } else { Ok(own) }
}

pub fn place_of(run: &Run, target: &Target, property: &[u8]) -> Place {
    let key = (target.name.clone(), Value::from(property));
    run.place(run.seen.properties.get(&key).copied().unwrap_or(target.origin))
}

/// The items that a consumer gets. Those in an expression that needs more context are left out.
fn items(run: &Run, id: TargetId, property: &str) -> Vec<Value> {
    let Some(text) = run.interp().target(id).properties().get(property) else { return Vec::new() };
    let text = Value::from(text.replace("$<LINK_ONLY:", "$<1:"));
    let evaluated = cmk_usage::evaluate(
        run.interp(),
        &text,
        &Setting::for_target(run.interp(), id, &Value::new()),
    );
    evaluated.unwrap_or_else(|_| genex::strip(&text)).items().collect()
}

/// Something that is missing, at the place of the first target that needs it.
struct Fault {
    severity: Severity,
    place: Place,
    targets: Vec<Value>,
}

/// By their words, so that targets with the same fault share a finding.
#[derive(Default)]
struct Faults(Map<String, Fault>);

impl Faults {
    fn add(&mut self, severity: Severity, words: String, target: &Target, place: Place) {
        let fault = self.0.entry(words).or_insert(Fault { severity, place, targets: Vec::new() });
        if !fault.targets.contains(&target.name) {
            fault.targets.push(target.name.clone());
        }
    }

    fn findings(self, trial: &Trial<'_>) -> Findings {
        let finding = |(words, Fault { severity, place, targets })| {
            let message = format!("{} {words}", some_of(&targets));
            let mut finding = trial.finding(severity, &trial.plain, &[place], message);
            finding.call += "\nadd_executable(app main.cpp)";
            finding.call += &format!("\ntarget_link_libraries(app PRIVATE {})", targets[0]);
            finding
        };
        Ok(self.0.into_iter().map(finding).collect())
    }
}

/// Whether the linker would find `-l<name>`, or there is no telling where it looks.
fn is_library(trial: &Trial<'_>, id: TargetId, name: &Value, links: &[Value]) -> bool {
    let mut folders = trial.plain.interp().items("CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES");
    let unknown = folders.is_empty();
    folders.extend(items(&trial.plain, id, "INTERFACE_LINK_DIRECTORIES"));
    folders.extend(links.iter().filter_map(|flag| flag.strip_prefix(b"-L")).map(Value::from));
    let files = [cat!("lib", name, ".so"), cat!("lib", name, ".a"), name.clone()];
    unknown
        || folders
            .iter()
            .any(|folder| files.iter().any(|file| trial.host.exists(&path::join(folder, file))))
}

pub fn targets_exist(trial: &Trial<'_>) -> Findings {
    let (run, mut faults) = (&trial.plain, Faults::default());
    for (id, target) in own_targets(trial)? {
        let older = Imported::select(target, b"")
            .map(|it| format!("IMPORTED_LINK_INTERFACE_LIBRARIES{}", it.suffix));
        for property in ["INTERFACE_LINK_LIBRARIES", "IMPORTED_LINK_INTERFACE_LIBRARIES"]
            .into_iter()
            .chain(older.as_deref())
        {
            let links = items(run, id, property);
            let is_name = |item: &&Value| {
                item.first().is_some_and(u8::is_ascii_alphanumeric)
                    && item.find_byteset("/ ").is_none()
            };
            for item in
                links.iter().filter(is_name).filter(|it| run.interp().find_target(it).is_none())
            {
                let place = place_of(run, target, property.as_bytes());
                if item.contains_str("::") {
                    faults.add(
                        Severity::Error,
                        format!("links {item}, which is not a target"),
                        target,
                        place,
                    );
                } else if !is_library(trial, id, item, &links) {
                    let fault = format!(
                        "links {item}, which is neither a target nor a library that the linker \
                         finds"
                    );
                    faults.add(Severity::Warning, fault, target, place);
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
    for (id, target) in own_targets(trial)? {
        // A missing program harms only those who run it, and private parts are packaged apart.
        let is_aside = target.kind == TargetKind::Executable || target.name.ends_with(b"Private");
        let severity = if is_aside { Severity::Warning } else { Severity::Error };
        for (property, what) in [
            ("INTERFACE_INCLUDE_DIRECTORIES", "include folder"),
            ("INTERFACE_LINK_LIBRARIES", "library"),
            ("INTERFACE_SOURCES", "source file"),
        ] {
            for file in items(run, id, property).into_iter().filter(is_missing) {
                let fault = format!("needs the {what} {file}, which does not exist");
                faults.add(severity, fault, target, place_of(run, target, property.as_bytes()));
            }
        }
        if matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::ObjectLibrary) {
            continue;
        }
        let imported = Imported::select(target, b"");
        let suffix = imported.as_ref().map(|it| it.suffix.clone()).unwrap_or_default();
        let place = place_of(run, target, &cat!("IMPORTED_LOCATION", suffix));
        match imported.and_then(|it| it.artifact()) {
            Some(file) if is_missing(file) => {
                faults.add(severity, format!("is at {file}, which does not exist"), target, place)
            }
            None => faults.add(severity, "has no IMPORTED_LOCATION".into(), target, place),
            Some(_) => {}
        }
    }
    faults.findings(trial)
}
