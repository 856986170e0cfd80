//! `set`, `unset` and `option`.

use cmk_values::{Value, list, truth};

use crate::Event;
use crate::condition::braced;
use crate::{CacheType, Feature, Interp, Outcome, Policy};

fn joined(values: &[Value]) -> Option<Value> {
    match values {
        [] => None,
        [only] => Some(only.clone()),
        _ => Some(list::join(values)),
    }
}

pub fn set(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, values)) = arguments.split_first() else { bail!("name the variable to set") };
    if name.ends_with(b"}") {
        if let Some(name) = braced(name, "ENV").filter(|name| !name.is_empty()) {
            set_environment(interp, name, values);
            return Ok(());
        }
        if let Some(name) = braced(name, "CACHE").filter(|name| !name.is_empty()) {
            return set_cache_by_keywords(interp, name, values);
        }
    }
    match values {
        [values @ .., last] if *last == "PARENT_SCOPE" => {
            interp.assign_in_parent(name, joined(values))
        }
        [values @ .., cache, kind, help, force] if *force == "FORCE" && *cache == "CACHE" => {
            set_cache(interp, name, values, kind, help, true);
        }
        [_, _, _, force] | [_, _, _, _, .., force] if *force == "FORCE" => {
            bail!("FORCE belongs after CACHE <type> <help>")
        }
        [.., a, b] if *a == "CACHE" || *b == "CACHE" => {
            bail!("CACHE needs a type and a help text after it")
        }
        [cache] if *cache == "CACHE" => bail!("CACHE needs a type and a help text after it"),
        [values @ .., cache, kind, help] if *cache == "CACHE" => {
            set_cache(interp, name, values, kind, help, false)
        }
        _ => interp.assign(name, joined(values)),
    }
    Ok(())
}

fn set_environment(interp: &mut Interp, name: &[u8], values: &[Value]) {
    match values.first().filter(|value| !value.is_empty()) {
        Some(value) => {
            interp.set_env(name, Some(value.clone()));
            if let Some(extra) = values.get(1) {
                interp.warn_author(format!("an environment variable takes one value; `{extra}` and what follows are ignored"));
            }
        }
        None if cfg!(windows) => interp.set_env(name, None),
        // CMake empties the variable here; only unset() removes it.
        None if interp.env(name).is_some() => interp.set_env(name, Some(Value::new())),
        None => {}
    }
}

fn set_cache(
    interp: &mut Interp,
    name: &[u8],
    values: &[Value],
    kind: &Value,
    help: &Value,
    force: bool,
) {
    let kind = CacheType::parse(kind).unwrap_or_else(|| {
        interp.warn_author(format!("`{kind}` is not a type of cache entry, so STRING is used"));
        CacheType::String
    });
    let force = force || kind == CacheType::Internal;
    if !force && interp.is_observed() {
        let value = list::join(values);
        interp.emit(|_| Event::Default { name, value: &value });
    }
    if force || interp.cache_entry(name).is_none_or(|entry| entry.kind == CacheType::Uninitialized)
    {
        interp.define_cache(name, list::join(values), kind, help, force);
    }
}

keywords! {
    struct CacheOptions {
        kind: Option<Value> = "TYPE",
        help: Option<Vec<Value>> = "HELP",
        force: bool = "FORCE",
    }
}

fn set_cache_by_keywords(interp: &mut Interp, name: &[u8], words: &[Value]) -> Outcome {
    interp.use_feature(Feature::SetCacheBraces)?;
    let Some(at) = words.iter().position(|word| *word == "VALUE") else {
        bail!("set(CACHE{{}}) needs the keyword VALUE")
    };
    let (options, rest) = CacheOptions::parse(&words[..at]);
    rest.refuse_all()?;
    let old = interp.cache_entry(name).filter(|entry| entry.kind != CacheType::Uninitialized);
    let kind = options.kind.unwrap_or(old.map_or("STRING", |entry| entry.kind.name()).into());
    let help = options.help.map(|words| list::join_with(words, b""));
    let help = help.or_else(|| old?.properties.get("HELPSTRING").cloned()).unwrap_or_default();
    if !matches!(kind.word(), "BOOL" | "FILEPATH" | "PATH" | "STRING" | "INTERNAL") {
        bail!("`{kind}` is not a type of cache entry");
    }
    set_cache(interp, name, &words[at + 1..], &kind, &help, options.force);
    Ok(())
}

pub fn unset(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let ([name] | [name, _]) = arguments else {
        bail!("unset() takes a name, and then at most CACHE or PARENT_SCOPE")
    };
    let inside = |domain| braced(name, domain).filter(|name| !name.is_empty());
    match (inside("ENV"), inside("CACHE"), arguments.get(1).map(Value::word)) {
        (Some(name), ..) => interp.set_env(name, None),
        (_, Some(name), _) if interp.has(Feature::SetCacheBraces) => interp.remove_cache(name),
        (.., None) => interp.unset(name),
        (.., Some("CACHE")) => interp.remove_cache(name),
        (.., Some("PARENT_SCOPE")) => interp.assign_in_parent(name, None),
        (.., Some(word)) => bail!("only CACHE or PARENT_SCOPE can follow the name, not `{word}`"),
    }
    Ok(())
}

pub fn option(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let ([name, help] | [name, help, _]) = arguments else {
        bail!("option() takes a name, a help text and perhaps a value")
    };
    interp.emit(|_| Event::Default { name, value: arguments.get(2).map_or(b"OFF", Value::bytes) });
    let had_normal = interp.get_normal(name).is_some();
    if had_normal && interp.is_new(Policy::OPTION_HEEDS_VARIABLE) {
        return Ok(());
    }
    let given = match interp.cache_entry_mut(name) {
        Some(entry) if entry.kind != CacheType::Uninitialized => {
            entry.properties.set("HELPSTRING", help);
            return Ok(());
        }
        entry => entry.map(|entry| entry.value.clone()),
    };
    let on = arguments.get(2).or(given.as_ref()).is_some_and(|value| truth::is_on(value));
    interp.define_cache(name, if on { "ON" } else { "OFF" }, CacheType::Bool, help, false);
    if had_normal {
        interp.unset(name);
        interp.warn_if_unset(
            Policy::OPTION_HEEDS_VARIABLE,
            format!("option() drops the normal variable {name}."),
        );
    }
    Ok(())
}
