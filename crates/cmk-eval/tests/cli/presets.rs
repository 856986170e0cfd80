//! `--preset` and `--list-presets`.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

const PRESETS: &str = r#"{
  "version": 6,
  "include": ["more/base.json"],
  "configurePresets": [
    { "name": "dev", "displayName": "For every day", "inherits": "base",
      "binaryDir": "out/${presetName}",
      "environment": { "FLAVOUR": "$env{STEM}-dev" },
      "cacheVariables": { "GREETING": "hi $env{FLAVOUR}", "DROPPED": null } },
    { "name": "elsewhere", "condition": { "type": "equals", "lhs": "${hostSystemName}", "rhs": "Plan 9" } },
    { "name": "ide", "binaryDir": "$vendor{ide.out}" },
    { "name": "plain" }
  ],
  "buildPresets": [{ "name": "all", "configurePreset": "dev" }]
}"#;

const BASE: &str = r#"{ "version": 4, "configurePresets": [{ "name": "base", "hidden": true,
  "environment": { "STEM": "mint" },
  "cacheVariables": { "DROPPED": "x", "LOUD": true, "CMAKE_PREFIX_PATH": "${sourceDir}/sdk" } }] }"#;

fn project() -> Scratch {
    let scratch = Scratch::project(
        "find_package(Gizmo QUIET)
message(STATUS \"${GREETING}|${LOUD}|${DROPPED}|$ENV{FLAVOUR}|${Gizmo_FOUND}|${CMAKE_BINARY_DIR}\")",
    );
    scratch.write("CMakePresets.json", PRESETS);
    scratch.write("more/base.json", BASE);
    scratch.write("sdk/share/Gizmo/GizmoConfig.cmake", "");
    scratch
}

#[test]
fn a_preset_sets_the_cache_and_the_environment_and_leaves_its_folder_alone() {
    let scratch = project();
    let run = scratch.run(&["--preset", "dev"]).exits(0);
    run.complains("hi mint-dev|TRUE||mint-dev|1|").complains("--cache-from out/dev");
    assert!(!scratch.path("out").exists());
    scratch.run(&["--preset", "dev", "-DGREETING=own"]).exits(0).complains("own|TRUE|");
}

#[test]
fn like_cmake_builds_in_the_presets_folder() {
    let scratch = project();
    scratch.run(&["--like-cmake", "--preset=dev"]).exits(0).prints("|<here>/out/dev\n");
    assert!(scratch.read("out/dev/CMakeCache.txt").contains("LOUD:BOOL=TRUE"));
}

#[test]
fn every_sub_command_takes_a_preset_and_lists_them() {
    let scratch = project();
    scratch.run(&["why", "Gizmo"]).exits(1).complains("none is chosen");
    for words in [&["why", "Gizmo"][..], &["find", "Gizmo"], &["explain"]] {
        scratch.run(&[words, &["--preset", "dev"]].concat()).exits(0).prints("Gizmo");
        scratch.run(&[words[0], "--list-presets"]).exits(0).prints("\"plain\"");
    }
    let listed = scratch.run(&["--list-presets=all"]).exits(0).stdout;
    let expected = "Available configure presets:\n\n  \"dev\"   - For every day\n  \"plain\"\n\n\
        Available build presets:\n\n  \"all\"\n";
    assert_eq!(listed, expected);
}

#[test]
fn a_preset_that_cannot_be_used_says_why() {
    let scratch = project();
    let cases =
        [("base", "hidden"), ("elsewhere", "condition"), ("ide", "$vendor"), ("x", "dev, plain")];
    for (name, reason) in cases {
        scratch.run(&["--preset", name]).exits(1).complains(reason);
    }
}

#[test]
fn a_broken_file_is_reported_with_its_line() {
    let cases = [
        ("\"plain\" }", "\"plain\", }", "CMakePresets.json:11: this is not valid JSON"),
        ("\"binaryDir\": \"out", "\"binaryDri\": \"out", ":6: \"binaryDri\" is not a field"),
        ("$env{STEM}", "$env{FLAVOUR}", ":7: $env{FLAVOUR} refers to itself"),
        ("${presetName}", "${nothing}", ":6: there is no macro ${nothing}"),
        (
            "\"inherits\": \"base\"",
            "\"inherits\": \"dev\"",
            ":5: the preset \"dev\" inherits from itself",
        ),
        ("\"version\": 6", "\"version\": 3", ":3: \"include\" needs a \"version\" of 4"),
        ("more/base.json", "CMakePresets.json", ":3: <here>/CMakePresets.json includes itself"),
    ];
    for (old, new, complaint) in cases {
        let scratch = project();
        scratch.write("CMakePresets.json", PRESETS.replace(old, new));
        scratch.run(&["--preset", "plain"]).exits(1).complains(complaint);
    }
}

#[test]
fn a_file_too_new_for_the_release_warns_or_is_refused() {
    let scratch = project();
    scratch.write("CMakePresets.json", PRESETS.replace("\"version\": 6", "\"version\": 13"));
    scratch.run(&["--preset", "plain"]).exits(0).complains("needs CMake 4.5");
    scratch.run(&["--like-cmake", "--preset", "dev"]).exits(1).complains("needs CMake 4.5");
}

/// Conan lays its files out so.
#[test]
fn a_toolchain_file_is_found_in_the_presets_build_folder() {
    let scratch = project();
    scratch.write(
        "CMakeUserPresets.json",
        r#"{"version": 4, "include": ["b/gen/CMakePresets.json"]}"#,
    );
    scratch.write(
        "b/gen/CMakePresets.json",
        r#"{"version": 3, "configurePresets": [{"name": "made", "binaryDir": "b", "toolchainFile": "gen/t.cmake"}]}"#,
    );
    scratch.write("b/gen/t.cmake", "set(GREETING from-toolchain)");
    scratch.run(&["--preset", "made"]).exits(0).complains("from-toolchain|");
    assert!(!scratch.path("b/CMakeCache.txt").exists());
}
