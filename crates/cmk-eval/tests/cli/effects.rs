//! Looking must not damage what is looked at.

use std::fs;
use std::os::unix::fs::symlink;

use pretty_assertions::assert_eq;

use crate::support::{Scratch, snapshot};

/// Each command, with a condition that holds after it. `@` is a way to the folder `data`.
const CHANGES: [(&str, &str); 22] = [
    ("file(WRITE @/a new)\nfile(READ @/a text)", "text STREQUAL new"),
    ("file(APPEND @/a er)\nfile(READ @/a text)", "text STREQUAL older"),
    ("write_file(@/b x)", "EXISTS @/b"),
    ("file(TOUCH @/a @/b)", "EXISTS @/b"),
    ("file(REMOVE @/a)", "NOT EXISTS @/a"),
    ("file(REMOVE_RECURSE @/sub)\nfile(GLOB left @/s*)", "NOT left AND NOT EXISTS @/sub/c"),
    ("file(RENAME @/sub @/moved)", "EXISTS @/moved/c AND NOT EXISTS @/sub"),
    (
        "file(RENAME @/a ${CMAKE_BINARY_DIR}/taken)",
        "EXISTS ${CMAKE_BINARY_DIR}/taken AND NOT EXISTS @/a",
    ),
    ("file(MAKE_DIRECTORY @/x/y)", "IS_DIRECTORY @/x/y"),
    ("make_directory(@/x)", "IS_DIRECTORY @/x"),
    ("file(COPY @/sub DESTINATION @/x)", "EXISTS @/x/sub/c"),
    ("file(INSTALL @/a DESTINATION @/x)", "EXISTS @/x/a"),
    ("file(COPY_FILE @/a @/b)", "EXISTS @/b"),
    ("file(CREATE_LINK a @/b SYMBOLIC)", "IS_SYMLINK @/b AND EXISTS @/b"),
    (
        "file(CREATE_LINK @/a ${CMAKE_BINARY_DIR}/hard)\nfile(APPEND ${CMAKE_BINARY_DIR}/hard x)",
        "EXISTS @/a",
    ),
    (
        "file(CHMOD_RECURSE @/sub PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)",
        "IS_EXECUTABLE @/sub/c",
    ),
    ("file(LOCK @/lock)", "EXISTS @/lock"),
    ("file(CONFIGURE OUTPUT @/b CONTENT x)", "EXISTS @/b"),
    ("configure_file(@/a @/b)", "EXISTS @/b"),
    (
        "execute_process(COMMAND echo hi OUTPUT_FILE @/a ERROR_FILE @/b)\nfile(READ @/a text)",
        "text MATCHES hi",
    ),
    (
        "file(ARCHIVE_CREATE OUTPUT @/t.tar PATHS a WORKING_DIRECTORY @)\nfile(ARCHIVE_EXTRACT INPUT @/t.tar DESTINATION @/x)",
        "EXISTS @/x/a",
    ),
    ("file(WRITE @/x/FooConfig.cmake \"\")\nfind_package(Foo PATHS @/x)", "Foo_FOUND"),
];

#[test]
fn changes_outside_the_build_folder_stay_in_memory() {
    let ways =
        ["${CMAKE_SOURCE_DIR}/../data", "${CMAKE_SOURCE_DIR}/link", "${CMAKE_BINARY_DIR}/way-out"];
    for ((command, condition), way) in
        CHANGES.iter().flat_map(|change| ways.map(|way| (change, way)))
    {
        let body =
            format!("{command}\nif(NOT ({condition}))\nmessage(FATAL_ERROR unseen)\nendif()")
                .replace('@', way);
        let link =
            "file(CREATE_LINK ${CMAKE_SOURCE_DIR}/../data ${CMAKE_BINARY_DIR}/way-out SYMBOLIC)";
        let listfile =
            format!("cmake_minimum_required(VERSION 3.31)\nproject(App NONE)\n{link}\n{body}");
        let scratch = Scratch::with(&[
            ("source/CMakeLists.txt", &listfile),
            ("data/a", "old"),
            ("data/sub/c", ""),
        ]);
        symlink("../data", scratch.path("source/link")).unwrap();
        let before = snapshot(&scratch.path(""));
        let run = scratch.run(&["source"]);
        assert_eq!(run.status, 0, "{body}\n{}", run.stderr);
        assert_eq!(snapshot(&scratch.path("")), before, "{body}");
    }
}

#[test]
fn held_changes_are_listed_and_children_are_warned_of_once() {
    let scratch = Scratch::project(
        "file(WRITE made.h x)\nexecute_process(COMMAND true)\nexecute_process(COMMAND true)",
    );
    let run = scratch.run(&[]).exits(0).prints("written  <here>/made.h");
    assert_eq!(run.stderr.matches("will not see those changes").count(), 1);
    scratch.run(&["--allow-writes"]).exits(0);
    assert_eq!(scratch.read("made.h"), "x");
}

#[test]
fn no_exec_starts_nothing_and_downloads_fail() {
    let scratch = Scratch::project(
        "execute_process(COMMAND touch ${CMAKE_SOURCE_DIR}/ran RESULT_VARIABLE result)",
    );
    assert_ne!(
        scratch.run(&["--no-exec", "--format", "json"]).json()["variables"]["result"]["value"],
        "0"
    );
    assert!(!scratch.path("ran").exists());
    Scratch::project("file(DOWNLOAD http://127.0.0.1:9/x x)")
        .run(&[])
        .exits(1)
        .complains("DOWNLOAD");
}

#[test]
fn a_build_folder_keeps_its_cache() {
    let scratch = Scratch::project(
        "set(A first CACHE STRING \"two\nlines\")\nmark_as_advanced(A)\nget_property(help CACHE A PROPERTY HELPSTRING)",
    );
    scratch.run(&["-B", "build", "-DB:BOOL=ON", "-DC=ends in space "]).exits(0);
    assert!(scratch.read("build/CMakeCache.txt").starts_with("# cmk-eval cache format 1\n"));
    let dump = scratch.run(&["-B", "build", "-UC", "--format", "json"]).exits(0).json();
    assert!(dump["cache"]["B"]["type"] == "BOOL" && dump["cache"]["C"].is_null());
    assert_eq!(dump["variables"]["help"]["value"], "two\nlines");

    scratch.write("build/CMakeCache.txt", "# cmk-eval cache format 2\n");
    scratch.run(&["-B", "build"]).exits(1).complains("newer cmk-eval");
}

#[test]
fn cmakes_own_build_folder_is_only_read() {
    let scratch = Scratch::project("");
    scratch.write(
        "theirs/CMakeCache.txt",
        "\u{feff}//Help\r\nKEPT:STRING=yes\r\nCMAKE_CACHEFILE_DIR:INTERNAL=/x",
    );
    let before = snapshot(&scratch.path("theirs"));
    scratch.run(&["-B", "theirs"]).exits(1).complains("--cache-from");
    assert_eq!(
        scratch.run(&["--cache-from", "theirs", "--format", "json"]).json()["cache"]["KEPT"]["value"],
        "yes"
    );
    assert_eq!(snapshot(&scratch.path("theirs")), before);
}

#[test]
fn kept_compiler_facts_change_no_answer() {
    let scratch = Scratch::project("enable_language(C)");
    let facts =
        |more: &[&str]| scratch.run(&[&["--var", "CMAKE_C_*"], more].concat()).exits(0).stdout;
    let fresh = facts(&["--no-cache"]);
    assert!(!scratch.path("home").exists());
    assert_eq!((facts(&[]), facts(&[])), (fresh.clone(), fresh.clone()));
    let damage = "find home/.cache -type f -exec sed -i s/LITTLE_ENDIAN/MIDDLE_ENDIAN/ {} +";
    scratch.finish(scratch.program("sh").args(["-c", damage])).exits(0);
    assert_eq!(facts(&[]), fresh);
    assert_ne!(facts(&["-DCMAKE_C_FLAGS=-std=c99"]), fresh);

    fs::remove_dir_all(scratch.path("home")).unwrap();
    scratch.write("home", "a file, where a folder should be");
    assert_eq!(facts(&[]), fresh);
}
