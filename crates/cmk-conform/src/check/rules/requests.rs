//! Rules on what a call can ask for: versions and components.

use bstr::ByteSlice;
use cmk_values::{Value, cat, list, path, version};

use crate::check::run::Run;
use crate::check::trial::Trial;
use crate::check::{Findings, Kind, Severity, Tried};

/// Higher than any version, those that are dates included.
const IMPOSSIBLE: &str = "999999999";

/// The package's version as a request can spell it, without a suffix such as `-rc1`.
fn own_version(trial: &Trial<'_>) -> Tried<Value> {
    trial.present()?;
    let text = trial.version().ok_or("the package reports no version")?;
    if version::compare(text, IMPOSSIBLE.as_bytes()).is_ge() {
        return Err("the package's version is too high for a request".into());
    }
    let (parts, count) = version::components(text);
    Ok(list::join_with(parts[..count].iter().map(|&part| Value::number(part)), b"."))
}

/// Whether the subject itself answered, not another copy that the search went on to.
fn accepted(trial: &Trial<'_>, run: &Run) -> bool {
    let version = |run: &Run| run.record().and_then(|record| record.version.clone());
    run.found()
        && (trial.version().is_none()
            || version(run).is_none()
            || version(run) == version(&trial.plain))
}

/// Whether a file is meant as the package's version file, whatever its hyphens and letter case.
fn is_meant_for_versions(trial: &Trial<'_>, folder: &[u8], name: &Value) -> bool {
    let (lower, package) = (name.lower(), trial.package().lower());
    let rest = lower.word().strip_prefix(package.word()).unwrap_or_default();
    let text = || trial.host.read(&path::join(folder, name)).unwrap_or_default();
    rest.replace(['-', '_'], "").trim_start_matches("config") == "version.cmake"
        && text().contains_str("PACKAGE_VERSION_COMPATIBLE")
}

pub fn version_file(trial: &Trial<'_>) -> Findings {
    let stem = trial.file.strip_suffix(b".cmake").ok_or("a CPS file holds its version itself")?;
    let (joined, hyphenated) = (cat!(stem, "Version.cmake"), cat!(stem, "-version.cmake"));
    if trial.host.is_file(&joined) || trial.host.is_file(&hyphenated) {
        let run = &trial.plain;
        let is_silent = run.found() && run.record().is_some_and(|it| it.version.is_none());
        return trial.warn_if(is_silent, run, &[], "the version file does not set PACKAGE_VERSION");
    }
    let run = trial.run(&trial.call("0"))?;
    let expected = if stem.ends_with(b"-config") { hyphenated } else { joined };
    let (folder, expected) = (path::parent(&expected), path::name(&expected).as_bstr());
    let names = trial.host.list(folder).unwrap_or_default();
    Ok(vec![match names.iter().find(|name| is_meant_for_versions(trial, folder, name)) {
        Some(name) => {
            trial.error(&run, &[], format!("{name} is never read: its name must be {expected}"))
        }
        None => trial.warning(&run, &[], format!("there is no {expected}")),
    }])
}

pub fn version_honoured(trial: &Trial<'_>) -> Findings {
    trial.present()?;
    let run = trial.run(&trial.call(IMPOSSIBLE))?;
    if trial.version().is_none() {
        let message = "the package reports no version, and accepts a request for any";
        return match run.found() {
            true => Ok(vec![trial.warning(&run, &[], message)]),
            false => Err("the package reports no version".into()),
        };
    }
    let own = own_version(trial)?;
    if accepted(trial, &run) {
        return Ok(vec![trial.error(
            &run,
            &[],
            format!("version {own} is accepted where {IMPOSSIBLE} is asked for"),
        )]);
    }
    let run = trial.run(&trial.call(own.word()))?;
    if run.found() {
        return Ok(Vec::new());
    }
    let message = format!("the package reports version {own}, and refuses a request for that");
    // A suffix such as `-rc1` may rightly make it older than the numbers say.
    let severity = if trial.version() == Some(&own) { Severity::Error } else { Severity::Warning };
    Ok(vec![trial.finding(severity, &run, &[], message)])
}

pub fn version_range(trial: &Trial<'_>) -> Findings {
    let own = own_version(trial)?;
    // Starting in the same series keeps the lower end from being the reason for a refusal.
    let ([major, minor, ..], _) = version::components(&own);
    let starts = [format!("{major}.{minor}"), major.to_string(), "0".into()];
    let start = starts
        .iter()
        .find(|it| version::compare(it.as_bytes(), &own).is_lt())
        .ok_or("no version is below 0")?;
    let run = trial.run(&trial.call(&format!("{start}...<{own}")))?;
    let message = format!("version {own} is accepted where the range ends below it");
    trial.warn_if(accepted(trial, &run), &run, &[], message)
}

/// Whether a module speaks of components, or sets a `<Package>_<Component>_FOUND`.
fn has_components(trial: &Trial<'_>) -> bool {
    let start = cat!(trial.package(), "_");
    let is_of_component =
        |name: &Value| name.strip_prefix(&*start).is_some_and(|it| it.ends_with(b"_FOUND"));
    trial.text().upper().contains_str("COMPONENTS")
        || trial
            .plain
            .variables()
            .iter()
            .any(|it| is_of_component(&it.name) && it.place.file == trial.file)
}

pub fn components_honoured(trial: &Trial<'_>) -> Findings {
    trial.present()?;
    if trial.kind == Kind::Module && !has_components(trial) {
        return Err("the module has no components".into());
    }
    let run = trial.run(&trial.call("COMPONENTS no_such_component"))?;
    let message = "the package is found though a required component does not exist";
    trial.warn_if(run.found(), &run, &[], message)
}
