//! `try_run`: running what was built, or in a cross build taking the answer from the cache.

use cmk_interp::host::{Exit, Process};
use cmk_interp::{CacheType, Interp, Outcome, bail};
use cmk_values::{Value, cat, path, shell};

use super::arguments::Request;
use super::{attempt, publish, scratch};

/// What CMake puts in the cache for the user to replace.
const UNANSWERED: &str = "PLEASE_FILL_OUT-FAILED_TO_RUN";
const UNANSWERED_OUTPUT: &str = "PLEASE_FILL_OUT-NOTFOUND";

/// What the program printed: both streams together, standard output, standard error.
type Printed = [Value; 3];

pub fn try_run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let [run_result, compile_result, words @ ..] = arguments else {
        bail!("try_run() needs two result variables and something to build")
    };
    let request = Request::parse(interp, words, true)?;
    let options = &request.options;
    let is_split = options.run_stdout.is_some() || options.run_stderr.is_some();
    if options.output.is_some()
        && (is_split || options.run_output.is_some() || options.compile_output.is_some())
        || is_split && options.run_output.is_some()
    {
        bail!("these output variables cannot be combined");
    }
    let scratch = scratch(interp, &request);
    let attempt = attempt(
        interp,
        compile_result,
        &request,
        &scratch,
        options.compile_output.as_ref().or(options.output.as_ref()),
    )
    .inspect_err(|_| scratch.clean_up())?;
    if let Some(program) = &attempt.product {
        scratch.put_on_disk();
        let printed = match interp.is_on("CMAKE_CROSSCOMPILING")
            && interp.get("CMAKE_CROSSCOMPILING_EMULATOR").is_none()
        {
            true => from_cache(interp, &request, run_result, is_split),
            false => execute(interp, &request, run_result, program, is_split),
        };
        if let Some(variable) = &options.output {
            interp.set(variable, cat!(attempt.log, printed[0]));
        }
        for (variable, text) in
            [&options.run_output, &options.run_stdout, &options.run_stderr].into_iter().zip(printed)
        {
            variable.as_ref().inspect(|variable| interp.set(variable, text));
        }
    }
    scratch.clean_up();
    Ok(())
}

fn execute(
    interp: &mut Interp,
    request: &Request,
    result: &Value,
    program: &Value,
    is_split: bool,
) -> Printed {
    let arguments =
        request.options.run_arguments.iter().flat_map(|words| shell::split_native(words));
    let words = interp
        .items("CMAKE_CROSSCOMPILING_EMULATOR")
        .into_iter()
        .chain([program.clone()])
        .chain(arguments);
    let folder = path::collapse(
        interp.binary_dir(),
        request.options.working_dir.as_deref().unwrap_or_default(),
    );
    // If it cannot be made, the program fails to start, and the result says so.
    let _ = interp.host().create_folders(&folder);
    let finished =
        interp.host().run(&Process { folder, merge: !is_split, ..interp.process(words.collect()) });
    let status = match finished.exits[..] {
        [Exit::Code(code)] => Value::number(code),
        _ => "FAILED_TO_RUN".into(),
    };
    publish(interp, request, result, status);
    let output = Value::from(finished.output);
    [output.clone(), output, finished.error.into()]
}

fn from_cache(interp: &mut Interp, request: &Request, result: &Value, is_split: bool) -> Printed {
    let is_joined = request.options.run_output.is_some() || request.options.output.is_some();
    let outputs = [("", is_joined), ("_STDOUT", is_split), ("_STDERR", is_split)]
        .map(|(stream, wanted)| (cat!(result, "__TRYRUN_OUTPUT", stream), wanted));
    let wanted =
        outputs.iter().filter(|(_, wanted)| *wanted).map(|(name, _)| (name, UNANSWERED_OUTPUT));
    let mut open = Vec::new();
    for (name, placeholder) in [(result, UNANSWERED)].into_iter().chain(wanted) {
        if interp.get(name).is_none() {
            interp.store_cache(
                name,
                placeholder,
                CacheType::String,
                "What the program gives on the target system.",
            );
            open.push(name.to_string());
        }
    }
    if !open.is_empty() {
        interp.report_error(format!("a cross build cannot run programs; set these in the cache to what the target system gives: {}", open.join(", ")));
    }
    outputs.map(|(name, _)| interp.value(name))
}
