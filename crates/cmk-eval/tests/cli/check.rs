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
    assert!(!scratch.path("CMakeCache.txt").exists());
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

#[test]
fn sound_projects_have_no_error() {
    let check = |name: &str| {
        let folder = checkout("testdata/check/sound-projects").join(name);
        Scratch::with(&[]).run(&["check", folder.to_str().unwrap()]).exits(0)
    };
    assert!(!check("component-configs").stdout.contains("KitNet"));
    check("heading-version").prints("Top, project");
    check("name-case").prints("GEO 1.0, Config package");
}

#[test]
fn a_package_that_needs_a_component_is_tried_with_one() {
    let config = "if(NOT Kit_FIND_COMPONENTS)\nmessage(FATAL_ERROR \"name a component\")\nendif()
        include(${CMAKE_CURRENT_LIST_DIR}/KitTargets.cmake)";
    let targets = "if(NOT TARGET Kit::Core)\nadd_library(Kit::Core INTERFACE IMPORTED)\nendif()";
    Scratch::with(&[
        ("opt/share/Kit/KitConfig.cmake", config),
        ("opt/share/Kit/KitTargets.cmake", targets),
    ])
    .run(&["check", "opt"])
    .exits(0)
    .prints("Kit with Core, Config package");
}

#[test]
fn what_breaks_a_consumer_is_an_error() {
    let module = "find_library(Bell_LIBRARY bell)\ninclude(FindPackageHandleStandardArgs)
        find_package_handle_standard_args(Chime NAME_MISMATCHED REQUIRED_VARS Bell_LIBRARY)";
    let scratch = Scratch::with(&[("FindBell.cmake", module)]);
    scratch.run(&["check", "./FindBell.cmake"]).exits(1).prints("error[required-stops]");

    let wide: Vec<u8> = "\u{feff}set(a 1)\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    scratch.write("GongConfig.cmake", wide);
    scratch.run(&["check", "./GongConfig.cmake"]).exits(1).prints("error[loads]").prints("UTF-16");
}

#[test]
fn an_absolute_destination_is_blamed_for_a_package_that_cannot_move() {
    let scratch = Scratch::project(
        "add_library(bell INTERFACE)
        target_include_directories(bell INTERFACE $<INSTALL_INTERFACE:share>)
        install(TARGETS bell EXPORT BellConfig)
        install(EXPORT BellConfig DESTINATION ${CMAKE_INSTALL_PREFIX}/share/Bell)",
    );
    scratch
        .run(&["check", "."])
        .exits(1)
        .prints("has an absolute DESTINATION")
        .prints("CMakeLists.txt:6");
}

#[test]
fn braces_are_doubled_in_sarif() {
    let scratch = Scratch::with(&[("BellConfig.cmake", "message(FATAL_ERROR \"no {0} here\")")]);
    let report = scratch.run(&["check", "./BellConfig.cmake", "--format=sarif"]).json();
    let text = report["runs"][0]["results"][0]["message"]["text"].as_str().unwrap();
    assert!(text.contains("no {{0}} here"), "{text}");
}
