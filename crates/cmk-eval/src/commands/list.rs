//! `cmk-eval find --list`: tries every name that a search might answer to.

use std::rc::Rc;
use std::sync::Mutex;
use std::thread;

use clap::ArgMatches;
use cmk::{Package, Query, Report};
use cmk_driver::{Plan, Session, SetupError, Silent, Subject};
use cmk_interp::host::Native;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::Status;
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
    // The bar draws nothing unless standard error is a terminal.
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")?;
    let bar = ProgressBar::new(names.len() as u64).with_style(style);
    let (pending, results) = (Mutex::new(names.iter()), Mutex::new(Vec::new()));
    let work = || {
        while let Some(name) = pending.lock().ok().and_then(|mut names| names.next()) {
            bar.set_message(cmk_values::quote::printable(name.as_os_str().as_encoded_bytes()));
            let result = search(options, matches, &Query::new(name).arguments(["QUIET"]));
            results.lock().into_iter().for_each(|mut all| {
                all.push(result.as_ref().map_err(ToString::to_string).cloned())
            });
            bar.inc(1);
        }
    };
    let workers = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| (0..workers).for_each(|_| drop(scope.spawn(work))));
    bar.finish_and_clear();

    let mut found: Vec<_> = results
        .into_inner()?
        .into_iter()
        .filter_map(Result::transpose)
        .collect::<Result<_, _>>()?;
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
