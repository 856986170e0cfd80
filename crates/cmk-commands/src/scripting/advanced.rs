//! `mark_as_advanced`.

use cmk_interp::{CacheType, Interp, Outcome, Policy, bail};
use cmk_values::Value;

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (forced, names) = match arguments {
        [] => bail!("mark_as_advanced() needs the names of cache entries"),
        [mode, names @ ..] if mode == "CLEAR" => (Some("0"), names),
        [mode, names @ ..] if mode == "FORCE" => (Some("1"), names),
        names => (None, names),
    };
    for name in names {
        if interp.cache_entry(name).is_none() && !interp.is_new(Policy::ADVANCED_NEEDS_ENTRY) {
            if interp.is_on("CMAKE_POLICY_WARNING_CMP0102") {
                interp.warn_if_unset(
                    Policy::ADVANCED_NEEDS_ENTRY,
                    format!("An empty entry is made for {name}."),
                );
            }
            interp.store_cache(name, "", CacheType::Uninitialized, "");
            interp.cache_entry_mut(name).into_iter().for_each(|entry| entry.has_value = false);
        }
        if let Some(entry) = interp.cache_entry_mut(name)
            && (forced.is_some() || entry.properties.get("ADVANCED").is_none())
        {
            entry.properties.set("ADVANCED", forced.unwrap_or("1"));
        }
    }
    Ok(())
}
