//! `cmk-eval find --list`: tries every name that a search might answer to.

use clap::ArgMatches;
use cmk_driver::{Listeners, PackageQuery, Request, SetupError, Subject};
use cmk_report::{Package, SCHEMA};
use cmk_values::Value;
use serde::Serialize;

use super::Status;
use crate::options::Evaluation;
use crate::render::{dump, terminal, write_json, write_styled};

#[derive(Serialize)]
struct Listing<'a> {
    schema: u32,
    packages: &'a [Package],
}

/// Each search has a temporary build folder of its own, so that none sees another's cache.
/// Searches go side by side, so their trial builds need not.
fn request(options: &Evaluation, matches: &ArgMatches) -> Request {
    Request {
        build_dir: None,
        jobs: Some(1),
        ..options.request(Subject::Code(Value::new()), matches)
    }
}

fn search(request: Request, name: &[u8]) -> Result<Option<Package>, SetupError> {
    let query = PackageQuery { arguments: vec!["QUIET".into()], ..PackageQuery::new(name.into()) };
    let request = request.asking_for(query);
    let report =
        cmk_driver::evaluate(&request, cmk_native::machine(), Listeners::default())?.report;
    Ok(report.answer.and_then(|answer| answer.package).filter(|_| report.ok))
}

pub fn run(options: &Evaluation, matches: &ArgMatches, as_json: bool) -> Status {
    let mut survey = request(options, matches);
    survey.wants.package_names = true;
    let mut run = terminal::evaluate(&survey)?;
    if !run.report.ok {
        return Ok(run.details.status);
    }

    let names: Vec<_> = run.details.package_names.iter().map(|name| name.to_vec()).collect();
    let results = options.jobs.map(&names, |name| search(request(options, matches), name))?;
    let found = results.into_iter().filter_map(Result::transpose);
    run.report.packages = found.collect::<Result<_, _>>()?;
    run.report.packages.sort_by_key(|package| package.name.as_bytes().to_ascii_lowercase());
    if as_json {
        write_json(&Listing { schema: SCHEMA, packages: &run.report.packages });
    } else {
        write_styled(&dump::package_list(&run.report));
    }
    Ok(0)
}
