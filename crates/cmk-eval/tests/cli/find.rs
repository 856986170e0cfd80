//! `cmk-eval find`.

use std::process::Command;

use crate::support::{Run, Scratch};

const CONFIG: &str = "a prefix/lib/cmake/Bell/BellConfig.cmake";

fn package(config: &str) -> Scratch {
    let version = "set(PACKAGE_VERSION 2.1)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)";
    Scratch::with(&[(CONFIG, config), (&CONFIG.replace("Config", "ConfigVersion"), version)])
}

fn two_targets() -> Scratch {
    package(
        "foreach(name IN ITEMS ring toll)
           add_library(Bell::${name} INTERFACE IMPORTED)
           target_compile_definitions(Bell::${name} INTERFACE ${name} $<$<COMPILE_LANGUAGE:C>:PLAIN>)
         endforeach()
         target_link_libraries(Bell::toll INTERFACE $<LINK_ONLY:Bell::ring> $<IF:$<CONFIG:Debug>,ropeD,rope>)",
    )
}

fn find(scratch: &Scratch, words: &[&str]) -> Run {
    scratch.run(&[&["find", "-DCMAKE_PREFIX_PATH=<here>/a prefix"], words].concat())
}

#[test]
fn the_package_is_shown_with_its_version_file_and_targets() {
    find(&two_targets(), &["Bell"])
        .exits(0)
        .prints("Bell  2.1  config")
        .prints("BellConfig.cmake")
        .prints("Bell::toll");
}

#[test]
fn version_and_existence_are_told_as_by_pkg_config() {
    let scratch = two_targets();
    assert_eq!(find(&scratch, &["Bell", "--modversion"]).exits(0).stdout, "2.1\n");
    for (name, status) in [("Bell", 0), ("Gong", 1)] {
        let run = find(&scratch, &[name, "--exists"]).exits(status);
        assert_eq!((&*run.stdout, &*run.stderr), ("", ""));
    }
    assert_eq!(find(&scratch, &["Gong", "--libs"]).exits(1).complains("Gong").stdout, "");
}

#[test]
fn flags_follow_the_target_the_configuration_and_the_language() {
    let scratch = two_targets();
    let flags = |words: &[&str]| {
        find(&scratch, &[&["Bell", "--cflags", "--libs"], words].concat()).exits(0).stdout
    };
    assert_eq!(flags(&["--target", "Bell::toll"]), "-Dtoll -lrope\n");
    assert_eq!(flags(&["COMPONENTS", "toll", "--config", "Debug"]), "-Dtoll -lropeD\n");
    assert_eq!(flags(&["--target", "Bell::ring", "--language", "C"]), "-DPLAIN -Dring\n");
}

#[test]
fn without_an_obvious_target_the_choices_are_listed() {
    let scratch = two_targets();
    let run = find(&scratch, &["Bell", "--libs"])
        .exits(1)
        .complains("Bell::ring")
        .complains("Bell::toll");
    assert_eq!(run.stdout, "");
    find(&scratch, &["Bell", "--libs", "--target", "Bell::rung"])
        .exits(1)
        .complains("no target named Bell::rung");
}

#[test]
fn classic_variables_serve_where_there_are_no_targets() {
    let scratch = package(
        "set(BELL_INCLUDE_DIRS /opt/bell)\nset(Bell_LIBRARIES debug d optimized bell)\nadd_definitions(-DLOUD)",
    );
    assert_eq!(
        find(&scratch, &["Bell", "--cflags", "--libs"]).exits(0).stdout,
        "-DLOUD -I/opt/bell -lbell\n"
    );
}

#[test]
fn a_missing_target_names_who_asked_for_it() {
    let scratch = package(
        "add_library(Bell::Bell INTERFACE IMPORTED)\ntarget_link_libraries(Bell::Bell INTERFACE Rope::Rope)",
    );
    find(&scratch, &["Bell", "--libs"])
        .exits(1)
        .complains("Bell::Bell links Rope::Rope")
        .complains("BellConfig.cmake:2");
}

#[test]
fn words_are_passed_as_text() {
    let scratch = package("message(\"[${Bell_FIND_COMPONENTS}]\")");
    find(&scratch, &["Bell", "COMPONENTS", "${CMAKE_VERSION}\") message(\"x"])
        .complains("[${CMAKE_VERSION}\") message(\"x]");
}

#[test]
fn json_and_dot_describe_the_same_targets() {
    let scratch = two_targets();
    let json = find(&scratch, &["Bell", "--target", "Bell::toll", "--format=json"]).exits(0).json();
    assert_eq!((&json["schema"], &json["package"]["version"]), (&1.into(), &"2.1".into()));
    assert_eq!(json["flags"]["libs"], serde_json::json!(["-lrope"]));
    assert_eq!(find(&scratch, &["Gong", "--format=json"]).exits(1).json()["ok"], false);
    find(&scratch, &["Bell", "--format=dot"])
        .exits(0)
        .prints("\"Bell::toll\" -> \"Bell::ring\" [style=dashed");
}

#[test]
fn the_list_has_what_can_be_found() {
    let scratch = two_targets();
    scratch.write("a prefix/share/Gong/GongConfig.cmake", "set(Gong_FOUND FALSE)");
    let only_here =
        ["-DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF", "-DCMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH=OFF"];
    let json =
        find(&scratch, &[&["--list", "--format=json", "--no-exec"], &only_here[..]].concat())
            .exits(0)
            .json();
    let version = |name: &str| {
        json["packages"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["name"] == name)
            .map(|it| it["version"].clone())
    };
    assert_eq!((version("Bell"), version("Gong")), (Some("2.1".into()), None));
}

/// `top` needs `ping`; `ping` and `pong` need each other, and `pong` needs the shared `base`.
#[test]
fn a_program_links_static_libraries_in_order_under_a_prefix_with_a_space() {
    let scratch = package(
        r#"get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
           add_library(Bell::base SHARED IMPORTED)
           set_property(TARGET Bell::base PROPERTY IMPORTED_LOCATION "${root}/lib/libbase.so")
           foreach(name IN ITEMS pong ping top)
             add_library(Bell::${name} STATIC IMPORTED)
             set_property(TARGET Bell::${name} PROPERTY IMPORTED_LOCATION "${root}/lib/lib${name}.a")
           endforeach()
           target_link_libraries(Bell::top INTERFACE $<LINK_ONLY:Bell::ping>)
           target_link_libraries(Bell::ping INTERFACE Bell::pong)
           target_link_libraries(Bell::pong INTERFACE Bell::ping Bell::base)
           target_include_directories(Bell::top INTERFACE "${root}/include")
           target_compile_definitions(Bell::top INTERFACE [[SOUND="ding 'n' $dong"]])"#,
    );
    scratch.write("a prefix/include/bell.h", "int top(void);");
    scratch.write("main.c", "#include <bell.h>\n#include <stdio.h>\nint main(void) { printf(\"%s %d\", SOUND, top()); }");
    for (name, next) in [("top", "ping"), ("ping", "pong"), ("pong", "back"), ("back", "base")] {
        scratch.write(
            &format!("{name}.c"),
            format!("int {next}(void); int {name}(void) {{ return {next}() + 1; }}"),
        );
    }
    scratch.write("base.c", "int base(void) { return 1; }");
    let flags =
        find(&scratch, &["Bell", "--target=Bell::top", "--language=C", "--cflags", "--libs"])
            .exits(0)
            .stdout;
    let script = r#"set -e; lib="a prefix/lib"
        cc -c top.c ping.c pong.c back.c; cc -shared -fPIC -Wl,-soname,libbase.so base.c -o "$lib/libbase.so"
        ar rc "$lib/libtop.a" top.o; ar rc "$lib/libping.a" ping.o back.o; ar rc "$lib/libpong.a" pong.o
        eval "cc main.c -o main $1"; ./main"#;
    let flags = flags.replace("<here>", scratch.path("").to_str().unwrap());
    let run = scratch
        .finish(Command::new("sh").args(["-c", script, "-", &flags]).current_dir(scratch.path("")));
    assert_eq!(run.exits(0).stdout, "ding 'n' $dong 5");
}

#[test]
fn a_program_can_be_named_only_if_it_exports_its_symbols() {
    let scratch = package(
        "add_executable(Bell::tool IMPORTED)
         add_executable(Bell::host IMPORTED)
         set_target_properties(Bell::host PROPERTIES
           ENABLE_EXPORTS ON IMPORTED_LOCATION /bin/sh INTERFACE_COMPILE_DEFINITIONS PLUGIN)",
    );
    let flags = |target| find(&scratch, &["Bell", "--target", target, "--cflags", "--libs"]);
    assert_eq!(flags("Bell::host").exits(0).stdout, "-DPLUGIN\n");
    flags("Bell::tool").exits(1).complains("not a library");
}

#[test]
fn a_module_that_does_not_parse_is_not_called_missing() {
    Scratch::with(&[("FindGong.cmake", "set(open")])
        .run(&["find", "Gong", "-DCMAKE_MODULE_PATH=<here>"])
        .exits(1)
        .complains("FindGong.cmake does not parse");
}

#[test]
fn flags_are_quoted_for_the_shell_that_is_named() {
    let scratch = package(
        r#"add_library(Bell::Bell INTERFACE IMPORTED)
           target_compile_definitions(Bell::Bell INTERFACE [[SOUND="it's"]] "TWO=a b")"#,
    );
    for (shell, line) in [
        ("sh", r#"-DSOUND=\"it\'s\" -DTWO=a\ b"#),
        ("cmd", r#""-DSOUND=\"it's\"" "-DTWO=a b""#),
        ("powershell", r#"'-DSOUND="it''s"' '-DTWO=a b'"#),
    ] {
        find(&scratch, &["Bell", "--cflags", "--shell", shell]).exits(0).prints(line);
    }
}
