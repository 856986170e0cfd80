//! Publishing a compiler's facts as CMake's variables.

use cmk_interp::{CacheType, Feature, Interp, Outcome, Policy};
use cmk_values::{Value, cat, path};

use crate::compiler::{Compiler, tool_affixes};
use crate::enable::{load_if_present, variable};
use crate::facts::Facts;
use crate::language::traits;

/// What the platform files need to know before they are loaded.
pub fn identity(interp: &mut Interp, compiler: &Compiler, facts: &Facts) -> Outcome {
    let (language, traits) = (&compiler.language, traits(&compiler.language));
    let mut set = |suffix: &str, value: Value| interp.set(variable(language, suffix), value);
    for suffix in [
        "COMPILER_ID",
        "COMPILER_VERSION",
        "PLATFORM_ID",
        "STANDARD_COMPUTED_DEFAULT",
        "EXTENSIONS_COMPUTED_DEFAULT",
    ] {
        set(suffix, facts.get(suffix));
    }
    for suffix in [
        "COMPILER_VERSION_INTERNAL",
        "COMPILER_WRAPPER",
        "SIMULATE_ID",
        "SIMULATE_VERSION",
        "CL_SHOWINCLUDES_PREFIX",
    ] {
        set(suffix, Value::new());
    }
    traits.constants.iter().for_each(|&(suffix, value)| set(suffix, value.into()));
    set("COMPILER", compiler.program.clone());
    set("COMPILER_ENV_VAR", traits.compiler_variable.into());
    set("COMPILER_ID_RUN", "1".into());
    set("COMPILER_LOADED", "1".into());
    let is_gnu = facts.get("COMPILER_ID") == "GNU";
    let known = |feature, value: Value| if interp.has(feature) { value } else { Value::new() };
    let frontend =
        if is_gnu { known(Feature::GnuFrontendVariant, "GNU".into()) } else { "GNU".into() };
    let architecture = known(Feature::ArchitectureId, facts.get("COMPILER_ARCHITECTURE_ID"));
    interp.set(variable(language, "COMPILER_FRONTEND_VARIANT"), frontend);
    interp.set(variable(language, "COMPILER_ARCHITECTURE_ID"), architecture);
    interp.set(
        variable(language, "COMPILER_ARG1"),
        interp.value(variable(language, "COMPILER_ARG1")),
    );
    interp.set(traits.is_gnu_variable, if is_gnu { "1" } else { "" });
    if interp.has(Feature::AppleSysroot) {
        interp.set(variable(language, "COMPILER_APPLE_SYSROOT"), "");
    }
    if interp.has(Feature::HostCompilerId) {
        interp.set(variable(language, "HOST_COMPILER_ID"), "");
        interp.set(variable(language, "HOST_COMPILER_VERSION"), "");
    }
    leave_loop_variables(interp, language);
    if *language == "CXX" {
        let objective_c = if interp.is_on("CMAKE_C_COMPILER_ID_RUN") { "" } else { "m;" };
        let modules = if interp.has(Feature::CxxModuleExtensions) { ";ccm;cxxm;c++m" } else { "" };
        interp.set(
            "CMAKE_CXX_SOURCE_FILE_EXTENSIONS",
            cat!("C;M;c++;cc;cpp;cxx;", objective_c, "mm;mpp;CPP;ixx;cppm", modules),
        );
    }
    if interp.cached("CMAKE_EXECUTABLE_FORMAT").is_none() {
        interp.store_cache(
            "CMAKE_EXECUTABLE_FORMAT",
            facts.get("EXECUTABLE_FORMAT"),
            CacheType::Internal,
            "",
        );
    }
    find_binary_tools(interp, compiler, facts)
}

/// Before CMP0124 a loop leaves its variable defined, and CMake's detection loops in the project's
/// scope. `if(x STREQUAL lang)` can tell the difference.
fn leave_loop_variables(interp: &mut Interp, language: &Value) {
    let beside_another = interp.global_properties().get("ENABLED_LANGUAGES").is_some();
    let is_cxx = *language == "CXX";
    let left = [
        ("l", beside_another),
        ("lang", is_cxx),
        ("extension", is_cxx && interp.is_on("CMAKE_C_COMPILER_ID_RUN")),
    ];
    for (name, looped) in left {
        if looped && !interp.is_new(Policy::LOOP_VARIABLE_IS_LOCAL) {
            interp.set(name, interp.value(name));
        }
    }
}

fn find_binary_tools(interp: &mut Interp, compiler: &Compiler, facts: &Facts) -> Outcome {
    let language = &compiler.language;
    if !interp.is_set("_CMAKE_TOOLCHAIN_LOCATION") {
        interp.set("_CMAKE_TOOLCHAIN_LOCATION", path::parent(&compiler.program));
    }
    if !interp.is_set("_CMAKE_TOOLCHAIN_PREFIX") {
        let (prefix, suffix) = tool_affixes(&compiler.program);
        interp.assign("_CMAKE_TOOLCHAIN_PREFIX", Some(prefix).filter(|it| !it.is_empty()));
        interp.assign("_CMAKE_TOOLCHAIN_SUFFIX", Some(suffix).filter(|it| !it.is_empty()));
    }
    interp.set("_CMAKE_PROCESSING_LANGUAGE", language);
    // As in CMake, a cache that has these tools is not searched for them again.
    if interp.cached(variable(language, "COMPILER_AR")).and(interp.cached("CMAKE_AR")).is_none() {
        if interp.get_normal("CMAKE_MT").is_none() {
            load_if_present(interp, "CMakeFindBinUtils")?;
        }
        load_if_present(interp, cat!("Compiler/", facts.get("COMPILER_ID"), "-FindBinUtils"))?;
    }
    interp.unset("_CMAKE_PROCESSING_LANGUAGE");
    let own = ["COMPILER_AR", "COMPILER_RANLIB"].map(|suffix| variable(language, suffix));
    for name in ["CMAKE_AR", "CMAKE_RANLIB", "CMAKE_LINKER", "CMAKE_MT"]
        .map(Value::from)
        .into_iter()
        .chain(own)
    {
        interp.set(&name, interp.value(&name));
    }
    Ok(())
}

/// What CMake learns by compiling, after the platform files are loaded.
pub fn abi(interp: &mut Interp, language: &Value, facts: &Facts) -> Outcome {
    let mut suffixes =
        vec!["SIZEOF_DATA_PTR", "COMPILER_ABI", "BYTE_ORDER", "IMPLICIT_INCLUDE_DIRECTORIES"];
    suffixes.extend([
        "IMPLICIT_LINK_LIBRARIES",
        "IMPLICIT_LINK_DIRECTORIES",
        "IMPLICIT_LINK_FRAMEWORK_DIRECTORIES",
    ]);
    if interp.has(Feature::LinkerIdentity) {
        suffixes.extend([
            "COMPILER_LINKER",
            "COMPILER_LINKER_ID",
            "COMPILER_LINKER_VERSION",
            "COMPILER_LINKER_FRONTEND_VARIANT",
        ]);
        suffixes.extend(["LINKER_DEPFILE_SUPPORTED", "LINKER_PUSHPOP_STATE_SUPPORTED"]);
        interp.set(
            "CMAKE_LINKER_PUSHPOP_STATE_SUPPORTED",
            facts.get("LINKER_PUSHPOP_STATE_SUPPORTED"),
        );
    }
    suffixes
        .into_iter()
        .for_each(|suffix| interp.set(variable(language, suffix), facts.get(suffix)));
    interp.set(variable(language, "COMPILER_WORKS"), "TRUE");
    interp.set(variable(language, "ABI_COMPILED"), "TRUE");
    interp.set("CMAKE_SIZEOF_VOID_P", facts.get("SIZEOF_DATA_PTR"));
    interp.set("CMAKE_INTERNAL_PLATFORM_ABI", facts.get("COMPILER_ABI"));
    let architecture = library_architecture(interp, facts)?;
    interp.set(variable(language, "LIBRARY_ARCHITECTURE"), &architecture);
    if !architecture.is_empty() {
        interp.set("CMAKE_LIBRARY_ARCHITECTURE", architecture);
    }
    crate::features::record(interp, language, facts)
}

/// The `<arch>` of the first `lib/<arch>` folder that the compiler links from.
fn library_architecture(interp: &mut Interp, facts: &Facts) -> Outcome<Value> {
    let Some(pattern) = interp.non_empty("CMAKE_LIBRARY_ARCHITECTURE_REGEX") else {
        return Ok(Value::new());
    };
    let pattern = interp.regex(&cat!("/(usr|lib)/(", pattern, ")(/lib)?$"))?;
    let folders = facts.get("IMPLICIT_LINK_DIRECTORIES");
    let mut found =
        folders.items().filter_map(|folder| Some(folder.slice(pattern.find(&folder)?.group(2)?)));
    Ok(found.next().unwrap_or_default())
}
