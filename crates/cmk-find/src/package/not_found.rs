//! Saying that a package was not found: what was sought, what was turned down, and what to do.

use cmk_interp::{Code, Diagnostic, Interp, Outcome, Severity, Stop};
use cmk_values::{Set, Value, list};

use super::candidates::file_names;
use super::config::{Attempt, Failure};
use super::{Modes, Request};

/// The packages that CMake ships a Find module for.
const STANDARD_MODULES: &str = include_str!("standard_modules.txt");

pub fn report(interp: &mut Interp, request: &Request, attempt: &mut Attempt) -> Outcome {
    let Some(failure) = &attempt.failure else { return Ok(()) };
    let name = &request.name;
    let module_not_embedded = interp.settings().embedded_modules
        && request.modes != Modes::Config
        && STANDARD_MODULES.split_whitespace().any(|known| *name == known);
    // A call that asks only for a Config file, and meets none, is taken to expect that.
    let expected =
        request.optional || request.modes == Modes::Config && attempt.considered.is_empty();
    if request.required.is_none() && !module_not_embedded && (request.quiet || expected) {
        if !request.quiet {
            interp.status(format!("Could NOT find {name} (missing: {name}_DIR)"));
        }
        return Ok(());
    }
    let (mut message, mut help) = describe(request, attempt, failure);
    // Wording its own message makes CMake move repeated candidates to the end, where scripts see them.
    if attempt.file.is_none() {
        let mut seen = Set::default();
        let (first, repeated): (Vec<_>, Vec<_>) =
            attempt.considered.drain(..).partition(|it| seen.insert(it.file.clone()));
        attempt.considered = first.into_iter().chain(repeated).collect();
    }
    if attempt.considered.is_empty()
        && let Some(near) = near_name(interp, name)
    {
        help = format!("did you mean {near}? If not, {help}");
    }
    if module_not_embedded {
        message = format!(
            "CMake's own Find{name}.cmake is not embedded in cmk-eval, so CMake may find {name} where this run does not.\n{message}"
        );
        help = "install CMake, or name the folder that holds its Modules with --cmake-root".into();
    }
    if let Some(cause) = request.required.as_ref().filter(|cause| **cause != "REQUIRED") {
        message += &format!("\n{cause} makes it required.");
    }
    let severity = if request.required.is_some() { Severity::Error } else { Severity::Warning };
    let stack = interp.stack().places();
    let code = if module_not_embedded { Code::ModuleNotEmbedded } else { Code::PackageNotFound };
    interp.report(Diagnostic::new(severity, code(name.clone()), message).with_help(help).at(stack));
    if request.modes == Modes::Module && !module_not_embedded {
        interp.warn_author(format!("a project that asks for MODULE must see to it that Find{name}.cmake is in CMAKE_MODULE_PATH"));
    }
    if request.required.is_some() { Err(Stop::Halt) } else { Ok(()) }
}

/// The installed package whose name is closest to `name`, for a did-you-mean hint.
fn near_name(interp: &mut Interp, name: &Value) -> Option<Value> {
    if interp.settings().like_cmake {
        return None;
    }
    let distance = |other: &Value| strsim::osa_distance(other.lower().word(), name.lower().word());
    let names =
        interp.unobserved(super::candidate_names).ok()?.into_iter().filter(|other| other != name);
    names
        .min_by_key(distance)
        .filter(|near| distance(near) <= name.len().div_ceil(8).min(name.len() / 3))
}

/// The message and the help.
fn describe(request: &Request, attempt: &Attempt, failure: &Failure) -> (String, String) {
    let name = &request.name;
    let wanted = request
        .version
        .as_ref()
        .map_or_else(|| name.to_string(), |it| format!("{name} {}", it.complete));
    let more = format!("`cmk-eval why {name}` tells more");
    if let (Failure::Loaded(why), Some(file)) = (failure, &attempt.file) {
        return (format!("{wanted} was not found: {file} was loaded, but {why}"), more);
    }
    if attempt.after_broken_module {
        let message = format!("{wanted} was not found: Find{name}.cmake does not parse");
        return (message, "mend the error that is reported for that file".into());
    }
    if request.modes == Modes::Module {
        let help = "add the module's folder to CMAKE_MODULE_PATH, or drop MODULE to look for a Config file too";
        return (format!("{wanted} was not found: there is no Find{name}.cmake"), help.into());
    }
    let sought = list::join_with(file_names(request), b" or ");
    let help = format!(
        "add its prefix to CMAKE_PREFIX_PATH, or set {name}_DIR to the folder of its Config file; {more}"
    );
    if attempt.considered.is_empty() {
        let module = if request.modes == Modes::Both {
            format!("there is no Find{name}.cmake, and ")
        } else {
            String::new()
        };
        return (
            format!("{wanted} was not found: {module}no searched folder holds {sought}"),
            help,
        );
    }
    let lines = attempt.considered.iter().filter_map(|candidate| {
        let version = candidate.version.as_ref().map(|it| format!(" ({it})")).unwrap_or_default();
        Some(format!("\n  {}{version}: {}", candidate.file, candidate.rejection.as_ref()?))
    });
    let lines: String = lines.collect::<Set<_>>().into_iter().collect();
    (format!("{wanted} was not found: each {sought} was turned down{lines}"), help)
}
