//! `cmk-eval find` in the place of pkg-config, and the files that it writes for other tools.

use std::process::Command;

use crate::support::{Run, Scratch, checkout};

/// `top` needs `ping`; `ping` and `pong` need each other, and `pong` needs the shared `base`.
const BELL: &str = r#"get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
add_library(Bell::base SHARED IMPORTED)
set_property(TARGET Bell::base PROPERTY IMPORTED_LOCATION "${root}/lib/libbase.so")
foreach(name IN ITEMS pong ping Bell base_static)
  add_library(Bell::${name} STATIC IMPORTED)
  set_property(TARGET Bell::${name} PROPERTY IMPORTED_LOCATION "${root}/lib/lib${name}.a")
endforeach()
target_link_libraries(Bell::Bell INTERFACE $<LINK_ONLY:Bell::ping> m)
target_link_libraries(Bell::ping INTERFACE Bell::pong)
target_link_libraries(Bell::pong INTERFACE Bell::ping Bell::base)
add_library(Bell::headers INTERFACE IMPORTED)
add_library(Bell::by_name INTERFACE IMPORTED)
target_link_directories(Bell::by_name INTERFACE "${root}/lib")
target_link_libraries(Bell::by_name INTERFACE -lBell -lping -lpong -lping -Wl,-z,now Bell::base)
foreach(name IN ITEMS Bell headers by_name)
  target_include_directories(Bell::${name} INTERFACE "${root}/include")
  target_compile_definitions(Bell::${name} INTERFACE [[SOUND="ding 'n' dong"]])
endforeach()
set(Bell_NOTES c e g)"#;

const BUILD: &str = r#"set -e; cd "$1"; mkdir lib
step() { echo "int $2(void); int $1(void) { return $2() + 1; }" > $1.c; cc -fPIC -c $1.c; }
step top ping; step ping pong; step pong back; step back base
echo "int base(void) { return 1; }" > base.c; cc -shared -fPIC -Wl,-soname,libbase.so base.c -o lib/libbase.so
ar rc lib/libBell.a top.o; ar rc lib/libping.a ping.o back.o; ar rc lib/libpong.a pong.o"#;

struct Installed {
    scratch: Scratch,
    prefix: &'static str,
}

impl Installed {
    fn under(prefix: &'static str) -> Self {
        let version = "set(PACKAGE_VERSION 2.10)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)";
        let start = "#include <bell.h>\n#include <stdio.h>\nint main(void)";
        let scratch = Scratch::with(&[
            (&format!("{prefix}/share/Bell/BellConfig.cmake"), BELL),
            (&format!("{prefix}/share/Bell/BellConfigVersion.cmake"), version),
            (&format!("{prefix}/include/bell.h"), "int top(void);"),
            ("main.c", &format!("{start} {{ printf(\"%s %d\", SOUND, top()); }}")),
            ("light.c", &format!("{start} {{ printf(SOUND); }}")),
        ]);
        scratch.finish(scratch.program("sh").args(["-c", BUILD, "-", prefix])).exits(0);
        Self { scratch, prefix }
    }

    fn find(&self, words: &str) -> Run {
        let prefix = format!("-DCMAKE_PREFIX_PATH=<here>/{}", self.prefix);
        let start = ["find", &prefix, "--language=C", "Bell"];
        self.scratch.run(&Vec::from_iter(start.into_iter().chain(words.split(' '))))
    }

    fn shell(&self, script: &str) -> Run {
        let mut shell = self.scratch.program("sh");
        shell.args(["-ec", script]).env("PKG_CONFIG_PATH", self.scratch.path("pc"));
        self.scratch.finish(&mut shell).exits(0)
    }
}

#[test]
fn pkg_config_gives_the_same_flags_from_our_file() {
    let bell = Installed::under("sdk");
    bell.scratch.write(
        "pc/Bell.pc",
        bell.find("--format=pc").exits(0).stdout.replace("<here>", bell.scratch.here()),
    );
    let theirs = bell.shell("pkg-config --validate Bell; pkg-config --cflags --libs Bell").stdout;
    assert_eq!(theirs.trim(), bell.find("--cflags --libs").stdout.trim());
    let facts = bell.shell("pkg-config --modversion Bell; pkg-config --variable=prefix Bell");
    assert_eq!(facts.stdout, "2.10\n<here>/sdk\n");
}

#[test]
fn programs_build_through_pkg_config_under_a_prefix_with_a_space() {
    let bell = Installed::under("an sdk");
    bell.find("--format=pc --out=pc")
        .exits(0)
        .prints("pc/Bell-ping.pc")
        .prints("PKG_CONFIG_PATH=<here>/pc");
    let run = bell.shell(
        r#"eval "cc main.c $(pkg-config --cflags --libs Bell)"; ./a.out; echo
           eval "cc main.c $(pkg-config --cflags --libs Bell-by_name)"; ./a.out; echo
           eval "cc light.c $(pkg-config --cflags --libs Bell-headers)"; ./a.out"#,
    );
    assert_eq!(run.stdout, "ding 'n' dong 5\nding 'n' dong 5\nding 'n' dong");
}

/// Without Meson the test is passed over, except where `CI` is set.
#[test]
fn programs_build_through_meson_with_and_without_libraries() {
    if Command::new("meson").arg("--version").output().is_err() {
        return assert!(std::env::var_os("CI").is_none(), "CI needs Meson");
    }
    for prefix in ["sdk", "an sdk"] {
        let bell = Installed::under(prefix);
        bell.find("--format=pc --out=pc").exits(0);
        bell.scratch.write(
            "meson.build",
            "project('app', 'c')
             executable('main', 'main.c', dependencies: dependency('Bell', version: '>=2.9'))
             executable('light', 'light.c', dependencies: dependency('Bell-headers'))",
        );
        let run = bell.shell("meson setup b >&2; meson compile -C b >&2; b/main; echo; b/light");
        assert_eq!(run.stdout, "ding 'n' dong 5\nding 'n' dong");
    }
}

#[test]
fn cmake_builds_a_program_from_our_cps_file() {
    assert!(Command::new(checkout("tools/test-deps")).status().unwrap().success());
    let bell = Installed::under("an sdk");
    bell.find("2 --format=cps --out=cps").exits(0).prints("-DBell_DIR=<here>/cps");
    bell.scratch.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 4.2)
         project(App C)
         set(CMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES e82e467b-f997-4464-8ace-b00808fff261)
         find_package(Bell 2.5 REQUIRED)
         add_executable(main main.c)
         target_link_libraries(main Bell::Bell)
         add_executable(other main.c)
         target_link_libraries(other Bell::by_name)",
    );
    let cmake = checkout("target/test-deps/cmake/data/bin/cmake");
    let script = format!("{cmake:?} -B b -DBell_DIR=\"$PWD/cps\" >&2; make -C b >&2; b/main");
    assert_eq!(bell.shell(&script).stdout, "ding 'n' dong 5");
}

#[test]
fn bounds_on_the_version_decide_the_status() {
    let bell = Installed::under("sdk");
    let fitting = ["--atleast-version=2.9", "--exact-version=2.10", "--max-version=3"];
    let unfit = ["--atleast-version=2.11", "--exact-version=2.1", "--max-version=2.9"];
    for (options, status) in [(fitting, 0), (unfit, 1)] {
        for option in options {
            let run = bell.find(option).exits(status);
            assert_eq!(run.stdout + &run.stderr, "");
        }
    }
    bell.find("--atleast-version=3 --libs").exits(1).complains("Bell 2.10 is older than 3");
}

#[test]
fn parts_of_the_flags_and_variables_are_printed() {
    let bell = Installed::under("sdk");
    let line = |words| bell.find(words).exits(0).stdout;
    assert_eq!(line("--cflags-only-I"), "-I<here>/sdk/include\n");
    assert_eq!(
        line("--target=Bell::base --libs-only-l --libs-only-L"),
        "-L<here>/sdk/lib -lbase\n"
    );
    assert_eq!(line("--target=Bell::base --libs-only-other"), "-Wl,-rpath,<here>/sdk/lib\n");
    assert_eq!(line("--variable=libdir"), "<here>/sdk/lib\n");
    assert_eq!(line("--variable=Bell_NOTES"), "c;e;g\n");
    bell.find("--variable=Bell_KEYS").exits(1).complains("no variable Bell_KEYS");
}

#[test]
fn static_libraries_are_preferred_or_said_to_be_missing() {
    let bell = Installed::under("sdk");
    let run = bell.find("COMPONENTS base --static --libs").exits(0);
    assert_eq!((&*run.stdout, &*run.stderr), ("<here>/sdk/lib/libbase_static.a\n", ""));
    bell.find("--target=Bell::base --static --libs")
        .exits(0)
        .complains("no static library of Bell");

    let scratch = Scratch::with(&[
        (
            "FindRope.cmake",
            "find_library(rope util)\nfind_library(m m)\nset(Rope_LIBRARIES ${rope} ${m})\nset(Rope_FOUND 1)",
        ),
        ("lib/libutil.so", ""),
        ("lib/libutil.a", ""),
    ]);
    let paths = ["-DCMAKE_MODULE_PATH=<here>", "-DCMAKE_PREFIX_PATH=<here>"];
    let run = scratch.run(&[&["find", "Rope", "--static", "--libs"], &paths[..]].concat());
    assert_eq!(run.exits(0).stdout, "<here>/lib/libutil.a -lm\n");
}

#[test]
fn two_packages_draw_advice() {
    let run = Scratch::with(&[]).run(&["find", "PNG", "ZLIB", "--libs"]);
    run.exits(1).complains("`cmk-eval find ZLIB`").complains("COMPONENTS ZLIB");
}
