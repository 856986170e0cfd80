//! How a package wants to be asked for, where a plain call does not find it: under another
//! spelling of its name, or with a component.

use bstr::ByteSlice;
use cmk_host::Host;
use cmk_values::{Set, Value, path};

/// Each guess costs an evaluation.
const MOST_COMPONENTS: usize = 12;
/// The usual names of the component that the others build on.
const BASIC: [&str; 5] = ["core", "system", "base", "foundation", "common"];

/// The names and texts of the listfiles beside a Config file.
fn neighbours(host: &dyn Host, config: &Value) -> Vec<(Value, Value)> {
    let folder = path::parent(config);
    let mut names = host.list(folder).unwrap_or_default();
    names.retain(|name| name.ends_with(b".cmake"));
    names.sort();
    names
        .into_iter()
        .filter_map(|name| Some((name.clone(), host.read(&path::join(folder, name)).ok()?)))
        .collect()
}

/// A file such as `proj-config.cmake` hides its package's letter case, which its text shows.
pub fn spellings(host: &dyn Host, config: &Value, package: &str) -> Vec<String> {
    let texts =
        if config.ends_with(b"-config.cmake") { neighbours(host, config) } else { Vec::new() };
    let words = texts.iter().flat_map(|(_, text)| text.split(|byte| !byte.is_ascii_alphanumeric()));
    let others = words.filter(|word| {
        word.eq_ignore_ascii_case(package.as_bytes()) && *word != package.as_bytes()
    });
    others.map(|word| word.to_str_lossy().into_owned()).collect::<Set<_>>().into_iter().collect()
}

/// From the names of Config files and of targets. None if the package does not speak of components.
pub fn components(host: &dyn Host, config: &Value, package: &str) -> Vec<String> {
    if !host.read(config).is_ok_and(|text| text.contains_str("_FIND_COMPONENTS")) {
        return Vec::new();
    }
    let (files, above) = (neighbours(host, config), path::parent(path::parent(config)));
    let of_files =
        files.iter().filter_map(|(name, _)| name.strip_suffix(b"Config.cmake")).map(Value::from);
    let made = files.iter().flat_map(|(_, text)| text.split_str("add_library(").skip(1));
    let of_targets =
        made.filter_map(|call| call.fields_with(char::is_whitespace).next()).map(Value::from);

    let mut names = Set::default();
    for name in of_files.chain(of_targets).chain(host.list(above).unwrap_or_default()) {
        let Some(rest) = name
            .get(package.len()..)
            .filter(|_| name.lower().starts_with_str(package.to_lowercase()))
        else {
            continue;
        };
        let rest = rest.trim_start_with(|it| ":-_".contains(it));
        let word = &rest[..rest
            .iter()
            .position(|it| !it.is_ascii_alphanumeric() && *it != b'_')
            .unwrap_or(rest.len())];
        names.extend(
            word.first()
                .is_some_and(u8::is_ascii_alphabetic)
                .then(|| word.to_str_lossy().into_owned()),
        );
    }
    names.sort_by_cached_key(|name| {
        (!BASIC.contains(&&*name.to_lowercase()), name.len(), name.clone())
    });
    names.into_iter().take(MOST_COMPONENTS).collect()
}
