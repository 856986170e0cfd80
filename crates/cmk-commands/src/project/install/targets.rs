//! `install(TARGETS)` and `install(IMPORTED_RUNTIME_ARTIFACTS)`.

use cmk_interp::{Interp, Outcome, TargetId, TargetKind, bail};
use cmk_usage::export::Member;
use cmk_usage::install::Subject;
use cmk_values::{Value, cat, list};

use super::request::Request;
use super::{Common, folder_for, normalized};
use crate::project::rooted;
use crate::project::targets::unknown;

fn destination(interp: &Interp, options: &Common, default: &str) -> Outcome<Value> {
    options
        .destination
        .clone()
        .filter(|it| !it.is_empty())
        .map_or_else(|| folder_for(interp, default), Ok)
}

pub fn built(interp: &mut Interp, words: &[Value]) -> Outcome {
    let request = Request::parse(words)?;
    request.warn_about_destinations(interp);
    let ids = request
        .targets
        .iter()
        .map(|name| installable(interp, name))
        .collect::<Outcome<Vec<_>>>()?;
    for id in ids {
        let mut member = Member { includes: request.includes.clone(), ..Member::new(id) };
        member.destination = artifact(interp, &request, id)?;
        listed_files(interp, &request, id)?;
        file_sets(interp, &request, &mut member)?;
        let only_name_link = request.group("LIBRARY").name_link_only
            && matches!(
                interp.target(id).kind,
                TargetKind::SharedLibrary | TargetKind::ModuleLibrary
            );
        if let Some(set) = request.export.clone() {
            let set = interp.state.project.exports.sets.entry(set).or_default();
            set.members.extend((!only_name_link).then_some(member));
        }
    }
    if request.has_runtime_dependencies {
        request.group("LIBRARY").record(
            interp,
            Subject::NotStaged("RUNTIME_DEPENDENCIES"),
            &Value::new(),
        )?;
    }
    Ok(())
}

fn installable(interp: &Interp, name: &Value) -> Outcome<TargetId> {
    let id = interp.find_target(name).ok_or_else(|| unknown(interp, name))?;
    match interp.target(id) {
        target
            if target.name != *name && !interp.has(cmk_interp::Feature::AliasesStandForTargets) =>
        {
            bail!("{name} is an alias; install {} instead", target.name)
        }
        target if target.is_imported() => {
            bail!("{name} is imported, so this project cannot install it")
        }
        target if target.kind == TargetKind::Utility => {
            bail!("{name} is not a program or a library")
        }
        _ => Ok(id),
    }
}

/// Records the rule for the target's own file, and returns where that goes.
fn artifact(interp: &mut Interp, request: &Request, target: TargetId) -> Outcome<Option<Value>> {
    let (kind, name) = (interp.target(target).kind, &interp.target(target).name);
    let (options, default) = match kind {
        TargetKind::Executable => (request.group("RUNTIME"), "BIN"),
        TargetKind::StaticLibrary => (request.group("ARCHIVE"), "LIB"),
        TargetKind::ObjectLibrary => (request.group("OBJECTS"), ""),
        TargetKind::InterfaceLibrary => return Ok(None),
        _ => (request.group("LIBRARY"), "LIB"),
    };
    let subject = match (kind, &options.destination) {
        (TargetKind::ModuleLibrary, None) => bail!("the module {name} needs a LIBRARY DESTINATION"),
        (TargetKind::ObjectLibrary, None) => return Ok(None),
        (TargetKind::ObjectLibrary, _) => Subject::Objects(target),
        _ => Subject::Artifact {
            target,
            file: !options.name_link_only,
            name_link: !options.name_link_skip,
        },
    };
    let folder = destination(interp, &options, default)?;
    options.record(interp, subject, &folder)?;
    Ok(Some(normalized(interp, &folder)))
}

/// The files in the properties `PUBLIC_HEADER`, `PRIVATE_HEADER` and `RESOURCE`.
fn listed_files(interp: &mut Interp, request: &Request, id: TargetId) -> Outcome {
    for property in ["PRIVATE_HEADER", "PUBLIC_HEADER", "RESOURCE"] {
        let (target, options) = (interp.target(id), request.group(property));
        let listed = target.properties().get(property).into_iter().flat_map(Value::items);
        let files: Vec<_> = listed.map(|file| rooted(interp.source_dir(), &file)).collect();
        if files.is_empty() {
            continue;
        }
        if property == "RESOURCE" && options.destination.is_none() {
            interp.warn_author(format!(
                "{} has RESOURCE files, but no DESTINATION for them",
                target.name
            ));
            continue;
        }
        let folder = destination(interp, &options, "INCLUDE")?;
        options.record(interp, Subject::Files { files, rename: None }, &folder)?;
    }
    Ok(())
}

fn file_sets(interp: &mut Interp, request: &Request, member: &mut Member) -> Outcome {
    for stem in ["HEADER", "CXX_MODULE"] {
        let target = interp.target(member.target);
        let list = |start| {
            target.properties().get(cat!(start, stem, "_SETS")).cloned().unwrap_or_default()
        };
        let (own, interface) = (list(""), list("INTERFACE_"));
        if let Some(name) = interface
            .items()
            .find(|it| request.export.is_some() && !request.file_sets.contains_key(it))
        {
            bail!(
                "{} is exported, so its file set {name} must be installed with FILE_SET {name}",
                target.name
            );
        }
        for (name, words) in &request.file_sets {
            let options = request.options(Some(words));
            if list::position(&own, name).or(list::position(&interface, name)).is_some() {
                let folder = destination(interp, &options, "INCLUDE")?;
                options.record(
                    interp,
                    Subject::FileSet { target: member.target, stem, name: name.clone() },
                    &folder,
                )?;
                member.file_sets.insert(name.clone(), normalized(interp, &folder));
            }
        }
    }
    Ok(())
}

pub fn imported(interp: &mut Interp, words: &[Value]) -> Outcome {
    let request = Request::parse(words)?;
    for name in &request.targets {
        let id = interp.find_target(name).ok_or_else(|| unknown(interp, name))?;
        let target = interp.target(id);
        let has_runtime_file = matches!(
            target.kind,
            TargetKind::Executable | TargetKind::SharedLibrary | TargetKind::ModuleLibrary
        );
        if target.name != *name || !target.is_imported() || !has_runtime_file {
            bail!("{name} is not an imported program, shared library or module");
        }
        artifact(interp, &request, id)?;
    }
    Ok(())
}
