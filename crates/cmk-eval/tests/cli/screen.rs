//! The first screen, through a pseudo-terminal of 100 by 50.

use crate::support::Scratch;

/// All that the terminal gets, without colours.
fn on_terminal(scratch: &Scratch, arguments: &str) -> String {
    let line = format!("stty cols 100 rows 50; '{}' {arguments}", env!("CARGO_BIN_EXE_cmk-eval"));
    let mut command = scratch.program("script");
    command
        .args(["--quiet", "--command", &line, "/dev/null"])
        .env("CMK_CMAKE_ROOT", "none")
        .env("TERM", "xterm");
    anstream::adapter::strip_str(&scratch.finish(&mut command).stdout).to_string().replace('\r', "")
}

/// A package with a dependency, each with hundreds of long variables.
fn crowded(body: &str) -> Scratch {
    let scratch = Scratch::project(&format!(
        "set(CMAKE_PREFIX_PATH ${{CMAKE_SOURCE_DIR}})\nfind_package(Gear)\n{body}"
    ));
    let many = "string(REPEAT x 300 long)\nforeach(i RANGE 300)\nset(${CMAKE_FIND_PACKAGE_NAME}_${i} ${long})\nendforeach()";
    scratch.write("SpringConfig.cmake", many);
    let own = "find_package(Spring)\nadd_library(Gear::gear INTERFACE IMPORTED)";
    scratch.write("GearConfig.cmake", format!("{own}\n{many}\nset(Gear_LIBRARIES ${{long}})"));
    scratch
}

#[test]
fn a_small_project_shows_its_own_variables_and_folds_the_rest() {
    let scratch = crowded("option(WITH_OIL \"\" ON)\nset(TEETH 12)");
    let screen = on_terminal(&scratch, "");
    for shown in
        ["WITH_OIL", "TEETH", "Gear_LIBRARIES", "Gear::gear", "1 indirect package", "--full"]
    {
        assert!(screen.contains(shown), "no {shown}:\n{screen}");
    }
    assert!(
        screen.lines().count() < 30 && screen.lines().all(|line| line.chars().count() <= 100),
        "{screen}"
    );
    assert!(screen.ends_with("Found 1 package: Gear.\nThe run succeeded.\n"), "{screen}");

    assert!(on_terminal(&scratch, "--full").contains("Spring_300"));
    scratch.run(&[]).prints("Spring_300").prints("The run succeeded.");
    assert!(!scratch.run(&["--brief"]).prints("TEETH").stdout.contains("Spring_300"));
}

#[test]
fn a_large_project_shows_what_differs_and_ends_with_its_error() {
    let scratch = crowded(
        "foreach(i RANGE 200)\noption(WITH_${i} \"\" ON)\nendforeach()\nfind_package(Oil REQUIRED)",
    );
    let screen = on_terminal(&scratch, "-DWITH_77=OFF");
    assert!(screen.lines().count() <= 50, "{screen}");
    assert!(
        screen.contains("WITH_77")
            && !screen.contains("WITH_78")
            && screen.contains("200 default options"),
        "{screen}"
    );
    let verdict = &screen[screen.find("Missing 1 package: Oil.").unwrap()..];
    assert!(
        verdict.contains("error at CMakeLists.txt:8: Oil was not found")
            && verdict.contains("cmk-eval deps"),
        "{screen}"
    );
}

#[test]
fn a_long_run_says_what_it_is_doing() {
    let scratch = Scratch::project("execute_process(COMMAND sleep 3)");
    assert!(on_terminal(&scratch, "").contains("child process, from CMakeLists.txt:3"));
    assert!(!scratch.run(&[]).stderr.contains("child process"));
}
