//! The answer to a query for one package.

use std::cmp::Ordering;

use cmk_interp::{Feature, Interp};
use cmk_report::details::{Details, Edge, Graph, Lack};
use cmk_report::{Flags, Package, QueryAnswer};
use cmk_usage::{Consumer, Error, Result};
use cmk_values::{Value, cat, version};

use super::choice::Offer;
use super::{consumer, for_consumer, static_linking};
use crate::{Need, PackageQuery, gather};

const NO_VERSION: &str = "the package tells no version";

/// Reports what keeps a package that was found from meeting the query's need.
pub fn answer(interp: &mut Interp, query: &PackageQuery, details: &mut Details) -> QueryAnswer {
    let package =
        gather::packages(interp).into_iter().find(|it| *it.name.as_bytes() == *query.name);
    let mut flags = None;
    match package.as_ref().filter(|package| package.found) {
        _ if interp.has_failed() => details.lack = Some(Lack::Failed),
        None => details.lack = Some(Lack::NotFound),
        Some(package) => match meet(interp, query, package, details) {
            Ok(found) => flags = found,
            Err(error) => {
                interp.report(error.into());
                details.lack = Some(Lack::Targets);
            }
        },
    }
    if query.need == Need::EachLibrary && details.lack.is_none() {
        details.libraries = each_library(interp, query);
        details.reads_cps_flags = interp.has(Feature::CpsFullComponents);
    }
    if let Some(flags) = flags.as_ref().filter(|_| query.prefers_static) {
        static_linking::warn_if_shared(interp, &query.name, flags);
    }
    QueryAnswer { package, flags }
}

fn check_version(query: &PackageQuery, package: &Package) -> Result<()> {
    let bounds = [
        (&query.lowest_version, Ordering::Less, "older"),
        (&query.highest_version, Ordering::Greater, "newer"),
    ];
    for (bound, wrong_side, word) in bounds {
        let Some(bound) = bound else { continue };
        let found = package.version.as_ref().ok_or_else(|| Error::new(NO_VERSION))?;
        if version::compare(found.as_bytes(), bound) == wrong_side {
            return Err(Error::new(format!("{} {found} is {word} than {bound}", query.name)));
        }
    }
    Ok(())
}

fn flags_for(interp: &Interp, query: &PackageQuery, program: &Consumer) -> Result<Flags> {
    let mut flags = for_consumer(interp, program)?;
    if query.prefers_static {
        let system_folders = cat!("CMAKE_", program.language, "_IMPLICIT_LINK_DIRECTORIES");
        static_linking::keep_c_library_shared(&mut flags, &interp.items(system_folders));
    }
    Ok(flags)
}

/// The flags of the named targets, or else of all. One that CMake would refuse draws a warning.
fn each_library(interp: &mut Interp, query: &PackageQuery) -> Vec<(Value, Flags)> {
    let names = match &query.targets[..] {
        [] => Offer::of(interp, query).names(),
        named => named.to_vec(),
    };
    let mut libraries = Vec::new();
    for name in names {
        let mut program = consumer::here(interp, query.language);
        program.link_items = vec![name.clone()];
        match flags_for(interp, query, &program) {
            Ok(flags) => libraries.push((name, flags)),
            Err(error) => interp.warn(format!("{name} is left out: {}", error.message)),
        }
    }
    libraries
}

fn meet(
    interp: &Interp,
    query: &PackageQuery,
    package: &Package,
    details: &mut Details,
) -> Result<Option<Flags>> {
    check_version(query, package)?;
    let is_named = !query.targets.is_empty();
    let program = match query.need {
        Need::Version if package.version.is_none() => {
            return Err(Error::new(NO_VERSION));
        }
        Need::Version => None,
        Need::Presence if !is_named => None,
        Need::FlagsIfObvious if !is_named => program(interp, query).ok(),
        Need::EachLibrary if !is_named && !Offer::of(interp, query).names().is_empty() => {
            program(interp, query).ok()
        }
        Need::Graph => {
            details.graph = graph(interp, &program(interp, query)?)?;
            None
        }
        _ => Some(program(interp, query)?),
    };
    program.map(|program| flags_for(interp, query, &program)).transpose()
}

/// The program that uses the wanted targets. For a graph, that is all of them if none is obvious.
fn program(interp: &Interp, query: &PackageQuery) -> Result<Consumer> {
    let mut program = consumer::here(interp, query.language);
    let offer = Offer::of(interp, query);
    program.link_items = if query.targets.is_empty() {
        match offer.obvious(&query.arguments, &program.language) {
            Some(targets) => targets,
            None if query.need == Need::Graph => offer.names(),
            None => return offer.classic(program),
        }
    } else {
        offer.check(query.targets.clone())?
    };
    Ok(program)
}

fn graph(interp: &Interp, program: &Consumer) -> Result<Graph> {
    let (targets, edges) = cmk_usage::graph(interp, program)?;
    let name = |id| interp.target(id).name.clone();
    let edges = edges.into_iter().map(|it| Edge {
        from: name(it.from),
        to: it.to,
        compile: it.compile,
        link: it.link,
    });
    Ok(Graph { edges: edges.collect(), targets: targets.into_iter().map(name).collect() })
}
