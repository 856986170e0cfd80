//! `try_compile` and `try_run`. The compiler is called directly, with no build system between.

mod arguments;
mod build;
mod project;
mod run;
mod sources;

use cmk_interp::host::Change;
use cmk_interp::{CacheType, Interp, Outcome, Stop, bail};
use cmk_values::{Value, cat, path};

pub use run::try_run;

use arguments::{Form, Request};

struct Attempt {
    /// The program or library, if it was built.
    product: Option<Value>,
    succeeded: bool,
    log: Value,
    /// Where its files are, until it is cleaned up.
    scratch: Option<Value>,
}

impl Attempt {
    fn clean_up(self, interp: &Interp) {
        if let Some(folder) = self.scratch {
            // What stays behind is inside the build folder, and does no harm.
            let _ = interp.host().change(&folder, Change::RemoveFolder);
        }
    }
}

pub fn try_compile(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [result, words @ ..] = arguments else {
        bail!("try_compile() needs a result variable and something to build")
    };
    let request = Request::parse(interp, words, false)?;
    let attempt = attempt(interp, result, &request, request.options.output.as_ref())?;
    attempt.clean_up(interp);
    Ok(())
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
            let binary_dir = request.binary_dir.clone().unwrap_or_else(|| scratch_folder(interp));
            project::build(interp, request, source_dir, &binary_dir)?
        }
        Form::Sources => {
            let folder = scratch_folder(interp);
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
fn scratch_folder(interp: &mut Interp) -> Value {
    let count = &mut interp.state.toolchain.trials;
    *count += 1;
    let number = Value::number(*count);
    cat!(interp.settings().binary_dir, "/CMakeFiles/CMakeScratch/TryCompile-", number)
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
