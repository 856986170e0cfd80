//! `try_compile` and `try_run`. A trial is a project of its own, whose commands are run with no
//! build system between.

mod arguments;
mod imports;
mod inner;
mod listfile;
mod project;
mod run;
mod scratch;
mod sources;

use std::rc::Rc;

use cmk_interp::host::Change;
use cmk_interp::{CacheType, Host, Interp, Outcome, Stop, bail};
use cmk_values::{Value, cat, path};

pub use run::try_run;

use arguments::{Form, Request};
use inner::Inner;
use scratch::Scratch;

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
    let scratch = scratch(interp, &request);
    let outcome = attempt(interp, result, &request, &scratch, request.options.output.as_ref());
    scratch.clean_up();
    outcome.map(drop)
}

/// Builds, and publishes the result and the log.
fn attempt(
    interp: &mut Interp,
    result: &Value,
    request: &Request,
    scratch: &Rc<Scratch>,
    log_variable: Option<&Value>,
) -> Outcome<Attempt> {
    let attempt = match &request.form {
        Form::Project { source_dir } => {
            scratch.put_on_disk();
            let binary_dir = request.binary_dir.as_ref().unwrap_or(&scratch.folder);
            project::build(interp, request, source_dir, binary_dir)?
        }
        Form::Sources => sources::build(interp, request, scratch)?,
    };
    publish(interp, request, result, if attempt.succeeded { "TRUE" } else { "FALSE" }.into());
    interp.emit(|_| cmk_interp::Event::Trial { succeeded: attempt.succeeded, log: &attempt.log });
    if let Some(variable) = log_variable {
        interp.set(variable, &attempt.log);
    }
    copy_product(interp, request, &**scratch, &attempt)?;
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
fn scratch(interp: &Interp, request: &Request) -> Rc<Scratch> {
    let top = &interp.settings().binary_dir;
    let given = request.binary_dir.as_ref().map(|folder| path::collapse(b"/", folder));
    let is_usable =
        |folder: &Value| matches!(request.form, Form::Sources) && path::is_inside(folder, top);
    let folder = match given.filter(is_usable) {
        Some(folder) => cat!(folder, "/CMakeFiles/CMakeTmp"),
        None => cat!(top, "/CMakeFiles/CMakeScratch/TryCompile-000000"),
    };
    Rc::new(Scratch::new(interp.host().clone(), folder))
}

/// Configures an empty trial project, and builds nothing. CMake tests each compiler in a trial, so
/// what a toolchain file says or refuses there shows when a language is enabled.
pub fn rehearse(interp: &mut Interp, language: &Value) -> Outcome {
    let request = Request::default();
    let scratch = scratch(interp, &request);
    let (folder, cache) = (&scratch.folder, inner::cache_entries(interp, &request));
    let opening = listfile::opening(interp, std::slice::from_ref(language));
    let mut inner = Inner::new(interp, scratch.clone(), folder, folder, &cache)?;
    inner.configure(|it| it.parse(path::join(folder, "CMakeLists.txt"), opening));
    let outcome = inner.generate(interp, |_| Ok(()));
    scratch.clean_up();
    outcome
}

fn copy_product(
    interp: &mut Interp,
    request: &Request,
    host: &dyn Host,
    attempt: &Attempt,
) -> Outcome {
    let Some(copy) = &request.options.copy_file else { return Ok(()) };
    let copy = path::collapse(interp.working_dir(), copy);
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
