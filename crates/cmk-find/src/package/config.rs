//! Config mode: search, load what was accepted, and set the variables that tell the result.

use cmk_interp::find_event::{FindEvent, PackageMode, Rejection};
use cmk_interp::{CacheType, Interp, Outcome, Stop};
use cmk_values::{Value, cat, list, path, truth};

use super::candidates::{Candidate, Search};
use super::version::part_variables;
use super::{Loaded, Modes, Request, not_found};

#[derive(Default)]
pub struct Attempt {
    pub considered: Vec<Candidate>,
    /// The file that was loaded.
    pub file: Option<Value>,
    pub failure: Option<Failure>,
    /// Whether it comes after a Find module that does not parse.
    pub after_broken_module: bool,
}

pub enum Failure {
    NoAcceptableFile,
    /// The file was loaded, and the package is not found all the same.
    Loaded(Rejection),
}

pub fn attempt(interp: &mut Interp, request: &Request, loaded: &mut Loaded) -> Outcome<Attempt> {
    let mut attempt = Attempt {
        failure: Some(Failure::NoAcceptableFile),
        after_broken_module: loaded.mode == Some(PackageMode::Module),
        ..Attempt::default()
    };
    let (mut known, mut found) = (false, false);
    if request.modes != Modes::Module {
        let mut search = Search::new(interp, request);
        known = search.in_known_folder(interp)?;
        found = known || search.under_prefixes(interp)?;
        attempt.considered = search.considered;
    }
    if loaded.ends_run || attempt.considered.iter().any(|it| it.ends_run) {
        if !found {
            not_found::report(interp, request, &mut attempt)?;
        }
        return Err(Stop::Halt);
    }
    let Some(candidate) = attempt.considered.last().filter(|_| found) else {
        if request.modes != Modes::Module {
            remember_folder(interp, request, request.variable("_DIR-NOTFOUND"));
        }
        return Ok(attempt);
    };
    let file = path::collapse(b"/", &candidate.file);
    if !known {
        remember_folder(interp, request, path::parent(&file).into());
    }
    let mode = if candidate.cps.is_some() { PackageMode::Cps } else { PackageMode::Config };
    (loaded.mode, loaded.file) = (Some(mode), Some(file.clone()));
    let verdict = load(interp, request, candidate, &file);
    attempt.file = Some(file);
    match verdict {
        Ok(rejection) => attempt.failure = rejection.map(Failure::Loaded),
        // CMake reads a file's verdict even when an error has ended that file, and the run.
        Err(Stop::Halt) => {
            if let Some(why) = declined(interp, request) {
                attempt.failure = Some(Failure::Loaded(why));
                not_found::report(interp, request, &mut attempt)?;
            }
            return Err(Stop::Halt);
        }
        Err(stop) => {
            // It counts a CPS package as found even when importing it fails.
            attempt.failure.take_if(|_| mode == PackageMode::Cps);
            publish(interp, request, &attempt);
            return Err(stop);
        }
    }
    Ok(attempt)
}

/// Stores `<Pkg>_DIR`.
pub fn remember_folder(interp: &mut Interp, request: &Request, folder: Value) {
    let variable = request.variable("_DIR");
    let help = cat!("The folder that holds the Config file of ", request.name, ".");
    interp.define_cache(&variable, &folder, CacheType::Path, help, true);
    if interp.get_normal(&variable).is_some() {
        interp.set(variable, folder);
    }
}

/// Whether `<Pkg>_FOUND` is set, and not to true.
fn declined(interp: &Interp, request: &Request) -> Option<Rejection> {
    let verdict = interp.get(request.variable("_FOUND"))?;
    (!truth::is_on(verdict))
        .then(|| Rejection::Declined(interp.value(request.variable("_NOT_FOUND_MESSAGE"))))
}

fn load(
    interp: &mut Interp,
    request: &Request,
    candidate: &Candidate,
    file: &Value,
) -> Outcome<Option<Rejection>> {
    // What an earlier call left must not read as this file's verdict.
    if declined(interp, request).is_some() {
        interp.unset(request.variable("_FOUND"));
    }
    interp.unset(request.variable("_NOT_FOUND_MESSAGE"));
    let name = request.variable("_VERSION");
    interp.assign(&name, candidate.version.clone());
    part_variables(&name, candidate.parts).for_each(|(name, value)| interp.set(name, value));

    if let Some(package) = &candidate.cps {
        return super::importing(interp, request, |interp| package.load(interp, request))
            .map(|()| None);
    }
    let script = interp.load(file).map_err(|stop| match stop {
        Stop::Failed => Stop::error(format!("{file} cannot be run")),
        Stop::Halt => Stop::fatal(format!("{file} cannot be run")),
        other => other,
    })?;
    super::load(interp, request, &script)?;
    let lacking =
        |component: &&Value| interp.find_target(&cat!(request.name, "::", component)).is_none();
    let missing: Vec<_> = request.required_targets.iter().filter(lacking).cloned().collect();
    let rejection = declined(interp, request)
        .or((!missing.is_empty()).then_some(Rejection::MissingComponents(missing)));
    if let Some(why) = &rejection {
        crate::tell(interp, FindEvent::Declined { file, why });
    }
    Ok(rejection)
}

pub fn publish(interp: &mut Interp, request: &Request, attempt: &Attempt) {
    let found = attempt.failure.is_none();
    interp.set(request.variable("_FOUND"), Value::number(u8::from(found)));
    interp.assign(request.variable("_CONFIG"), attempt.file.clone().filter(|_| found));
    let version = |candidate: &Candidate| candidate.version.clone().unwrap_or("unknown".into());
    interp.set(
        request.variable("_CONSIDERED_CONFIGS"),
        list::join(attempt.considered.iter().map(|it| &it.file)),
    );
    interp.set(
        request.variable("_CONSIDERED_VERSIONS"),
        list::join(attempt.considered.iter().map(version)),
    );
}
