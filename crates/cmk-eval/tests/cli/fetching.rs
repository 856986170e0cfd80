//! Projects that fetch dependencies and start children, beside a build folder that CMake owns.

use pretty_assertions::assert_eq;

use crate::support::{Run, Scratch, checkout, snapshot};

const PROJECT: &str = r#"cmake_minimum_required(VERSION ${POLICIES})
project(App NONE)
include(FetchContent)
FetchContent_Declare(Dep GIT_REPOSITORY <here>/dep GIT_TAG main)
FetchContent_Declare(Packed URL <here>/packed.tar SOURCE_SUBDIR none SOURCE_DIR ${CMAKE_BINARY_DIR}/packed)
FetchContent_MakeAvailable(Dep Packed)
get_target_property(kind dep TYPE)
file(READ ${packed_SOURCE_DIR}/CMakeLists.txt packed)
set(NOTES ${CMAKE_BINARY_DIR}/notes CACHE PATH "")
file(WRITE ${NOTES}/ours "")
execute_process(COMMAND touch ${NOTES}/theirs in-working-folder WORKING_DIRECTORY ${NOTES} COMMAND_ERROR_IS_FATAL ANY)
find_package(Kept REQUIRED PATHS ${CMAKE_BINARY_DIR}/kept)
file(WRITE ${Kept_DIR}/ours "")
execute_process(COMMAND touch ${Kept_DIR}/theirs)
"#;

const DEPENDENCY: &str = "add_library(dep INTERFACE)
execute_process(COMMAND touch ${CMAKE_CURRENT_SOURCE_DIR}/configured)";

fn fetching() -> Scratch {
    let scratch =
        Scratch::with(&[("dep/CMakeLists.txt", DEPENDENCY), ("build/kept/KeptConfig.cmake", "")]);
    scratch.write("app/CMakeLists.txt", PROJECT.replace("<here>", scratch.here()));
    let script = "tar cf packed.tar dep && cd dep && git init -q -b main && git add . &&
        git -c user.name=test -c user.email=test@example.org commit -qm start";
    scratch.finish(scratch.program("sh").args(["-c", script])).exits(0);
    scratch
}

fn on_real_modules(scratch: &Scratch, arguments: &[&str]) -> Run {
    let root = checkout("target/test-deps/cmake/data/share/cmake-4.2");
    scratch.finish(scratch.command(arguments).env("CMK_CMAKE_ROOT", root))
}

#[test]
fn no_command_changes_the_folder_that_its_cache_comes_from() {
    for policies in ["-DPOLICIES=3.30", "-DPOLICIES=3.25"] {
        let scratch = fetching();
        let cmake = checkout("target/test-deps/cmake/data/bin/cmake");
        scratch
            .finish(scratch.program(cmake.to_str().unwrap()).args(["-Sapp", "-Bbuild", policies]))
            .exits(0);
        scratch.write("build/_deps/dep-src/my-work", "not committed");
        // Nothing can be fetched any more.
        scratch.finish(scratch.program("rm").args(["-rf", "dep", "packed.tar"])).exits(0);

        let before = snapshot(&scratch.path("build"));
        let ways: [&[&str]; 8] = [
            &["app"],
            &["app", "--allow-writes"],
            &["app", "--like-cmake", "-B", "own"],
            &["why", "Kept", "app"],
            &["explain", "app"],
            &["deps", "app"],
            &["check", "app", "--rule", "installs"],
            &["find", "Kept"],
        ];
        for way in ways {
            on_real_modules(&scratch, &[way, &["--cache-from", "build"]].concat()).exits(0);
            assert_eq!(snapshot(&scratch.path("build")), before, "{way:?}");
        }
        on_real_modules(&scratch, &["app", "--cache-from", "build"])
            .prints("<here>/build/kept/KeptConfig.cmake");
    }
}

#[test]
fn fetching_into_the_sources_works_or_names_the_switch() {
    let fetch = |scratch: &Scratch, more: &[&str]| {
        let base =
            ["app", "-DFETCHCONTENT_BASE_DIR=<here>/app/deps", "-DKept_DIR=<here>/build/kept"];
        on_real_modules(scratch, &[&base, more].concat())
    };
    let scratch = fetching();
    fetch(&scratch, &["-DPOLICIES=3.30"])
        .exits(1)
        .complains("in memory only")
        .complains("--allow-writes");
    fetch(&scratch, &["-DPOLICIES=3.30", "--allow-writes"]).exits(0);

    scratch.write("app/deps/dep-src/my-work", "not committed");
    fetch(&scratch, &["-DPOLICIES=3.30"]).exits(1).complains("--allow-writes");
    assert_eq!(scratch.read("app/deps/dep-src/my-work"), "not committed");
}

#[test]
fn what_a_child_makes_shows_through_what_is_held() {
    let scratch = Scratch::project(
        "file(MAKE_DIRECTORY ${CMAKE_SOURCE_DIR}/store/lock)
        file(REMOVE old)
        execute_process(COMMAND sh -c \"mkdir -p store/dep && echo made > store/dep/file && echo again > old\")
        file(GLOB names RELATIVE ${CMAKE_SOURCE_DIR}/store store/*)
        file(STRINGS store/dep/file made)
        file(STRINGS old again)
        message(\"${names} ${made} ${again}\")",
    );
    scratch.write("old", "");
    scratch.run(&[]).exits(0).complains("dep;lock made again");
}
