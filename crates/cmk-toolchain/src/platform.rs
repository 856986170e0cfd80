//! Sparing each trial build the platform's files.
//!
//! Every trial project enables its languages afresh, which takes longer than all the rest of a
//! remembered trial. Where only the module tree's files are read, and from the same start, they set
//! the same variables. So those are noted once, and set directly from then on.

use std::rc::Rc;

use cmk_interp::state::Platform;
use cmk_interp::{CacheType, Interp, Outcome};
use cmk_values::{Map, Value, path};

/// All that a trial project's `project()` starts from.
pub fn key<'a>(
    outer: &'a Interp,
    opening: &Value,
    cache: impl Iterator<Item = (&'a Value, &'a Value)>,
) -> Value {
    let mut key = opening.clone();
    for (name, value) in cache.chain(outer.environment()) {
        [name, &b"\0"[..], value, b"\0"].iter().for_each(|part| key.push(part));
    }
    key
}

/// Lets the inner run take what is known for this key, or else note what it finds.
pub fn offer(outer: &Interp, key: &Value, inner: &mut Interp) {
    // While a language is being enabled, what is known of its compiler still changes.
    if let Some(trial) = &mut inner.state.toolchain.trial
        && outer.state.toolchain.under_way.is_empty()
    {
        trial.shares_platform = true;
        trial.platform = outer.state.toolchain.platforms.get(key).cloned();
    }
}

pub fn keep(outer: &mut Interp, key: Value, inner: &Interp) {
    let noted = inner.state.toolchain.trial.as_ref().and_then(|trial| trial.platform.clone());
    outer.state.toolchain.platforms.extend(noted.map(|platform| (key, platform)));
}

/// Runs `enable` in a trial project, unless its effect is known.
pub fn enable_once(inner: &mut Interp, enable: impl FnOnce(&mut Interp) -> Outcome) -> Outcome {
    let Some(trial) = inner.state.toolchain.trial.as_mut().filter(|it| it.shares_platform) else {
        return enable(inner);
    };
    trial.shares_platform = false;
    if let Some(platform) = trial.platform.clone() {
        apply(inner, &platform);
        return Ok(());
    }

    let info_dir = trial.info_dir.clone();
    let (variables, cache) = (variables(inner), cache_values(inner));
    enable(inner)?;
    let is_ours = |file: &Value| {
        path::is_inside(file, &inner.settings().cmake_root) || path::is_inside(file, &info_dir)
    };
    // A toolchain file may read anything, and is read each time.
    let is_repeatable = inner.current_directory().list_files[1..].iter().all(is_ours)
        && inner.diagnostics().is_empty()
        && inner.target_ids().len() == 0;
    let platform = is_repeatable.then(|| Platform {
        variables: changes(&variables, self::variables(inner)),
        cache: changes(&cache, cache_values(inner)),
        global_properties: inner.global_properties().clone(),
        directory_properties: inner.current_directory().properties.clone(),
    });
    if let Some(trial) = &mut inner.state.toolchain.trial {
        trial.platform = platform.map(Rc::new);
    }
    Ok(())
}

fn variables(interp: &Interp) -> Map<Value, Value> {
    interp.normal_variables().map(|(name, value, _)| (name.clone(), value.clone())).collect()
}

fn cache_values(interp: &Interp) -> Map<Value, Value> {
    let entries = interp.unsorted_cache_entries().filter(|(_, entry)| entry.has_value);
    entries.map(|(name, entry)| (name.clone(), entry.value.clone())).collect()
}

fn changes(before: &Map<Value, Value>, after: Map<Value, Value>) -> Vec<(Value, Option<Value>)> {
    let gone = before.keys().filter(|name| !after.contains_key(*name));
    let mut changes: Vec<_> = gone.map(|name| (name.clone(), None)).collect();
    let changed = after.into_iter().filter(|(name, value)| before.get(name) != Some(value));
    changes.extend(changed.map(|(name, value)| (name, Some(value))));
    changes
}

fn apply(inner: &mut Interp, platform: &Platform) {
    platform.variables.iter().for_each(|(name, value)| inner.assign(name, value.clone()));
    for (name, value) in &platform.cache {
        match value {
            Some(value) => inner.store_cache(name, value, CacheType::String, ""),
            None => inner.remove_cache(name),
        }
    }
    inner.global_properties_mut().clone_from(&platform.global_properties);
    inner.current_directory_mut().properties.clone_from(&platform.directory_properties);
}
