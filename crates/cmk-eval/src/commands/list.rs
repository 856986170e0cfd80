//! `cmk-eval find --list`: tries every name that a search might answer to.

use std::path::PathBuf;
use std::rc::Rc;

use clap::ArgMatches;
use cmk::{Package, Query, Report};
use cmk_driver::{Plan, Session, SetupError, Silent, Subject};
use cmk_interp::host::Native;
use serde_json::json;

use super::Status;
use crate::jobs::Jobs;
use crate::options::Evaluation;
use crate::render::{dump, terminal, write_json, write_styled};

/// Each search has a temporary build folder of its own, so that none sees another's cache.
fn plan(options: &Evaluation, matches: &ArgMatches, subject: Subject) -> Plan {
    Plan { build_dir: None, ..options.plan(subject, matches) }
}

fn search(
    options: &Evaluation,
    matches: &ArgMatches,
    query: &Query,
) -> Result<Option<Package>, SetupError> {
    let mut session =
        Session::new(plan(options, matches, query.subject()), Rc::new(Native), Rc::new(Silent))?;
    session.run();
    let report = Report::of(&session);
    Ok(query.package(&report).filter(|package| package.found && report.ok).cloned())
}

pub fn run(options: &Evaluation, matches: &ArgMatches, as_json: bool) -> Status {
    let mut session = terminal::session(plan(options, matches, Subject::Code("".into())))?;
    session.run();
    if session.status() != 0 {
        return Ok(session.finish());
    }
    let names = cmk_find::candidate_names(&mut session.interp).unwrap_or_default();
    let names: Vec<_> = names.iter().map(|name| name.as_path().to_owned()).collect();
    let quietly = |name: &PathBuf| search(options, matches, &Query::new(name).arguments(["QUIET"]));
    let results = Jobs::default().map(&names, quietly)?;
    let mut found: Vec<_> =
        results.into_iter().filter_map(Result::transpose).collect::<Result<_, _>>()?;
    found.sort_by_key(|package: &Package| package.name.as_bytes().to_ascii_lowercase());
    let mut report = Report::of(&session);
    report.packages = found;
    if as_json {
        write_json(&json!({"schema": 1, "packages": report.json()["packages"]}));
    } else {
        write_styled(&dump::package_list(&report));
    }
    Ok(session.finish())
}
