//! Which system a project is for: the host, or what a toolchain file says.

use cmk_interp::{
    Author, CacheType, Diagnostic, Feature, Include, Interp, Outcome, Properties, Severity, Stop,
    fatal,
};
use cmk_values::{Value, cat, path};

use crate::enable::{find_program, load, load_if_present};

/// Where CMake keeps what it has learnt of the system and the compilers.
pub fn info_dir(interp: &Interp) -> Value {
    cat!(interp.settings().binary_dir, "/CMakeFiles/", interp.settings().dialect.0.to_string())
}

/// Whether the build folder knew nothing of the system when this run began.
pub fn is_first_run(interp: &Interp) -> bool {
    interp.state.toolchain.is_first_run
}

const BUILD_PROPERTIES: [&str; 6] = [
    "COMPILE_DEFINITIONS",
    "COMPILE_OPTIONS",
    "INCLUDE_DIRECTORIES",
    "LINK_DIRECTORIES",
    "LINK_LIBRARIES",
    "LINK_OPTIONS",
];

fn note_additions(interp: &mut Interp, before: &Properties) {
    let mut added = Properties::default();
    for name in BUILD_PROPERTIES {
        let earlier: Vec<_> = before.get(name).into_iter().flat_map(Value::items).collect();
        let now =
            interp.current_directory().properties.get(name).into_iter().flat_map(Value::items);
        now.filter(|item| !earlier.contains(item)).for_each(|item| added.append(name, item));
    }
    interp.state.toolchain.added_properties = added;
}

pub fn determine(interp: &mut Interp) -> Outcome {
    let first_run = interp.cached("CMAKE_PLATFORM_INFO_INITIALIZED").is_none();
    interp.state.toolchain.is_first_run = first_run;
    interp.store_cache("CMAKE_PLATFORM_INFO_INITIALIZED", "1", CacheType::Internal, "");
    interp.set("CMAKE_PLATFORM_INFO_DIR", info_dir(interp));
    interp.set("CMAKE_CFG_INTDIR", ".");
    let is_cross = interp.is_set("CMAKE_TOOLCHAIN_FILE") || interp.is_set("CMAKE_SYSTEM_NAME");
    let before = interp.current_directory().properties.clone();
    if is_cross && !interp.settings().embedded_modules {
        // The tree knows how to set up each target platform.
        let saved = path::join(&info_dir(interp), "CMakeSystem.cmake");
        if first_run || !interp.host().is_file(&saved) {
            load(interp, "CMakeDetermineSystem")?;
        }
        interp.include(&saved, Include::NoPolicyScope)?;
    } else {
        describe_host(interp)?;
        read_toolchain_file(interp)?;
        describe_target(interp);
    }
    note_additions(interp, &before);
    find_build_tool(interp)?;
    load(interp, "CMakeSystemSpecificInitialize")
}

fn describe_host(interp: &mut Interp) -> Outcome {
    let host = interp.host().system();
    interp.set("CMAKE_HOST_SYSTEM", cat!(host.name, "-", host.release));
    interp.set("CMAKE_HOST_SYSTEM_VERSION", host.release);
    interp.set("CMAKE_HOST_SYSTEM_PROCESSOR", host.machine);
    let uname = find_program(
        interp,
        "CMAKE_UNAME",
        &["uname".into()],
        &["PATHS", "/bin", "/usr/bin"].map(Value::from),
    )?;
    interp.store_cache("CMAKE_UNAME", uname, CacheType::Internal, "");
    Ok(())
}

fn read_toolchain_file(interp: &mut Interp) -> Outcome {
    let Some(given) = interp.non_empty("CMAKE_TOOLCHAIN_FILE").cloned() else { return Ok(()) };
    let places = [&interp.settings().binary_dir, interp.source_dir()]
        .map(|folder| path::collapse(folder, &given));
    let Some(file) = places.into_iter().find(|file| interp.host().is_file(file)) else {
        fatal!(
            "the toolchain file {given} is neither in the build folder nor in the source folder"
        );
    };
    interp.store_cache("CMAKE_TOOLCHAIN_FILE", &file, CacheType::FilePath, "The toolchain file.");
    interp.as_author(Author::CommandLine, |interp| interp.include(&file, Include::WithPolicyScope))
}

fn describe_target(interp: &mut Interp) {
    if interp.is_set("CMAKE_SYSTEM_NAME") {
        interp.set(
            "CMAKE_CROSSCOMPILING",
            interp.get("CMAKE_CROSSCOMPILING").cloned().unwrap_or("TRUE".into()),
        );
        interp.set("CMAKE_SYSTEM_PROCESSOR", interp.value("CMAKE_SYSTEM_PROCESSOR"));
        interp.set("CMAKE_SYSTEM_VERSION", interp.value("CMAKE_SYSTEM_VERSION"));
    } else {
        if interp.is_on("CMAKE_CROSSCOMPILING") && interp.has(Feature::WarnsOfCrossCompiling) {
            interp.warn_author(
                "CMAKE_CROSSCOMPILING is reset: to cross-compile, set CMAKE_SYSTEM_NAME",
            );
        }
        let version =
            interp.get("CMAKE_SYSTEM_VERSION").or(interp.get("CMAKE_HOST_SYSTEM_VERSION"));
        interp.assign("CMAKE_SYSTEM_VERSION", version.cloned());
        interp.set("CMAKE_SYSTEM_NAME", interp.value("CMAKE_HOST_SYSTEM_NAME"));
        interp.set("CMAKE_SYSTEM_PROCESSOR", interp.value("CMAKE_HOST_SYSTEM_PROCESSOR"));
        interp.set("CMAKE_CROSSCOMPILING", "FALSE");
    }
    let name = interp.value("CMAKE_SYSTEM_NAME");
    let full = interp
        .non_empty("CMAKE_SYSTEM_VERSION")
        .map_or(name.clone(), |version| cat!(name, "-", version));
    interp.set("CMAKE_SYSTEM", full);
    interp.set("CMAKE_SYSTEM_LOADED", "1");
}

/// A fatal error before the build tool is chosen draws a second one from CMake, which
/// `--like-cmake` repeats.
pub fn before_build_tool(
    interp: &mut Interp,
    body: impl FnOnce(&mut Interp) -> Outcome,
) -> Outcome {
    let outcome = body(interp);
    if matches!(outcome, Err(Stop::Halt))
        && interp.settings().like_cmake
        && !interp.is_set("CMAKE_MAKE_PROGRAM")
    {
        let message = "the run ended before CMAKE_MAKE_PROGRAM was set";
        interp.report(Diagnostic::new(Severity::Error, cmk_interp::Code::Command, message));
    }
    outcome
}

/// Scripts can see the tool, but nothing is built with it, so it may be missing.
fn find_build_tool(interp: &mut Interp) -> Outcome {
    if interp.is_set("CMAKE_MAKE_PROGRAM") {
        return Ok(());
    }
    let is_ninja = interp.value("CMAKE_GENERATOR").starts_with(b"Ninja");
    load_if_present(interp, if is_ninja { "CMakeNinjaFindMake" } else { "CMakeUnixFindMake" })
        .map(drop)
}
