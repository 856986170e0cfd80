//! Keeping facts between runs, with a stamp of each file and folder that they came from.

use cmk_interp::Host;
use cmk_values::{Map, Set, Value, cat, path};

use super::driver::{real_driver, relevant_environment};
use super::{Compiler, Facts};
use crate::store::{Key, Store, stamp};

/// Flags whose effect depends on more than their own text.
const OPAQUE_FLAGS: [&str; 10] = [
    "@", "-specs", "--specs", "--config", "-include", "-imacros", "-B", "-wrapper", "-fplugin",
    "-Xclang",
];

/// `None` where the facts could change without our noticing, as with a wrapper script.
pub fn key(host: &dyn Host, environment: &Map<Value, Value>, compiler: &Compiler) -> Option<Key> {
    let words = [compiler.command(), compiler.link_flags.clone().unwrap_or_default()].concat();
    let is_opaque = |flag: &Value| OPAQUE_FLAGS.iter().any(|it| flag.starts_with(it.as_bytes()));
    if words.iter().any(is_opaque) {
        return None;
    }
    let (driver, _) = real_driver(host, environment, &words)?;
    // A home folder may be shared by machines with different processors.
    let is_for_machine = words.iter().any(|word| word.ends_with(b"=native"));
    let subject = [
        cat!(
            "compiler ",
            compiler.language,
            if compiler.link_flags.is_some() { " links" } else { "" }
        ),
        stamp(host.metadata(&driver).ok()),
        driver,
        if is_for_machine { host.system().node } else { Value::new() },
    ];
    Some(Key::of(subject.iter().chain(&words).chain(&relevant_environment(environment))))
}

/// `stamps` holds those just taken for another entry, as compilers share most of their files.
pub fn recall(
    host: &dyn Host,
    store: &Store,
    key: Key,
    stamps: &mut Map<Value, Value>,
) -> Option<Facts> {
    let mut facts = Facts::default();
    for [name, value] in store.recall(key)?.as_chunks().0 {
        if !path::is_absolute(name) {
            facts.0.insert(name.clone(), value.clone());
        } else if stamps.entry(name.clone()).or_insert_with(|| stamp(host.metadata(name).ok()))
            != value
        {
            return None;
        }
    }
    Some(facts)
}

pub fn keep(host: &dyn Host, store: &Store, key: Key, facts: &Facts, witnesses: &[Value]) {
    let paths: Set<_> = witnesses.iter().filter(|it| path::is_absolute(it)).collect();
    let stamps = paths.into_iter().map(|path| [path.clone(), stamp(host.metadata(path).ok())]);
    let entries = facts.0.iter().map(|(name, value)| [name.clone(), value.clone()]);
    store.keep(key, entries.chain(stamps).flatten());
}
