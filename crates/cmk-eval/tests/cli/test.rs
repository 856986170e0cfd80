//! `cmk-eval test`.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

const MODULE: &str = "find_path(Bell_INCLUDE_DIR bell.h)
if(Bell_INCLUDE_DIR)
  set(Bell_FOUND TRUE)
else()
  message(FATAL_ERROR \"no bell\")
endif()
";
const FOUND: &str = "# cmk-case 1
--- file usr/include/bell.h
--- call
find_package(Bell)
--- variables
Bell_FOUND = TRUE
Bell_INCLUDE_DIR = <case>/usr/include
";
const WRONG: &str = "# cmk-case 1
# Keep me.
--- script
set(a \"<&>\")
set(b 2)
--- variables
b = 2

a = 1

--- output
";

fn project() -> Scratch {
    Scratch::with(&[
        ("cmake/FindBell.cmake", MODULE),
        ("cases/found.case", FOUND),
        ("cases/wrong.case", WRONG),
    ])
}

#[test]
fn a_failure_is_a_diff_at_the_line_of_the_case() {
    let scratch = project();
    scratch
        .run(&["test", "--module", "cmake", "--junit", "out/report.xml"])
        .exits(1)
        .prints("FAIL cases/wrong.case:9: `variables` differs")
        .prints("    9 - a = 1\n      + a = <&>\n")
        .prints("1 passed, 1 failed");
    assert!(scratch.read("out/report.xml").contains("+ a = &lt;&amp;&gt;"));
}

#[test]
fn blessing_changes_only_the_expectations() {
    let scratch = project();
    scratch
        .run(&["test", "--bless", "cases/wrong.case"])
        .exits(0)
        .prints("blessed cases/wrong.case");
    assert_eq!(scratch.read("cases/wrong.case"), WRONG.replace("\na = 1", "a = <&>"));
    scratch.run(&["test", "cases/wrong.case"]).exits(0);
}

#[test]
fn filters_and_shards_choose_cases() {
    let scratch = project();
    let listed =
        |options: &[&str]| scratch.run(&[&["test", "--list"], options].concat()).exits(0).stdout;
    assert_eq!(listed(&["--filter", "f*nd"]), "cases/found.case\n");
    assert_eq!(listed(&["--skip", "found"]), "cases/wrong.case\n");
    assert_eq!(listed(&["--shard", "1/2"]) + &listed(&["--shard", "2/2"]), listed(&[]));
    scratch.run(&["test", "--shard", "3/2"]).exits(2);
}

#[test]
fn finding_no_case_is_an_error() {
    project().run(&["test", "cmake"]).exits(1).complains("there is no .case file in cmake");
    project().run(&["test", "--filter", "other"]).exits(1).complains("no case is left");
}

#[test]
fn coverage_shows_what_no_case_reached() {
    let scratch = project();
    scratch
        .run(&["test", "cases/found.case", "--module", "cmake/FindBell.cmake", "--coverage"])
        .exits(0)
        .prints("cmake/FindBell.cmake: 3 of 4 lines, 1 of 2 branches")
        .prints("2  never false  if(Bell_INCLUDE_DIR)")
        .prints("5  not reached  message(");
    let lcov = scratch.read("lcov.info");
    assert!(lcov.contains("BRDA:2,0,0,1\nBRDA:2,0,1,0\n") && lcov.contains("DA:5,0\n"), "{lcov}");
}

#[test]
fn a_case_can_name_what_it_tests_and_sees_nothing_else() {
    let scratch = project();
    scratch.write("opt/share/Rope/RopeConfig.cmake", "");
    scratch.write("machine/include/bell.h", "");
    scratch.write(
        "own/absent.case",
        "# cmk-case 1\n--- settings\nmodule ../cmake\nprefix ../opt\n--- call\nfind_package(Rope)\n\
         message(STATUS ${Rope_DIR})\nfind_package(Bell)\n--- output\n-- <prefix>/share/Rope\n\
         error at main.cmake:3 (find_package): no bell\nexit 1\n",
    );
    let mut command = scratch.command(&["test", "own", "--format", "json"]);
    let run = scratch.finish(command.env("CMAKE_PREFIX_PATH", scratch.path("machine"))).exits(0);
    assert_eq!(run.json()["cases"][0]["status"], "passed");
}

#[test]
fn a_malformed_case_fails_at_its_line() {
    Scratch::with(&[("bad.case", "# cmk-case 1\n--- script\n--- outputs\n")])
        .run(&["test"])
        .exits(1)
        .prints("bad.case:3: `outputs` is not the heading of a section");
}

#[test]
fn a_case_that_is_cut_short_is_not_blessed() {
    let endless = "# cmk-case 1\n--- script\nexecute_process(COMMAND sh stop)\nwhile(1)\nendwhile()\n--- file stop\n";
    let case = |stop: &str| format!("{endless}{stop}\n--- output\nkept\n");
    let (slow, interrupted) = (case(""), case("kill -INT $PPID"));
    let scratch = Scratch::with(&[("slow.case", &slow), ("interrupted.case", &interrupted)]);
    scratch.run(&["test", "slow.case", "--bless", "--timeout=0.3"]).exits(1).prints("timeout");
    scratch.run(&["test", "interrupted.case", "--bless", "--timeout=60"]).exits(130);
    assert_eq!((scratch.read("slow.case"), scratch.read("interrupted.case")), (slow, interrupted));
}

#[test]
fn bare_carriage_returns_are_named() {
    Scratch::with(&[("old.case", &FOUND.replace('\n', "\r"))])
        .run(&["test"])
        .exits(1)
        .prints("bare CR");
}

#[test]
fn a_case_for_another_system_is_skipped_and_says_why() {
    let other = WRONG.replace("--- script", "--- settings\nneeds windows\n--- script");
    let scratch = Scratch::with(&[("other.case", &other)]);
    scratch.run(&["test"]).exits(0).prints("0 passed, 0 failed, 1 skipped");
    scratch.run(&["test", "--format", "json"]).prints(r#""reason": "it needs Windows""#);
    scratch.run(&["test", "--format", "junit"]).prints(r#"<skipped message="it needs Windows""#);
}

#[test]
fn a_fault_in_a_described_registry_is_told_with_its_line() {
    let case = |key: &str, value: &str| format!("{FOUND}--- registry {key}\n{value}\n");
    let scratch = Scratch::with(&[
        ("key.case", &case("Software", "")),
        ("line.case", &case("HKCU/Bell", "Folder")),
        ("number.case", &case("HKCU/Bell", "Count:REG_DWORD = many")),
    ]);
    scratch
        .run(&["test"])
        .exits(1)
        .prints("key.case:8: the key Software does not start with a root")
        .prints("line.case:9: `Folder` is not of the form NAME = VALUE")
        .prints("number.case:9: `many` is not a number");
}
