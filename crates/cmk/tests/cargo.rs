//! Programs that Cargo builds from the directives link what `--libs` links.

#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;
use std::process::Command;

use cmk::{Evaluation, Language, Query};

const MAIN: &str = r#"unsafe extern "C" { safe fn top() -> i32; }
fn main() { print!("{}", top()); }"#;

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn write(file: &Path, text: &str) {
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, text).unwrap();
}

/// What `top()` returns, given archives with their C code, and what the package links.
fn result_of(archives: &[(&str, &str)], items: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let here = scratch.path();
    for (name, code) in archives {
        let (source, object) = (here.join(name).with_extension("c"), here.join("code.o"));
        write(&source, code);
        run(Command::new("cc").args(["-fPIC", "-c", "-o"]).args([&object, &source]));
        run(Command::new("ar").arg("rc").args([&here.join(name), &object]));
    }
    let items = items.replace("<here>", here.to_str().unwrap());
    let config = format!(
        "add_library(Bell::Bell INTERFACE IMPORTED)
         target_link_libraries(Bell::Bell INTERFACE {items})"
    );
    write(&here.join("BellConfig.cmake"), &config);

    let evaluation = Evaluation::new().embedded_modules().keep_compiler_facts(false);
    let found = evaluation.define("Bell_DIR", here).find(&Query::new("Bell").language(Language::C));
    let directives = found.unwrap().cargo_directives().join("\n");

    write(&here.join("Cargo.toml"), "[package]\nname = 'app'\nedition = '2024'\n[workspace]");
    write(&here.join("build.rs"), &format!("fn main() {{ println!(\"{{}}\", {directives:?}); }}"));
    write(&here.join("src/main.rs"), MAIN);
    let arguments = ["run", "--quiet", "--offline", "--target-dir", "target"];
    run(Command::new(env!("CARGO")).args(arguments).current_dir(here))
}

const TOP: &str = "int dep(void); int top(void) { return dep(); }";

#[test]
fn the_constructors_of_a_whole_archive_run() {
    let archives = [
        ("libtop.a", "int count; int top(void) { return count; }"),
        (
            "libplug.a",
            "extern int count; __attribute__((constructor)) void add(void) { count = 7; }",
        ),
    ];
    let items = "$<LINK_LIBRARY:WHOLE_ARCHIVE,<here>/libplug.a> <here>/libtop.a";
    assert_eq!(result_of(&archives, items), "7");
    let items = "-Wl,--whole-archive,<here>/libplug.a,--no-whole-archive <here>/libtop.a";
    assert_eq!(result_of(&archives, items), "7");
}

#[test]
fn a_stray_file_beside_another_library_is_not_taken() {
    let archives = [
        ("old/libtop.a", TOP),
        ("old/libdep.a", "int dep(void) { return 1; }"),
        ("new/libdep.a", "int dep(void) { return 2; }"),
    ];
    assert_eq!(result_of(&archives, "<here>/old/libtop.a <here>/new/libdep.a"), "2");
    assert_eq!(result_of(&archives, "<here>/old/libtop.a -L<here>/new dep"), "2");
}

#[test]
fn a_library_can_be_named_by_its_file() {
    let archives = [("lib/libcore.a", "int top(void) { return 3; }")];
    assert_eq!(result_of(&archives, "-L<here>/lib -l:libcore.a"), "3");
}
