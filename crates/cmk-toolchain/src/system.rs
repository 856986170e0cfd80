//! Which system a project is for: the host, or what a toolchain file says.

use cmk_interp::{
    Author, CacheType, Diagnostic, Feature, Include, Interp, Outcome, Severity, Stop, fatal,
};
use cmk_values::{Value, cat, path};

use crate::enable::{find_program, load, load_if_present};
use crate::saved::{self, Saved};

const TYPES: &str = "CMAKE_CONFIGURATION_TYPES";

/// Where CMake keeps what it has learnt of the system and the compilers.
pub fn info_dir(interp: &Interp) -> Value {
    if let Some(trial) = &interp.state.toolchain.trial {
        return trial.info_dir.clone();
    }
    cat!(interp.settings().binary_dir, "/CMakeFiles/", interp.settings().dialect.0.to_string())
}

/// Whether the build folder knew nothing of the system when this run began.
pub fn is_first_run(interp: &Interp) -> bool {
    interp.state.toolchain.is_first_run
}

pub fn determine(interp: &mut Interp) -> Outcome {
    interp.set("CMAKE_PLATFORM_INFO_DIR", info_dir(interp));
    choose_configurations(interp);
    let file = saved::system_file(interp);
    if !interp.settings().in_try_compile {
        let first_run = interp.cached("CMAKE_PLATFORM_INFO_INITIALIZED").is_none();
        interp.state.toolchain.is_first_run = first_run;
        interp.store_cache("CMAKE_PLATFORM_INFO_INITIALIZED", "1", CacheType::Internal, "");
        let is_custom = interp.is_set("CMAKE_TOOLCHAIN_FILE") || interp.is_set("CMAKE_SYSTEM_NAME");
        if !is_custom || interp.settings().embedded_modules {
            describe(interp, &file)?;
        } else if first_run || !interp.host().is_file(&file) {
            // The tree knows how to set up each target platform.
            load(interp, "CMakeDetermineSystem")?;
        }
    }
    // As in CMake, this reads a toolchain file for the second time.
    interp.include(&file, Include::NoPolicyScope)?;
    find_build_tool(interp)
}

/// What a generator and the environment say of build types.
fn choose_configurations(interp: &mut Interp) {
    let is_multi_config = cmk_usage::property::is_multi_config(interp);
    let is_ninja = interp.value("CMAKE_GENERATOR").starts_with(b"Ninja");
    let (name, usual, folder) = match (is_multi_config, is_ninja) {
        (false, _) => ("CMAKE_BUILD_TYPE", None, "."),
        (true, true) => (TYPES, Some("Debug;Release;RelWithDebInfo"), "${CONFIGURATION}"),
        (true, false) => {
            (TYPES, Some("Debug;Release;MinSizeRel;RelWithDebInfo"), "$(Configuration)")
        }
    };
    interp.set("CMAKE_CFG_INTDIR", folder);

    let given = interp.env(name).filter(|_| !interp.settings().in_try_compile).cloned();
    if let (None, Some(value)) = (interp.get(name), given.or(usual.map(Value::literal))) {
        interp.store_cache(name, value, CacheType::String, "What to build, such as Debug.");
    }
}

/// Works out the host and the target, and saves them in `file`.
fn describe(interp: &mut Interp, file: &Value) -> Outcome {
    let mut saved = Saved::default();
    let suffixes = ["", "_NAME", "_VERSION", "_PROCESSOR"];
    describe_host(interp)?;
    suffixes.iter().for_each(|suffix| saved.add(interp, cat!("CMAKE_HOST_SYSTEM", suffix)));

    read_toolchain_file(interp)?.inspect(|toolchain| saved.add_include(toolchain));
    describe_target(interp);
    suffixes.iter().for_each(|suffix| saved.add(interp, cat!("CMAKE_SYSTEM", suffix)));
    saved.add(interp, "CMAKE_CROSSCOMPILING");
    saved.set(interp, "CMAKE_SYSTEM_LOADED", "1");
    saved.write(interp, file)
}

fn describe_host(interp: &mut Interp) -> Outcome {
    let host = interp.host().system();
    interp.set("CMAKE_HOST_SYSTEM", cat!(host.name, "-", host.release));
    interp.set("CMAKE_HOST_SYSTEM_VERSION", host.release);
    interp.set("CMAKE_HOST_SYSTEM_PROCESSOR", host.machine);
    if host.name == "Windows" {
        return Ok(());
    }
    let uname = find_program(
        interp,
        "CMAKE_UNAME",
        &["uname".into()],
        &["PATHS", "/bin", "/usr/bin"].map(Value::from),
    )?;
    interp.store_cache("CMAKE_UNAME", uname, CacheType::Internal, "");
    Ok(())
}

/// Gives its full path, if there is one.
fn read_toolchain_file(interp: &mut Interp) -> Outcome<Option<Value>> {
    let Some(given) = interp.non_empty("CMAKE_TOOLCHAIN_FILE").cloned() else { return Ok(None) };
    let places = [&interp.settings().binary_dir, interp.source_dir()]
        .map(|folder| path::collapse(folder, &given));
    let Some(file) = places.into_iter().find(|file| interp.host().is_file(file)) else {
        fatal!(
            "the toolchain file {given} is neither in the build folder nor in the source folder"
        );
    };
    interp.store_cache("CMAKE_TOOLCHAIN_FILE", &file, CacheType::FilePath, "The toolchain file.");
    interp
        .as_author(Author::CommandLine, |interp| interp.include(&file, Include::WithPolicyScope))?;
    Ok(Some(file))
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
    let module = match interp.value("CMAKE_GENERATOR").word() {
        name if name.starts_with("Ninja") => "CMakeNinjaFindMake",
        "MinGW Makefiles" => "CMakeMinGWFindMake",
        "MSYS Makefiles" => "CMakeMSYSFindMake",
        "NMake Makefiles" => "CMakeNMakeFindMake",
        _ => "CMakeUnixFindMake",
    };
    load_if_present(interp, module).map(drop)
}
