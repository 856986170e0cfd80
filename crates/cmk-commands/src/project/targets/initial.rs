//! The properties that a new target takes from variables and from its directory.

use cmk_interp::{Interp, Policy, TargetId, TargetKind, Visibility};
use cmk_usage::property::is_multi_config;
use cmk_values::{Value, cat};

use super::{append, link, set};

// Each property starts as the variable `CMAKE_<property>`, or as what follows `=`.
// `<L>` stands for each language, and `<C>` for each configuration.
const ANY: &str = "FOLDER VERIFY_INTERFACE_HEADER_SETS";
const NOT_UTILITY: &str = "EXPORT_FIND_PACKAGE_NAME MAP_IMPORTED_CONFIG_<C>";
const BUILT: &str = "LINK_LIBRARIES_ONLY_TARGETS LINK_LIBRARIES_STRATEGY";
const WITH_FILE: &str = "ARCHIVE_OUTPUT_DIRECTORY_<C> INTERPROCEDURAL_OPTIMIZATION_<C> \
    LIBRARY_OUTPUT_DIRECTORY_<C> PDB_OUTPUT_DIRECTORY_<C> RUNTIME_OUTPUT_DIRECTORY_<C>";
const LIBRARY_WITH_FILE: &str = "<C>_POSTFIX";
const PROGRAM: &str =
    "CROSSCOMPILING_EMULATOR DEBUGGER_WORKING_DIRECTORY ENABLE_EXPORTS TEST_LAUNCHER";
const COMPILED: &str = "<L>_CLANG_TIDY <L>_COMPILER_LAUNCHER <L>_CPPCHECK <L>_CPPLINT \
    <L>_EXTENSIONS <L>_INCLUDE_WHAT_YOU_USE <L>_LINKER_LAUNCHER <L>_STANDARD \
    <L>_STANDARD_REQUIRED <L>_VISIBILITY_PRESET ARCHIVE_OUTPUT_DIRECTORY AUTOGEN_ORIGIN_DEPENDS \
    AUTOGEN_PARALLEL AUTOMOC AUTOMOC_COMPILER_PREDEFINES AUTOMOC_DEPEND_FILTERS \
    AUTOMOC_EXECUTABLE AUTOMOC_MACRO_NAMES AUTOMOC_MOC_OPTIONS AUTOMOC_PATH_PREFIX AUTORCC \
    AUTORCC_EXECUTABLE AUTORCC_OPTIONS AUTOUIC AUTOUIC_EXECUTABLE AUTOUIC_OPTIONS \
    AUTOUIC_SEARCH_PATHS BUILD_RPATH BUILD_RPATH_USE_ORIGIN BUILD_WITH_INSTALL_NAME_DIR \
    BUILD_WITH_INSTALL_RPATH=OFF COMPILE_PDB_OUTPUT_DIRECTORY COMPILE_WARNING_AS_ERROR \
    CXX_MODULE_STD CXX_SCAN_FOR_MODULES DISABLE_PRECOMPILE_HEADERS EXPORT_COMPILE_COMMANDS \
    FRAMEWORK INSTALL_NAME_DIR INSTALL_REMOVE_ENVIRONMENT_RPATH INSTALL_RPATH= \
    INSTALL_RPATH_USE_LINK_PATH=OFF INTERPROCEDURAL_OPTIMIZATION ISPC_HEADER_SUFFIX=_ispc.h \
    JOB_POOL_COMPILE JOB_POOL_LINK JOB_POOL_PRECOMPILE_HEADER LIBRARY_OUTPUT_DIRECTORY \
    LINKER_TYPE LINK_DEPENDS_NO_SHARED LINK_INTERFACE_LIBRARIES LINK_SEARCH_END_STATIC \
    LINK_SEARCH_START_STATIC LINK_WARNING_AS_ERROR LINK_WHAT_YOU_USE MACOSX_BUNDLE MACOSX_RPATH \
    MSVC_DEBUG_INFORMATION_FORMAT MSVC_RUNTIME_LIBRARY NO_SYSTEM_FROM_IMPORTED \
    OPTIMIZE_DEPENDENCIES OSX_ARCHITECTURES PCH_INSTANTIATE_TEMPLATES=ON PCH_WARN_INVALID=ON \
    PDB_OUTPUT_DIRECTORY POSITION_INDEPENDENT_CODE RUNTIME_OUTPUT_DIRECTORY SKIP_BUILD_RPATH=OFF \
    SKIP_LINTING UNITY_BUILD UNITY_BUILD_BATCH_SIZE=8 UNITY_BUILD_MODE=BATCH \
    UNITY_BUILD_UNIQUE_ID VISIBILITY_INLINES_HIDDEN WIN32_EXECUTABLE";

/// Makes a target as a command would. The caller has checked that the name is free.
pub fn create_target(
    interp: &mut Interp,
    name: Value,
    kind: TargetKind,
    visibility: Visibility,
) -> TargetId {
    let id = interp.add_target(name, kind, visibility);
    let built = visibility == Visibility::Built;
    let has_file = !matches!(kind, TargetKind::InterfaceLibrary | TargetKind::Utility);
    let groups = [
        (ANY, true),
        (NOT_UTILITY, kind != TargetKind::Utility),
        (BUILT, built && kind != TargetKind::Utility),
        (WITH_FILE, has_file),
        (LIBRARY_WITH_FILE, has_file && kind != TargetKind::Executable),
        (PROGRAM, kind == TargetKind::Executable),
        (COMPILED, has_file && built),
    ];
    let configs = match is_multi_config(interp) {
        true => interp.value("CMAKE_CONFIGURATION_TYPES").upper(),
        false => interp.value("CMAKE_BUILD_TYPE").upper(),
    };
    for (group, _) in groups.into_iter().filter(|&(_, applies)| applies) {
        group.split(' ').for_each(|entry| take_from_variable(interp, id, entry, &configs));
    }
    if matches!(kind, TargetKind::SharedLibrary | TargetKind::ModuleLibrary) {
        set(interp, id, "POSITION_INDEPENDENT_CODE", "True");
    }
    if !built || interp.current_directory().properties.is_on("SYSTEM") {
        set(interp, id, "SYSTEM", "ON");
    }
    take_defined_properties(interp, id);
    if built {
        take_from_directory(interp, id, has_file);
    }
    id
}

fn take_from_variable(interp: &mut Interp, id: TargetId, entry: &str, configs: &Value) {
    let (pattern, default) = entry.split_once('=').map_or((entry, None), |(a, b)| (a, Some(b)));
    let mut take = |name: Value| {
        if let Some(value) = interp.get(cat!("CMAKE_", name)).cloned().or(default.map(Value::from))
        {
            set(interp, id, name, value);
        }
    };
    match pattern.find('<').map(|at| (&pattern[..at], &pattern[at..at + 3], &pattern[at + 3..])) {
        Some((_, "<L>", end)) => ["C", "CXX"].iter().for_each(|it| take(cat!(it, end))),
        Some((start, _, end)) => configs.items().for_each(|it| take(cat!(start, it, end))),
        None => take(pattern.into()),
    }
}

fn take_defined_properties(interp: &mut Interp, id: TargetId) {
    let definitions = interp.state.project.definitions.iter();
    let values: Vec<_> = definitions
        .filter_map(|((_, name), it)| {
            Some((name.clone(), interp.get(it.initialize_from.as_ref()?)?.clone()))
        })
        .collect();
    values.into_iter().for_each(|(name, value)| set(interp, id, name, value));
}

fn take_from_directory(interp: &mut Interp, id: TargetId, links: bool) {
    let of_directory = |interp: &Interp, name| {
        interp.current_directory().properties.get(name).cloned().unwrap_or_default()
    };
    for name in ["INCLUDE_DIRECTORIES", "COMPILE_OPTIONS", "LINK_OPTIONS", "LINK_DIRECTORIES"] {
        append(interp, id, name, of_directory(interp, name));
    }
    let here = interp.directory_id();
    let system = &mut interp.state.project.system_includes;
    if let Some(folders) = system.of_directory.get(&here).cloned() {
        system.of_target.insert(id, folders);
    }
    let target = interp.target(id);
    if !matches!(target.kind, TargetKind::Executable | TargetKind::Utility)
        && (links || !interp.is_new(Policy::NO_LIB_DEPENDS_ENTRIES))
    {
        interp.remove_cache(cat!(target.name, "_LIB_DEPENDS"));
    }
    if links {
        link::link_as_directory_says(interp, id, &of_directory(interp, "LINK_LIBRARIES"));
    }
}
