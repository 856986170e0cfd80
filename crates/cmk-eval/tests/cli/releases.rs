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

#[test]
fn lists_call_functions_from_4_4_on() {
    let script = "function(is_short item out)
  string(LENGTH ${item} length)
  string(COMPARE LESS ${length} 3 is_short)
  set(${out} ${is_short} PARENT_SCOPE)
endfunction()
function(double item out)
  set(${out} ${item}${item} PARENT_SCOPE)
endfunction()
function(is_older a b out)
  set(${out} NO PARENT_SCOPE)
  if(a VERSION_LESS b)
    set(${out} YES PARENT_SCOPE)
  endif()
endfunction()
set(items 1.10 7 1.2 3)
list(SORT items COMPARATOR is_older ORDER DESCENDING)
list(TRANSFORM items APPLY double PREDICATE is_short OUTPUT_VARIABLE doubled)
list(FILTER items EXCLUDE PREDICATE is_short)
message(STATUS \"${doubled} ${items}\")
";
    assert_eq!(run_as("4.4", script).exits(0).stdout, "-- 77;33;1.10;1.2 1.10;1.2\n");
    run_as("4.3", script).exits(1).complains("COMPARATOR");
}

#[test]
fn json_is_split_and_matched_in_part_and_variables_are_printed() {
    let script = r#"string(JSON items ARRAY_SPLIT [=[[1, "a;b", {"k": ["]"]}]]=])
string(JSON fits PARTIAL_EQUAL [[{"a": [2]}]] [[{"a": [1, 2], "b": 0}]])
cmake_language(PRINT_VARIABLES NAMED items fits none)
"#;
    let expected = r#"-- Printing variables...
 Named variables:
   items = "1;"a\;b";{"k":["\u005D"]}"
   fits = "ON"
   none = <NOTFOUND>

"#;
    assert_eq!(run_as("4.5", script).exits(0).stdout, expected);
}

#[test]
fn a_category_of_diagnostics_is_switched_for_a_scope() {
    let script = "block(SCOPE_FOR DIAGNOSTICS)
  cmake_diagnostic(DEMOTE CMD_AUTHOR IGNORE)
  cmake_diagnostic(GET CMD_POLICY inside)
  message(AUTHOR_WARNING hushed)
endblock()
cmake_policy(PUSH)
cmake_diagnostic(SET CMD_AUTHOR SEND_ERROR)
cmake_policy(POP)
message(AUTHOR_WARNING loud)
if(DIAGNOSTIC CMD_POLICY)
  cmake_diagnostic(GET CMD_POLICY outside)
endif()
message(STATUS \"${inside} ${outside}\")
";
    let run = run_as("4.4", script).exits(1).prints("IGNORE WARN").complains("Error (author)");
    assert!(!run.stderr.contains("hushed"));
    run_as("4.2", "cmake_diagnostic(PUSH)").exits(1).complains("no command");
}
