//! `--stage`, and `check` on a project.

use std::fs;
use std::process::Command;

use crate::support::{Run, Scratch, checkout};

fn check(fixture: &str) -> Run {
    let folder = checkout("testdata/projects").join(fixture);
    Scratch::with(&[]).run(&["check", folder.to_str().unwrap(), "--format=json"])
}

/// The rule, the file's name and the line of each finding.
fn findings(run: &Run) -> Vec<String> {
    let json = run.json();
    let all = json["subjects"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it["findings"].as_array().unwrap());
    let name = |file: &str| file.rsplit('/').next().unwrap().to_owned();
    all.map(|it| {
        format!(
            "{} {}:{}",
            it["rule"].as_str().unwrap(),
            name(it["file"].as_str().unwrap()),
            it["line"]
        )
    })
    .collect()
}

fn findings_in(body: &str) -> Vec<String> {
    let scratch = Scratch::project(body);
    scratch.write(
        "AppConfig.cmake.in",
        "@PACKAGE_INIT@\nset_and_check(App_DATA \"@nowhere@/data\")\n",
    );
    findings(&scratch.run(&["check", ".", "--format=json"]))
}

#[test]
fn a_sound_project_passes() {
    assert_eq!(findings(&check("sound").exits(0)), [""; 0]);
}

#[test]
fn each_fault_is_found_at_the_line_that_causes_it() {
    for (fixture, finding) in [
        ("forgotten-dependency", "targets-exist CMakeLists.txt:7"),
        ("forgotten-private-dependency", "targets-exist CMakeLists.txt:7"),
        ("absolute-path", "relocatable CMakeLists.txt:8"),
        ("version-not-installed", "version-installed CMakeLists.txt:12"),
        ("version-misnamed", "version-file CMakeLists.txt:17"),
        ("config-misplaced", "findable CMakeLists.txt:17"),
    ] {
        assert_eq!(findings(&check(fixture).exits(1))[0], finding, "{fixture}");
    }
}

#[test]
fn a_fault_in_a_configured_file_is_found_in_its_template() {
    let found = findings_in(
        "include(CMakePackageConfigHelpers)
         configure_package_config_file(AppConfig.cmake.in AppConfig.cmake INSTALL_DESTINATION share/App)
         install(FILES ${PROJECT_BINARY_DIR}/AppConfig.cmake DESTINATION share/App)",
    );
    assert_eq!(found[0], "loads AppConfig.cmake.in:2");
}

#[test]
fn rules_on_the_project_itself() {
    let exported =
        "install(TARGETS t EXPORT AppConfig)\ninstall(EXPORT AppConfig DESTINATION share/App)";
    let first = |body: &str| findings_in(&format!("add_library(t INTERFACE)\n{body}")).remove(0);
    assert_eq!(first("install(FILES absent TYPE DATA)"), "installs CMakeLists.txt:4");
    assert_eq!(first(""), "package-installed CMakeLists.txt:1");
    assert_eq!(
        first(&format!("install(CODE \"message(x)\")\n{exported}")),
        "fully-staged CMakeLists.txt:4"
    );
    assert_eq!(
        first(&format!("target_link_libraries(t INTERFACE /opt/libx.a)\n{exported}")),
        "interface-paths CMakeLists.txt:4"
    );
}

#[test]
fn cmakes_errors_on_exports_are_ours() {
    let run = |body: &str| {
        let export = "install(TARGETS t EXPORT E)\ninstall(EXPORT E DESTINATION lib)";
        Scratch::project(&format!("add_library(t INTERFACE)\n{body}\n{export}")).run(&[]).exits(1)
    };
    run("add_library(inner INTERFACE)\ntarget_link_libraries(t INTERFACE inner)")
        .complains("inner, which is in no export set");
    run("target_include_directories(t INTERFACE include)").complains("is in the source tree");
}

#[test]
fn an_export_finds_the_packages_that_its_targets_need() {
    let scratch = Scratch::project(
        "set(CMAKE_EXPERIMENTAL_EXPORT_PACKAGE_DEPENDENCIES 1942b4fa-b2c5-4546-9385-83f254070067)
         find_package(Rope REQUIRED PATHS rope)
         add_library(t INTERFACE)
         target_link_libraries(t INTERFACE Rope::rope)
         install(TARGETS t EXPORT AppConfig)
         install(EXPORT AppConfig DESTINATION share/App EXPORT_PACKAGE_DEPENDENCIES)",
    );
    scratch.write("rope/RopeConfig.cmake", "add_library(Rope::rope INTERFACE IMPORTED)\ntarget_link_libraries(Rope::rope INTERFACE rope)");
    scratch.run(&["--stage", "out"]).exits(0);
    scratch
        .run(&["find", "App", "--libs", "-DCMAKE_PREFIX_PATH=<here>/out;<here>/rope"])
        .exits(0)
        .prints("-lrope");
    scratch
        .run(&["find", "App", "--libs", "-DCMAKE_PREFIX_PATH=<here>/out"])
        .exits(1)
        .complains("Rope");
}

#[test]
fn staging_replaces_only_what_was_staged() {
    let scratch =
        Scratch::project("install(DIRECTORY data/ DESTINATION share PATTERN *.tmp EXCLUDE)");
    ["data/old", "data/deep/kept", "data/skipped.tmp"]
        .iter()
        .for_each(|name| scratch.write(name, "text"));
    scratch.run(&["--stage", "out"]).exits(0);
    fs::remove_file(scratch.path("data/old")).unwrap();
    scratch.run(&["--stage", "out"]).exits(0);
    assert_eq!(scratch.read("out/share/deep/kept"), "text");
    assert!(
        !scratch.path("out/share/old").exists() && !scratch.path("out/share/skipped.tmp").exists()
    );

    scratch.write("out/share/deep/mine", "precious");
    scratch.run(&["--stage", "out"]).exits(1).complains("share/deep/mine");
    scratch.run(&["--stage", "data"]).exits(1).complains("not staged there");
    assert_eq!(scratch.read("out/share/deep/mine"), "precious");
}

#[test]
fn staging_writes_nothing_outside_its_folder() {
    let scratch = Scratch::project(
        "install(FILES CMakeLists.txt DESTINATION ../beside)
         install(FILES CMakeLists.txt DESTINATION ${PROJECT_SOURCE_DIR}/absolute)
         install(FILES link DESTINATION .)
         install(FILES CMakeLists.txt DESTINATION link)",
    );
    fs::create_dir(scratch.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink(scratch.path("elsewhere"), scratch.path("link")).unwrap();
    scratch.run(&["--stage", "out"]).exits(0).complains("beside/CMakeLists.txt is outside");
    assert!(
        ["beside", "absolute", "elsewhere/CMakeLists.txt"]
            .iter()
            .all(|name| !scratch.path(name).exists())
    );
}

#[test]
fn the_registry_is_written_only_when_writes_are_allowed() {
    let scratch = Scratch::project("set(CMAKE_EXPORT_PACKAGE_REGISTRY ON)\nexport(PACKAGE App)");
    scratch.run(&[]).exits(0).prints(".cmake/packages/App");
    assert!(!scratch.path("home/.cmake").exists());
    scratch.run(&["--allow-writes"]).exits(0);
    assert_eq!(fs::read_dir(scratch.path("home/.cmake/packages/App")).unwrap().count(), 1);
}

#[test]
fn the_life_cycle_example_runs() {
    let mut command = Command::new(checkout("examples/life-cycle/run"));
    command.env("CMK_EVAL", env!("CARGO_BIN_EXE_cmk-eval")).env("CMK_CMAKE_ROOT", "none");
    Scratch::with(&[])
        .finish(command.env_remove("XDG_CACHE_HOME"))
        .exits(0)
        .prints("/build/libshapes1-draw.a")
        .prints("/moved/lib/libshapes1.so.1.4.0")
        .complains("SHAPES_MAJOR_VERSION is `1` for one and `2` for the other");
}
