//! What CMake refuses of a package only when it generates, and what it exports then.

use serde_json::json;

use crate::support::Scratch;

/// A C project whose program uses `Pkg::top`, which links `Pkg::lib`.
fn using(minimum: &str, config: &str) -> Scratch {
    let top = "add_library(Pkg::top INTERFACE IMPORTED)\ntarget_link_libraries(Pkg::top INTERFACE Pkg::lib)";
    let project = format!(
        "cmake_minimum_required(VERSION {minimum})\nproject(App C)\nfind_package(Pkg PATHS pkg)
add_executable(app main.c)\ntarget_link_libraries(app Pkg::top)"
    );
    let config = format!("{config}\n{top}");
    Scratch::with(&[("CMakeLists.txt", &project), ("pkg/PkgConfig.cmake", &config), ("main.c", "")])
}

#[test]
fn a_faulty_imported_target_fails_the_run_and_why() {
    let with = |property: &str| {
        format!(
            "add_library(Pkg::lib INTERFACE IMPORTED)\nset_property(TARGET Pkg::lib PROPERTY INTERFACE_{property})"
        )
    };
    let cases = [
        ("add_library(Pkg::lib STATIC IMPORTED)".into(), "Pkg::lib has no IMPORTED_LOCATION"),
        (with("INCLUDE_DIRECTORIES $<1:/no/such>"), "/no/such of Pkg::lib does not exist"),
        (with("SOURCES /no/such.c"), "/no/such.c of Pkg::lib does not exist"),
        (with("LINK_DIRECTORIES lib"), "is not an absolute path"),
        (with("COMPILE_FEATURES cxx_magic"), "cxx_magic"),
        (with("COMPILE_OPTIONS $<MAGIC:1>"), "MAGIC"),
    ];
    for (config, complaint) in cases {
        let scratch = using("3.25", &config);
        scratch.run(&["."]).exits(1).complains(complaint);
        let answer = scratch.run(&["why", "Pkg", "."]).exits(1);
        answer.prints(complaint.trim_start_matches("Pkg::lib has no "));
    }
}

#[test]
fn a_missing_location_only_warns_while_cmp0111_is_unset() {
    using("3.16", "add_library(Pkg::lib STATIC IMPORTED)")
        .run(&["."])
        .exits(0)
        .complains("CMP0111");
}

#[test]
fn a_program_exports_no_link_interface() {
    let project = "cmake_minimum_required(VERSION 3.25)\nproject(App C)
add_library(own STATIC main.c)\nadd_executable(app main.c)\ntarget_link_libraries(app own)
install(TARGETS app EXPORT all)\ninstall(EXPORT all DESTINATION share)";
    let scratch = Scratch::with(&[("CMakeLists.txt", project), ("main.c", "")]);
    scratch.run(&[".", "--stage", "out"]).exits(0);
    assert!(!scratch.read("out/share/all.cmake").contains("own\""));
}

#[test]
fn an_installed_cps_file_describes_the_package_and_can_be_found() {
    let project = "cmake_minimum_required(VERSION 4.2)
set(CMAKE_EXPERIMENTAL_EXPORT_PACKAGE_INFO b80be207-778e-46ba-8080-b23bba22639e)
project(Shapes VERSION 1.2 LANGUAGES C)
add_library(core STATIC main.c)\nadd_library(all_of_it INTERFACE)
target_compile_definitions(core PUBLIC ROUND=1)\ntarget_link_libraries(core PRIVATE m)
target_link_libraries(all_of_it INTERFACE core)
install(TARGETS core all_of_it EXPORT shapes)\ninstall(PACKAGE_INFO Shapes EXPORT shapes)";
    let scratch = Scratch::with(&[("CMakeLists.txt", project), ("main.c", "")]);
    scratch.run(&[".", "--stage", "out"]).exits(0);
    let file: serde_json::Value =
        serde_json::from_str(&scratch.read("out/lib/cps/Shapes/Shapes.cps")).unwrap();
    assert_eq!(file["version"], "1.2");
    assert_eq!(
        file["components"]["all_of_it"],
        json!({"type": "interface", "requires": [":core"]})
    );

    let gate = "-DCMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES=e82e467b-f997-4464-8ace-b00808fff261";
    let find = ["find", "Shapes", "--target", "Shapes::all_of_it", "--cflags", "--libs", gate];
    let run = scratch.run(&[&find[..], &["-DCMAKE_PREFIX_PATH=<here>/out"]].concat());
    run.exits(0).prints("-DROUND=1").prints("<here>/out/lib/libcore.a");
}
