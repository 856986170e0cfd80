//! `cmk-eval deps`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::support::{Run, Scratch, checkout};

const NEEDY: &str = r#"set(CMAKE_PREFIX_PATH ${CMAKE_SOURCE_DIR}/p)
set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})
option(WITH_SOUND "" ON)
find_package(Gear 2 REQUIRED)
find_package(Spring 1.5 REQUIRED COMPONENTS coil)
get_target_property(kind Spring::spring TYPE)
spring_wind_up()
if(WITH_SOUND AND Spring_FOUND)
  find_package(Bell)
  if(NOT Bell_FOUND)
    message(FATAL_ERROR "sound needs Bell")
  endif()
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(ROPE REQUIRED cmk-rope>=3)
find_library(OIL cmk-oil)
add_library(app INTERFACE)
target_link_libraries(app INTERFACE ${OIL})
find_program(POLISH cmk-polish)
include(FetchContent)
FetchContent_Declare(Cog GIT_REPOSITORY ${CMAKE_SOURCE_DIR}/nowhere)
FetchContent_MakeAvailable(Cog)"#;

const FIND_BELL: &str = "find_path(Bell_INCLUDE_DIR cmk-bell.h)
find_library(Bell_LIBRARY cmk-bell)
find_program(Bell_TUNER cmk-tuner)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bell REQUIRED_VARS Bell_LIBRARY Bell_INCLUDE_DIR)";

const INDEX: &str = "spring-dev: /usr/lib/cmake/Spring/SpringConfig.cmake
bell-dev: /usr/include/cmk-bell.h
bell-dev: /usr/lib/libcmk-bell.so
bell-doc: /usr/share/doc/bell/cmk-bell.h
tuner: /usr/bin/cmk-tuner
rope-dev: /usr/share/pkgconfig/cmk-rope.pc
oil;dev: /usr/lib/libcmk-oil.so
polish: /usr/bin/cmk-polish";

const POLICY: &str = "spring-dev:\n  Installed: (none)\n  Candidate: 1.6-1\nrope-dev:\n  Installed: (none)\n  Candidate: 2.9-1";

fn needy() -> Scratch {
    let scratch = Scratch::project(NEEDY);
    scratch.write("FindBell.cmake", FIND_BELL);
    scratch.write("p/GearConfig.cmake", "");
    scratch.write(
        "p/GearConfigVersion.cmake",
        "set(PACKAGE_VERSION 2.1)\nset(PACKAGE_VERSION_COMPATIBLE ON)",
    );
    for (program, output) in [("bin/apt-file", INDEX), ("bin/apt-cache", POLICY)] {
        scratch.write(program, format!("#!/bin/sh\necho once >> \"$0.log\"\necho '{output}'\n"));
        fs::set_permissions(scratch.path(program), fs::Permissions::from_mode(0o755)).unwrap();
    }
    scratch
}

fn deps(scratch: &Scratch, arguments: &[&str]) -> Run {
    let search = format!("{}/bin:{}", scratch.here(), std::env::var("PATH").unwrap());
    let root = checkout("target/test-deps/cmake/data/share/cmake-4.2");
    scratch.finish(
        scratch
            .command(&[&["deps"], arguments].concat())
            .env("PATH", search)
            .env("CMK_CMAKE_ROOT", root),
    )
}

fn named<'a>(report: &'a Value, name: &str) -> &'a Value {
    let all = report["dependencies"].as_array().unwrap();
    all.iter().find(|it| it["name"] == name).unwrap_or_else(|| panic!("no {name} in {report:#}"))
}

#[test]
fn one_run_lists_all_that_is_missing() {
    let scratch = needy();
    let report = deps(&scratch, &["--format=json"]).exits(1).json();
    for (name, kind, found, required, line) in [
        ("Gear", "package", true, true, 6),
        ("Spring", "package", false, true, 7),
        ("coil", "component", false, true, 7),
        ("Bell", "package", false, true, 11),
        ("cmk-rope", "pkg-config", false, true, 17),
        ("cmk-oil", "library", false, true, 18),
        ("cmk-polish", "program", false, false, 21),
        ("Cog", "download", false, false, 23),
    ] {
        let it = named(&report, name);
        assert_eq!(
            json!([it["kind"], it["found"], it["required"], it["line"]]),
            json!([kind, found, required, line]),
            "{name}"
        );
    }
    let bell = named(&report, "Bell");
    assert_eq!(bell["install"], json!([{"manager": "apt", "package": "bell-dev"}]));
    assert_eq!(
        json!([bell["turned_off_by"], bell["rests_on"]]),
        json!(["-DWITH_SOUND=OFF", ["Spring"]])
    );
    assert_eq!(named(&report, "Gear")["version"], "2.1");
    assert_eq!(report["errors"], json!([]));
    assert_eq!(scratch.read("bin/apt-file.log"), "once\n");
}

#[test]
fn it_ends_with_the_commands_and_says_what_is_too_old() {
    let run = deps(&needy(), &[])
        .exits(1)
        .prints("no package is new enough: rope-dev is 2.9")
        .prints("apt-get install polish\n");
    assert!(
        run.stdout.ends_with("apt-get install spring-dev bell-dev oil\\;dev\n"),
        "{}",
        run.stdout
    );
    deps(&needy(), &["--format=dot"]).prints("\"App\" -> \"package Bell\"");
}

#[test]
fn an_error_with_another_cause_is_reported() {
    let scratch = Scratch::project("find_package(Gear)\nmessage(FATAL_ERROR \"wrong system\")");
    scratch.run(&["deps", "--no-exec"]).exits(1).prints("error at CMakeLists.txt:4: wrong system");
    Scratch::project("find_package(Gear)")
        .run(&["deps", "--no-exec"])
        .exits(0)
        .prints("looked for GearConfig.cmake");
}

#[test]
fn nothing_is_fetched_and_no_command_of_the_project_runs_on_an_assumption() {
    let scratch = Scratch::project(
        "execute_process(COMMAND sh -c \"git init -q origin\")
        execute_process(COMMAND git clone origin copy)
        find_package(Gear REQUIRED)
        execute_process(COMMAND touch ran${Gear_DIR})",
    );
    let run = scratch.finish(scratch.command(&["deps"]).env("PATH", "/usr/bin:/bin")).exits(1);
    let names: Vec<_> =
        fs::read_dir(scratch.path("")).unwrap().map(|it| it.unwrap().file_name()).collect();
    assert!(names.iter().any(|it| it == "origin"), "{}", run.stdout);
    assert!(
        names.iter().all(|it| it != "copy" && !it.to_string_lossy().starts_with("ran")),
        "{names:?}"
    );
}

#[test]
fn without_an_index_it_names_the_files() {
    let scratch = Scratch::project("find_path(BELL cmk-bell.h REQUIRED)");
    scratch
        .finish(scratch.command(&["deps"]).env("PATH", "/nowhere"))
        .exits(1)
        .prints("looked for cmk-bell.h")
        .prints("No index of packages");
}

/// CI has the real `apt-file`, with its index. Another machine may not.
#[test]
fn the_real_index_names_the_package() {
    let scratch =
        Scratch::project("find_path(FOLDER duktape.h PATHS /nowhere NO_DEFAULT_PATH REQUIRED)");
    let report = scratch.run(&["deps", "--format=json"]).exits(1).json();
    let has_index =
        report["notes"] == json!([]) && std::path::Path::new("/usr/bin/apt-file").exists();
    assert!(has_index || std::env::var_os("CI").is_none(), "{report:#}");
    if has_index {
        assert_eq!(named(&report, "duktape.h")["install"][0]["package"], "duktape-dev");
    }
}

#[test]
fn a_module_that_lets_a_required_call_go_on_is_judged_by_what_follows() {
    let scratch = needy();
    scratch.write("FindMute.cmake", "find_program(MUTE_PROGRAM sh)");
    for name in ["Spared", "Needed"] {
        scratch
            .write(&format!("Find{name}.cmake"), format!("find_library({name}_LIBRARY cmk-oil)"));
    }
    scratch.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.25)\nproject(App NONE)
        set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})
        foreach(name Mute Spared Needed)\nfind_package(${name} REQUIRED)\nendforeach()
        if(NOT Needed_FOUND)\nmessage(FATAL_ERROR no)\nendif()",
    );
    let report = deps(&scratch, &["--format=json"]).exits(1).json();
    for (name, found, required) in
        [("Mute", true, true), ("Spared", false, false), ("Needed", false, true)]
    {
        let dependency = named(&report, name);
        assert_eq!([&dependency["found"], &dependency["required"]], [found, required], "{name}");
    }
}
