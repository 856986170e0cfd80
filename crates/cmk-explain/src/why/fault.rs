//! A target that cannot be used: the package that would define it, or the condition that kept it
//! from being made.

use bstr::ByteSlice;
use cmk_values::{Value, cat, path};

use super::finding::{Finding, reworded, with_config_mode};
use super::nearby::{self, Form};
use super::remedy::{self, Change, Remedy};
use super::{Inquiry, is_similar, package, roots, skipped, target};
use crate::recording::{Call, Fault};
use crate::{Recording, listed};

const MAKERS: [&str; 2] = ["add_library", "add_executable"];

/// The faults that CMake would stop over, or on the machine those of the package's own targets. A
/// run that stopped early has not made all of its targets, so nothing is said of it.
pub fn all(inquiry: &Inquiry<'_>) -> Vec<Fault> {
    let run = &inquiry.run;
    if run.errors().any(|(_, error)| error.code != cmk_report::run::Code::Generate) {
        return Vec::new();
    }
    let is_machine = matches!(inquiry.request.subject, cmk_driver::Subject::Code(_));
    let of_package = run
        .calls
        .first()
        .filter(|_| is_machine)
        .map_or(0..0, |call| run.frames[call.frame].inside());
    run.faults(&*inquiry.files, of_package)
}

/// Whether a run with a remedy is rid of a fault, and got as far.
pub fn is_gone(again: &Inquiry<'_>, fault: &Fault) -> bool {
    let is_whole =
        again.run.errors().all(|(_, error)| error.code == cmk_report::run::Code::Generate);
    is_whole && all(again).iter().all(|it| it.target() != fault.target())
}

/// A few words for a headline.
pub fn summary(fault: &Fault) -> String {
    match fault {
        Fault::Absent { name, user, .. } => format!("{user} links {name}, which is not a target"),
        Fault::NoLocation { target, config, .. } if config == "NOCONFIG" => {
            format!("{target} has no file")
        }
        Fault::NoLocation { target, config, .. } => {
            format!("{target} has no file for the configuration {config}")
        }
        Fault::NoFolder { target, .. } => {
            format!("{target} has an include folder that does not exist")
        }
    }
}

pub fn explain(inquiry: &Inquiry<'_>, fault: &Fault, finding: &mut Finding) {
    let run = &inquiry.run;
    let (at, command) = (run.at(fault.entry()), run.entries[fault.entry()].command);
    match fault {
        Fault::Absent { name, user, entry } => absent(inquiry, name, Some((user, *entry)), finding),
        Fault::NoFolder { folder, .. } => {
            let text = format!(
                "Its INTERFACE_INCLUDE_DIRECTORIES, set{at}, has {}. The package was moved, or part of it is not installed.",
                run.path(folder)
            );
            finding.blame("no-folder", text, None);
        }
        Fault::NoLocation { target, config, others, .. } => {
            let Some(other) = others.first() else {
                return finding.blame(
                    "no-location",
                    format!("It is made{at}, and nothing sets its IMPORTED_LOCATION."),
                    None,
                );
            };
            let map = cat!("CMAKE_MAP_IMPORTED_CONFIG_", config);
            let mapping = Remedy::define(&map, other);
            if let Some(mapped) = run.value_at(&map, fault.entry()) {
                let text = format!(
                    "{map}{} allows only {mapped}, and it has a file only for {}.",
                    run.set_where(&map, fault.entry()),
                    listed(others, 3)
                );
                let reset = run.source_of(&map, fault.entry()).and_then(|(write, _)| {
                    Remedy::reset(inquiry, write, &cat!(mapped, ";", other))
                });
                return finding.blame("no-location", text, reset);
            }
            let text = format!(
                "Only IMPORTED_LOCATION_{other} is set{at}, and without IMPORTED_CONFIGURATIONS no other configuration falls back to it."
            );
            let listing = cat!(
                "set_property(TARGET ",
                target,
                " APPEND PROPERTY IMPORTED_CONFIGURATIONS ",
                other,
                ")"
            );
            finding.blame(
                "no-location",
                text,
                [Change::Insert { command, text: listing }.into(), mapping.workaround()],
            );
        }
    }
}

/// Why there is no target of this name. `link` is the target that links it, and where.
pub fn absent(
    inquiry: &Inquiry<'_>,
    name: &Value,
    link: Option<(&Value, usize)>,
    finding: &mut Finding,
) {
    let run = &inquiry.run;
    let (namespace, part) = name.split_once_str("::").unwrap_or((name, name));
    let call = run
        .calls
        .iter()
        .rev()
        .filter(|it| it.wanted.name.eq_ignore_ascii_case(namespace))
        .min_by_key(|it| run.askers(it).count());
    if let Some(made) = target::makers(run, name).next_back() {
        return out_of_sight(inquiry, name, made, finding);
    }
    if let Some(other) = run.targets().find(|it| it.eq_ignore_ascii_case(name)) {
        let text = format!("The target is spelled {other}, and letter case matters.");
        return finding.blame(
            "letter-case",
            text,
            link.and_then(|(_, entry)| respelled(run, entry, name, other)),
        );
    }
    match call {
        Some(call) if !call.found => package::explain_dependency(inquiry, call, finding),
        _ if kept_from_being_made(inquiry, name, finding) => {}
        Some(call) => not_offered(inquiry, call, name, part, link, finding),
        None if namespace == b"PkgConfig" => {
            let Some(number) = run.pkg_config.iter().rposition(|it| *it.1.prefix == *part) else {
                return;
            };
            let command = run.entries[run.frames[run.pkg_config[number].0].start].command;
            let text = remedy::written_command(run, command)
                .map(|it| it.replacen(part, cat!(part, " IMPORTED_TARGET"), 1).into());
            match run.pkg_config[number].1.found {
                true => finding.blame(
                    "no-imported-target",
                    format!(
                        "The call{} makes a target only with IMPORTED_TARGET.",
                        run.at(command)
                    ),
                    text.map(|text| Change::Rewrite { command, text }.into()),
                ),
                false => super::pkg_config::explain(inquiry, number, finding),
            }
        }
        None => never_asked_for(inquiry, name, &namespace.into(), link, finding),
    }
}

fn respelled(run: &Recording, entry: usize, old: &Value, new: &Value) -> Option<Remedy> {
    let command = run.entries[entry].command;
    let text = remedy::written_command(run, command).filter(|it| it.contains_str(old))?;
    Some(Change::Rewrite { command, text: text.replace(old, new).into() }.into())
}

fn out_of_sight(inquiry: &Inquiry<'_>, name: &Value, made: usize, finding: &mut Finding) {
    let run = &inquiry.run;
    let home = run.frame_title(run.directory_of(made));
    let call = run
        .call_around(run.entries[made].frame)
        .map(|call| run.askers(call).last().unwrap_or(call));
    let global = call.and_then(|call| {
        let last_word = call.wanted.version.as_ref().unwrap_or(&call.wanted.name);
        reworded(inquiry, call, last_word, &cat!(last_word, " GLOBAL"))
    });
    let text = format!(
        "{name} is imported in {home}, and is not visible in that directory's parent or siblings."
    );
    finding.blame("not-visible", text, global);
}

/// A line would make the target, and a condition skipped it. Tells whether there is one.
fn kept_from_being_made(inquiry: &Inquiry<'_>, name: &Value, finding: &mut Finding) -> bool {
    let run = &inquiry.run;
    let lines = run.skipped(&MAKERS, name, 0..run.end());
    let Some((spot, branch)) =
        lines.iter().filter_map(|it| Some((it.spot, it.branch?))).max_by_key(|it| it.1)
    else {
        return false;
    };
    let place = run.location(spot).map(|it| it.shown).unwrap_or_default();
    let behind = run.roots(branch, run.reads_of_branches([branch]));
    match behind.iter().find(|it| it.is_failure()) {
        Some(crate::recording::Root::Language(language)) => {
            let text = format!(
                "{place} makes {name} only if the language {language} is enabled, and it is not."
            );
            finding.blame("no-language", text, Remedy::enable_language(inquiry, language));
        }
        failure => {
            let turns = roots::switches(inquiry, &behind)
                .into_iter()
                .filter_map(|it| it.1)
                .filter(|_| failure.is_none());
            let text = format!(
                "{place} would make {name}, but {}{}.",
                skipped::reason(run, branch),
                roots::settings_behind(run, branch)
            );
            finding.blame("skipped", text, turns);
            roots::explain_all(inquiry, &behind, finding);
        }
    }
    true
}

/// A Config file near the prefixes of a run that answers to a package's name.
fn config_file(inquiry: &Inquiry<'_>, package: &Value, at: usize) -> Option<nearby::Sighting> {
    let places = nearby::with_system(nearby::given_places(inquiry, at));
    let sightings = nearby::look(&*inquiry.files, places, package).into_iter();
    sightings.filter(|it| it.form == Form::Config).find(|it| it.name.eq_ignore_ascii_case(package))
}

/// The package was found, and did not make the target.
fn not_offered(
    inquiry: &Inquiry<'_>,
    call: &Call,
    name: &Value,
    part: &[u8],
    link: Option<(&Value, usize)>,
    finding: &mut Finding,
) {
    let (run, package) = (&inquiry.run, &call.wanted.name);
    let start = run.frames[call.frame].start;
    let is_module_alone = call.module.is_some()
        && !run.calls_by(call).any(|it| it.found && it.wanted.name == *package);
    if let (true, Some(module), Some(config)) =
        (is_module_alone, &call.module, config_file(inquiry, package, start))
    {
        let folder = path::parent(&config.file);
        let mut files = inquiry
            .files
            .list(folder)
            .unwrap_or_default()
            .into_iter()
            .filter(|it| it.ends_with(b".cmake"));
        if files.any(|file| {
            inquiry.files.read(&path::join(folder, file)).is_ok_and(|text| text.contains_str(name))
        }) {
            let text = format!(
                "The module {} hides {}, which alone defines {name}.",
                run.path(module),
                run.path(&config.file)
            );
            finding.blame(
                "module-hides-config",
                text,
                with_config_mode(inquiry, call).into_iter().chain([Remedy::define(
                    "CMAKE_FIND_PACKAGE_PREFER_CONFIG",
                    "ON",
                )
                .workaround()]),
            );
        }
    }

    let components = &call.wanted.components;
    if components.iter().all(|it| **it != *part) {
        let (text, remedy) = match components.first() {
            Some(first) => (
                format!("asks for the components {}, not for", listed(components, 6)),
                reworded(inquiry, call, first, &cat!(first, " ", part)),
            ),
            None => (
                "does not ask for the component".into(),
                remedy::own_command(inquiry, run.entries[start].command).map(|text| {
                    Change::Rewrite {
                        command: run.entries[start].command,
                        text: cat!(text[..text.len() - 1], " COMPONENTS ", part, ")"),
                    }
                    .into()
                }),
            ),
        };
        let text = format!(
            "The call{} {text} {}. Most packages make targets only for those asked for.",
            run.at(start),
            run.text(part)
        );
        match components.is_empty() {
            true => finding.suspect("component", text, remedy),
            false => finding.blame("component", text, remedy),
        }
    }

    let own: Vec<_> = run
        .between(run.frames[call.frame].inside())
        .filter_map(|(_, it)| it.what.made_target())
        .filter(|it| it.lower().starts_with(&package.lower()))
        .collect();
    let meant =
        own.iter().find(|it| is_similar(name, it)).or(own.first().filter(|_| own.len() == 1));
    if let (Some(meant), Some((_, entry))) = (meant, link) {
        finding.suspect(
            "spelling",
            format!("The package {package} calls its target {meant}."),
            respelled(run, entry, name, meant),
        );
    }
    let made = Some(listed(own, 6))
        .filter(|it| !it.is_empty())
        .unwrap_or("no target in its namespace".into());
    finding.say("other-targets", format!("The package {package} was found, and made {made}."));
}

fn never_asked_for(
    inquiry: &Inquiry<'_>,
    name: &Value,
    package: &Value,
    link: Option<(&Value, usize)>,
    finding: &mut Finding,
) {
    let run = &inquiry.run;
    finding.causes.extend(skipped::calls(run, package));
    let Some((user, entry)) = link else { return };
    let config = config_file(inquiry, package, entry);
    let package = config
        .as_ref()
        .filter(|it| it.file.ends_with(b"Config.cmake"))
        .map_or(package, |it| &it.name);
    let there = config.as_ref().map(|it| format!(" in {}", run.path(&it.file))).unwrap_or_default();
    let finding_it = |command: usize| -> Remedy {
        Change::Insert { command, text: cat!("find_package(", package, " REQUIRED)") }.into()
    };

    let Some(call) = run.call_around(run.entries[entry].frame) else {
        let text =
            format!("Nothing asks for the package {package}, which would define {name}{there}.");
        return finding.blame("package-not-asked", text, [finding_it(run.entries[entry].command)]);
    };
    let file = call.file.as_ref().map(|it| run.text(path::name(it))).unwrap_or_default();
    let text = format!(
        "{file} links {name} without finding the package {package}, which defines it{there}."
    );
    let mut inside = run.between(run.frames[call.frame].inside());
    let first_command =
        inside.find(|(index, _)| run.command(*index).is_some()).map(|(index, _)| index);
    let lines = cat!("include(CMakeFindDependencyMacro)\nfind_dependency(", package, ")");
    let in_package = first_command.map(|command| Change::Insert { command, text: lines }.into());
    let outermost = run.askers(call).last().unwrap_or(call);
    let in_project =
        finding_it(run.entries[run.frames[outermost.frame].start].command).workaround();
    finding.blame("dependency-not-asked", text, in_package.into_iter().chain([in_project]));
    finding.say("made", format!("{user} gets that link{}.", run.at(entry)));
}
