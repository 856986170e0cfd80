//! What the first release stored and reported stays readable, and is documented.

use std::fs;

use serde_json::Value;

use crate::support::{Scratch, checkout};

/// Each sample in `testdata/formats/1`, and the command that printed it.
const REPORTS: [(&str, &str); 7] = [
    ("dump", "--targets --var Bell_[DN]*"),
    ("find", "find Bell -DBell_DIR=<here>/bell"),
    (
        "list",
        "find --list --no-exec -DCMAKE_PREFIX_PATH=<here> -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF -DCMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH=OFF",
    ),
    ("why", "why Gong ."),
    ("explain", "explain --package Bell"),
    ("check", "check bell/BellConfig.cmake Chime --rule loads,version-file,version-range"),
    ("test", "test wrong.txt bell/BellConfig.cmake --module bell/BellConfig.cmake --coverage"),
];
/// Programs choose by the words under these keys, so the words are a promise too.
const WORDS: [&str; 10] =
    ["author", "code", "gap", "kind", "mode", "rule", "section", "severity", "status", "type"];
/// The keys of these objects are the project's own names.
const BY_NAME: [&str; 5] = ["cache", "hex", "properties", "targets", "variables"];

fn project() -> Scratch {
    let scratch = Scratch::with(&[]);
    scratch.copy("testdata/formats/project", ".");
    scratch
}

fn sample(name: &str) -> String {
    fs::read_to_string(checkout("testdata/formats/1").join(name)).unwrap()
}

/// Where `new` lacks a key of `old`, or has another type or word there.
fn loss(old: &Value, new: &Value, key: &str) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let inner = new.get(key).map_or(Some(String::new()), |new| loss(old, new, key))?;
            Some(format!("/{key}{inner}"))
        }),
        (Value::Array(old), Value::Array(new)) => {
            let is_kept = |old| new.iter().any(|new| loss(old, new, key).is_none());
            old.iter().find(|old| !is_kept(old)).map(|old| format!(": nothing like {old}"))
        }
        _ if key == "schema" || WORDS.contains(&key) => (old != new).then(|| format!(": {new}")),
        _ => {
            (std::mem::discriminant(old) != std::mem::discriminant(new)).then(|| format!(": {new}"))
        }
    }
}

fn keys(value: &Value, by_name: bool) -> Vec<&str> {
    match value {
        Value::Array(items) => items.iter().flat_map(|item| keys(item, false)).collect(),
        Value::Object(object) if by_name => {
            object.values().flat_map(|it| keys(it, false)).collect()
        }
        Value::Object(object) => {
            let inner = object.iter().flat_map(|(key, it)| keys(it, BY_NAME.contains(&&**key)));
            object.keys().map(String::as_str).chain(inner).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn each_report_keeps_its_keys_and_the_manual_names_them() {
    let (scratch, manual) = (project(), fs::read_to_string(checkout("docs/json.md")).unwrap());
    for (name, command) in REPORTS {
        let new =
            scratch.run(&command.split(' ').chain(["--format=json"]).collect::<Vec<_>>()).json();
        let old = serde_json::from_str(&sample(&format!("{name}.json"))).unwrap();
        assert_eq!(loss(&old, &new, ""), None, "{name}");
        for key in keys(&new, false) {
            assert!(manual.contains(&format!("`{key}`")), "{name}: {key} is not in the manual");
        }
    }
}

#[test]
fn a_build_folder_of_format_1_is_opened() {
    let scratch = project();
    let cache = sample("CMakeCache.txt").replace("<here>", scratch.here());
    scratch.write("build/CMakeCache.txt", cache);
    let dump = scratch.run(&["-B", "build", "--format=json"]).exits(0).json();
    assert_eq!(dump["cache"]["PITCH"]["value"], "high ");
    assert!(scratch.read("build/CMakeCache.txt").contains("PITCH-STRINGS:INTERNAL=low;high"));
}

#[test]
fn a_staged_folder_of_format_1_is_replaced_and_a_later_one_is_not() {
    let scratch = project();
    scratch.write("out/.cmk-stage", sample("cmk-stage"));
    scratch.write("out/share/old.txt", "");
    scratch.run(&["--stage", "out"]).exits(0);
    assert!(!scratch.path("out/share/old.txt").exists());
    scratch.write("out/.cmk-stage", "cmk-stage 2\n");
    scratch.run(&["--stage", "out"]).exits(1).complains("newer cmk-eval");
}

#[test]
fn a_case_of_a_later_format_is_refused_by_name() {
    let later = sample("sections.case").replace("cmk-case 1", "cmk-case 2");
    Scratch::with(&[("a.case", &later)]).run(&["test"]).exits(1).prints("needs a newer cmk-eval");
}
