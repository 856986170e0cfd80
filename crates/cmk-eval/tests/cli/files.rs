//! Listfiles as people save them.

use pretty_assertions::assert_eq;

use crate::support::{Run, Scratch};

const CLEAN: &str = "# A script.\nset(words one \"two\nthree\")\nif(words)\n  message(STATUS \"${words} é\")\nendif()\n";

fn run(content: impl AsRef<[u8]>, options: &[&str]) -> Run {
    let scratch = Scratch::with(&[]);
    scratch.write("dé jà/vu.cmake", content);
    scratch.run(&[options, &["-P", "dé jà/vu.cmake"]].concat())
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let variants = [
        format!("\u{feff}{CLEAN}").into_bytes(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace("  ", "\t").replace("words one", "words\tone").into(),
        CLEAN.replace("set(", "SET (").replace("endif", "EndIf").into(),
        [b"# Caf\xe9\n", CLEAN.as_bytes()].concat(),
    ];
    for variant in variants {
        let run = run(variant, &[]).exits(0);
        assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("-- one;two\nthree é\n", ""));
    }
}

#[test]
fn utf16_is_evaluated_with_a_warning() {
    for (mark, bytes) in [
        ("\u{feff}", u16::to_le_bytes as fn(u16) -> [u8; 2]),
        ("\u{feff}", u16::to_be_bytes),
        ("", u16::to_le_bytes),
    ] {
        let wide: Vec<u8> = format!("{mark}{CLEAN}").encode_utf16().flat_map(bytes).collect();
        run(&wide, &[]).exits(0).prints("three é").complains("CMake refuses");
        run(&wide, &["--like-cmake"]).exits(1);
    }
}

#[test]
fn a_doubtful_file_has_its_cause_named() {
    let doubts: [(&str, i32, &str); 13] = [
        ("<<<<<<< HEAD\nset(a 1)\n=======\nset(a 2)\n>>>>>>> other\n", 1, "merge-conflict"),
        ("set(a\n<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> other\n)", 0, "merge-conflict"),
        ("message(“hello there”)", 0, "curly quotes"),
        ("set(a\u{a0}1)", 0, "no-break space"),
        ("\u{a0}set(a 1)", 1, "no-break space"),
        ("\u{200b}set(a 1)", 1, "invisible character"),
        ("set(a\u{200b} 1)", 0, "invisible character"),
        ("# Old.\rset(a 1)\r", 0, "bare CR"),
        ("\nset(a \"open\n\n)\n", 1, "vu.cmake:2:"),
        ("\n\nif(a)\nset(b 1)\n", 1, "vu.cmake:3:"),
        ("if(a)\nendforeach()\n", 1, "open since line 1"),
        ("\x7fELF\x02\x01\0\0\0", 1, "a binary"),
        ("mesage(hi)", 1, "did you mean `message`"),
    ];
    for (content, status, cause) in doubts {
        run(content, &[]).exits(status).complains(cause);
    }
}

#[test]
fn a_folder_is_not_a_listfile() {
    Scratch::with(&[("CMakeLists.txt/inside", "")]).run(&["."]).exits(1).complains("is a folder");
}

#[test]
fn cases_caches_and_cps_files_as_people_save_them() {
    let wide = |text: &str| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    let gate = "-DCMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES=e82e467b-f997-4464-8ace-b00808fff261";
    for (save, is_wide) in [(&windows as &dyn Fn(&str) -> Vec<u8>, false), (&wide, true)] {
        let scratch = Scratch::project("find_package(Foo REQUIRED PATHS .)");
        scratch.write("a.case", save("# cmk-case 1\n--- script\nset(a é)\n--- variables\na = é"));
        scratch.run(&["test", "a.case"]).exits(0);
        scratch.write("old/CMakeCache.txt", save("//Help\nKEPT:STRING=é\n"));
        scratch.write("cps/Foo.cps", save("{\"cps_version\": \"0.13\", \"name\": \"Foo\",\n\"cps_path\": \"@prefix@/cps\", \"components\": {}}"));
        let options = ["--cache-from", "old", gate, "--var", "KEPT"];
        let run = scratch.run(&options).prints("KEPT  é").exits(0);
        assert_eq!(run.stderr.contains("CMake refuses"), is_wide);
        scratch.run(&[gate, "--like-cmake", "-B", "build"]).exits(is_wide.into());
    }
}

#[test]
fn pc_files_as_people_save_them() {
    let clean = "prefix=/opt\nName: k\nDescription: é\nVersion: 1\nCflags: -I${prefix}\n";
    let marked = format!("\u{feff}{clean}");
    let variants: [(Vec<u8>, bool); 4] = [
        (clean.replace('\n', "\r\n").into(), false),
        (clean.replace('\n', "\r").into(), false),
        (marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), true),
        (marked.into(), true),
    ];
    let script = "cmake_pkg_config(EXTRACT k REQUIRED PC_LIBDIR .)\nmessage(STATUS ${CMAKE_PKG_CONFIG_CFLAGS})";
    for (content, is_refused) in variants {
        let scratch = Scratch::with(&[("a.cmake", script)]);
        scratch.write("k.pc", content);
        let run = scratch.run(&["-P", "a.cmake"]).exits(0).prints("-- -I/opt");
        assert_eq!(run.stderr.contains("byte-order"), is_refused);
        scratch.run(&["--like-cmake", "-P", "a.cmake"]).exits(is_refused.into());
    }
}

#[test]
fn a_pc_file_whose_variables_keep_doubling_is_refused() {
    let content = format!("a=x\n{}", "a=${a}${a}\n".repeat(64));
    let script = "cmake_pkg_config(EXTRACT k REQUIRED PC_LIBDIR .)";
    let scratch = Scratch::with(&[("a.cmake", script), ("k.pc", &content)]);
    scratch.run(&["-P", "a.cmake"]).exits(1).complains("limit of 1 MiB");
}
