//! Storing the answer, in the cache or in a normal variable, as CMP0125 and CMP0126 have it.

use cmk_interp::{CacheType, Interp, Policy};
use cmk_values::{Value, cat, path};

use super::{Kind, Request};

/// The type and help text of the entry. One that has them already keeps them.
fn description(interp: &Interp, request: &Request) -> (CacheType, Value) {
    match interp.cache_entry(&request.variable).filter(|it| it.kind != CacheType::Uninitialized) {
        Some(entry) => {
            (entry.kind, entry.properties.get("HELPSTRING").cloned().unwrap_or_default())
        }
        None => (
            if request.kind == Kind::Path { CacheType::Path } else { CacheType::FilePath },
            request
                .help
                .clone()
                .unwrap_or_else(|| cat!("The answer of ", request.kind.command(), "().")),
        ),
    }
}

fn refresh_normal(interp: &mut Interp, variable: &Value, value: Value) {
    if interp.get_normal(variable).is_some() {
        interp.assign(variable, interp.is_new(Policy::CACHE_KEEPS_VARIABLE).then_some(value));
    }
}

pub fn store(interp: &mut Interp, request: &Request, found: Option<&Value>) {
    let variable = &request.variable;
    let value = found.cloned().unwrap_or_else(|| cat!(variable, "-NOTFOUND"));
    if request.no_cache {
        return interp.set(variable, value);
    }
    let (kind, help) = description(interp, request);
    interp.define_cache(
        variable,
        &value,
        kind,
        help,
        interp.is_new(Policy::FIND_COMPLETES_CACHE_ENTRY),
    );
    refresh_normal(interp, variable, value);
}

/// The variable had an answer before the call.
pub fn keep(interp: &mut Interp, request: &Request, known: &Value) {
    let variable = &request.variable;
    let untyped =
        interp.cache_entry(variable).is_some_and(|it| it.kind == CacheType::Uninitialized);
    let completes = interp.is_new(Policy::FIND_COMPLETES_CACHE_ENTRY);
    let full = (completes && !known.is_empty()).then(|| {
        let full = path::collapse(interp.working_dir(), known);
        if known.ends_with(b"/") { path::join(&full, "") } else { full }
    });
    let full = full.filter(|full| full != known && interp.host().exists(full));
    let value = full.unwrap_or_else(|| known.clone());
    if request.no_cache {
        interp.set(variable, value);
    } else if untyped || value != *known {
        let (kind, help) = description(interp, request);
        if completes {
            interp.store_cache(variable, &value, kind, help);
            refresh_normal(interp, variable, value);
        } else {
            interp.define_cache(variable, "", kind, help, false);
            refresh_normal(interp, variable, interp.cached(variable).cloned().unwrap_or_default());
        }
    }
}
