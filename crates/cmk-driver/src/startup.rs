//! The variables and cache entries that exist before the first command runs.

use cmk_host::Change;
use cmk_interp::{Author, CacheEntry, CacheType, Feature, Interp, Outcome, Policy, Stop};
use cmk_values::{Value, cat, path};

use crate::{CacheStep, Request, Stage, cache_file};

const PROGRAM_SUFFIX: &str = if cfg!(windows) { ".exe" } else { "" };
/// On Windows CMake prefers Visual Studio, whose compiler only MSBuild knows.
const USUAL_GENERATOR: &str = if cfg!(windows) { "Ninja" } else { "Unix Makefiles" };

pub fn register_commands(interp: &mut Interp) {
    cmk_commands::register(interp);
    cmk_find::register(interp);
    cmk_toolchain::register(interp);
}

/// What scripts and projects both start with.
pub fn common(interp: &mut Interp) {
    let settings = interp.settings().clone();
    let version = settings.dialect.0;
    let system = interp.host().system().name;
    let mut flags = vec!["UNIX", "CMAKE_HOST_UNIX"];
    match system.word() {
        "Windows" => flags = vec!["WIN32", "CMAKE_HOST_WIN32"],
        "Linux" => flags.extend(["LINUX", "CMAKE_HOST_LINUX"]),
        "Darwin" => flags.extend(["APPLE", "CMAKE_HOST_APPLE"]),
        _ => {}
    }
    flags.into_iter().for_each(|name| interp.set(name, "1"));
    interp.set("CMAKE_HOST_SYSTEM_NAME", system);
    if interp.has(Feature::HostExecutableSuffix) {
        interp.set("CMAKE_HOST_EXECUTABLE_SUFFIX", PROGRAM_SUFFIX);
    }
    interp.set("CMAKE_VERSION", version.to_string());
    for (part, number) in
        [("MAJOR", version.major), ("MINOR", version.minor), ("PATCH", version.patch), ("TWEAK", 0)]
    {
        interp.set(cat!("CMAKE_", part, "_VERSION"), Value::number(number));
    }
    interp.set("CMAKE_FILES_DIRECTORY", "/CMakeFiles");
    for (kind, folder) in [("SOURCE", &settings.source_dir), ("BINARY", &settings.binary_dir)] {
        interp.set(cat!("CMAKE_", kind, "_DIR"), folder);
        interp.set(cat!("CMAKE_CURRENT_", kind, "_DIR"), folder);
    }
    interp.current_directory_mut().properties.set("INCLUDE_REGULAR_EXPRESSION", "^.*$");

    internal(interp, "CMAKE_ROOT", settings.cmake_root);
    internal(interp, "CMAKE_COMMAND", &settings.cmake_command);
    for (name, tool) in [("CMAKE_CTEST_COMMAND", "ctest"), ("CMAKE_CPACK_COMMAND", "cpack")] {
        internal(
            interp,
            name,
            path::join(path::parent(&settings.cmake_command), cat!(tool, PROGRAM_SUFFIX)),
        );
    }
    from_environment(interp, "CMAKE_POLICY_VERSION_MINIMUM", CacheType::String);
}

fn from_environment(interp: &mut Interp, name: &str, kind: CacheType) {
    if let (None, Some(value)) = (interp.cached(name), interp.non_empty_env(name).cloned()) {
        interp.store_cache(name, value, kind, "Taken from the environment.");
    }
}

fn internal(interp: &mut Interp, name: &str, value: impl Into<Value>) {
    interp.store_cache(name, value, CacheType::Internal, "");
}

pub fn script(interp: &mut Interp, file: &Value, arguments: &[Value]) {
    interp.set("CMAKE_SCRIPT_MODE_FILE", file);
    interp.set("CMAKE_ARGC", Value::number(arguments.len()));
    for (index, argument) in arguments.iter().enumerate() {
        interp.set(cat!("CMAKE_ARGV", Value::number(index)), argument);
    }
}

pub fn project(interp: &mut Interp, generator: Option<&Value>) {
    let (source_dir, binary_dir) = (interp.source_dir().clone(), interp.binary_dir().clone());
    internal(interp, "CMAKE_HOME_DIRECTORY", source_dir);
    let known = generator.or(interp.cached("CMAKE_GENERATOR")).or(interp.env("CMAKE_GENERATOR"));
    internal(interp, "CMAKE_GENERATOR", known.cloned().unwrap_or(USUAL_GENERATOR.into()));
    for name in [
        "CMAKE_EXTRA_GENERATOR",
        "CMAKE_GENERATOR_INSTANCE",
        "CMAKE_GENERATOR_PLATFORM",
        "CMAKE_GENERATOR_TOOLSET",
    ] {
        if interp.cached(name).is_none() {
            internal(interp, name, "");
        }
    }
    if interp.has(Feature::ListFileName) {
        internal(interp, "CMAKE_LIST_FILE_NAME", "CMakeLists.txt");
    }
    from_environment(interp, "CMAKE_TOOLCHAIN_FILE", CacheType::FilePath);
    if interp.has(Feature::DiagnosticCategories) {
        for (name, default) in [("CMAKE_WARN_DEPRECATED", "ON"), ("CMAKE_ERROR_DEPRECATED", "OFF")]
        {
            internal(interp, name, interp.cached(name).cloned().unwrap_or(default.into()));
            interp.watch_for_policy(name, Policy::NO_DEPRECATION_VARIABLES);
        }
    }
    let redirects = path::join(&binary_dir, "CMakeFiles/pkgRedirects");
    // Loose source files are built in a folder that may never reach the disk.
    let is_trial_of_sources =
        interp.settings().in_try_compile && *interp.source_dir() == binary_dir;
    let is_empty = || interp.host().list(&redirects).is_ok_and(|names| names.is_empty());
    if !is_trial_of_sources && !is_empty() {
        // Each run starts with this folder empty. A failure shows when something is written there.
        let _ = interp.host().change(&redirects, Change::RemoveFolder);
        let _ = interp.host().create_folders(&redirects);
    }
    interp.store_cache("CMAKE_FIND_PACKAGE_REDIRECTS_DIR", redirects, CacheType::Static, "");
}

/// What a cache holds is true of one compiler, so naming another starts it afresh, as in CMake.
pub fn forget_for_other_compiler(interp: &mut Interp, request: &Request) {
    let changed = |step: &CacheStep| {
        let CacheStep::Define(entry) = step else { return None };
        let (name, _, value) = cache_file::parse_entry(entry)?;
        name.strip_prefix(b"CMAKE_")?.strip_suffix(b"_COMPILER")?;
        let (old, new) = (interp.cached(name)?, Value::from(value).items().next()?);
        let is_same = path::collapse(b"/", old) == path::collapse(b"/", &new)
            || path::program_name(old) == path::program_name(&new) && path::is_bare(&new)
            || old.bytes() == value;
        (!is_same).then(|| format!("{} was {old}, and is now {new}", Value::from(name)))
    };
    if let Some(change) = request.cache_steps.iter().find_map(changed) {
        interp
            .warn(format!("{change}, so the old cache is not used; give any other settings again"));
        remove_where(interp, |_, _| true);
    }
}

fn remove_where(interp: &mut Interp, is_unwanted: impl Fn(&Value, &CacheEntry) -> bool) {
    let entries = interp.unsorted_cache_entries().filter(|(name, entry)| is_unwanted(name, entry));
    let names: Vec<_> = entries.map(|(name, _)| name.clone()).collect();
    names.iter().for_each(|name| interp.remove_cache(name));
}

/// The `-D`, `-U`, `-C`, `-W` and `--toolchain` options.
pub fn command_line(interp: &mut Interp, request: &Request) -> Outcome {
    interp.as_author(Author::CommandLine, |interp| {
        if let Some(file) = &request.toolchain {
            interp.store_cache(
                "CMAKE_TOOLCHAIN_FILE",
                file,
                CacheType::FilePath,
                "Given on the command line.",
            );
        }
        request.cache_steps.iter().try_for_each(|step| apply(interp, step))?;
        if let Some(Stage::Folder(prefix) | Stage::Memory(prefix)) = &request.wants.stage {
            apply(interp, &CacheStep::Define(cat!("CMAKE_INSTALL_PREFIX:PATH=", prefix)))?;
        }
        Ok(())
    })
}

fn apply(interp: &mut Interp, step: &CacheStep) -> Outcome {
    match step {
        CacheStep::Define(entry) => {
            let Some((name, kind, value)) = cache_file::parse_entry(entry) else {
                return Err(Stop::fatal(format!("-D{entry} gives no value"))
                    .with_help("write -DNAME=VALUE"));
            };
            interp.store_cache(name, value, kind, "Given on the command line.");
        }
        CacheStep::Remove(glob) => remove_where(interp, |name, entry| {
            entry.kind != CacheType::Static && cmk_values::glob::matches(glob, name)
        }),
        CacheStep::Preload(file) => {
            let file = path::collapse(interp.working_dir(), file);
            interp.in_private_scope(b"-C", |interp| interp.run_script(&file))?;
        }
        CacheStep::Warning(option) => warning_option(interp, option),
    }
    Ok(())
}

/// Unknown kinds of warning are accepted, as in CMake.
fn warning_option(interp: &mut Interp, option: &Value) {
    let (off, rest) =
        option.word().strip_prefix("no-").map_or((false, option.word()), |rest| (true, rest));
    let (as_error, kind) = rest.strip_prefix("error=").map_or((false, rest), |kind| (true, kind));
    let flag = |on: bool| if on { "TRUE" } else { "FALSE" };
    let is_author = kind == "author" && interp.has(Feature::DiagnosticCategories);
    let kind = if is_author { "dev" } else { kind };
    interp.switch_category(if kind == "dev" { "author" } else { kind }, off, as_error);
    if kind == "dev" {
        internal(interp, "CMAKE_SUPPRESS_DEVELOPER_ERRORS", flag(off || !as_error));
        if !(off && as_error) {
            internal(interp, "CMAKE_SUPPRESS_DEVELOPER_WARNINGS", flag(off));
        }
    }
    if kind == "deprecated" || kind == "dev" && interp.cached("CMAKE_WARN_DEPRECATED").is_none() {
        internal(interp, "CMAKE_ERROR_DEPRECATED", flag(as_error && !off));
        if !(off && as_error) {
            internal(interp, "CMAKE_WARN_DEPRECATED", flag(!off));
        }
    }
}

/// The entries that CMake adds when it saves a cache.
pub fn before_saving(interp: &mut Interp) {
    let version = interp.settings().dialect.0;
    for (part, number) in
        [("MAJOR", version.major), ("MINOR", version.minor), ("PATCH", version.patch)]
    {
        internal(interp, &format!("CMAKE_CACHE_{part}_VERSION"), Value::number(number));
    }
    internal(interp, "CMAKE_CACHEFILE_DIR", interp.settings().binary_dir.clone());
    internal(interp, "CMAKE_NUMBER_OF_MAKEFILES", Value::number(interp.directory_ids().count()));
}
