//! `why`: each situation's real cause stands within a screen.

mod names;
mod packages;
mod questions;

use crate::support::{Run, Scratch};

/// A project that searches the prefix `p`. Its fourth line starts `body`.
fn project(body: &str, files: &[(&str, &str)]) -> Scratch {
    let scratch =
        Scratch::project(&format!("set(CMAKE_PREFIX_PATH ${{CMAKE_SOURCE_DIR}}/p)\n{body}"));
    files.iter().for_each(|(name, content)| scratch.write(name, content));
    scratch
}

/// Line breaks in the answer do not count.
#[track_caller]
fn says(run: Run, phrases: &[&str]) -> Run {
    let flowing = run.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(run.stdout.lines().count() <= 40, "too long:\n{}", run.stdout);
    for phrase in phrases {
        assert!(flowing.contains(phrase), "no {phrase:?} in:\n{}{}", run.stdout, run.stderr);
    }
    run
}

#[track_caller]
fn why(scratch: &Scratch, name: &str, phrases: &[&str]) -> Run {
    says(scratch.run(&["why", name, "."]), phrases)
}

#[test]
fn debug_find_logs_the_calls_that_are_named() {
    let scratch = project(
        "find_package(Gear)\nfind_file(other no.h)",
        &[("p/GearConfig.cmake", "find_file(inner no.h)")],
    );
    let by_package = scratch
        .run(&["--debug-find-pkg=Gear"])
        .complains("from CMAKE_PREFIX_PATH")
        .complains("taken: <here>/p/GearConfig.cmake")
        .complains("to set inner");
    assert!(!by_package.stderr.contains("to set other"));
    assert!(
        !scratch
            .run(&["--debug-find-var=other"])
            .complains("to set other")
            .stderr
            .contains("to set inner")
    );
    scratch
        .run(&["-DCMAKE_FIND_DEBUG_MODE=ON"])
        .complains("to set inner")
        .complains("to set other");
    scratch.run(&["--debug-find"]).complains("looking for the package Gear");
}

#[test]
fn a_standard_module_that_is_not_embedded_is_never_silently_missing() {
    project("find_package(Squish QUIET)", &[])
        .run(&[])
        .exits(0)
        .complains("FindSquish.cmake is not embedded")
        .complains("--cmake-root");
}
