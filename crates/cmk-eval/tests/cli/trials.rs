//! Trial builds that are remembered or started early give the answers of plain ones.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use cmk_values::random::Generator;

use crate::support::{Scratch, snapshot};

const PLAIN: [&str; 3] = ["--no-cache", "--jobs", "1"];
const CACHE: &str = "home/.cache/cmk-eval";

/// `attempt(NAME SOURCE [option…])` builds and runs a program, and prints all that came of it.
const ATTEMPT: &str = r#"enable_language(C)
set(here "${CMAKE_SOURCE_DIR}")
function(attempt name source)
  try_run(status built SOURCE_FROM_VAR ${name}.c source NO_CACHE ${ARGN}
    CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${here}/near;${here}/far" "-DLINK_DIRECTORIES=${here}/near;${here}/far"
    COMPILE_OUTPUT_VARIABLE log RUN_OUTPUT_VARIABLE printed)
  string(REPLACE "${CMAKE_BINARY_DIR}" "<build>" all "${printed}\n${log}")
  message("${name}: ${built} ${status} ${all}")
endfunction()
"#;

fn project(body: &str) -> Scratch {
    Scratch::project(&format!("{ATTEMPT}{body}"))
}

fn messages(scratch: &Scratch, options: &[&str]) -> String {
    scratch.run(&[&["--var", "here"], options].concat()).exits(0).stderr
}

#[track_caller]
fn agrees_with_plain_run(scratch: &Scratch) -> String {
    let answer = messages(scratch, &["--jobs", "3"]);
    pretty_assertions::assert_eq!(answer, messages(scratch, &PLAIN));
    answer
}

/// Changes a file, and leaves its size and its time as they were.
fn write_in_secret(scratch: &Scratch, name: &str, content: impl AsRef<[u8]>) {
    let before = fs::metadata(scratch.path(name)).and_then(|it| it.modified());
    scratch.write(name, content);
    if let Ok(time) = before {
        fs::File::open(scratch.path(name)).unwrap().set_modified(time).unwrap();
    }
}

/// A library whose function `value` gives a number.
fn library(scratch: &Scratch, number: u64, is_shared: bool) -> Vec<u8> {
    scratch.write("value.c", format!("int value(void) {{ return {number}; }}"));
    let script = match is_shared {
        true => "cc -shared -fPIC value.c -o made",
        false => "cc -c value.c && rm -f made && ar rcs made value.o",
    };
    scratch.finish(scratch.program("sh").args(["-c", script])).exits(0);
    fs::read(scratch.path("made")).unwrap()
}

#[test]
fn random_changes_to_headers_and_libraries_are_all_seen() {
    let scratch = project(
        r##"attempt(nested "#include <outer.h>\nint main(void) { return N; }")
attempt(probed "#if __has_include(<sub/inner.h>)\n#include <sub/inner.h>\n#else\n#define N 99\n#endif\nint main(void) { return N; }")
attempt(computed "#include NAME\nint main(void) { return N; }" COMPILE_DEFINITIONS "-DNAME=\\\"outer.h\\\"")
attempt(linked "int value(void); int main(void) { return value(); }" LINK_LIBRARIES value)
attempt(scripted "int value(void); int main(void) { return value(); }" LINK_LIBRARIES script)"##,
    );
    scratch.write("far/libscript.so", "INPUT(-lvalue)");
    let libraries = [false, true].map(|shared| [1, 2].map(|it| library(&scratch, it, shared)));
    let mut random = Generator::new(18);
    let mut pick = |count: u64| (random.draw() % count) as usize;

    let mut answers = std::collections::BTreeSet::new();
    for round in 0..24 {
        let names = ["outer.h", "sub/inner.h", "libvalue.a", "libvalue.so"];
        let (folder, kind) = (["near", "far"][pick(2)], pick(4));
        let file = format!("{folder}/{}", names[kind]);
        match (kind, pick(4)) {
            (_, 0) => _ = fs::remove_file(scratch.path(&file)),
            (0, 1) => write_in_secret(&scratch, &file, "#include \"sub/inner.h\"\n"),
            (0 | 1, _) => write_in_secret(&scratch, &file, format!("#define N {}\n", 10 + round)),
            _ => write_in_secret(&scratch, &file, &libraries[kind - 2][pick(2)]),
        }
        answers.insert(agrees_with_plain_run(&scratch));
    }
    assert!(answers.len() > 8, "the changes made only {} answers", answers.len());
}

#[test]
fn a_second_run_builds_nothing_and_still_runs_the_program() {
    let scratch = project(
        r##"attempt(reads "#include <stdio.h>\nint main(void) { putchar(fgetc(fopen(\"${here}/input\", \"r\"))); }")
attempt(fails "#include <nowhere.h>")
try_compile(ok SOURCE_FROM_CONTENT a.c "int main(void) { return 0; }" COPY_FILE "${CMAKE_BINARY_DIR}/copy")
file(SHA256 "${CMAKE_BINARY_DIR}/copy" sum)
execute_process(COMMAND "${CMAKE_BINARY_DIR}/copy" RESULT_VARIABLE status)
message("${sum} ${status}")"##,
    );
    scratch.write("input", "a");
    assert!(agrees_with_plain_run(&scratch).contains("reads: TRUE 0 a"));

    // A trial that is built again has its entry written again.
    let kept = snapshot(&scratch.path(CACHE));
    scratch.write("input", "b");
    assert!(agrees_with_plain_run(&scratch).contains("reads: TRUE 0 b"));
    assert!(kept == snapshot(&scratch.path(CACHE)));
}

#[test]
fn a_program_that_knows_its_folder_gets_the_right_one() {
    let scratch = project(
        r##"attempt(own "#include <stdio.h>\nint main(void) { puts(__FILE__); }")
file(WRITE "${CMAKE_BINARY_DIR}/made/config.h" "#define N ${N}\n")
attempt(made "#include <config.h>\nint main(void) { return N; }" COMPILE_DEFINITIONS "-I${CMAKE_BINARY_DIR}/made")"##,
    );
    for number in ["3", "4"] {
        let answer = messages(&scratch, &[&format!("-DN={number}")]);
        assert!(answer.contains("own: TRUE 0 <build>/"), "{answer}");
        assert!(answer.contains(&format!("made: TRUE {number}")), "{answer}");
    }
}

#[test]
fn a_header_that_the_run_itself_makes_is_seen() {
    let scratch = project(
        r##"set(source "#include <late.h>\nint main(void) { return 0; }")
attempt(late "${source}")
execute_process(COMMAND touch "${here}/near/late.h")
attempt(late "${source}")
execute_process(COMMAND rm "${here}/near/late.h")"##,
    );
    scratch.write("near/other.h", "");
    for _ in 0..2 {
        let answer = agrees_with_plain_run(&scratch);
        assert!(answer.starts_with("late: FALSE") && answer.contains("late: TRUE"), "{answer}");
    }
}

#[test]
fn a_guess_is_not_taken_if_a_header_came_and_went_meanwhile() {
    let scratch = project(
        r##"foreach(n RANGE 5)
  try_compile(ok SOURCE_FROM_CONTENT a.c "#include \"${here}/near/late.h\"\nint main(void) { return ${n}; }" NO_CACHE)
  message("${ok}")
  execute_process(COMMAND sh -c "touch near/late.h; sleep 0.2; rm near/late.h" WORKING_DIRECTORY "${here}")
endforeach()"##,
    );
    scratch.write("near/other.h", "");
    assert_eq!(messages(&scratch, &["--jobs", "2"]), "FALSE\n".repeat(6));
}

#[test]
fn another_environment_or_linker_is_seen() {
    let scratch = project(r##"attempt(a "#include <extra.h>\nint main(void) { return 0; }")"##);
    scratch.write("extra/extra.h", "");
    let search = format!("{}/bin:{}", scratch.here(), std::env::var("PATH").unwrap());
    let builds = |folder: &str| {
        let mut command = scratch.command(&["--var", "here"]);
        command.env("PATH", &search).env("CPATH", scratch.path(folder));
        scratch.finish(&mut command).exits(0).stderr.contains("a: TRUE")
    };
    assert_eq!([builds("extra"), builds("other"), builds("extra")], [true, false, true]);

    scratch.write("bin/ld", "#!/bin/sh\nexit 1\n");
    fs::set_permissions(scratch.path("bin/ld"), fs::Permissions::from_mode(0o755)).unwrap();
    assert!(!builds("extra"));
}

#[test]
fn guessing_ahead_has_no_effect() {
    let scratch = project(
        r##"foreach(n RANGE 7)
  try_compile(even SOURCE_FROM_CONTENT a.c "int a[1 - ${n} % 2 * 2]; int main(void) { return ${sum}+0; }" NO_CACHE)
  string(APPEND sum "+${n}")
  if(even)
    execute_process(COMMAND sh -c "echo child ${n} >> ${here}/log")
    file(APPEND "${here}/log" "write ${n}\n")
    attempt(run "#include <stdio.h>\nint main(void) { fputs(\"run ${n}\\n\", fopen(\"${here}/log\", \"a\")); }")
  endif()
endforeach()"##,
    );
    let outcome = |options: &[&str]| {
        scratch.write("log", "");
        let mut command = scratch.command(&[&["--allow-writes", "--var", "sum"], options].concat());
        fs::create_dir_all(scratch.path("tmp")).unwrap();
        let run = scratch.finish(command.env("TMPDIR", scratch.path("tmp"))).exits(0);
        assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
        (run.stdout, run.stderr, scratch.read("log"))
    };
    let plain = outcome(&PLAIN);
    assert_eq!(plain.2.lines().count(), 12);
    assert_eq!(outcome(&["--no-cache", "--jobs", "4"]), plain);
    assert!(!scratch.path(CACHE).exists());
}

#[test]
fn the_cache_is_private_and_outlasts_damage_and_runs_side_by_side() {
    let scratch = project(r#"attempt(a "int main(void) { return 5; }")"#);
    let expected = messages(&scratch, &PLAIN);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(messages(&scratch, &[]), expected));
        }
    });
    let entries = scratch.path(CACHE).join("entries-1");
    assert_eq!(entries.metadata().unwrap().permissions().mode() & 0o077, 0);

    for (file, (_, _, content)) in snapshot(&entries).iter().filter(|(it, _)| it.is_file()) {
        fs::write(file, &content[..content.len() - 1]).unwrap();
    }
    assert_eq!(messages(&scratch, &[]), expected);
}

#[test]
fn the_cache_drops_old_entries_and_can_be_measured_and_cleared() {
    let scratch = project(r#"attempt(a "int main(void) { return 5; }")"#);
    let old = |folder: u8| scratch.path(&format!("{CACHE}/entries-1/{folder:02}/old"));
    for folder in 0..64 {
        fs::create_dir_all(old(folder).parent().unwrap()).unwrap();
        let file = fs::File::create(old(folder)).unwrap();
        file.set_len(2 << 20).unwrap();
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    scratch.run(&["--cache-info"]).exits(0).prints("64 entries, 128.0 MiB, of at most 128 MiB");

    messages(&scratch, &[]);
    assert!((0..64).any(|folder| !old(folder).exists()));
    scratch.run(&["--clear-cache"]).exits(0).prints("Removed");
    scratch.run(&["--cache-info"]).exits(0).prints("0 entries");
}

#[test]
fn pkg_config_is_asked_again_when_its_files_change() {
    let scratch = Scratch::project(
        r#"set(here "${CMAKE_SOURCE_DIR}")
set(ENV{PKG_CONFIG_PATH} "${here}/near:${here}/far")
find_program(program pkg-config REQUIRED)
execute_process(COMMAND ${program} --libs top OUTPUT_VARIABLE flags ERROR_QUIET RESULT_VARIABLE status)
message("${status} ${flags}")"#,
    );
    let module = |rest: &str| format!("Name: a\nDescription: a\nVersion: 1\n{rest}\n");
    let steps = [
        ("far/top.pc", "Requires: base", "1"),
        ("far/base.pc", "Libs: -la", "0 -la"),
        ("far/base.pc", "Libs: -lb", "0 -lb"),
        ("near/base.pc", "Libs: -lc", "0 -lc"),
    ];
    for (file, rest, expected) in steps {
        write_in_secret(&scratch, file, module(rest));
        assert_eq!(messages(&scratch, &[]).trim(), expected);
        let kept = snapshot(&scratch.path(CACHE));
        assert_eq!(messages(&scratch, &[]).trim(), expected);
        assert!(kept == snapshot(&scratch.path(CACHE)));
    }
}
