//! Asking compilers: it leaves nothing behind, and what is remembered of them is never stale.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;

use crate::support::Scratch;

fn variable(scratch: &Scratch, name: &str, environment: &[(&str, &str)], more: &[&str]) -> String {
    let mut command = scratch.command(&[&["--format", "json", "--var", name], more].concat());
    for (name, value) in environment {
        command.env(name, value.replace("<here>", scratch.here()));
    }
    let dump = scratch.finish(&mut command).exits(0).json();
    let value = |section: &str| dump[section][name]["value"].as_str();
    value("variables").or(value("cache")).unwrap().into()
}

fn on_path(program: &str) -> Option<PathBuf> {
    let search = std::env::var_os("PATH")?;
    std::env::split_paths(&search).map(|folder| folder.join(program)).find(|it| it.exists())
}

#[test]
fn flags_that_write_files_leave_none_in_the_users_folder() {
    let scratch = Scratch::project(
        "enable_language(C)\ntry_compile(ok SOURCE_FROM_CONTENT a.c \"int main(void) { return 0; }\")",
    );
    for flags in ["-MMD", "-MD -MF deps.txt", "-save-temps", "--coverage"] {
        assert_eq!(variable(&scratch, "ok", &[("CFLAGS", flags)], &["--no-cache"]), "TRUE");
        assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1, "{flags}");
    }
}

#[test]
fn a_library_folder_that_appears_later_is_noticed() {
    let scratch = Scratch::project("enable_language(C)");
    let (name, environment) =
        ("CMAKE_C_IMPLICIT_LINK_DIRECTORIES", [("LIBRARY_PATH", "<here>/late")]);
    variable(&scratch, name, &environment, &[]);
    fs::create_dir(scratch.path("late")).unwrap();
    assert!(variable(&scratch, name, &environment, &[]).contains("<here>/late"));
}

#[test]
fn relative_folders_of_cpath_are_not_implicit() {
    let scratch = Scratch::project("enable_language(C)");
    fs::create_dir(scratch.path("rel")).unwrap();
    let name = "CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES";
    assert_eq!(
        variable(&scratch, name, &[("CPATH", "rel:.")], &[]),
        variable(&scratch, name, &[], &[])
    );
}

#[test]
fn the_compiler_behind_a_wrapper_may_change() {
    let scratch = Scratch::project("enable_language(C)");
    fs::create_dir(scratch.path("bin")).unwrap();
    let search = format!("<here>/bin:{}", std::env::var("PATH").unwrap());
    for wrapper in ["env", "ccache"].into_iter().filter(|it| on_path(it).is_some()) {
        let compiler = format!("{wrapper} chosen-cc");
        for (language, expected) in [("c99", "99"), ("c11", "11")] {
            scratch.write("bin/chosen-cc", format!("#!/bin/sh\nexec cc -std={language} \"$@\"\n"));
            scratch.finish(scratch.program("chmod").args(["+x", "bin/chosen-cc"])).exits(0);
            let environment = [("CC", compiler.as_str()), ("PATH", &search)];
            let name = "CMAKE_C_STANDARD_COMPUTED_DEFAULT";
            assert_eq!(variable(&scratch, name, &environment, &[]), expected);
        }
    }
}

/// Needs ccache, GCC and Clang, and passes over a machine without them.
#[test]
fn ccache_follows_the_link_to_another_compiler() {
    let [Some(ccache), Some(gcc), Some(clang)] = ["ccache", "gcc", "clang"].map(on_path) else {
        return;
    };
    let scratch = Scratch::project("enable_language(C)");
    ["links", "bin"].iter().for_each(|folder| fs::create_dir(scratch.path(folder)).unwrap());
    symlink(ccache, scratch.path("links/cc")).unwrap();
    let search = format!("<here>/links:<here>/bin:{}", std::env::var("PATH").unwrap());
    for (program, expected) in [(gcc, "GNU"), (clang, "Clang")] {
        _ = fs::remove_file(scratch.path("bin/cc"));
        symlink(program, scratch.path("bin/cc")).unwrap();
        for compiler in ["cc", "ccache cc"] {
            let environment = [("CC", compiler), ("PATH", &search)];
            assert_eq!(variable(&scratch, "CMAKE_C_COMPILER_ID", &environment, &[]), expected);
        }
    }
}

#[test]
fn another_folder_gives_the_words_after_its_compiler() {
    let scratch = Scratch::project("enable_language(C)");
    let env = on_path("env").unwrap();
    let versions = [("MAJOR", 4), ("MINOR", 2), ("PATCH", 3)]
        .map(|(part, number)| format!("CMAKE_CACHE_{part}_VERSION:INTERNAL={number}\n"));
    let compiler = format!("CMAKE_C_COMPILER:STRING={}\n", env.display());
    scratch.write("build/CMakeCache.txt", compiler + &versions.concat());
    scratch.write(
        "build/CMakeFiles/4.2.3/CMakeCCompiler.cmake",
        "set(CMAKE_C_COMPILER_ARG1 \"cc\")\n",
    );
    assert_eq!(variable(&scratch, "CMAKE_C_COMPILER_ARG1", &[], &["--cache-from", "build"]), "cc");
}
