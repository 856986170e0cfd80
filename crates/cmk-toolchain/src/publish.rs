//! Publishing a compiler's facts as CMake's variables.

use cmk_interp::{CacheType, Feature, Interp, Outcome, Policy};
use cmk_values::{Value, cat, list, path};

use crate::compiler::tool_affixes;
use crate::enable::{enabled_languages, load_if_present, variable};
use crate::language::traits;
use crate::probe::{Compiler, Facts};
use crate::saved::{Saved, compiler_file};

/// What the platform files need to know before they are loaded.
pub fn identity(interp: &mut Interp, compiler: &Compiler, facts: &Facts) -> Outcome<Saved> {
    let mut saved = Saved::default();
    let (language, traits) = (&compiler.language, traits(&compiler.language));
    let mut set = |suffix: &str, value: Value| saved.set(interp, variable(language, suffix), value);
    for suffix in [
        "COMPILER_ID",
        "COMPILER_VERSION",
        "PLATFORM_ID",
        "STANDARD_COMPUTED_DEFAULT",
        "EXTENSIONS_COMPUTED_DEFAULT",
        "SIMULATE_ID",
        "SIMULATE_VERSION",
    ] {
        set(suffix, facts.get(suffix));
    }
    for suffix in ["COMPILER_VERSION_INTERNAL", "COMPILER_WRAPPER", "CL_SHOWINCLUDES_PREFIX"] {
        set(suffix, Value::new());
    }
    traits.constants.iter().for_each(|&(suffix, value)| set(suffix, value.into()));
    set("COMPILER", compiler.program.clone());
    set("COMPILER_ENV_VAR", traits.compiler_variable.into());
    set("COMPILER_ID_RUN", "1".into());
    set("COMPILER_LOADED", "1".into());
    let is_gnu = facts.get("COMPILER_ID") == "GNU";
    let known = |feature, value: Value| if interp.has(feature) { value } else { Value::new() };
    let frontend = match facts.get("COMPILER_FRONTEND_VARIANT") {
        stated if !stated.is_empty() => stated,
        _ if is_gnu => known(Feature::GnuFrontendVariant, "GNU".into()),
        _ => "GNU".into(),
    };
    let architecture = match facts.get("COMPILER_ARCHITECTURE_ID") {
        name if facts.get("COMPILER_ID") == "MSVC" => name,
        name => known(Feature::ArchitectureId, name),
    };
    if facts.get("COMPILER_ID") == "MSVC" {
        saved.set(interp, cat!("MSVC_", language, "_ARCHITECTURE_ID"), &architecture);
    }
    saved.set(interp, variable(language, "COMPILER_FRONTEND_VARIANT"), frontend);
    saved.set(interp, variable(language, "COMPILER_ARCHITECTURE_ID"), architecture);
    saved.define(interp, variable(language, "COMPILER_ARG1"));
    let sysroot = facts.get("COMPILER_SYSROOT");
    if !sysroot.is_empty() {
        saved.set(interp, variable(language, "COMPILER_SYSROOT"), &sysroot);
        saved.set(interp, "CMAKE_COMPILER_SYSROOT", sysroot);
    }
    if is_gnu {
        saved.set(interp, traits.is_gnu_variable, "1");
    }
    if interp.has(Feature::AppleSysroot) {
        saved.set(interp, variable(language, "COMPILER_APPLE_SYSROOT"), "");
    }
    if interp.has(Feature::HostCompilerId) {
        saved.set(interp, variable(language, "HOST_COMPILER_ID"), "");
        saved.set(interp, variable(language, "HOST_COMPILER_VERSION"), "");
    }
    if interp.cached("CMAKE_EXECUTABLE_FORMAT").is_none() {
        interp.store_cache(
            "CMAKE_EXECUTABLE_FORMAT",
            facts.get("EXECUTABLE_FORMAT"),
            CacheType::Internal,
            "",
        );
    }
    find_binary_tools(interp, compiler, facts, &mut saved)?;
    Ok(saved)
}

/// Before CMP0124 a loop leaves its variable defined, and CMake's detection loops in the project's
/// scope. `if(x STREQUAL lang)` can tell the difference.
fn leave_loop_variables(interp: &mut Interp, language: &Value) {
    let beside_another = enabled_languages(interp).iter().filter(|it| **it != "RC").count() > 1;
    let is_cxx = *language == "CXX";
    let left = [
        ("l", beside_another),
        ("f", interp.is_set(variable(language, "ABI_FILES"))),
        ("lang", is_cxx),
        ("extension", is_cxx && interp.is_on("CMAKE_C_COMPILER_ID_RUN")),
    ];
    for (name, looped) in left {
        if looped && !interp.is_new(Policy::LOOP_VARIABLE_IS_LOCAL) {
            interp.set(name, interp.value(name));
        }
    }
}

fn find_binary_tools(
    interp: &mut Interp,
    compiler: &Compiler,
    facts: &Facts,
    saved: &mut Saved,
) -> Outcome {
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
        saved.define(interp, name);
    }
    Ok(())
}

/// What CMake learns by compiling, after the platform files are loaded.
pub fn abi(interp: &mut Interp, language: &Value, facts: &Facts, mut saved: Saved) -> Outcome {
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
        saved.set(
            interp,
            "CMAKE_LINKER_PUSHPOP_STATE_SUPPORTED",
            facts.get("LINKER_PUSHPOP_STATE_SUPPORTED"),
        );
    }
    suffixes
        .into_iter()
        .for_each(|suffix| saved.set(interp, variable(language, suffix), facts.get(suffix)));
    saved.set(interp, variable(language, "COMPILER_WORKS"), "TRUE");
    saved.set(interp, variable(language, "ABI_COMPILED"), "TRUE");
    saved.set(interp, "CMAKE_SIZEOF_VOID_P", facts.get("SIZEOF_DATA_PTR"));
    if !facts.get("COMPILER_ABI").is_empty() {
        saved.set(interp, "CMAKE_INTERNAL_PLATFORM_ABI", facts.get("COMPILER_ABI"));
    }
    let architecture = library_architecture(interp, facts)?;
    saved.set(interp, variable(language, "LIBRARY_ARCHITECTURE"), &architecture);
    if !architecture.is_empty() {
        saved.set(interp, "CMAKE_LIBRARY_ARCHITECTURE", architecture);
    }
    leave_loop_variables(interp, language);
    if *language == "CXX" {
        let extensions = cxx_extensions(interp);
        saved.set(interp, "CMAKE_CXX_SOURCE_FILE_EXTENSIONS", extensions);
    }
    crate::features::record(interp, language, facts, &mut saved)?;
    saved.write(interp, &compiler_file(interp, language))?;

    // A platform may name files that must wait until the size of a pointer is known.
    let waiting = variable(language, "ABI_FILES");
    for module in interp.items(&waiting) {
        load_if_present(interp, module)?;
    }
    if interp.is_set(&waiting) {
        interp.unset(waiting);
    }
    Ok(())
}

/// C++ leaves Objective-C's files to those languages that are known by now and take them.
fn cxx_extensions(interp: &Interp) -> Value {
    let is_known = |language: &[u8]| interp.is_on(variable(language, "COMPILER_ID_RUN"));
    let mut extensions =
        vec!["C", "M", "c++", "cc", "cpp", "cxx", "m", "mm", "mpp", "CPP", "ixx", "cppm"];
    extensions.retain(|&extension| match extension {
        "m" => !is_known(b"C") && !is_known(b"OBJC"),
        "M" | "mm" => !is_known(b"OBJCXX"),
        _ => true,
    });
    if interp.has(Feature::CxxModuleExtensions) {
        extensions.extend(["ccm", "cxxm", "c++m"]);
    }
    list::join(extensions)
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
