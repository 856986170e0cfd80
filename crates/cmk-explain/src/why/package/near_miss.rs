//! Near misses: a file of the right name that the search did not reach, another spelling, or a
//! pkg-config file alone.

use bstr::ByteSlice;
use cmk_driver::Gate;
use cmk_report::run::find_event::Step;
use cmk_report::run::{Code, Policy};
use cmk_values::{Set, Value, cat, list, path};

use super::idle::prefix_above;
use super::success::setting;
use super::{Finding, start, unreached};
use crate::recording::{Call, What, listed};
use crate::why::Inquiry;
use crate::why::finding::reworded;
use crate::why::nearby::{self, Form, Place, Sighting, is_system};
use crate::why::remedy::{Change, Remedy, own_command};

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
            wrong_known_folder(inquiry, call, &sighting.file, finding);
            unreached::explain(inquiry, call, &sighting.file, finding);
            let folder = path::parent(&sighting.file);
            let list = match finding.causes.last().map(|cause| cause.code) {
                Some("layout" | "no-prefix") => Some("CMAKE_PREFIX_PATH"),
                Some("find-root") => Some("CMAKE_FIND_ROOT_PATH"),
                _ => None,
            };
            let at = start(&inquiry.run, call);
            finding.remedies.extend(
                list.map(|it| Remedy::extend_list(&inquiry.run, it, prefix_above(folder), at)),
            );
            finding.remedies.push(Remedy::define(cat!(name, "_DIR"), folder).workaround());
        }
        closed_gate(inquiry, call, &sightings, finding);
    }
    if let Some(module) = sightings.iter().find(|it| it.form == Form::Module && it.name == *name) {
        unused_module(inquiry, call, &module.file, finding);
    }
    if finding.causes.iter().any(|cause| cause.code != "stale-folder") {
        return;
    }
    // Another letter case is likelier than another spelling.
    if sightings.iter().any(|it| it.form != Form::PkgConfig && it.name.lower() == name.lower()) {
        sightings.retain(|it| it.name.lower() == name.lower());
    }
    sightings.sort_by_key(|it| strsim::osa_distance(it.name.lower().word(), name.lower().word()));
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

/// `<Pkg>_DIR` names a folder around the one that it must name.
fn wrong_known_folder(inquiry: &Inquiry<'_>, call: &Call, file: &Value, finding: &mut Finding) {
    let (run, name) = (&inquiry.run, cat!(call.wanted.name, "_DIR"));
    let Some((index, write)) = run.source_of(&name, start(run, call)) else { return };
    let Some(given) = write
        .value
        .as_ref()
        .map(|it| path::collapse(&run.setup.source_dir, it))
        .filter(|it| path::is_inside(file, it))
    else {
        return;
    };
    let folder = path::parent(file);
    let text = format!(
        "{name}, set{}, names {}, and must name the very folder of the Config file: {}.",
        run.at(index),
        run.path(&given),
        run.folder(folder)
    );
    finding.blame("stale-folder", text, Remedy::reset(inquiry, index, folder));
}

fn closed_gate(inquiry: &Inquiry<'_>, call: &Call, sightings: &[Sighting], finding: &mut Finding) {
    let is_its = |it: &&Sighting| {
        it.file.ends_with(b".cps") && it.name.eq_ignore_ascii_case(&call.wanted.name)
    };
    let is_closed = !call.sought.is_empty() && !call.sought.iter().any(|it| it.ends_with(b".cps"));
    if let Some(sighting) = sightings.iter().find(is_its).filter(|_| is_closed) {
        let (file, variable) = (inquiry.run.path(&sighting.file), Gate::FIND_CPS.variable());
        finding.say("gate", format!("{file} is there, but this CMake reads CPS files only while {variable} holds the key of that experiment."));
        finding.define(variable, Gate::FIND_CPS.last_key());
    }
}

fn unused_module(inquiry: &Inquiry<'_>, call: &Call, file: &Value, finding: &mut Finding) {
    let run = &inquiry.run;
    let why = if !call.tried_module {
        finding.remedies.extend(
            ["CONFIG", "NO_MODULE"]
                .iter()
                .find_map(|it| reworded(inquiry, call, it.as_bytes(), b"MODULE")),
        );
        "the call asks for config mode alone".into()
    } else if let Some(policy) = Policy::withdrawing(&cat!("Find", call.wanted.name))
        .filter(|_| path::is_inside(file, &run.setup.cmake_root))
    {
        let (command, text) = (
            run.entries[start(run, call)].command,
            format!("cmake_policy(SET {policy} OLD)").into(),
        );
        finding.remedies.push(Remedy::from(Change::Insert { command, text }).workaround());
        format!("policy {policy} withdraws it from projects that ask for this version of CMake")
    } else {
        finding.remedies.push(Remedy::extend_list(
            run,
            "CMAKE_MODULE_PATH",
            path::parent(file),
            start(run, call),
        ));
        "its folder is not in CMAKE_MODULE_PATH".into()
    };
    finding.say("module-unreached", format!("The module {} is there, but {why}.", run.path(file)));
}

fn places(inquiry: &Inquiry<'_>, call: &Call) -> Vec<Place> {
    let (run, at) = (&inquiry.run, start(&inquiry.run, call));
    let all = || call.search.prefixes.iter().chain(call.search.dropped.iter().map(|it| &it.0));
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
            let pointing = |it: Sighting| {
                Remedy::define(cat!(call.wanted.name, "_DIR"), path::parent(&it.file))
            };
            finding.remedies.extend(ways.take(1).map(pointing).map(Remedy::workaround));
        } else if cfg!(windows) {
            // There `;` separates folders everywhere, and `:` follows a drive.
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
        let renamed = reworded(inquiry, call, name, &other.name);
        finding
            .remedies
            .extend(renamed.map(|it| Remedy { package: Some(other.name.clone()), ..it }));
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
    finding.remedies.extend(command.map(|command| Change::Rewrite { command, text }.into()));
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
