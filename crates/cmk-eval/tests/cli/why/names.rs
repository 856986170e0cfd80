//! `why` on variables, targets and policies.

use super::{project, says, why};
use crate::support::Scratch;

#[test]
fn a_variable_that_ended_is_hidden_or_was_restored() {
    let body = "function(f)\nset(lost 1)\nendfunction()\nf()\nset(both normal)\nfind_package(Gear REQUIRED)";
    let scratch = project(body, &[("p/GearConfig.cmake", "")]);
    why(&scratch, "lost", &["in the scope of function f(), and ended with that scope"]).exits(0);
    says(
        scratch.run(&["why", "both", "-Dboth=given"]),
        &["both = normal", "hides the cache entry given"],
    );
    why(
        &scratch,
        "Gear_FIND_REQUIRED",
        &["find_package(Gear) at CMakeLists.txt:9", "puts it back"],
    );
    why(&scratch, "Both", &["Did you mean both?"]).exits(1);
}

#[test]
fn a_target_that_is_imported_in_a_subdirectory() {
    let config = "add_library(Gear::gear INTERFACE IMPORTED)\nset_property(TARGET Gear::gear PROPERTY TEETH 12)";
    let scratch = project(
        "add_subdirectory(sub)\nget_target_property(t Gear::gear TYPE)",
        &[("p/GearConfig.cmake", config), ("sub/CMakeLists.txt", "find_package(Gear)")],
    );
    why(
        &scratch,
        "Gear::gear",
        &[
            "by the package Gear at GearConfig.cmake:1",
            "visible only in directory sub",
            "cannot be seen at CMakeLists.txt:5",
            "GearConfig.cmake:2 TEETH = 12",
        ],
    )
    .exits(1);
    why(&scratch, "Gear::cog", &["was found, and made Gear::gear"]);
}

#[test]
fn library_suffixes_leak_out_of_a_config_file() {
    let files =
        [("p/GearConfig.cmake", "set(CMAKE_FIND_LIBRARY_SUFFIXES .a)"), ("p/lib/libcog.so", "")];
    let scratch = project("find_package(Gear)\nfind_library(cog cog)", &files);
    why(
        &scratch,
        "cog",
        &["p/lib/libcog.so is there", "allowed only .a, set at GearConfig.cmake:1"],
    );
    why(
        &scratch,
        "CMAKE_FIND_LIBRARY_SUFFIXES",
        &["Gear changed it", "outlasted the find_package"],
    );
}

#[test]
fn a_minimum_version_in_a_config_file() {
    let config =
        "cmake_minimum_required(VERSION 3.15)\nset(teeth 1)\nset(teeth 2 CACHE STRING \"\")";
    let scratch = project(
        "find_package(Gear)\nfind_package(Gear NO_POLICY_SCOPE)",
        &[("p/GearConfig.cmake", config)],
    );
    why(
        &scratch,
        "CMP0126",
        &[
            "became unset by cmake_minimum_required(VERSION 3.15)",
            "NO_POLICY_SCOPE at CMakeLists.txt:5",
        ],
    );
    why(&scratch, "teeth", &["removed by the cache write"]);
}

#[test]
fn an_answer_sends_no_control_codes() {
    let scratch = project("string(ASCII 27 escape)\nset(it \"${escape}[31m\")", &[]);
    assert!(!why(&scratch, "it", &["[31m"]).stdout.contains('\x1b'));
}

#[test]
fn without_a_project_a_variable_or_a_policy_is_not_taken_for_a_package() {
    let scratch = Scratch::with(&[]);
    says(scratch.run(&["why", "CMAKE_SYSTEM_NAME"]), &["CMAKE_SYSTEM_NAME = "]).exits(0);
    says(scratch.run(&["why", "CMP0126"]), &["CMP0126 is NEW"]).exits(0);
}
