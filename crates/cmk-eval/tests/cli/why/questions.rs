//! The situations in `testdata/questions`. The first five lines give the cause and the fix.

use crate::support::{Run, Scratch, checkout};

fn ask(folder: &str, name: Option<&str>) -> Run {
    let scratch = Scratch::with(&[]);
    scratch.copy(&format!("testdata/questions/{folder}"), ".");
    let words: Vec<_> = ["why"].into_iter().chain(name).chain(["."]).collect();
    let root = checkout("target/test-deps/cmake/data/share/cmake-4.2");
    scratch.finish(scratch.command(&words).env("CMK_CMAKE_ROOT", root))
}

/// With the name, and without it.
#[track_caller]
fn answers(folder: &str, name: &str, phrases: &[&str]) {
    for run in [ask(folder, Some(name)), ask(folder, None)] {
        let start = run
            .stdout
            .lines()
            .take(5)
            .flat_map(str::split_whitespace)
            .collect::<Vec<_>>()
            .join(" ");
        for phrase in phrases {
            assert!(
                start.contains(phrase),
                "no {phrase:?} at the start of:\n{}{}",
                run.stdout,
                run.stderr
            );
        }
    }
}

macro_rules! questions {
    ($($test:ident: $name:literal => $phrases:expr;)+) => {$(
        #[test]
        fn $test() {
            answers(&stringify!($test).replace('_', "-"), $name, &$phrases);
        }
    )+};
}

questions! {
    config_omits_find_dependency: "Tessel" =>
        ["TesselConfig.cmake links Brindle::brindle without finding", "Fix, verified", "find_dependency(Brindle)"];
    find_module_shadows_config: "Lattix" =>
        ["cmake/FindLattix.cmake hides", "alone defines Lattix::lattix", "Fix, verified: at CMakeLists.txt:8, write find_package(Lattix CONFIG REQUIRED)"];
    dir_variable_ignored_by_module: "Orrery" =>
        ["Orrery_DIR, set at CMakeLists.txt:5, is read only in config mode", "verified: at CMakeLists.txt:7, write find_package(Orrery CONFIG REQUIRED)"];
    toolchain_set_after_project: "Pintail" =>
        ["only the first project() reads it", "Fix, verified: before CMakeLists.txt:3, add set(CMAKE_TOOLCHAIN_FILE"];
    threads_broken_by_c_flags: "Threads" =>
        ["-fquick-loops, added to CMAKE_C_FLAGS at CMakeLists.txt:5", "Fix, verified", "\" -Wall -O2\""];
    static_wanted_only_shared: "Cobble" =>
        ["libcobble.so is there", "Cobble_USE_STATIC_LIBS is ON", "verified: at CMakeLists.txt:7, write set(Cobble_USE_STATIC_LIBS OFF)"];
    header_and_library_from_two_prefixes: "Wicket" =>
        ["alpha/include/wicket.h (1.4.0)", "beta/lib/libwicket.so", "Fix, verified: add -DWicket_ROOT=<here>/beta"];
    location_for_one_configuration: "Dunlin" =>
        ["without IMPORTED_CONFIGURATIONS", "Fix, verified", "Workaround, verified: add -DCMAKE_MAP_IMPORTED_CONFIG_DEBUG=RELEASE"];
    dependency_target_needs_language: "Kelpie" =>
        ["Relay::Relay_C only if the language C is enabled", "Fix, verified: at CMakeLists.txt:4, write project(App C CXX)"];
    found_variable_in_wrong_case: "Marlin" => ["reads MARLIN_FOUND", "Fix, verified: at CMakeLists.txt:7, write if(NOT Marlin_FOUND)"];
    interpreter_lacks_module: "Numeric" => ["snake failed", "No module named 'numeric'"];
    pc_file_requires_another_name: "forest" => ["'sapling'", "prefix/lib/pkgconfig/libsapling.pc"];
    pkg_config_leaves_out_system_folder: "Crate" => ["requires Crate_INCLUDE_DIRS", "pkg-config found crate, and leaves out"];
    dir_variable_names_the_prefix: "Alpine" => ["Alpine_DIR, set at CMakeLists.txt:5, names sdk", "Fix, verified: add -DAlpine_DIR=<here>/sdk/share/Alpine"];
    source_tree_hides_installed_copy: "mallet" => ["checkout/cmake/mallet-config.cmake comes first and fails", "Fix, verified: add -Dmallet_ROOT=<here>/installed"];
    module_made_part_of_an_export_set: "Markup" => ["Markup::Markup existed already", "FindMarkup.cmake:1"];
    config_needs_its_own_module: "Modena" => ["FindLoader.cmake is there", "Fix, verified: add -DCMAKE_MODULE_PATH="];
    module_reports_under_another_name: "Verbis" => ["no verbis is in any"];
    openmp_without_a_language: "OpenMP" => ["The language C is not enabled", "Fix, verified: at CMakeLists.txt:3, write project(App C)"];
}
