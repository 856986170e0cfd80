//! Rules on what a call can ask for: versions and components.

use bstr::ByteSlice;
use cmk_values::{Value, cat, list, path, version};

use super::Findings;
use crate::check::Kind;
use crate::check::run::Run;
use crate::check::trial::{Trial, Tried};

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

pub fn version_file(trial: &Trial<'_>) -> Findings {
    let stem = trial.file.strip_suffix(b".cmake").ok_or("a CPS file holds its version itself")?;
    let read = [cat!(stem, "Version.cmake"), cat!(stem, "-version.cmake")];
    if read.iter().any(|file| trial.host.is_file(file)) {
        let silent =
            trial.plain.found() && trial.plain.record().is_some_and(|it| it.version.is_none());
        let finding = || {
            trial.warning(&trial.plain, &[], "the version file does not set PACKAGE_VERSION".into())
        };
        return Ok(silent.then(finding).into_iter().collect());
    }
    let run = trial.run(&trial.call("0"))?;
    let (folder, expected) = (
        path::parent(&trial.file),
        Value::from(path::name(&read[usize::from(stem.ends_with(b"-config"))])),
    );
    let is_meant = |name: &Value| {
        let rest = name
            .lower()
            .strip_prefix(&*trial.package().lower())
            .map(Value::from)
            .unwrap_or_default();
        let answers = || {
            trial
                .host
                .read(&path::join(folder, name))
                .is_ok_and(|it| it.contains_str("PACKAGE_VERSION_COMPATIBLE"))
        };
        rest.word()
            .trim_start_matches(['-', '_'])
            .trim_start_matches("config")
            .trim_start_matches(['-', '_'])
            == "version.cmake"
            && answers()
    };
    Ok(vec![match trial.host.list(folder).unwrap_or_default().into_iter().find(is_meant) {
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
            true => Ok(vec![trial.warning(&run, &[], message.into())]),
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
    let message = format!("the package reports version {own}, and refuses a request for that");
    // A suffix such as `-rc1` may rightly make it older than the numbers say.
    let finding = if trial.version() == Some(&own) { Trial::error } else { Trial::warning };
    Ok((!run.found()).then(|| finding(trial, &run, &[], message)).into_iter().collect())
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
    let finding = || {
        trial.warning(&run, &[], format!("version {own} is accepted where the range ends below it"))
    };
    Ok(accepted(trial, &run).then(finding).into_iter().collect())
}

/// Whether a module speaks of components, or sets a `<Package>_<Component>_FOUND`.
fn has_components(trial: &Trial<'_>) -> bool {
    let start = cat!(trial.package(), "_");
    let is_of_component =
        |name: &Value| name.strip_prefix(&*start).is_some_and(|it| it.ends_with(b"_FOUND"));
    trial.host.read(&trial.file).unwrap_or_default().upper().contains_str("COMPONENTS")
        || trial.plain.variables().iter().any(|(name, _, origin)| {
            is_of_component(name) && trial.plain.place(*origin).file == trial.file
        })
}

pub fn components_honoured(trial: &Trial<'_>) -> Findings {
    trial.present()?;
    if trial.kind == Kind::Module && !has_components(trial) {
        return Err("the module has no components".into());
    }
    let run = trial.run(&trial.call("COMPONENTS no_such_component"))?;
    let finding = || {
        trial.warning(
            &run,
            &[],
            "the package is found though a required component does not exist".into(),
        )
    };
    Ok(run.found().then(finding).into_iter().collect())
}
