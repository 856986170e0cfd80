//! Naming a build folder, and what its cache is trusted with.

use std::os::unix::fs::symlink;

use crate::support::Scratch;

#[test]
fn another_compiler_starts_the_cache_afresh() {
    let scratch = Scratch::project("");
    let kept = |compiler: &str| {
        let dump = scratch.run(&["-B", "build", compiler, "--format", "json"]).exits(0).json();
        (!dump["cache"]["KEPT"].is_null(), dump["diagnostics"].as_array().unwrap().len())
    };
    scratch.run(&["-B", "build", "-DCMAKE_C_COMPILER=/opt/one", "-DKEPT=1"]).exits(0);
    assert_eq!(kept("-DCMAKE_C_COMPILER=/opt/./one"), (true, 0));
    assert_eq!(kept("-DCMAKE_C_COMPILER=/opt/two"), (false, 1));
}

#[test]
fn a_value_that_the_cache_file_cuts_short_draws_a_warning() {
    let scratch = Scratch::project("set(TWO \"a\\nb\" CACHE STRING \"\")");
    scratch.run(&["-B", "build"]).exits(0).complains("first line of the value of TWO");
}

#[test]
fn a_run_works_in_the_folder_where_it_was_started() {
    let scratch = Scratch::project(
        "execute_process(COMMAND pwd OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE)\n\
         set(GIVEN \"\" CACHE PATH \"\")",
    );
    let dump = scratch.run(&["-B", "build", "-DGIVEN=sdk", "--format", "json"]).exits(0).json();
    assert_eq!(dump["variables"]["folder"]["value"], "<here>");
    assert_eq!(dump["cache"]["GIVEN"]["value"], "<here>/sdk");
}

#[test]
fn dots_lead_out_of_where_a_link_points() {
    let scratch = Scratch::project("");
    scratch.write("deep/down/file", "");
    symlink("deep/down", scratch.path("link")).unwrap();
    scratch.run(&["-B", "link/../build"]).exits(0);
    assert!(scratch.path("deep/build/CMakeCache.txt").exists());
}

#[test]
fn marking_an_unset_name_as_advanced_saves_no_entry() {
    let project = "cmake_minimum_required(VERSION 3.10)\nproject(App NONE)
if(DEFINED KNOB)\n  message(FATAL_ERROR defined)\nendif()\nmark_as_advanced(KNOB)";
    let scratch = Scratch::with(&[("CMakeLists.txt", project)]);
    scratch.run(&["-B", "build"]).exits(0);
    scratch.run(&["-B", "build"]).exits(0);
    assert!(!scratch.read("build/CMakeCache.txt").contains("KNOB"));
}
