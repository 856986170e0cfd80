//! `why` on packages.

use super::{project, says, why};
use crate::support::Scratch;

const ANY_VERSION: &str = "if(PACKAGE_FIND_VERSION VERSION_LESS_EQUAL PACKAGE_VERSION)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()\n";

fn install(scratch: &Scratch, folder: &str, version: &str) {
    scratch.write(&format!("{folder}/GearConfig.cmake"), "");
    scratch.write(
        &format!("{folder}/GearConfigVersion.cmake"),
        format!("set(PACKAGE_VERSION {version})\n{ANY_VERSION}"),
    );
}

const VERIFIED: &str = ", verified:";

#[test]
fn a_found_package_names_its_setting_layout_asker_and_hidden_copies() {
    let scratch = project(
        "set(Gear_ROOT ${CMAKE_SOURCE_DIR}/mine)\nfind_package(Clock)",
        &[("p/ClockConfig.cmake", "find_package(Gear)")],
    );
    install(&scratch, "mine/lib/cmake/Gear", "2.0");
    install(&scratch, "p/share/gear", "3.0");
    let phrases = [
        "Gear 2.0 was found",
        "from Gear_ROOT, set at CMakeLists.txt:4",
        "<prefix>/<lib>/cmake/<name>*",
        "a dependency of Clock",
        "which it hides p/share/gear/GearConfig.cmake",
    ];
    why(&scratch, "Gear", &phrases).exits(0);
}

#[test]
fn a_config_file_in_a_layout_that_is_not_searched_gets_a_fix_that_works() {
    let scratch = Scratch::with(&[("P/opt/foo/build/cmake/FooConfig.cmake", "")]);
    let ask = |extra: &[&str]| {
        scratch.run(&[&["why", "Foo", "-DCMAKE_PREFIX_PATH=<here>/P/opt"], extra].concat())
    };
    let fix = "-DFoo_DIR=<here>/P/opt/foo/build/cmake";
    says(
        ask(&[]),
        &["P/opt/foo/build/cmake/FooConfig.cmake is there", "only fixed layouts", VERIFIED, fix],
    )
    .exits(1);
    ask(&[fix]).exits(0);
    says(ask(&["--no-verify"]), &["not verified", fix]);
    let json = ask(&["--format", "json"]).json();
    assert_eq!((&json["schema"], &json["found"]), (&1.into(), &false.into()));
    assert_eq!(
        (&json["causes"][0]["code"], &json["fixes"][0]["verified"]),
        (&"layout".into(), &true.into())
    );
}

#[test]
fn a_fix_that_fails_is_not_called_verified() {
    let scratch =
        project("find_package(Gear)", &[("p/far/away/GearConfig.cmake", "set(Gear_FOUND FALSE)")]);
    assert!(!why(&scratch, "Gear", &["not enough by itself"]).stdout.contains("verified"));
}

#[test]
fn architecture_folders_need_a_language() {
    let scratch =
        project("find_package(Gear)", &[("p/lib/toy-linux-gnu/cmake/Gear/GearConfig.cmake", "")]);
    why(&scratch, "Gear", &["CMAKE_LIBRARY_ARCHITECTURE", "no language is enabled"]);
}

#[test]
fn an_export_set_that_a_module_has_partly_defined() {
    let files = [
        ("FindGear.cmake", "add_library(Gear::a INTERFACE IMPORTED)\nset(Gear_FOUND TRUE)"),
        ("p/GearConfig.cmake", "message(FATAL_ERROR \"Some exist: Gear::a\")"),
    ];
    let scratch = project(
        "set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\nfind_package(Gear)\nfind_package(Gear CONFIG)",
        &files,
    );
    why(
        &scratch,
        "Gear",
        &["failed at GearConfig.cmake:1", "Gear::a existed already", "FindGear.cmake:1"],
    )
    .exits(1);
}

#[test]
fn find_package_that_is_overridden_twice() {
    let wrapper = "macro(find_package)\n_find_package(${ARGV})\nendmacro()\n";
    let scratch = project(&format!("{wrapper}{wrapper}find_package(Gear)"), &[]);
    why(&scratch, "Gear", &["redefined more than once, at CMakeLists.txt:4 and CMakeLists.txt:7"])
        .exits(1);
}

#[test]
fn a_find_root_or_an_ignore_path_hides_a_prefix() {
    let files = [("p/share/Gear/GearConfig.cmake", "")];
    let rooted = project(
        "set(CMAKE_FIND_ROOT_PATH /no/root)\nset(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)\nfind_package(Gear)",
        &files,
    );
    why(
        &rooted,
        "Gear",
        &["CMAKE_FIND_ROOT_PATH_MODE_PACKAGE is ONLY, set at CMakeLists.txt:5", VERIFIED],
    );
    let ignored =
        project("set(CMAKE_IGNORE_PREFIX_PATH ${CMAKE_PREFIX_PATH})\nfind_package(Gear)", &files);
    why(&ignored, "Gear", &["listed in CMAKE_IGNORE_PREFIX_PATH, set at CMakeLists.txt:4"]);
}

#[test]
fn a_module_that_wraps_config_mode_skips_its_own_variables() {
    let module = "find_package(Gear CONFIG)\nif(NOT Gear_FOUND)\nset(Gear_LIBRARIES x)\nendif()";
    let scratch = project(
        "set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\nfind_package(Gear)",
        &[("FindGear.cmake", module), ("p/GearConfig.cmake", "")],
    );
    why(&scratch, "Gear", &["tried config mode first at FindGear.cmake:1"]);
    why(
        &scratch,
        "Gear_LIBRARIES",
        &["FindGear.cmake:3 would set it", "if(NOT Gear_FOUND) on line 2 was false"],
    );
}

#[test]
fn a_module_that_finds_nothing_hides_a_config_file() {
    let files = [("FindGear.cmake", "find_path(Gear_HEADERS gear.h)"), ("p/GearConfig.cmake", "")];
    let scratch = project("set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\nfind_package(Gear)", &files);
    why(
        &scratch,
        "Gear",
        &["For Gear_HEADERS, no gear.h", VERIFIED, "-DCMAKE_FIND_PACKAGE_PREFER_CONFIG=ON"],
    );
}

#[test]
fn a_redirect_takes_the_call_over() {
    let body = "function(FetchContent_Declare)\nfile(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/GearConfig.cmake \"\")\nendfunction()\nFetchContent_Declare(Gear OVERRIDE_FIND_PACKAGE)\nfind_package(Gear)";
    why(
        &project(body, &[("p/GearConfig.cmake", "")]),
        "Gear",
        &[
            "redirected by FetchContent_Declare(Gear OVERRIDE_FIND_PACKAGE) at CMakeLists.txt:7",
            "hides p/GearConfig.cmake",
        ],
    );
}

#[test]
fn a_bracket_keeps_a_list_of_prefixes_from_splitting() {
    let scratch = project(
        "set(CMAKE_PREFIX_PATH \"${CMAKE_SOURCE_DIR}/a[b;${CMAKE_SOURCE_DIR}/p\")\nfind_package(Gear)",
        &[("p/GearConfig.cmake", "")],
    );
    why(&scratch, "Gear", &["ran together", "square bracket without its partner", VERIFIED]);
}

#[test]
fn required_is_forwarded_to_a_dependency() {
    let files = [
        ("p/GearConfig.cmake", "include(CMakeFindDependencyMacro)\nfind_dependency(Spring)"),
        ("p/far/away/SpringConfig.cmake", ""),
    ];
    let scratch = project("find_package(Gear REQUIRED)", &files);
    why(
        &scratch,
        "Gear",
        &[
            "It needs Spring at GearConfig.cmake:2",
            "find_dependency passes on the REQUIRED",
            VERIFIED,
            "-DSpring_DIR=",
        ],
    )
    .exits(1);
}

#[test]
fn a_remembered_folder_wins_or_is_thrown_away() {
    let scratch = project(
        "find_package(Gear)\nset(CMAKE_PREFIX_PATH ${CMAKE_SOURCE_DIR}/new)\nfind_package(Gear)",
        &[],
    );
    install(&scratch, "p", "1.0");
    install(&scratch, "new", "2.0");
    why(
        &scratch,
        "Gear",
        &[
            "No search took place",
            "remembered from the call at CMakeLists.txt:4",
            "would meet new/GearConfig.cmake first",
        ],
    );
    says(
        scratch.run(&["why", "Gear", "--call", "1", "-DGear_DIR=/gone"]),
        &["/gone, from Gear_DIR", "thrown away"],
    );
}

#[test]
fn the_version_file_has_the_last_word() {
    let same_major = "set(PACKAGE_VERSION 5.1)\nif(PACKAGE_FIND_VERSION_MAJOR EQUAL 5)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\nendif()";
    let scratch = project(
        "find_package(Gear 4...6)",
        &[("p/GearConfig.cmake", ""), ("p/GearConfigVersion.cmake", same_major)],
    );
    why(
        &scratch,
        "Gear",
        &[
            "lies in the range 4...6",
            "GearConfigVersion.cmake:2",
            VERIFIED,
            "find_package(Gear 5.1)",
        ],
    );
    assert!(scratch.read("CMakeLists.txt").contains("4...6"));
    install(&scratch, "p", "7.0");
    why(&scratch, "Gear", &["7.0 lies outside the range 4...6"]);
}

#[test]
fn pointer_size_and_components() {
    let unsuitable = "set(PACKAGE_VERSION \"1.0 (32bit)\")\nset(PACKAGE_VERSION_UNSUITABLE TRUE)";
    let narrow = project(
        "set(CMAKE_SIZEOF_VOID_P 8)\nfind_package(Gear)",
        &[("p/GearConfig.cmake", ""), ("p/GearConfigVersion.cmake", unsuitable)],
    );
    why(&narrow, "Gear", &["another pointer size than this 64-bit build"]);
    let check = "set(Gear_a_FOUND 1)\nforeach(it ${Gear_FIND_COMPONENTS})\nif(NOT Gear_${it}_FOUND)\nset(Gear_FOUND FALSE)\nendif()\nendforeach()";
    why(
        &project("find_package(Gear COMPONENTS a b)", &[("p/GearConfig.cmake", check)]),
        "Gear",
        &["does not provide the component b."],
    );
}

#[test]
fn near_misses_of_the_name() {
    let files = [("p/share/GearBox/GearBoxConfig.cmake", ""), ("p/lib/pkgconfig/sprocket.pc", "")];
    let scratch =
        project("find_package(gearbox)\nfind_package(GaerBox)\nfind_package(Sprocket)", &files);
    why(
        &scratch,
        "gearbox",
        &["letter case matters", VERIFIED, "at CMakeLists.txt:4, write find_package(GearBox)"],
    );
    why(&scratch, "GaerBox", &["for the package GearBox", VERIFIED]);
    why(
        &scratch,
        "Sprocket",
        &[
            "only p/lib/pkgconfig/sprocket.pc",
            "pkg_check_modules(Sprocket IMPORTED_TARGET sprocket)",
        ],
    );
}

#[test]
fn a_call_that_is_never_reached() {
    let scratch = project(
        "if(USE_GEAR)\nfind_package(Gear)\nendif()\nfind_package(Nope REQUIRED)\nfind_package(Cog)",
        &[],
    );
    why(&scratch, "Gear", &["never searched for", "if(USE_GEAR) on line 4 was false"]).exits(1);
    why(
        &scratch,
        "Cog",
        &[
            "The run stops at CMakeLists.txt:7, before it gets to Cog",
            "The search was for FindCog.cmake",
        ],
    );
}

#[test]
fn packages_that_ask_for_each_other() {
    let files = [("p/AConfig.cmake", "find_package(B)"), ("p/BConfig.cmake", "find_package(A)")];
    why(&project("find_package(A)", &files), "A", &["without end: A → B → A"]).exits(1);
}

#[test]
fn a_file_is_given_in_place_of_a_prefix() {
    let scratch =
        project("find_package(Gear PATHS a/GearConfig.cmake)", &[("a/GearConfig.cmake", "")]);
    why(&scratch, "Gear", &["names the file a/GearConfig.cmake itself", VERIFIED]);
}

#[test]
fn a_cps_file_is_behind_its_gate() {
    let file = r#"{"cps_version": "0.13", "name": "Gear", "cps_path": "@prefix@/lib/cps", "components": {}}"#;
    let scratch = project("find_package(Gear)", &[("p/lib/cps/Gear.cps", file)]);
    why(
        &scratch,
        "Gear",
        &["reads CPS files only while CMAKE_EXPERIMENTAL_FIND_CPS_PACKAGES", VERIFIED],
    );
}

#[test]
fn another_letter_case_comes_before_another_spelling() {
    let files =
        [("p/share/OpenCL/OpenCLConfig.cmake", ""), ("p/share/opencv4/OpenCVConfig.cmake", "")];
    let run = why(&project("find_package(opencv)", &files), "opencv", &["answers to OpenCV"]);
    assert!(!run.stdout.contains("OpenCL"), "{}", run.stdout);
}

#[test]
fn an_older_version_is_no_fix() {
    let scratch = project("find_package(Gear 3)", &[]);
    install(&scratch, "p", "2.0");
    let json = scratch.run(&["why", "Gear", ".", "--format=json"]).exits(1).json();
    assert_eq!(json["fixes"], serde_json::json!([]));
}
