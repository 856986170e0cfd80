//! `try_compile` and `try_run`. A trial is a project of its own, whose commands are run with no
//! build system between.

mod arguments;
mod imports;
mod inner;
mod listfile;
mod project;
mod run;
mod sources;

use cmk_interp::host::Change;
use cmk_interp::{CacheType, Interp, Outcome, Stop, bail};
use cmk_values::{Value, cat, path};

pub use run::try_run;

use arguments::{Form, Request};
use inner::Inner;

struct Attempt {
    /// The program or library, if it was built and is wanted.
    product: Option<Value>,
    succeeded: bool,
    log: Value,
}

pub fn try_compile(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [result, words @ ..] = arguments else {
        bail!("try_compile() needs a result variable and something to build")
    };
    let request = Request::parse(interp, words, false)?;
    let outcome = attempt(interp, result, &request, request.options.output.as_ref());
    clean_up(interp, &request);
    outcome.map(drop)
}

/// What stays behind is inside the build folder, and does no harm.
fn clean_up(interp: &Interp, request: &Request) {
    let (host, folder) = (interp.host(), scratch_folder(interp, request));
    _ = host.change(&folder, Change::RemoveFolder);
    // Scripts write their next source there.
    if folder.ends_with(b"/CMakeTmp") {
        _ = host.create_folders(&folder);
    }
}

/// Builds, and publishes the result and the log.
fn attempt(
    interp: &mut Interp,
    result: &Value,
    request: &Request,
    log_variable: Option<&Value>,
) -> Outcome<Attempt> {
    let attempt = match &request.form {
        Form::Project { source_dir } => {
            let binary_dir =
                request.binary_dir.clone().unwrap_or_else(|| scratch_folder(interp, request));
            project::build(interp, request, source_dir, &binary_dir)?
        }
        Form::Sources => {
            let folder = scratch_folder(interp, request);
            sources::build(interp, request, &folder)?
        }
    };
    publish(interp, request, result, if attempt.succeeded { "TRUE" } else { "FALSE" }.into());
    interp.emit(|_| cmk_interp::Event::Trial { succeeded: attempt.succeeded, log: &attempt.log });
    if let Some(variable) = log_variable {
        interp.set(variable, &attempt.log);
    }
    copy_product(interp, request, &attempt)?;
    Ok(attempt)
}

fn publish(interp: &mut Interp, request: &Request, variable: &Value, value: Value) {
    if request.options.no_cache {
        interp.set(variable, value);
    } else {
        interp.define_cache(
            variable,
            value,
            CacheType::Internal,
            "The result of a trial build.",
            false,
        );
    }
}

/// Always inside the run's own build folder, where the compiler sees what is written.
fn scratch_folder(interp: &Interp, request: &Request) -> Value {
    let top = &interp.settings().binary_dir;
    let given = request.binary_dir.as_ref().map(|folder| path::collapse(b"/", folder));
    match given
        .filter(|folder| matches!(request.form, Form::Sources) && path::is_inside(folder, top))
    {
        Some(folder) => cat!(folder, "/CMakeFiles/CMakeTmp"),
        None => own_scratch_folder(interp),
    }
}

fn own_scratch_folder(interp: &Interp) -> Value {
    cat!(interp.settings().binary_dir, "/CMakeFiles/CMakeScratch/TryCompile-000000")
}

/// Configures an empty trial project, and builds nothing. CMake tests each compiler in a trial, so
/// what a toolchain file says or refuses there shows when a language is enabled.
pub fn rehearse(interp: &mut Interp, language: &Value) -> Outcome {
    let (request, folder) = (Request::default(), own_scratch_folder(interp));
    let opening = listfile::opening(interp, std::slice::from_ref(language));
    let mut inner = Inner::new(interp, &folder, &folder, &inner::cache_entries(interp, &request))?;
    inner.configure(|it| it.parse(path::join(&folder, "CMakeLists.txt"), opening));
    let outcome = inner.generate(interp, |_| Ok(()));
    clean_up(interp, &request);
    outcome
}

fn copy_product(interp: &mut Interp, request: &Request, attempt: &Attempt) -> Outcome {
    let Some(copy) = &request.options.copy_file else { return Ok(()) };
    let (host, copy) = (interp.host(), path::collapse(interp.working_dir(), copy));
    let copied = attempt.product.as_ref().map_or(Ok(()), |product| {
        host.write(&copy, &host.read(product)?)?;
        host.change(&copy, Change::SetMode(host.metadata(product)?.mode))
    });
    let complaint =
        copied.err().map(|error| format!("cannot copy what was built to {copy}: {error}"));
    match (&request.options.copy_file_error, complaint) {
        (Some(variable), complaint) => interp.set(variable, complaint.unwrap_or_default()),
        (None, Some(complaint)) => return Err(Stop::error(complaint)),
        (None, None) => {}
    }
    Ok(())
}
