//! Finding the C or C++ compiler, and publishing its facts as CMake's variables.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Feature, Interp, Outcome, Policy, Stop};
use cmk_values::{Value, cat, list, path, shell, truth};

use crate::enable::{find_program, load_if_present, variable};
use crate::facts::Facts;

/// What is fixed for a language.
struct Traits {
    compiler_variable: &'static str,
    flags_variable: &'static str,
    /// Tried in this order.
    programs: &'static [&'static str],
    is_gnu_variable: &'static str,
    constants: &'static [(&'static str, &'static str)],
}

const C: Traits = Traits {
    compiler_variable: "CC",
    flags_variable: "CFLAGS",
    programs: &["cc", "gcc", "cl", "bcc", "xlc", "icx", "clang"],
    is_gnu_variable: "CMAKE_COMPILER_IS_GNUCC",
    constants: &[
        ("SOURCE_FILE_EXTENSIONS", "c;m"),
        ("IGNORE_EXTENSIONS", "h;H;o;O;obj;OBJ;def;DEF;rc;RC"),
        ("LINKER_PREFERENCE", "10"),
    ],
};

const CXX: Traits = Traits {
    compiler_variable: "CXX",
    flags_variable: "CXXFLAGS",
    programs: &["c++", "CC", "g++", "aCC", "cl", "bcc", "xlC", "icpx", "icx", "clang++"],
    is_gnu_variable: "CMAKE_COMPILER_IS_GNUCXX",
    constants: &[
        ("IGNORE_EXTENSIONS", "inl;h;hpp;HPP;H;o;O;obj;OBJ;def;DEF;rc;RC"),
        ("LINKER_PREFERENCE", "30"),
        ("LINKER_PREFERENCE_PROPAGATES", "1"),
    ],
};

fn traits(language: &Value) -> &'static Traits {
    if *language == "C" { &C } else { &CXX }
}

pub struct Compiler {
    pub language: Value,
    pub program: Value,
    /// What follows the program in every call.
    pub flags: Vec<Value>,
    pub link_flags: Vec<Value>,
}

/// A toolchain file that vouches for its compiler is left to the tree's modules.
pub fn is_probed(interp: &Interp, language: &Value) -> bool {
    let vouched = interp.is_on(variable(language, "COMPILER_FORCED"))
        || interp.is_on(variable(language, "COMPILER_ID_RUN"));
    matches!(language.word(), "C" | "CXX") && (!vouched || interp.settings().embedded_modules)
}

pub fn not_found(language: &Value, program: &Value) -> Stop {
    let message = match truth::is_off(program) {
        true => format!("no {language} compiler was found"),
        false => format!("the {language} compiler `{program}` was not found"),
    };
    Stop::fatal(message)
        .with_help(format!("install one, or give its path with -DCMAKE_{language}_COMPILER=..."))
}

/// `sibling` is a compiler that was just found for another language.
pub fn locate(
    interp: &mut Interp,
    language: &Value,
    sibling: Option<&Compiler>,
) -> Outcome<Compiler> {
    let name = variable(language, "COMPILER");
    let program = match interp.is_set(&name) {
        true => resolve_given(interp, language)?,
        false => search(interp, language, sibling)?,
    };
    if !program.starts_with(b"/") || !interp.host().is_file(&program) {
        return Err(not_found(language, &program));
    }
    if let Some(entry) = interp.cache_entry_mut(&name) {
        entry.properties.set("ADVANCED", "1");
    }
    // The platform files have not made the flags yet: these are what they will make them from.
    let flags_of = |name: Value, from_environment: &str| match interp.get(&name) {
        Some(flags) => shell::split_unix(flags),
        None => {
            let environment = interp.env(from_environment).cloned().unwrap_or_default();
            shell::split_unix(&cat!(environment, " ", interp.value(cat!(name, "_INIT"))))
        }
    };
    let mut flags = shell::split_unix(&interp.value(variable(language, "COMPILER_ARG1")));
    if path::name(&program).contains_str("clang") {
        flags.extend(
            interp.non_empty(variable(language, "COMPILER_TARGET")).map(|it| cat!("--target=", it)),
        );
        flags.extend(
            interp
                .non_empty(variable(language, "COMPILER_EXTERNAL_TOOLCHAIN"))
                .map(|it| cat!("--gcc-toolchain=", it)),
        );
    }
    let sysroot = interp.non_empty("CMAKE_SYSROOT_COMPILE").or(interp.non_empty("CMAKE_SYSROOT"));
    flags.extend(sysroot.map(|root| cat!("--sysroot=", root)));
    flags.extend(flags_of(variable(language, "FLAGS"), traits(language).flags_variable));
    let link_flags = flags_of("CMAKE_EXE_LINKER_FLAGS".into(), "LDFLAGS");
    Ok(Compiler { language: language.clone(), program, flags, link_flags })
}

/// A compiler that the user named: a path or a bare name, perhaps with arguments after it.
fn resolve_given(interp: &mut Interp, language: &Value) -> Outcome<Value> {
    let name = variable(language, "COMPILER");
    let words = interp.items(&name);
    let Some((given, arguments)) = words.split_first() else { return Ok(Value::new()) };
    if !arguments.is_empty() {
        interp.set(variable(language, "COMPILER_ARG1"), list::join_with(arguments, b" "));
    }
    let mut program =
        if given.starts_with(b"/") { path::collapse(b"/", given) } else { given.clone() };
    if !given.contains(&b'/') {
        let scratch = cat!(name, "_WITH_PATH");
        let found = find_program(interp, &scratch, std::slice::from_ref(given), &[])?;
        interp.remove_cache(scratch);
        program = if truth::is_off(&found) { program } else { found };
    }
    if interp.cache_entry(&name).is_some_and(|entry| entry.kind == CacheType::Uninitialized)
        && arguments.is_empty()
    {
        interp.store_cache(&name, &program, CacheType::String, "The compiler.");
    }
    interp.set(name, &program);
    Ok(program)
}

fn search(interp: &mut Interp, language: &Value, sibling: Option<&Compiler>) -> Outcome<Value> {
    let (name, traits) = (variable(language, "COMPILER"), traits(language));
    let mut programs: Vec<Value> = traits.programs.iter().map(|&program| program.into()).collect();
    if let Some(command) =
        interp.env(traits.compiler_variable).filter(|command| !command.is_empty()).cloned()
    {
        let (program, arguments) = match shell::split_program(&command) {
            Some((program, rest)) if !interp.host().is_file(&command) => (program, rest.into()),
            _ => (command.clone(), Value::new()),
        };
        if !arguments.is_empty() {
            interp.store_cache(
                variable(language, "COMPILER_ARG1"),
                arguments,
                CacheType::String,
                "Arguments of the compiler.",
            );
        }
        let found = find_program(interp, name, std::slice::from_ref(&program), &[])?;
        return Ok(if truth::is_off(&found) { program } else { found });
    }
    if let Some(prefix) =
        sibling.map(|it| tool_affixes(&it.program).0).filter(|prefix| !prefix.is_empty())
    {
        programs.insert(1, cat!(prefix, if *language == "C" { "gcc" } else { "c++" }));
    }
    let other = interp.value(variable(if *language == "C" { b"CXX" } else { b"C" }, "COMPILER"));
    if other.starts_with(b"/") {
        find_program(
            interp,
            &name,
            &programs,
            &["PATHS".into(), path::parent(&other).into(), "NO_DEFAULT_PATH".into()],
        )?;
    }
    find_program(interp, name, &programs, &[])
}

/// What stands around the driver's own name, as in `aarch64-linux-gnu-gcc-12`.
fn tool_affixes(program: &[u8]) -> (Value, Value) {
    let name = path::name(program);
    let drivers = ["clang++", "clang", "g++", "c++", "gcc", "cc"];
    let starts = (0..name.len()).rev().filter(|&at| at == 0 || name[at - 1] == b'-');
    let mut splits = starts.filter_map(|at| {
        Some((&name[..at], drivers.iter().find_map(|it| name[at..].strip_prefix(it.as_bytes()))?))
    });
    let (prefix, suffix) = splits.next().unwrap_or_default();
    let version =
        suffix.iter().take_while(|byte| matches!(byte, b'-' | b'.' | b'0'..=b'9')).count();
    (
        prefix.strip_suffix(b"llvm-").unwrap_or(prefix).into(),
        suffix[..version].trim_end_with(|c| c == '-').into(),
    )
}

/// What the platform files need to know before they are loaded.
pub fn publish_identity(interp: &mut Interp, compiler: &Compiler, facts: &Facts) -> Outcome {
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
        if looped && !interp.is_new(Policy(124)) {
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
pub fn publish_abi(interp: &mut Interp, language: &Value, facts: &Facts) -> Outcome {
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
