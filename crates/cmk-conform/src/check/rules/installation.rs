//! Rules on how a package fits its surroundings: its prefix, its dependencies, and CMake itself.

use bstr::ByteSlice;
use cmk_report::Text;
use cmk_report::run::{Place, Policy};
use cmk_values::version::Version;
use cmk_values::{Value, path};

use crate::check::hosts::Moved;
use crate::check::run::{PolicyCall, Run};
use crate::check::trial::Trial;
use crate::check::wording::some_of;
use crate::check::{Finding, Findings, Kind, Severity};

/// Makes a package take the branches that it has for CMake 4, whatever modules serve.
const AS_CMAKE_4: &str = "if(CMAKE_VERSION VERSION_LESS 4)
  set(CMAKE_VERSION 4.2.3)
  set(CMAKE_MAJOR_VERSION 4)
  set(CMAKE_MINOR_VERSION 2)
endif()
";

fn refusal(PolicyCall { words, pushed, place }: &PolicyCall) -> Option<String> {
    match &words[..] {
        [action, name, status] if action == "SET" && status == "OLD" => {
            let policy = Policy::parse(name).filter(|&policy| policy <= Policy::LAST_REMOVED)?;
            Some(format!("CMake 4 refuses to set policy {policy} to OLD"))
        }
        [action, range, ..] if action == "VERSION" => {
            let chosen = Version::parse(range.rsplit_str("...").next()?)?;
            // CMake excuses the line that its own install(EXPORT) used to write.
            let exported = chosen == Version::new(2, 6, 0)
                && *pushed
                && place.command.lower() == "cmake_policy";
            (chosen < Version::new(3, 5, 0) && !exported).then(|| {
                format!(
                    "CMake 4 refuses {}(VERSION {range}), as it supports no version below 3.5",
                    place.command
                )
            })
        }
        _ => None,
    }
}

pub fn current_cmake(trial: &Trial<'_>) -> Findings {
    let mut run = trial.run_watching_policies(&(AS_CMAKE_4.to_owned() + &trial.call("")))?;
    run.call = run.call.replace(AS_CMAKE_4, "# with CMake 4\n");
    // A standard module belongs to its own release of CMake.
    let root = &run.evaluated.details.setup.cmake_root;
    let calls = run
        .seen
        .policy_calls
        .iter()
        .flatten()
        .filter(|call| !path::is_inside(&call.place.file, root));
    let mut findings: Vec<Finding> = calls
        .filter_map(|call| {
            Some(trial.error(&run, std::slice::from_ref(&call.place), refusal(call)?))
        })
        .collect();
    findings.dedup_by(|a, b| (&a.file, a.line) == (&b.file, b.line));
    if findings.is_empty() && run.error().is_some() {
        Err("a plain call fails".into())
    } else {
        Ok(findings)
    }
}

pub fn find_dependency(trial: &Trial<'_>) -> Findings {
    let run = &trial.plain;
    let nested = run.calls().iter().filter(|it| it.asked_by.as_ref() == Some(trial.package()));
    let direct = nested.map(|it| (&it.name, it.place.clone())).filter(|(name, place)| {
        // Loading the package's own components is not finding a dependency.
        let is_part = name.lower().starts_with(&trial.package().lower());
        path::is_inside(&place.file, path::parent(&trial.file)) && !is_part
    });
    let (mut names, places): (Vec<_>, Vec<_>) = direct.unzip();
    names.dedup();
    if names.is_empty() {
        trial.present()?;
    }
    let message = format!("find_package() is called directly for {}", some_of(&names));
    trial.warn_if(!names.is_empty(), run, &places, message)
}

pub fn findable(trial: &Trial<'_>) -> Findings {
    let prefix = trial.subject.prefix_of(&trial.file);
    let run = trial.run_in(&prefix)?;
    let loaded = run.error().is_some() || run.record().is_some_and(|record| record.file.is_some());
    let message = format!("a search of the prefix {prefix} does not find the Config file");
    trial.warn_if(!loaded, &run, &[], message)
}

/// The paths into `prefix` that the package gives out, bar those that a search came up with.
fn paths_into(trial: &Trial<'_>, run: &Run, prefix: &Value) -> Vec<(Value, Place)> {
    let mut values = Vec::new();
    for target in run.targets() {
        let stored = run.evaluated.report.target(&target.name.to_string()).map(|it| &it.properties);
        let placed = stored.into_iter().flatten();
        values.extend(
            placed.map(|(name, value)| (value.to_value(), run.place_of(target, name.as_bytes()))),
        );
    }
    let public = run
        .variables()
        .into_iter()
        .filter(|it| it.name.lower().starts_with(&trial.package().lower()));
    values.extend(public.map(|it| (it.value, it.place)));

    let searched: Vec<_> =
        run.cache().iter().flat_map(|entry| entry.variable.value.items()).collect();
    let is_written = |item: &Value, place: &Place| {
        let text = run.evaluated.files.read(&place.file).unwrap_or_default();
        text.contains_str(item) || text.contains_str(cmk_values::cat!(prefix, "\""))
    };
    let items = values
        .iter()
        .flat_map(|(value, place)| value.items().map(move |item| (item, place.clone())));
    items
        .filter(|(item, place)| {
            path::is_inside(item, prefix)
                && !path::is_inside(item, Moved::PREFIX.as_bytes())
                && !searched.contains(&Text::of(item))
                && is_written(item, place)
        })
        .collect()
}

/// How a run on a moved copy still depends on the original `prefix`.
fn left_behind(trial: &Trial<'_>, run: &Run, prefix: &Value) -> Option<Finding> {
    let (mut paths, places): (Vec<_>, Vec<_>) = paths_into(trial, run, prefix).into_iter().unzip();
    paths.dedup();
    let follows = run.seen.taken.iter().any(|file| file.starts_with_str(Moved::PREFIX));
    let message = match trial.kind {
        _ if !run.found() => "in another prefix, the package is not found".into(),
        Kind::Module if !follows => "the module ignores a copy in CMAKE_PREFIX_PATH".into(),
        Kind::Config if !paths.is_empty() => {
            format!("in another prefix, it still points at {}", some_of(&paths))
        }
        _ => return None,
    };
    let about = paths.iter().map(Value::to_string).collect();
    Some(Finding { about, ..trial.warning(run, &places, message) })
}

pub fn relocatable(trial: &Trial<'_>) -> Findings {
    let plain = trial.present()?;
    let anchor =
        if trial.kind == Kind::Config { Some(&trial.file) } else { plain.seen.taken.first() };
    let prefix = trial.subject.prefix_of(anchor.ok_or("the module finds no file of its own")?);
    let run = trial.run_moved(&prefix)?;
    let failure = trial.failure(Severity::Warning, &run, "in another prefix, a plain call fails");
    let Some(mut finding) = failure.or_else(|| left_behind(trial, &run, &prefix)) else {
        return Ok(Vec::new());
    };
    let original = prefix.to_string();
    finding.file = finding.file.replacen(Moved::PREFIX, original.trim_end_matches('/'), 1);
    Ok(vec![finding])
}
