//! The `CMakeLists.txt` of the small project that builds loose source files.

use cmk_interp::{Interp, Outcome, Policy, bail};
use cmk_values::{Map, Value, cat, list, quote};

use super::arguments::{Request, STANDARD_SETTINGS};
use crate::enable::variable;

pub const TARGET: &str = "cmTC_00000";

/// Cache entries that only the part after `project()` reads.
pub const OWN_ENTRIES: [&str; 5] = [
    "COMPILE_DEFINITIONS",
    "EXE_LINKER_FLAGS",
    "INCLUDE_DIRECTORIES",
    "LINK_DIRECTORIES",
    "LINK_LIBRARIES",
];

/// Policies that a trial has as its caller has them. All others are NEW.
const CALLERS_POLICIES: [Policy; 5] = [
    Policy::EXPORTS_ONLY_IF_ENABLED,
    Policy::PIE_GIVES_LINK_FLAGS,
    Policy::CACHE_KEEPS_VARIABLE,
    Policy::STANDARD_FLAG_ONLY_IF_NEEDED,
    Policy::LINKER_FLAGS_TAKE_PREFIX,
];

/// Policies that the caller's platform files went by, each with the variable that tells how.
const PLATFORM_POLICIES: [(Policy, &str); 6] = [
    (Policy::MSVC_RUNTIME_IS_PROPERTY, "CMAKE_MSVC_RUNTIME_LIBRARY_DEFAULT"),
    (Policy::ARM_CLANG_ADDS_NO_FLAGS, "CMAKE_ARMClang_CMP0123"),
    (Policy::WATCOM_RUNTIME_IS_PROPERTY, "CMAKE_WATCOM_RUNTIME_LIBRARY_DEFAULT"),
    (Policy::MSVC_DEBUG_FORMAT_IS_PROPERTY, "CMAKE_MSVC_DEBUG_INFORMATION_FORMAT_DEFAULT"),
    (Policy::MSVC_CHECKS_ARE_PROPERTY, "CMAKE_MSVC_RUNTIME_CHECKS_DEFAULT"),
    (Policy::MSVC_MACHINE_IS_NO_FLAG, "CMAKE_MSVC_CMP0197"),
];

#[derive(Default)]
struct Code(Value);

impl Code {
    /// Adds a command. `head` is code, and each of `words` one quoted argument.
    fn call<T: AsRef<[u8]>>(&mut self, head: &str, words: impl IntoIterator<Item = T>) {
        self.0.push(head);
        for word in words {
            self.0.push(" ");
            self.0.push(quote::argument(word.as_ref()));
        }
        self.0.push(")\n");
    }

    fn set(&mut self, name: &[u8], value: &[u8]) {
        self.call("set(", [name, value]);
    }

    /// Sets flags to the caller's, followed by those in a cache entry of the trial's.
    fn set_flags(&mut self, name: &[u8], callers: &[u8], entry: &str) {
        self.set(name, callers);
        self.0.push(cat!("string(APPEND ", name, " \" ${", entry, "}\")\n"));
    }

    fn set_property(&mut self, name: &[u8], value: &[u8]) {
        self.call("set_property(TARGET", [TARGET.as_bytes(), b"PROPERTY", name, value]);
    }
}

/// Up to and including `project()`.
pub fn opening(interp: &Interp, languages: &[Value]) -> Value {
    let mut code = Code::default();
    code.call("cmake_minimum_required(VERSION", [interp.settings().dialect.0.to_string()]);
    let mut old: Vec<_> = CALLERS_POLICIES.into_iter().filter(|&it| !interp.is_new(it)).collect();
    for (policy, witness) in PLATFORM_POLICIES {
        old.extend(interp.get(witness).filter(|it| it.is_empty() || **it == "OLD").map(|_| policy));
    }
    let needs_architecture = Policy::CUDA_NEEDS_ARCHITECTURES;
    if !interp.is_new(needs_architecture) && interp.non_empty("CMAKE_CUDA_ARCHITECTURES").is_none()
    {
        old.extend(languages.iter().find(|it| **it == "CUDA").map(|_| needs_architecture));
    }
    for policy in old.into_iter().filter(|&policy| interp.knows_policy(policy)) {
        code.call("cmake_policy(SET", [&policy.to_string(), "OLD"]);
    }

    let overrides = languages.iter().map(|it| cat!("CMAKE_USER_MAKE_RULES_OVERRIDE_", it));
    let general = ["CMAKE_MODULE_PATH", "CMAKE_USER_MAKE_RULES_OVERRIDE"].map(Value::literal);
    for name in general.into_iter().chain(overrides) {
        interp.get(&name).inspect(|value| code.set(&name, value));
    }
    code.call("project(CMAKE_TRY_COMPILE", languages);
    code.0
}

/// What follows `project()`: the caller's flags, and the one target.
pub fn body(
    interp: &mut Interp,
    request: &Request,
    sources: &[Value],
    languages: &[Value],
) -> Outcome<Value> {
    let (mut code, options) = (Code::default(), &request.options);
    if options.internal.as_ref().is_some_and(|purpose| *purpose == "ABI") {
        // A toolchain file's folders must not pass for the compiler's own.
        code.0.push("set_property(DIRECTORY PROPERTY INCLUDE_DIRECTORIES \"\")\n");
    }
    add_flags(interp, &mut code, languages);
    code.0.push("include_directories(${INCLUDE_DIRECTORIES})\n");
    code.0.push("link_directories(${LINK_DIRECTORIES})\n");
    code.call("add_definitions(", options.definitions.iter().flat_map(Value::items));

    let is_library = !request.is_run && builds_library(interp)?;
    let class = if is_library { "ARCHIVE" } else { "RUNTIME" };
    code.0.push(cat!("set(CMAKE_", class, "_OUTPUT_DIRECTORY \"${CMAKE_BINARY_DIR}\")\n"));
    match is_library {
        true => code.call(&format!("add_library({TARGET} STATIC"), sources),
        false => code.call(&format!("add_executable({TARGET}"), sources),
    }
    for (name, value) in standards(interp, request, languages) {
        code.set_property(&name, &value);
    }
    if let Some(language) = &options.linker_language {
        if !languages.contains(language) {
            bail!("LINKER_LANGUAGE is {language}, and no source of this trial is in that language");
        }
        code.set_property(b"LINKER_LANGUAGE", language);
    }
    match is_library {
        _ if options.link_options.is_empty() => {}
        true => code.set_property(b"STATIC_LIBRARY_OPTIONS", &list::join(&options.link_options)),
        false => code.call(&format!("target_link_options({TARGET} PRIVATE"), &options.link_options),
    }
    let link = format!("target_link_libraries({TARGET}");
    match &options.libraries {
        Some(libraries) => code.call(&link, libraries.iter().map(|it| it.trim_ascii())),
        None => code.0.push(cat!(link, " ${LINK_LIBRARIES})\n")),
    }
    Ok(code.0)
}

fn add_flags(interp: &mut Interp, code: &mut Code, languages: &[Value]) {
    let config = interp.non_empty("CMAKE_TRY_COMPILE_CONFIGURATION").map(Value::upper);
    let config = config.unwrap_or("DEBUG".into());
    for language in languages {
        let flags = variable(language, "FLAGS");
        code.set_flags(&flags, &interp.value(&flags), "COMPILE_DEFINITIONS");
        if interp.is_new(Policy::TRIALS_USE_CONFIG_FLAGS) {
            let flags = cat!(flags, "_", config);
            code.set(&flags, &interp.value(&flags));
        }
    }
    if interp.is_on("CMAKE_POLICY_WARNING_CMP0066") {
        let effect = "The trial does not get the caller's flags for its configuration.";
        interp.warn_if_unset(Policy::TRIALS_USE_CONFIG_FLAGS, effect);
    }

    let flags = b"CMAKE_EXE_LINKER_FLAGS";
    match interp.is_new(Policy::TRIALS_USE_LINKER_FLAGS) {
        true => code.set_flags(flags, &interp.value(flags), "EXE_LINKER_FLAGS"),
        false => code.0.push("string(APPEND CMAKE_EXE_LINKER_FLAGS \" ${EXE_LINKER_FLAGS}\")\n"),
    }
}

fn builds_library(interp: &Interp) -> Outcome<bool> {
    match interp.value("CMAKE_TRY_COMPILE_TARGET_TYPE").word() {
        "" | "EXECUTABLE" => Ok(false),
        "STATIC_LIBRARY" => Ok(true),
        other => bail!(
            "CMAKE_TRY_COMPILE_TARGET_TYPE is `{other}`, and must be EXECUTABLE or STATIC_LIBRARY"
        ),
    }
}

/// `C_STANDARD` and its kin: those that the call gives, and those of the caller's variables.
fn standards(interp: &mut Interp, request: &Request, languages: &[Value]) -> Map<Value, Value> {
    let names = languages.iter().flat_map(|it| STANDARD_SETTINGS.map(|setting| cat!(it, setting)));
    let of_caller =
        |name| Some((Value::clone(&name), interp.non_empty(cat!("CMAKE_", name))?.clone()));
    let mut standards: Map<_, _> = names.filter_map(of_caller).collect();

    if request.standards.is_empty() && !interp.is_new(Policy::TRIALS_USE_STANDARD) {
        if !standards.is_empty() && interp.is_on("CMAKE_POLICY_WARNING_CMP0067") {
            let names = list::join_with(standards.keys().map(|it| cat!("CMAKE_", it)), b", ");
            let effect = format!("The trial does not heed {names}.");
            interp.warn_if_unset(Policy::TRIALS_USE_STANDARD, effect);
        }
        standards.clear();
    }
    standards.extend(request.standards.clone());
    standards.retain(|_, value| !value.is_empty());
    standards
}
