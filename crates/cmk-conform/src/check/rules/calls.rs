//! Rules on the ways of calling: plain, `QUIET`, `REQUIRED`, twice, and inside a function.

use bstr::ByteSlice;
use cmk_values::{Value, cat};

use super::variables::is_result;
use crate::check::run::Run;
use crate::check::trial::Trial;
use crate::check::wording::{excerpt, some_of};
use crate::check::{Finding, Findings, Kind, Severity};

pub fn loads(trial: &Trial<'_>) -> Findings {
    let run = &trial.plain;
    if let Some(failure) = trial.failure(Severity::Error, run, "a plain call fails") {
        return Ok(vec![failure]);
    }
    let reason = run.value(cat!(trial.package(), "_NOT_FOUND_MESSAGE"));
    let reason = if reason.is_empty() { "it gives no reason".into() } else { excerpt(&reason) };
    let message = format!("the Config file reports the package as not found: {reason}");
    trial.warn_if(trial.kind == Kind::Config && !run.found(), run, &[], message)
}

pub fn optional_goes_on(trial: &Trial<'_>) -> Findings {
    let lead = "without the package, a call that does not require it fails";
    Ok(trial.failure(Severity::Error, trial.absent()?, lead).into_iter().collect())
}

pub fn required_stops(trial: &Trial<'_>) -> Findings {
    let run = trial.run_absent(&trial.call("REQUIRED"))?;
    if run.error().is_some() {
        return Ok(Vec::new());
    }
    // A file that never speaks of being found may be a helper, with no package to miss.
    let text = trial.text().upper();
    let is_sure = !trial.plain.is_absent()
        || ["_FOUND", "_STANDARD_ARGS"].iter().any(|it| text.contains_str(it));
    let severity = if is_sure { Severity::Error } else { Severity::Warning };
    let message = "without the package, a REQUIRED call raises no error";
    Ok(vec![trial.finding(severity, &run, &[], message)])
}

pub fn absence_reported(trial: &Trial<'_>) -> Findings {
    let run = trial.absent()?;
    let is_silent = run.seen.said.is_empty() && run.error().is_none();
    trial.warn_if(is_silent, run, &[], "without the package, a plain call prints nothing")
}

pub fn quiet_is_silent(trial: &Trial<'_>) -> Findings {
    let runs = trial.run_both_ways(&trial.call("QUIET"))?;
    let noise = |run: &Run| {
        // What CMake says at the consumer's own line, of a policy, is not the package's doing.
        let (text, places) = run
            .seen
            .said
            .iter()
            .find(|(_, places)| places.iter().any(|it| trial.is_package_file(&it.file)))?;
        Some(trial.warning(run, places, format!("a QUIET call prints \"{}\"", excerpt(text))))
    };
    Ok(runs.iter().filter(|run| run.error().is_none()).find_map(noise).into_iter().collect())
}

/// How a later call falls short of the first plain one.
fn shortfall(trial: &Trial<'_>, run: &Run, what: &str) -> Option<Finding> {
    if !run.found() {
        let failure = trial.failure(Severity::Error, run, &format!("{what} fails"));
        return failure
            .or_else(|| Some(trial.error(run, &[], format!("{what} does not find the package"))));
    }
    // Values may name the build folder, which each run has its own of.
    let portable =
        |run: &Run, value: &Value| value.replace(&run.evaluated.details.setup.binary_dir, "");
    let mut changed = trial.plain.variables();
    changed.retain(|it| is_result(trial, &it.name));
    changed.retain(|it| portable(run, &run.value(&it.name)) != portable(&trial.plain, &it.value));
    let names: Vec<_> = changed.iter().map(|variable| &variable.name).collect();
    let place = changed.first()?.place.clone();
    Some(trial.warning(
        run,
        &[place],
        format!("{what} gives another value for {}", some_of(&names)),
    ))
}

pub fn second_call(trial: &Trial<'_>) -> Findings {
    trial.present()?;
    let run = trial.run(&trial.call("").repeat(2))?;
    Ok(shortfall(trial, &run, "a second call").into_iter().collect())
}

pub fn function_scope(trial: &Trial<'_>) -> Findings {
    trial.present()?;
    let call = trial.call("");
    let helper = format!("function(helper)\n  {call}endfunction()\nhelper()\n");
    if let Some(failure) =
        trial.failure(Severity::Error, &trial.run(&helper)?, "a call inside a function fails")
    {
        return Ok(vec![failure]);
    }
    let run = trial.run(&(helper + &call))?;
    if run.error().is_some() && trial.run(&call.repeat(2))?.error().is_some() {
        return Err("any second call fails".into());
    }
    Ok(shortfall(trial, &run, "a call after one inside a function").into_iter().collect())
}
