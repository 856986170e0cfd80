//! Packages in the Common Package Specification: a root file, appendices that add components, and
//! `@` files that add configurations.

mod document;
mod properties;
mod targets;

use cmk_interp::find_event::Rejection;
use cmk_interp::{Gate, Interp, Outcome, Stop};
use cmk_values::{Value, path, version};

use self::document::{Document, Requirement};
use super::candidates::Candidate;
use super::request::{Component, Modes, Request};
use super::version::{VersionRequest, is_dotted_numbers};
use crate::search::Disk;

pub fn is_enabled(interp: &mut Interp) -> bool {
    interp.is_open(Gate::FIND_CPS)
}

pub struct Package {
    root: Document,
    appendices: Vec<Document>,
}

/// The CPS files beside `file` whose names go on, after its own stem, with one of `marks`.
fn siblings(disk: &Disk, file: &Value, marks: &[u8]) -> Vec<Value> {
    let (folder, stem) = (path::parent(file), path::name(&file[..file.len() - ".cps".len()]));
    let follows = |name: &&Value| {
        name.strip_prefix(stem).and_then(<[u8]>::first).is_some_and(|it| marks.contains(it))
    };
    let names = disk.list(folder);
    let mut files: Vec<_> = names
        .iter()
        .filter(follows)
        .filter(|it| it.lower().ends_with(b".cps"))
        .map(|it| path::join(folder, it))
        .collect();
    files.sort();
    files
}

pub fn consider(
    interp: &mut Interp,
    disk: &Disk,
    request: &Request,
    file: Value,
) -> Outcome<Candidate> {
    let root = match Document::read(interp, &file, None) {
        Ok(root) if root.name == request.name => root,
        other => {
            let fault = other.map_or_else(
                |fault| fault,
                |root| format!("it describes the package {}", root.name),
            );
            return Ok(Candidate {
                file,
                rejection: Some(Rejection::Malformed(fault)),
                ..Candidate::default()
            });
        }
    };
    let others =
        siblings(disk, &file, b"-:").into_iter().filter(|it| !path::name(it).contains(&b'@'));
    let appendices = others
        .filter_map(|it| Document::read(interp, &it, Some(&root)).ok())
        .filter(|it| it.name == root.name)
        .collect();
    let package = Package { root, appendices };
    let rejection = package.check_version(request).or_else(|| package.check_components(request));
    Ok(Candidate {
        ends_run: false,
        file,
        version: package.root.text("version"),
        parts: package.version_parts(),
        rejection,
        cps: Some(package),
    })
}

/// The numbers of a version in the `simple` schema, before any `-` or `+`.
fn numbers(text: &[u8]) -> Option<&[u8]> {
    text.split(|byte| b"-+".contains(byte)).next().filter(|it| is_dotted_numbers(it))
}

impl Package {
    fn is_simple(&self) -> bool {
        self.root.text("version_schema").is_none_or(|schema| schema.eq_ignore_ascii_case(b"simple"))
    }

    fn version_parts(&self) -> ([u32; 4], usize) {
        let text = self.root.text("version").filter(|_| self.is_simple()).unwrap_or_default();
        numbers(&text).map_or(([0; 4], 0), |it| {
            (version::components(it).0, it.split(|&byte| byte == b'.').count())
        })
    }

    fn check_version(&self, request: &Request) -> Option<Rejection> {
        let wanted = request.version.as_ref()?;
        let Some(own) = self.root.text("version") else { return Some(Rejection::NoVersion) };
        let oldest = self.root.text("compat_version").filter(|_| !request.exact);
        let acceptable = match (numbers(&own).filter(|_| self.is_simple()), oldest) {
            (None, _) => own == wanted.min,
            (Some(own), None) => version::compare(own, &wanted.min).is_eq(),
            (Some(own), Some(oldest)) => {
                version::compare(own, &wanted.min).is_ge()
                    && version::compare(&oldest, &wanted.min).is_le()
                    && wanted.is_below_max(own)
            }
        };
        (!acceptable).then_some(if request.exact {
            Rejection::NotExact
        } else {
            Rejection::Incompatible
        })
    }

    fn check_components(&self, request: &Request) -> Option<Rejection> {
        let is_there = |name: &Value| {
            self.appendices.iter().chain([&self.root]).any(|it| it.has_component(name))
        };
        let missing: Vec<_> = needed(request).filter(|name| !is_there(name)).cloned().collect();
        (!missing.is_empty()).then_some(Rejection::MissingComponents(missing))
    }

    pub fn load(&self, interp: &mut Interp, request: &Request) -> Outcome {
        let unmet = |name: Value| {
            let error = Stop::error(format!("{} needs {name}, which was not found", request.name));
            if request.required.is_some() { error.into_fatal() } else { error }
        };
        if let Some(name) = first_unmet(interp, request, &self.root, request.required.is_some())? {
            return Err(unmet(name));
        }
        let (mut taken, mut missing) = (Vec::new(), None);
        interp.in_data_file(&self.root.file, |interp| {
            for appendix in &self.appendices {
                if !request.components.is_empty()
                    && !request.components.iter().any(|it| appendix.has_component(&it.name))
                {
                    continue;
                }
                let needed = needed(request).any(|name| appendix.has_component(name));
                match first_unmet(interp, request, appendix, needed && request.required.is_some())?
                {
                    None => taken.push(appendix),
                    Some(name) if needed => missing = Some(name),
                    Some(_) => {}
                }
                if missing.is_some() {
                    break;
                }
            }
            Ok(())
        })?;
        if let Some(name) = missing {
            return Err(unmet(name));
        }
        let disk = Disk::of(interp);
        for document in [&self.root].into_iter().chain(taken) {
            let configurations = siblings(&disk, &document.file, b"@");
            targets::import(interp, document, &configurations)?;
        }
        Ok(())
    }
}

fn needed(request: &Request) -> impl Iterator<Item = &Value> {
    request
        .components
        .iter()
        .filter(|it| it.required)
        .map(|it| &it.name)
        .chain(&request.required_targets)
}

/// Finds the packages that a file requires, up to the first that is not found.
fn first_unmet(
    interp: &mut Interp,
    outer: &Request,
    document: &Document,
    required: bool,
) -> Outcome<Option<Value>> {
    for Requirement { name, version, components } in document.requirements() {
        let request = Request {
            words: vec![name.clone()],
            name: name.clone(),
            names: vec![name.clone()],
            version: version.map(VersionRequest::single),
            quiet: outer.quiet,
            required: required.then(|| "REQUIRED".into()),
            components: components
                .iter()
                .map(|name| Component { name: name.clone(), required: false })
                .collect(),
            required_targets: components,
            modes: Modes::Config,
            cps: true,
            options: outer.options.switches_only(),
            bypass_provider: outer.bypass_provider,
            ..Request::default()
        };
        let index = interp.state.packages.calls.len();
        let outcome = interp.in_data_file(&document.file, |interp| super::call(interp, &request));
        // CMake counts a requirement as met once any file of it is loaded.
        let has_file = interp.state.packages.calls.get(index).is_some_and(|it| it.mode.is_some());
        match outcome {
            Ok(()) | Err(Stop::Halt) if !has_file => return Ok(Some(name)),
            other => other?,
        }
    }
    Ok(None)
}
