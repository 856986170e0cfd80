//! Runs that would never end, or take all memory, are refused with the cause.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::support::{Run, Scratch};

/// Under a cap of 4 GB on address space.
fn capped(script: &str) -> Run {
    let scratch = Scratch::with(&[("s.cmake", script)]);
    let mut command = Command::new("sh");
    command.args([
        "-c",
        "ulimit -v 4000000; exec \"$0\" --cmake-root none -P s.cmake",
        env!("CARGO_BIN_EXE_cmk-eval"),
    ]);
    scratch.finish(command.current_dir(scratch.path("")))
}

#[test]
fn the_size_of_a_value() {
    capped("set(a x)\nwhile(1)\nstring(APPEND a \"${a}\")\nendwhile()")
        .exits(1)
        .complains("limit of 128 MiB")
        .complains("s.cmake:3");
    capped("string(REPEAT abc 4000000000 a)").exits(1).complains("1 GiB");
}

#[test]
fn the_size_of_all_values() {
    let script = "string(REPEAT 0123456789 5000000 big)\nforeach(i RANGE 1000)\nset(copy${i} \"${i}${big}\")\nendforeach()";
    capped(script).exits(1).complains("MiB of memory");
}

#[test]
fn the_size_of_a_file() {
    capped("file(READ /dev/zero text)").exits(1).complains("limit of 512 MiB");
    let scratch = Scratch::with(&[]);
    fs::File::create(scratch.path("huge.cmake")).unwrap().set_len(65 << 20).unwrap();
    scratch.run(&["-P", "huge.cmake"]).exits(1).complains("limit of 64 MiB");
}

#[test]
fn what_an_archive_unpacks_to() {
    let scratch =
        Scratch::with(&[("s.cmake", "file(ARCHIVE_EXTRACT INPUT a.tar DESTINATION out)")]);
    fs::File::create(scratch.path("hole")).unwrap().set_len(513 << 20).unwrap();
    scratch.finish(scratch.program("tar").args(["--sparse", "-cf", "a.tar", "hole"])).exits(0);
    scratch.run(&["-P", "s.cmake"]).exits(1).complains("limit of 512 MiB");
    assert!(!scratch.path("out/hole").exists());
}

#[test]
fn recorded_events() {
    let endless = "foreach(i RANGE 1000000)\nset(a ${i})\nendforeach()";
    let heavy = "string(REPEAT x 8000 a)\nforeach(i RANGE 40000)\nset(b ${a})\nendforeach()";
    for body in [endless, heavy] {
        Scratch::project(&format!("{body}\nmessage(ended)"))
            .run(&["why", "PROJECT_NAME"])
            .exits(0)
            .prints("Only the start of the run is recorded");
    }
}

#[test]
fn the_size_of_a_pattern() {
    let matching = |part, times| {
        capped(&format!("string(REPEAT \"{part}\" {times} a)\nstring(REGEX MATCH ${{a}} b text)"))
    };
    matching("(a)", 31).exits(0);
    matching("(a)", 32).exits(1).complains("groups");
    matching("a", 70_000).exits(1).complains("too long");
}

#[test]
fn recursion() {
    let endless = "function(f)\nf()\nendfunction()\nf()";
    capped(endless).exits(1).complains("more than 1000 deep");
    capped(&format!("set(CMAKE_MAXIMUM_RECURSION_DEPTH 30000)\n{endless}"))
        .exits(1)
        .complains("more than 30000 deep");
}

#[test]
fn nesting() {
    let nested = |open: &str, inner: &str, close: &str, depth| {
        format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
    };
    capped(&format!("if({})\nmessage(deep)\nendif()", nested("(", "1", ")", 1000)))
        .exits(0)
        .complains("deep");
    capped(&format!("if({})\nendif()", nested("(", "1", ")", 100_000)))
        .exits(1)
        .complains("1,000 deep");
    capped(&nested("if(1)\n", "message(deep)\n", "endif()\n", 20_000)).exits(0).complains("deep");
    capped(&format!("set(a a)\nmessage(deep {})", nested("${", "a", "}", 100_000)))
        .exits(0)
        .complains("deepa");
    capped(&format!("math(EXPR a \"{}\")", nested("(", "1", ")", 100_000)))
        .exits(1)
        .complains("deep");
    capped(&format!("string(JSON a TYPE \"{}\")", nested("[", "1", "]", 100_000)))
        .exits(1)
        .complains("deep");
    let expression = nested("$<1:", "x", ">", 100_000);
    let project = Scratch::project(&format!(
        "add_library(a INTERFACE)\nadd_executable(b b.c)\nenable_language(C)\ntarget_compile_options(b PRIVATE \"{expression}\")"
    ));
    project.run(&["--targets"]).exits(1).complains("deep");
}

#[test]
fn a_pattern_that_backtracks_without_end() {
    capped("string(REPEAT a 200 text)\nif(NOT text MATCHES \"^(a+)+b\")\nmessage(ended)\nendif()")
        .exits(0)
        .complains("ended");
}

#[test]
fn loops_among_links_and_packages() {
    let scratch = Scratch::project(
        "file(GLOB_RECURSE all FOLLOW_SYMLINKS p/*)\nset(CMAKE_PREFIX_PATH ${CMAKE_SOURCE_DIR}/p)\nfind_package(A)",
    );
    scratch.write("p/AConfig.cmake", "find_package(B)");
    scratch.write("p/BConfig.cmake", "find_package(A)");
    symlink(".", scratch.path("p/again")).unwrap();
    symlink("self", scratch.path("p/self")).unwrap();
    scratch.run(&[]).exits(1).complains("deep");
}

#[test]
fn a_file_too_large_to_read_whole_can_be_read_in_part() {
    let script = "file(READ big start LIMIT 4 HEX)
file(READ big end OFFSET 629145598 LIMIT 9 HEX)
file(STRINGS big lines LIMIT_INPUT 100)
message(STATUS \"${start} ${end} ${lines}\")";
    let scratch = Scratch::with(&[("main.cmake", script), ("big", "one\ntwo")]);
    let file = std::fs::File::options().write(true).open(scratch.path("big")).unwrap();
    file.set_len(600 << 20).unwrap();
    scratch.run(&["-P", "main.cmake"]).exits(0).prints("6f6e650a 0000 one;two");
}
