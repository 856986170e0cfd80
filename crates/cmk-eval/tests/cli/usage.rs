//! Generator expressions and usage requirements, against CMake's recorded answers.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{Scratch, checkout};

fn expected(folder: &str) -> (String, String) {
    let folder = checkout("testdata/usage").join(folder);
    (folder.to_str().unwrap().into(), fs::read_to_string(folder.join("expected.txt")).unwrap())
}

fn generating(content: &str) -> Scratch {
    Scratch::project(&format!(
        "add_library(t INTERFACE)\n{content}\nfile(GENERATE OUTPUT out CONTENT \"${{text}}\")"
    ))
}

#[test]
fn expressions_have_the_values_that_cmake_gives_them() {
    let (scratch, (project, expected)) = (Scratch::with(&[]), expected("expressions"));
    scratch.run(&[&project, "-B", "build"]).exits(0);
    assert_eq!(scratch.read("build/output.txt"), expected);
}

#[test]
fn programs_get_the_words_that_cmake_gives_them_in_its_order() {
    let (project, expected) = expected("flags");
    let dump = Scratch::with(&[]).run(&[&project, "--targets", "--format=json"]).exits(0).json();
    for (name, line) in expected.lines().map(|line| line.split_once(": ").unwrap()) {
        let flags = &dump["targets"][name]["to_build"];
        let words = ["cflags", "libs"].iter().flat_map(|key| flags[key].as_array().unwrap());
        assert_eq!(
            words.map(|it| it.as_str().unwrap()).collect::<Vec<_>>().join(" "),
            line,
            "{name}"
        );
    }
}

#[test]
fn an_unknown_expression_is_an_error_that_names_it() {
    generating("set(text \"$<SPARKLE:1>\")").run(&[]).exits(1).complains("$<SPARKLE:1>");
}

#[test]
fn expressions_without_end_are_errors() {
    generating("string(REPEAT \"$<1:\" 100000 open)\nstring(REPEAT > 100000 close)\nset(text ${open}x${close})")
        .run(&[])
        .exits(1)
        .complains("nest more than");
    generating("set(text \"$<GENEX_EVAL:$<TARGET_PROPERTY:t,LOOP>>\")\nset_property(TARGET t PROPERTY LOOP ${text})")
        .run(&[])
        .exits(1)
        .complains("without end");
    let doubling = "foreach(i RANGE 40)\nmath(EXPR next ${i}+1)\nset(half \"$<GENEX_EVAL:$<TARGET_PROPERTY:t,P${next}>>\")\nset_property(TARGET t PROPERTY P${i} ${half}${half})\nendforeach()\nset(text \"$<GENEX_EVAL:$<TARGET_PROPERTY:t,P0>>\")";
    generating(doubling).run(&[]).exits(1).complains("without end");
}

#[test]
fn an_include_folder_that_was_not_found_is_an_error() {
    let project = "add_executable(x a.c)\ninclude_directories(Foo_INCLUDE_DIR-NOTFOUND)";
    Scratch::project(project)
        .run(&[])
        .exits(1)
        .complains("x includes from Foo_INCLUDE_DIR-NOTFOUND");
}

#[test]
fn targets_shows_what_a_user_of_a_library_needs() {
    Scratch::project("add_library(t INTERFACE)\ntarget_compile_definitions(t INTERFACE ONE)\ntarget_link_libraries(t INTERFACE m)")
        .run(&["--targets"])
        .exits(0)
        .prints("to use    cflags  -DONE\n  to use    libs    -lm");
}

#[test]
fn a_link_to_a_missing_target_or_library_fails_the_run() {
    let run = |item: &str| {
        Scratch::project(&format!("add_executable(app a.c)\ntarget_link_libraries(app {item})"))
            .run(&[])
            .exits(1)
    };
    run("Bell::Bell").complains("app links Bell::Bell").complains("CMakeLists.txt:4");
    run("BELL_LIBRARY-NOTFOUND").complains("the search for that library failed");
}

#[test]
fn targets_reports_a_fault_once() {
    let project =
        Scratch::project("add_executable(app a.c)\ntarget_link_libraries(app Bell::Bell)");
    assert_eq!(project.run(&["--targets"]).exits(1).stderr.matches("error:").count(), 1);
}
