//! `load_cache`.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp, Mode, Outcome, bail, keywords};
use cmk_values::{Value, cat, number, path};

use super::paths::cannot;

keywords! {
    struct CacheOptions {
        excluded: Vec<Value> = "EXCLUDE",
        internals: Vec<Value> = "INCLUDE_INTERNALS",
    }
}

/// The name, type and value of each entry in a build folder's cache.
fn cache_entries(interp: &Interp, folder: &Value) -> Outcome<Vec<(Value, Value, Value)>> {
    let file = interp.system_path(&path::join(folder, "CMakeCache.txt"));
    let text = interp.host().read(&file).map_err(cannot("read", &file))?;
    let entry = |line: &[u8]| {
        let (key, value) = line.split_once_str("=")?;
        let (name, kind) = key.rsplit_once_str(":").unwrap_or((key, b""));
        let bare = |text: &[u8], quote: &[u8]| -> Value {
            text.strip_prefix(quote).and_then(|it| it.strip_suffix(quote)).unwrap_or(text).into()
        };
        Some((bare(name, b"\""), kind.into(), bare(number::trim_end(value), b"'")))
    };
    Ok(cmk_interp::decode(&text)
        .text
        .lines()
        .filter(|line| !line.starts_with(b"#") && !line.starts_with(b"//"))
        .filter_map(entry)
        .collect())
}

pub fn run(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    match arguments {
        [] => bail!("load_cache() needs a build folder"),
        [folder, mode, rest @ ..] if mode == "READ_WITH_PREFIX" => {
            let [prefix, names @ ..] = rest else {
                bail!("READ_WITH_PREFIX needs a prefix after it")
            };
            for (name, _, value) in
                cache_entries(interp, folder)?.into_iter().filter(|it| names.contains(&it.0))
            {
                interp.assign(cat!(prefix, name), (!value.is_empty()).then_some(value));
            }
        }
        _ if interp.settings().mode == Mode::Script => {
            bail!("a script can use load_cache() only with READ_WITH_PREFIX")
        }
        _ => {
            let (options, rest) = CacheOptions::parse(arguments);
            let entries: Vec<_> =
                rest.unknown.iter().flat_map(|it| cache_entries(interp, it)).flatten().collect();
            for (name, kind, value) in entries {
                if !options.excluded.contains(&name)
                    && (kind != "INTERNAL" || options.internals.contains(&name))
                {
                    interp.store_cache(
                        name,
                        value,
                        CacheType::Internal,
                        "Loaded from another build folder.",
                    );
                }
            }
        }
    }
    Ok(())
}
