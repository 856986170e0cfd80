//! `find_package`, as a pipeline: arguments to a [`Request`], the request to prefixes, prefixes and
//! layouts to candidates, a version check, loading, and publishing the result.

mod candidates;
mod config;
mod cps;
mod interface;
mod layouts;
mod not_found;
mod prefixes;
mod record;
mod registries;
mod request;
mod survey;
mod version;
mod version_file;

use std::rc::Rc;

use cmk_interp::find_event::{FindEvent, PackageMode};
use cmk_interp::{Author, Feature, Include, Interp, Listfile, Outcome, Policy, Stop, bail};
use cmk_values::{Value, cat, path};

use self::interface::Interface;

use self::request::{Modes, Request};
pub use self::survey::candidate_names;
use crate::search::Disk;
use crate::tell;

/// What a call has loaded so far. It outlasts an error, so that the record can tell.
#[derive(Default)]
struct Loaded {
    mode: Option<PackageMode>,
    file: Option<Value>,
    /// The Find module has a fault that ends the run, once the search has had its say.
    ends_run: bool,
}

pub fn find_package(interp: &mut Interp, words: &[Value]) -> Outcome {
    if interp.is_unwinding() {
        bail!("find_package() is not allowed while a failed find_package(UNWIND_INCLUDE) unwinds");
    }
    let request = Request::parse(interp, words)?;
    call(interp, &request)?;
    if request.unwind_include && !record::is_found(interp, &request) {
        tell(interp, FindEvent::Unwinding);
        interp.state.packages.is_unwinding = true;
    }
    Ok(())
}

/// One call from start to end, written by a script or made for a CPS file.
fn call(interp: &mut Interp, request: &Request) -> Outcome {
    let open = record::begin(interp, request);
    let mut loaded = Loaded::default();
    let switch = cat!("CMAKE_DISABLE_FIND_PACKAGE_", request.name);
    if interp.is_on(&switch) {
        tell(interp, FindEvent::Disabled(&switch));
        record::end(interp, open, loaded, false);
        if let Some(cause) = &request.required {
            bail!("{switch} switches off a package that {cause} makes required");
        }
        return Ok(());
    }
    let earlier_diagnostics = interp.diagnostics().len();
    let outcome = interp.as_author(Author::Package(request.name.clone()), |interp| {
        let mut outer = Interface::default();
        if interp.has(Feature::RestoresPackagePrefix) {
            outer.keep(interp, "PACKAGE_PREFIX_DIR");
        }
        let outcome = resolve(interp, request, &mut loaded);
        outer.restore(interp);
        outcome
    });
    let found = record::publish(interp, request) && outcome.is_ok();
    record::end(interp, open, loaded, found);
    // Some modules let a required call go on, and leave it to the project to look at the result.
    let mut raised = interp.diagnostics()[earlier_diagnostics..].iter();
    let has_error = outcome.is_err() || raised.any(|it| it.severity.is_error());
    if interp.state.keeps_going && request.required.is_some() && !found && has_error {
        interp.set(request.variable("_FOUND"), "TRUE");
        interp.set(cat!(request.name.upper(), "_FOUND"), "TRUE");
    }
    outcome
}

fn resolve(interp: &mut Interp, request: &Request, loaded: &mut Loaded) -> Outcome {
    if ask_provider(interp, request)? {
        loaded.mode = Some(PackageMode::Provider);
        return Ok(());
    }
    let limit = (interp.recursion_limit() / 2).max(100);
    if interp.state.packages.roots.len() >= limit {
        let error = Stop::error(format!("find_package() calls are nested more than {limit} deep"));
        return Err(error.with_help("look for packages that ask for each other"));
    }
    let redirected = redirect(interp, request)?;
    let request = redirected.as_ref().unwrap_or(request);
    let roots = prefixes::package_roots(interp, &request.name);
    interp.state.packages.roots.push(roots);
    if interp.observer_wants_copies_of(&request.name) {
        candidates::tell_copies(interp, request);
    }
    let interface = Interface::set_for(interp, request);
    let outcome = by_mode(interp, request, loaded);
    interface.restore(interp);
    interp.state.packages.roots.pop();
    if redirected.is_some() {
        loaded.mode = Some(PackageMode::Redirect);
    }
    outcome
}

fn ask_provider(interp: &mut Interp, request: &Request) -> Outcome<bool> {
    let provider = interp.state.packages.provider.for_find_package.clone();
    let Some(command) = provider.filter(|_| !request.bypass_provider) else { return Ok(false) };
    interp.call(&command, &[&["FIND_PACKAGE".into()], &request.words[..]].concat())?;
    Ok(interp.is_on(request.variable("_FOUND")))
}

/// A Config file in FetchContent's folder takes the call over, whatever mode it asks for.
/// A dependency declared with `OVERRIDE_FIND_PACKAGE` is made available first, which writes one.
fn redirect(interp: &mut Interp, request: &Request) -> Outcome<Option<Request>> {
    let Some(folder) = interp.non_empty("CMAKE_FIND_PACKAGE_REDIRECTS_DIR").cloned() else {
        return Ok(None);
    };
    let disk = Disk::of(interp);
    for name in &request.names {
        if interp.global_properties().is_on(cat!(
            "_FetchContent_",
            name.lower(),
            "_override_find_package"
        )) {
            interp.call(&"FetchContent_MakeAvailable".into(), std::slice::from_ref(name))?;
        }
        let is_there = |file: &Value| disk.is_file(&interp.system_path(&path::join(&folder, file)));
        if candidates::script_names(name).iter().any(is_there) {
            config::remember_folder(interp, request, folder);
            return Ok(Some(Request {
                names: vec![name.clone()],
                modes: Modes::Config,
                ..request.clone()
            }));
        }
    }
    Ok(None)
}

fn by_mode(interp: &mut Interp, request: &Request, loaded: &mut Loaded) -> Outcome {
    let prefers_config = |interp: &Interp| {
        request.modes == Modes::Both && interp.is_on("CMAKE_FIND_PACKAGE_PREFER_CONFIG")
    };
    let config_first = prefers_config(interp);
    if request.modes != Modes::Config && !config_first && module(interp, request, loaded)? {
        return Ok(());
    }
    if request.modes == Modes::Both
        && !config_first
        && interp.is_on("CMAKE_FIND_PACKAGE_WARN_NO_MODULE")
    {
        let name = &request.name;
        interp
            .warn_author(format!("there is no Find{name}.cmake, and the call does not say CONFIG"));
    }
    let mut attempt = config::attempt(interp, request, loaded)?;
    // CMake asks again, and the Config file may have changed the answer.
    if attempt.failure.is_some() && prefers_config(interp) {
        config::publish(interp, request, &attempt);
        if !config_first {
            bail!(
                "the Config file of {} declined, and turned CMAKE_FIND_PACKAGE_PREFER_CONFIG on too late for a Find module to be tried",
                request.name
            );
        }
        if module(interp, request, loaded)? {
            return Ok(());
        }
        attempt = config::attempt(interp, request, loaded)?;
    }
    let outcome = not_found::report(interp, request, &mut attempt);
    config::publish(interp, request, &attempt);
    outcome
}

/// Module mode. Tells whether there was a module; what it finds is its own affair.
fn module(interp: &mut Interp, request: &Request, loaded: &mut Loaded) -> Outcome<bool> {
    let file = interp.find_available_module(&cat!("Find", request.name));
    let mut file = file.map(|file| path::collapse(interp.source_dir(), &file));
    // This policy withdraws a module from find_package() alone: include() still reaches it.
    if request.name == "Qt" && file.is_some() && file == interp.standard_module(b"FindQt.cmake") {
        interp.warn_if_unset(Policy::NO_FIND_QT, "The module FindQt is still there.");
        file.take_if(|_| interp.is_new(Policy::NO_FIND_QT));
    }
    tell(interp, FindEvent::Module(file.as_ref()));
    let Some(file) = file else { return Ok(false) };
    (loaded.mode, loaded.file) = (Some(PackageMode::Module), Some(file.clone()));
    let file = match interp.load(&file) {
        // After reporting a module that does not parse, CMake goes on as if there were none.
        Err(stop @ (Stop::Failed | Stop::Halt)) => {
            loaded.ends_run = matches!(stop, Stop::Halt);
            return Ok(false);
        }
        other => other?,
    };
    let mark = request.variable("_FIND_MODULE");
    interp.set(&mark, "1");
    let outcome = load(interp, request, &file);
    interp.unset(&mark);
    outcome.map(|()| true)
}

/// Runs a Find module or a Config file in the caller's variable scope.
fn load(interp: &mut Interp, request: &Request, file: &Rc<Listfile>) -> Outcome {
    let scope =
        if request.no_policy_scope { Include::NoPolicyScope } else { Include::WithPolicyScope };
    let outcome = importing(interp, request, |interp| interp.include_loaded(file, scope));
    interp.state.packages.is_unwinding = false;
    outcome
}

/// Runs `body` so that the targets it imports are global, if this call or one around it says so.
fn importing(
    interp: &mut Interp,
    request: &Request,
    body: impl FnOnce(&mut Interp) -> Outcome,
) -> Outcome {
    let outer = interp.state.packages.imports_globally;
    interp.state.packages.imports_globally = outer || request.global;
    let outcome = body(interp);
    interp.state.packages.imports_globally = outer;
    outcome
}
