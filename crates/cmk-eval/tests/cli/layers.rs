//! Which crate may depend on which, as docs/architecture.md draws it.

use std::process::Command;

use crate::support::checkout;

const ABOVE_THE_DOOR: [&str; 5] = ["cmk", "cmk-eval", "cmk-web", "cmk-explain", "cmk-conform"];
const EVALUATOR: [&str; 6] =
    ["cmk-interp", "cmk-commands", "cmk-find", "cmk-usage", "cmk-toolchain", "cmk-modules"];

/// Each crate with each of its dependencies, those of tests aside.
fn dependencies() -> Vec<(String, String)> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--format-version", "1"]).current_dir(checkout("."));
    let metadata: serde_json::Value =
        serde_json::from_slice(&cargo.output().unwrap().stdout).unwrap();
    let name = |it: &serde_json::Value| it["name"].as_str().unwrap().to_owned();
    let mut pairs = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        let normal =
            package["dependencies"].as_array().unwrap().iter().filter(|it| it["kind"].is_null());
        pairs.extend(normal.map(|dependency| (name(package), name(dependency))));
    }
    assert!(pairs.contains(&("cmk-driver".into(), "cmk-interp".into())));
    pairs
}

#[test]
fn front_ends_reach_the_evaluator_only_through_the_door() {
    for (user, used) in dependencies() {
        assert!(
            !(ABOVE_THE_DOOR.contains(&&*user) && EVALUATOR.contains(&&*used)),
            "{user}: {used}"
        );
    }
}

#[test]
fn only_front_ends_choose_the_machine() {
    for (user, used) in dependencies() {
        match &*used {
            "cmk-native" => assert!(["cmk", "cmk-eval"].contains(&&*user), "{user}"),
            "rustix" | "signal-hook" | "tempfile" | "windows-sys" | "winreg" => {
                assert_eq!(user, "cmk-native", "{used}")
            }
            _ => {}
        }
    }
}
