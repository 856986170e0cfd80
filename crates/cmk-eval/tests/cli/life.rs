//! A run's life: time limits, signals, and what they leave behind.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::Scratch;

/// Code that never ends by itself.
const ENDLESS: [&str; 2] = [
    "file(READ <here>/pipe text)",
    "string(REPEAT a 3000000 text)\nstring(REGEX REPLACE \"a*b|a\" x text ${text})",
];
/// Every way to run `Slow`'s Find module.
const WAYS: [&[&str]; 5] = [
    &["."],
    &["why", "Slow", "."],
    &["check", "./FindSlow.cmake"],
    &["find", "Slow", "--exists", "-DCMAKE_MODULE_PATH=<here>"],
    &["test", "slow.case", "--module", "FindSlow.cmake"],
];

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..6000).any(|_| holds() || (std::thread::sleep(Duration::from_millis(10)), false).1)
}

/// A project and a case that load a Find module, which says when it has begun.
fn with_module(code: &str) -> Scratch {
    let scratch =
        Scratch::project("set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\nfind_package(Slow)");
    let code = format!("execute_process(COMMAND touch <here>/begun)\n{code}");
    scratch.write("FindSlow.cmake", code.replace("<here>", scratch.here()));
    scratch.write(
        "slow.case",
        "# cmk-case 1\n--- call\nfind_package(Slow)\n--- variables\nSlow_FOUND unset\n",
    );
    scratch.finish(scratch.program("mkfifo").arg("pipe")).exits(0);
    scratch
}

/// Starts cmk-eval with a `TMPDIR` of its own, and waits until the module runs.
fn start(scratch: &Scratch, arguments: &[&str]) -> Child {
    fs::create_dir_all(scratch.path("tmp")).unwrap();
    let mut command = scratch.command(arguments);
    command.env("TMPDIR", scratch.path("tmp")).stdout(Stdio::piped()).stderr(Stdio::null());
    let child = command.spawn().unwrap();
    assert!(eventually(|| scratch.path("begun").exists()), "{arguments:?}");
    child
}

/// Signals twice, as GNU `timeout` does. Nothing may be printed or left behind.
fn interrupt(scratch: &Scratch, child: Child, signal: &str) -> Vec<u8> {
    let twice = format!("kill -{signal} {0}; kill -{signal} {0}", child.id());
    Command::new("sh").args(["-c", &twice]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
    output.stdout
}

fn has_ended(pid: &str) -> bool {
    let status = format!("/proc/{}/status", pid.trim());
    eventually(|| fs::read_to_string(&status).map_or(true, |text| text.contains("zombie")))
}

#[test]
fn a_timeout_says_where_the_run_was() {
    for body in ["while(1)\nendwhile()", "execute_process(COMMAND sleep 600)"] {
        Scratch::project(body)
            .run(&["--timeout", "0.5"])
            .exits(1)
            .complains("timeout of 0.5 s")
            .complains("CMakeLists.txt:3");
    }
}

#[test]
fn a_timeout_ends_the_wait_for_a_lock() {
    let scratch = Scratch::with(&[("s.cmake", "file(LOCK held)")]);
    let held = fs::File::create(scratch.path("held")).unwrap();
    rustix::fs::fcntl_lock(&held, rustix::fs::FlockOperation::LockExclusive).unwrap();
    scratch.run(&["--timeout", "0.5", "-P", "s.cmake"]).exits(1).complains("s.cmake:1");
}

#[test]
fn a_timeout_ends_every_command() {
    for (code, way) in ENDLESS.iter().flat_map(|code| WAYS.map(|way| (code, way))) {
        let run = with_module(code).run(&[way, &["--timeout", "0.5"]].concat()).exits(1);
        let said = run.stdout + &run.stderr;
        assert!(way.contains(&"--exists") || said.contains("timeout"), "{way:?}: {said}");
    }
}

#[test]
fn a_timeout_names_the_command_that_waits() {
    with_module(ENDLESS[1]).run(&["--timeout", "2"]).exits(1).complains("FindSlow.cmake:3");
}

#[test]
fn a_signal_ends_every_command() {
    for (code, way) in ENDLESS.iter().flat_map(|code| WAYS.map(|way| (code, way))) {
        let scratch = with_module(code);
        interrupt(&scratch, start(&scratch, way), "TERM");
    }
}

#[test]
fn a_slow_reader_gets_the_whole_answer() {
    let scratch = with_module("string(REPEAT x 500000 Slow_TEXT)");
    let child = start(&scratch, &["--timeout", "2", "--format", "json"]);
    std::thread::sleep(Duration::from_secs(5));
    let output = child.wait_with_output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["ok"], true);
}

#[test]
fn what_a_child_left_in_the_background_ends_with_a_run_that_is_cut_short() {
    let code =
        "execute_process(COMMAND sh -c \"sleep 600 >/dev/null 2>&1 & echo $! > <here>/draft\")
        execute_process(COMMAND mv <here>/draft <here>/pid)
        execute_process(COMMAND sleep 600)";
    let scratch = with_module(code);
    scratch.run(&["--timeout", "2"]).exits(1);
    assert!(has_ended(&scratch.read("pid")));

    let scratch = with_module(code);
    let child = start(&scratch, &[]);
    assert!(eventually(|| scratch.path("pid").exists()));
    interrupt(&scratch, child, "INT");
    assert!(has_ended(&scratch.read("pid")));
}

#[test]
fn an_interrupted_list_is_not_printed() {
    let scratch = with_module(ENDLESS[0]);
    let child = start(&scratch, &["find", "--list", "-DCMAKE_MODULE_PATH=<here>"]);
    assert_eq!(interrupt(&scratch, child, "INT"), b"");
}

#[test]
fn tracing_keeps_the_hint() {
    let scratch = Scratch::project(
        "set(CMAKE_PREFIX_PATH ${CMAKE_SOURCE_DIR})\nfind_package(Greeet REQUIRED)",
    );
    scratch.write("lib/cmake/Greet/GreetConfig.cmake", "");
    let hint = |arguments: &[&str]| scratch.run(arguments).json()["diagnostics"][0]["help"].clone();
    let plain = hint(&["--format", "json"]);
    assert!(plain.as_str().unwrap().contains("Greet"), "{plain}");
    assert_eq!(hint(&["--format", "json", "--trace"]), plain);
}
