//! The language of other releases than 4.2, which a module tree's name chooses.

use pretty_assertions::assert_eq;

use crate::support::{Run, Scratch};

fn run_as(release: &str, script: &str) -> Run {
    let root = format!("share/cmake-{release}");
    let scratch =
        Scratch::with(&[("main.cmake", script), ("sets.cmake", "cmake_policy(SET CMP0057 NEW)\n")]);
    scratch.write(&format!("{root}/Modules/CMake.cmake"), "");
    scratch.run(&["--like-cmake", "--cmake-root", &root, "-P", "main.cmake"])
}

#[test]
fn early_policies_are_old_before_4_0() {
    let script = "set(a b)
set(items \"x;;y\")
if(NOT TRUE AND \"a\" STREQUAL \"b\")
  list(LENGTH items length)
endif()
include(sets.cmake)
if(x IN_LIST items)
  message(STATUS \"length '${length}'\")
endif()
";
    let old = run_as("3.25", script).exits(0);
    assert_eq!(old.stdout, "-- length '2'\n");
    old.complains("CMP0007").complains("CMP0011").complains("CMP0012").complains("CMP0054");
    let new = run_as("4.2", script).exits(0);
    assert_eq!((new.stdout.as_str(), new.stderr.as_str()), ("-- length ''\n", ""));
}

#[test]
fn newer_forms_need_a_newer_release() {
    let script = "function(take first)
  cmake_parse_arguments(PARSE_ARGN arg \"\" COUNT \"\")
  math(INCREMENT arg_COUNT)
  execute_process(COMMAND sh -c \"echo $N\" ENVIRONMENT N=${arg_COUNT})
endfunction()
take(COUNT COUNT 4)
";
    assert_eq!(run_as("4.5", script).exits(0).stdout, "5\n");
    run_as("4.2", script).exits(1).complains("PARSE_ARGN");
}
