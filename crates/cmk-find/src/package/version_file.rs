//! Asking a Config file's version file whether it meets the request.

use std::rc::Rc;

use cmk_interp::find_event::Rejection;
use cmk_interp::{Include, Interp, Listfile, Outcome, Stop};
use cmk_values::{Value, cat, path};

use super::Request;
use super::candidates::Candidate;
use super::version::VersionRequest;
use crate::search::Disk;

const ANSWERS: [&str; 4] = [
    "PACKAGE_VERSION",
    "PACKAGE_VERSION_UNSUITABLE",
    "PACKAGE_VERSION_COMPATIBLE",
    "PACKAGE_VERSION_EXACT",
];

pub fn consider(
    interp: &mut Interp,
    disk: &Disk,
    request: &Request,
    file: Value,
) -> Outcome<Candidate> {
    let stem = file.strip_suffix(b".cmake").unwrap_or(&file);
    let mut beside = ["-version.cmake", "Version.cmake"].into_iter().map(|end| cat!(stem, end));
    let Some(script) = beside.find(|it| disk.is_file(it)) else {
        let rejection = request.version.as_ref().map(|_| Rejection::NoVersion);
        return Ok(Candidate { file, rejection, ..Candidate::default() });
    };
    let script = match interp.load(&path::collapse(b"/", &script)) {
        Err(stop @ (Stop::Failed | Stop::Halt)) => {
            let rejection = Some(Rejection::Malformed("its version file cannot be parsed".into()));
            let ends_run = matches!(stop, Stop::Halt);
            return Ok(Candidate { file, rejection, ends_run, ..Candidate::default() });
        }
        other => other?,
    };
    let (version, rejection) =
        interp.in_private_scope(b"version check", |interp| ask(interp, request, &script))?;
    // CMake counts -1 parts, unsigned, where a version file states no version.
    let parts =
        version.as_deref().map_or(([0; 4], u32::MAX as usize), cmk_values::version::components);
    Ok(Candidate { file, version, parts, rejection, ..Candidate::default() })
}

fn ask(
    interp: &mut Interp,
    request: &Request,
    script: &Rc<Listfile>,
) -> Outcome<(Option<Value>, Option<Rejection>)> {
    ANSWERS.iter().for_each(|name| interp.unset(name));
    interp.set("PACKAGE_FIND_NAME", &request.name);
    let wanted = request.version.clone().unwrap_or_else(|| VersionRequest::single(Value::new()));
    for (name, value) in wanted.variables(&"PACKAGE_FIND_VERSION".into()) {
        interp.set(name, value);
    }
    let rejection = match interp.include_loaded(script, Include::WithFixedPolicyScope) {
        Err(Stop::Failed) => Some(Rejection::Malformed("its version file fails".into())),
        Err(stop) => return Err(stop),
        Ok(()) if interp.is_on("PACKAGE_VERSION_UNSUITABLE") => Some(Rejection::Unsuitable),
        Ok(()) if request.version.is_none() || interp.is_on("PACKAGE_VERSION_EXACT") => None,
        Ok(()) if request.exact => Some(Rejection::NotExact),
        Ok(()) => (!interp.is_on("PACKAGE_VERSION_COMPATIBLE")).then_some(Rejection::Incompatible),
    };
    Ok((interp.non_empty("PACKAGE_VERSION").cloned(), rejection))
}
