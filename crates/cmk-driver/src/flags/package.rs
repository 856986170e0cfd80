//! The answer to a query for one package.

use cmk_interp::Interp;
use cmk_report::details::{Details, Edge, Graph, Lack};
use cmk_report::{Flags, Package, QueryAnswer};
use cmk_usage::{Consumer, Error, Result};

use super::choice::Offer;
use super::{consumer, for_consumer};
use crate::{Need, PackageQuery, gather};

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
    QueryAnswer { package, flags }
}

fn meet(
    interp: &Interp,
    query: &PackageQuery,
    package: &Package,
    details: &mut Details,
) -> Result<Option<Flags>> {
    let is_named = !query.targets.is_empty();
    let program = match query.need {
        Need::Version if package.version.is_none() => {
            return Err(Error::new("the package tells no version"));
        }
        Need::Version => None,
        Need::Presence if !is_named => None,
        Need::FlagsIfObvious if !is_named => program(interp, query).ok(),
        Need::Graph => {
            details.graph = graph(interp, &program(interp, query)?)?;
            None
        }
        _ => Some(program(interp, query)?),
    };
    program.map(|program| for_consumer(interp, &program)).transpose()
}

/// The program that uses the wanted targets. For a graph, that is all of them if none is obvious.
fn program(interp: &Interp, query: &PackageQuery) -> Result<Consumer> {
    let mut program = consumer::here(interp, query.language);
    let offer = Offer::of(interp, &query.name);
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
