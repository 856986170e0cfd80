//! Near misses: a file of the right name that the search did not reach, another spelling, or a
//! pkg-config file alone.

use bstr::ByteSlice;
use cmk_report::run::Code;
use cmk_report::run::find_event::Step;
use cmk_values::{Set, Value, cat, list, path};

use super::nearby::{self, Form, Place, Sighting};
use super::success::setting;
use super::{Finding, start, unreached};
use crate::recording::{Call, What, listed};
use crate::why::Inquiry;
use crate::why::remedy::{Remedy, own_command};

const MOST_MISSES: usize = 2;

pub fn explain(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (name, host) = (&call.wanted.name, &inquiry.files);
    let mut seen: Set<_> =
        call.search.candidates.iter().map(|it| inquiry.real_path(&it.file)).collect();
    let mut sightings = nearby::look(&**host, places(inquiry, call), name);
    sightings.retain(|it| seen.insert(inquiry.real_path(&it.file)));
    let is_sought = |it: &Sighting| call.sought.iter().any(|file| **file == *path::name(&it.file));

    let before = finding.causes.len();
    joined_prefixes(inquiry, call, finding);
    if finding.causes.len() == before {
        for sighting in sightings.iter().filter(|it| is_sought(it)).take(MOST_MISSES) {
            unreached::explain(inquiry, call, &sighting.file, finding);
            finding.define(cat!(name, "_DIR"), path::parent(&sighting.file));
        }
    }
    if let Some(module) = sightings.iter().find(|it| it.form == Form::Module && it.name == *name) {
        unused_module(inquiry, call, &module.file, finding);
    }
    if finding.causes.iter().any(|cause| cause.code != "stale-folder") {
        return;
    }
    let mut spellings = Set::default();
    let others = sightings.iter().filter(|it| {
        it.form != Form::PkgConfig && !is_sought(it) && spellings.insert(it.name.lower())
    });
    for other in others.take(MOST_MISSES) {
        misspelt(inquiry, call, other, finding);
    }
    match sightings
        .iter()
        .filter(|it| it.form == Form::PkgConfig)
        .min_by_key(|it| it.name.lower() != name.lower())
    {
        Some(sighting) if spellings.is_empty() => pkg_config_only(inquiry, call, sighting, finding),
        None if spellings.is_empty() => nothing(inquiry, call, finding),
        _ => {}
    }
}

fn unused_module(inquiry: &Inquiry<'_>, call: &Call, file: &Value, finding: &mut Finding) {
    let run = &inquiry.run;
    let why = if !call.tried_module {
        finding.reword(inquiry, call, b"CONFIG", b"MODULE", None);
        finding.reword(inquiry, call, b"NO_MODULE", b"MODULE", None);
        "the call asks for config mode alone"
    } else if path::is_inside(file, &run.setup.cmake_root) {
        "a policy withdraws it from projects that ask for this version of CMake"
    } else {
        finding.define("CMAKE_MODULE_PATH", path::parent(file));
        "its folder is not in CMAKE_MODULE_PATH"
    };
    finding.say("module-unreached", format!("The module {} is there, but {why}.", run.path(file)));
}

fn places(inquiry: &Inquiry<'_>, call: &Call) -> Vec<Place> {
    let (run, at) = (&inquiry.run, start(&inquiry.run, call));
    let all = || call.search.prefixes.iter().chain(call.search.dropped.iter().map(|it| &it.0));
    let is_system = |folder: &[u8]| [&b"/"[..], b"/usr", b"/usr/local"].contains(&folder);
    let listed = |variable| {
        run.value_at(variable, at)
            .into_iter()
            .flat_map(Value::items)
            .map(|it| path::collapse(&run.setup.source_dir, &it))
    };
    let given: Vec<_> = all()
        .filter(|it| !matches!(it.step, Step::Platform | Step::SystemEnvironment | Step::Redirects))
        .map(|it| it.path.clone())
        .chain(listed("CMAKE_PREFIX_PATH"))
        .chain(listed("CMAKE_MODULE_PATH"))
        .collect();
    let mut places: Vec<_> = given
        .iter()
        .map(|folder| Place { thorough: !is_system(folder), folder: folder.clone() })
        .collect();
    // A prefix is often given one or two folders too deep.
    let above = given
        .iter()
        .flat_map(|it| [path::parent(it), path::parent(path::parent(it))])
        .map(Value::from);
    let usual = all().map(|it| it.path.clone()).chain(above).chain([
        "/usr".into(),
        "/usr/local".into(),
        run.setup.cmake_root.clone(),
    ]);
    places.extend(usual.map(|folder| Place { thorough: false, folder }));
    let in_project = matches!(inquiry.request.subject, cmk_driver::Subject::Project(_));
    places
        .extend(in_project.then(|| Place { folder: run.setup.source_dir.clone(), thorough: true }));
    places
}

/// A `[` without its `]` keeps a list from splitting, and `:` does not separate in a variable.
fn joined_prefixes(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, host) = (&inquiry.run, &inquiry.files);
    for prefix in call.search.prefixes.iter().filter(|it| !host.exists(&it.path)) {
        let (shown, from) = (run.text(&prefix.path), setting(run, prefix, start(run, call)));
        let in_environment = prefix.setting.starts_with(b"ENV{");
        if prefix.path.contains(&b';') && !in_environment {
            finding.say(
                "unsplit-list",
                format!(
                    "The prefixes in {from}, ran together into one folder that does not exist, \
                     {shown}: after a square bracket without its partner, a `;` no longer \
                     splits a list."
                ),
            );
            let ways = prefix.path.split_str(";").flat_map(|part| {
                nearby::look(
                    &**host,
                    vec![Place { folder: part.into(), thorough: true }],
                    &call.wanted.name,
                )
            });
            ways.take(1).for_each(|it| {
                finding.define(cat!(call.wanted.name, "_DIR"), path::parent(&it.file))
            });
        } else if prefix.path.contains(&b';') {
            finding.say(
                "separator",
                format!(
                    "{shown}, from {from}, counts as one folder: in the environment, `:` \
                     separates folders, not `;`."
                ),
            );
        } else if prefix.path.contains_str(":/") && prefix.step == Step::CmakeVariables {
            finding.say(
                "separator",
                format!(
                    "{shown}, from {from}, counts as one folder: in a variable, `;` separates \
                     folders, not `:`."
                ),
            );
            let whole =
                run.value_at(&prefix.setting, start(run, call)).map(|it| it.replace(":/", ";/"));
            finding.define(&prefix.setting, whole.unwrap_or_default());
        }
    }
}

fn misspelt(inquiry: &Inquiry<'_>, call: &Call, other: &Sighting, finding: &mut Finding) {
    let (run, name) = (&inquiry.run, &call.wanted.name);
    let (shown, file) = (run.path(&other.file), path::name(&other.file));
    if other.name == *name {
        let sought = list::join_with(&call.sought, b" or ");
        return finding
            .say("file-name", format!("{shown} is there, but the file must be named {sought}."));
    }
    match other.name.lower() == name.lower() {
        true => finding.say(
            "letter-case",
            format!(
                "There is {shown}, but letter case matters: it answers to {}, not {name}.",
                other.name
            ),
        ),
        false => finding.say(
            "spelling",
            format!(
                "Nothing is named {name}, but there is {shown}, for the package {}.",
                other.name
            ),
        ),
    }
    if other.form == Form::Module || !file.ends_with(b"-Config.cmake") {
        finding.reword(inquiry, call, name, &other.name, Some(other.name.clone()));
    }
}

fn pkg_config_only(inquiry: &Inquiry<'_>, call: &Call, sighting: &Sighting, finding: &mut Finding) {
    let (run, name) = (&inquiry.run, &call.wanted.name);
    finding.say(
        "pkg-config-only",
        format!(
            "{name} has no Config file or Find module here, only {} for pkg-config, which \
             find_package does not read.",
            run.path(&sighting.file)
        ),
    );
    let command = run
        .command_at(start(run, call))
        .map(|it| it.0)
        .filter(|&it| own_command(inquiry, it).is_some());
    let text = cat!(
        "find_package(PkgConfig REQUIRED)\npkg_check_modules(",
        name,
        " IMPORTED_TARGET ",
        sighting.name,
        ")"
    );
    finding.remedies.extend(command.map(|command| Remedy::Rewrite {
        command,
        text,
        package: None,
    }));
}

fn nothing(inquiry: &Inquiry<'_>, call: &Call, finding: &mut Finding) {
    let (run, name) = (&inquiry.run, &call.wanted.name);
    let mut inside = run.between(run.frames[call.frame].inside());
    let code = Code::ModuleNotEmbedded(name.clone());
    if inside.any(|(_, entry)| matches!(&entry.what, What::Diagnostic(it) if it.code == code)) {
        return finding.say(
            "not-embedded",
            format!(
                "CMake's own Find{name}.cmake is not embedded in cmk-eval, so CMake may find \
                 {name} where this run does not. Install CMake, or give --cmake-root."
            ),
        );
    }
    let module = call.tried_module.then(|| cat!("Find", name, ".cmake"));
    let names = listed(module.iter().chain(&call.sought), 6);
    finding.say(
        "nothing",
        format!(
            "The search was for {names}. None is in a searched folder, and nothing like them is \
             nearby. Install {name}'s development files, or add their prefix to \
             CMAKE_PREFIX_PATH."
        ),
    );
}
