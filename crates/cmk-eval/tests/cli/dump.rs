//! The dump, as text and as JSON.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Scratch, checkout};

fn with_package(body: &str) -> Scratch {
    let scratch =
        Scratch::project(&format!("set(CMAKE_PREFIX_PATH ${{CMAKE_SOURCE_DIR}})\n{body}"));
    scratch.write("share/Foo/FooConfig.cmake", "set(_own 1)\nset(Foo_X x)\nadd_library(Foo::foo INTERFACE IMPORTED)\ntarget_compile_definitions(Foo::foo INTERFACE FOO)");
    scratch.write("share/Foo/FooConfigVersion.cmake", "set(PACKAGE_VERSION 1.5)");
    scratch
}

#[test]
fn the_example_needs_no_cmake() {
    let example = checkout("examples/hello/CMakeLists.txt");
    let run = Scratch::with(&[]).run(&[example.to_str().unwrap()]).exits(0);
    run.prints("Set by Greeter")
        .prints("Greeter::greeter")
        .prints("(for Greeter)")
        .prints("the embedded modules");
}

#[test]
fn json_says_who_set_what() {
    let dump = with_package("find_package(Foo)\nmessage(WARNING careful)")
        .run(&["--format", "json"])
        .exits(0)
        .json();
    assert_eq!(
        (&dump["schema"], &dump["ok"], &dump["cmake_version"]),
        (&json!(1), &json!(true), &json!("4.2.3"))
    );
    let file = "<here>/share/Foo/FooConfig.cmake";
    assert_eq!(
        dump["variables"]["Foo_X"],
        json!({"value": "x", "file": file, "line": 2, "author": "package", "package": "Foo"})
    );
    assert_eq!(dump["cache"]["Foo_DIR"]["type"], "PATH");
    assert_eq!(dump["targets"]["Foo::foo"]["properties"]["INTERFACE_COMPILE_DEFINITIONS"], "FOO");
    let package = json!({"name": "Foo", "found": true, "mode": "config", "version": "1.5", "file": file, "asked_by": null, "targets": ["Foo::foo"]});
    assert_eq!(dump["packages"], json!([package]));
    assert_eq!(
        (&dump["diagnostics"][0]["message"], &dump["diagnostics"][0]["line"]),
        (&json!("careful"), &json!(5))
    );
}

#[test]
fn all_and_var_choose_the_variables() {
    let scratch = with_package("find_package(Foo)");
    let plain = scratch.run(&[]).exits(0).prints("Foo_X");
    assert!(!plain.stdout.contains("_own") && !plain.stdout.contains("CMAKE_SYSTEM_NAME"));
    scratch.run(&["--all"]).prints("_own").prints("CMAKE_SYSTEM_NAME");
    assert_eq!(
        scratch.run(&["--var", "Foo_[WX]"]).stdout,
        "Set by Foo\n  Foo_X  x  share/Foo/FooConfig.cmake:2\n\n"
    );
    scratch.run(&["--var", "nothing*"]).exits(0).complains("no variable matches");
}

#[test]
fn an_error_shows_its_line_and_how_far_the_run_got() {
    let run =
        with_package("set(before 1)\nfind_package(Foo 2 REQUIRED)\nset(after 1)").run(&[]).exits(1);
    let run = run
        .complains("5 │ find_package(Foo 2 REQUIRED)")
        .complains("1.5")
        .prints("before")
        .prints("not found");
    assert!(!run.stdout.contains("after"));
}

#[test]
fn a_lone_file_runs_inside_a_project() {
    let scratch = Scratch::with(&[(
        "a \"b\".cmake",
        "add_library(x INTERFACE)\nset(size ${CMAKE_SIZEOF_VOID_P})",
    )]);
    let dump = scratch.run(&["a \"b\".cmake", "--format", "json"]).exits(0).json();
    assert_eq!(dump["variables"]["size"]["value"], size_of::<usize>().to_string());
    scratch
        .run(&["a \"b\".cmake", "--no-exec", "--no-cache"])
        .exits(0)
        .complains("going on without this language");
}

#[test]
fn values_stay_text() {
    let scratch = Scratch::project(
        "string(ASCII 27 escape)\nstring(ASCII 233 latin)\nstring(ASCII 194 155 csi)\nmessage(\"${escape}[2J\")",
    );
    for arguments in [&[][..], &["--format", "json"]] {
        let run = scratch.run(arguments).exits(0);
        assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\u{9b}']));
    }
    assert_eq!(scratch.run(&["--format", "json"]).json()["variables"]["latin"]["hex"], "e9");
}

#[test]
fn a_module_that_is_not_embedded_is_named() {
    Scratch::project("include(UseSWIG)")
        .run(&[])
        .exits(1)
        .complains("UseSWIG")
        .complains("--cmake-root");
}

#[test]
fn a_mistyped_package_gets_a_suggestion() {
    with_package("find_package(Fooo REQUIRED)").run(&[]).exits(1).complains("did you mean Foo?");
}

#[test]
fn usage_errors_have_their_own_status() {
    let scratch = Scratch::project("");
    scratch.run(&["--alow-writes"]).exits(2).complains("--allow-writes");
    scratch.run(&["find", "", "--libs"]).exits(2).complains("a value is required");
    scratch.run(&["fnd", "fmt"]).exits(2).complains("did you mean `find`?");
    scratch.run(&["-DA=1", "find", "fmt"]).exits(2).complains("`find` must come first");
    scratch.run(&["check", "fmt", "-B", "build"]).exits(2).complains("-B has no meaning");
    scratch.run(&["absent"]).exits(1).complains("does not exist");
    scratch.run(&["--cmake-root", "<here>"]).exits(1).complains("not a CMake data folder");
}

#[test]
fn an_answer_that_cannot_be_written_is_an_error() {
    let (scratch, full) = (Scratch::project(""), std::fs::File::create("/dev/full").unwrap());
    scratch.finish(scratch.command(&[]).stdout(full)).exits(1).complains("cannot write the answer");
}

#[test]
fn completions_and_the_manual_page_know_the_sub_commands() {
    for reader in ["bash", "zsh", "fish", "man"] {
        Scratch::with(&[]).run(&["completions", reader]).exits(0).prints("cflags");
    }
}

/// Not a case, as a real CMake is stopped before this point when it runs one.
#[test]
fn a_watch_sees_the_end_of_the_project() {
    let watch = "function(last name access value)\nif(access MATCHES MODIFIED AND NOT value)\nmessage(STATUS end)\nendif()\nendfunction()";
    let body = format!(
        "{watch}\nvariable_watch(CMAKE_CURRENT_LIST_DIR last)\ncmake_language(DEFER CALL message STATUS deferred)"
    );
    assert_eq!(
        Scratch::project(&body).run(&["--like-cmake"]).exits(0).stdout,
        "-- deferred\n-- end\n"
    );
}
