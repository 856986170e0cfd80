//! `cmk-eval check`.

use cmk_conform::check::RULES;

use crate::support::{Scratch, checkout};

const LINKS_NOTHING: &str = "if(NOT TARGET Bell::Bell)
  add_library(Bell::Bell INTERFACE IMPORTED)
  target_link_libraries(Bell::Bell INTERFACE $<LINK_ONLY:Rope::Rope>)
endif()
";

fn broken_package() -> Scratch {
    Scratch::with(&[("opt/lib/cmake/Bell/BellConfig.cmake", LINKS_NOTHING)])
}

#[test]
fn each_rule_passes_its_sound_fixture_and_fails_its_faulty_one() {
    let scratch = Scratch::with(&[]);
    let prefix = format!("-DCMAKE_PREFIX_PATH={}", checkout("testdata/check/prefix").display());
    for rule in RULES.iter().filter(|rule| rule.kinds != [cmk_conform::check::Kind::Project]) {
        for (fixture, status) in [("sound", "passed"), ("faulty", "failed")] {
            let folder = checkout(&format!("testdata/check/{}/{fixture}", rule.name));
            let run = scratch.run(&[
                "check",
                folder.to_str().unwrap(),
                "--rule",
                rule.name,
                "--format=json",
                &prefix,
            ]);
            assert_eq!(
                run.json()["subjects"][0]["rules"][0]["status"],
                status,
                "{}/{fixture}: {}",
                rule.name,
                run.stdout
            );
        }
    }
}

#[test]
fn each_rule_is_in_the_manual() {
    let manual = std::fs::read_to_string(checkout("docs/check.md")).unwrap();
    for rule in RULES {
        assert!(manual.contains(&format!("| `{}` |", rule.name)), "{}", rule.name);
    }
}

#[test]
fn an_error_names_its_place_its_fix_and_the_call() {
    broken_package()
        .run(&["check", "Bell", "-DCMAKE_PREFIX_PATH=<here>/opt"])
        .exits(1)
        .prints("error[targets-exist]: Bell::Bell links Rope::Rope, which is not a target")
        .prints("opt/lib/cmake/Bell/BellConfig.cmake:3")
        .prints("find_dependency()")
        .prints("target_link_libraries(app PRIVATE Bell::Bell)");
}

#[test]
fn warnings_fail_only_when_strict() {
    let scratch = broken_package();
    scratch
        .run(&["check", "./opt", "--allow", "targets-exist"])
        .exits(0)
        .prints("allowed: targets-exist")
        .prints("warning[version-file]");
    scratch.run(&["check", "./opt", "--allow", "targets-exist", "--strict"]).exits(1);
}

#[test]
fn what_cannot_be_tried_does_not_pass() {
    let module = checkout("testdata/check/second-call/faulty/FindBell.cmake");
    Scratch::with(&[])
        .run(&["check", module.to_str().unwrap(), "--rule", "second-call"])
        .exits(0)
        .prints("not tried (the package is not installed")
        .prints("0 rules passed, 1 not tried");
}

#[test]
fn a_prefix_written_into_a_config_file_is_found() {
    let scratch = Scratch::with(&[("opt/include/bell.h", "")]);
    let config = format!("set(Bell_INCLUDE_DIRS \"{}\")\n", scratch.path("opt/include").display());
    scratch.write("opt/share/Bell/BellConfig.cmake", config);
    scratch
        .run(&["check", "./opt", "--rule", "relocatable"])
        .prints("it still points at <here>/opt/include");
}

#[test]
fn reports_for_programs() {
    let scratch = broken_package();
    let sarif = scratch.run(&["check", "./opt", "--format", "sarif"]).exits(1).json();
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!((&result["ruleId"], &result["level"]), (&"targets-exist".into(), &"error".into()));
    let location = &result["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "opt/lib/cmake/Bell/BellConfig.cmake");
    scratch
        .run(&["check", "./opt", "--format", "junit"])
        .exits(1)
        .prints("failures=\"1\"")
        .prints("&lt;Package&gt;");
}

#[test]
fn bad_subjects_and_rules_are_refused() {
    let scratch = Scratch::with(&[("notes.cmake", "")]);
    scratch
        .run(&["check", "NoSuchPackage"])
        .exits(1)
        .prints("neither a Find module nor a Config file");
    scratch.run(&["check", "notes.cmake"]).exits(1).prints("is not named Find<Package>.cmake");
    scratch.run(&["check", "Bell", "--rule", "load"]).exits(2).complains("loads");
}
