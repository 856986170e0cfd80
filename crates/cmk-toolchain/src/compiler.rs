//! Finding the C or C++ compiler, and the flags that always follow it.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp, Outcome, Stop};
use cmk_values::{Value, cat, list, path, shell, truth};

use crate::enable::{find_program, variable};
use crate::language::traits;
use crate::probe::Compiler;

/// Whether asking the compiler tells all that the tree's own detection would. That builds programs,
/// and so follows every rule of a toolchain; the embedded modules have no such detection.
pub fn is_probed(interp: &Interp, language: &Value) -> bool {
    let is_on = |suffix| interp.is_on(variable(language, suffix));
    let is_ordinary = !is_on("COMPILER_FORCED")
        && !is_on("COMPILER_ID_RUN")
        && !interp.is_on("CMAKE_CROSSCOMPILING")
        && !interp.is_set("CMAKE_LINKER_TYPE")
        && !interp.is_set(variable(language, "LINK_EXECUTABLE"))
        && !interp.is_set("CMAKE_USER_MAKE_RULES_OVERRIDE")
        && !toolchain_adds_flags(interp)
        && is_expected_to_link(interp);
    matches!(language.word(), "C" | "CXX") && (is_ordinary || interp.settings().embedded_modules)
}

/// What a toolchain file adds to the directory reaches the tree's test programs too.
fn toolchain_adds_flags(interp: &Interp) -> bool {
    let names =
        ["COMPILE_OPTIONS", "DEFINITIONS", "LINK_DIRECTORIES", "LINK_LIBRARIES", "LINK_OPTIONS"];
    let properties = &interp.current_directory().properties;
    interp.is_set("CMAKE_TOOLCHAIN_FILE")
        && names.iter().any(|name| properties.get(name).is_some_and(|it| !it.is_empty()))
}

fn is_expected_to_link(interp: &Interp) -> bool {
    interp.value("CMAKE_TRY_COMPILE_TARGET_TYPE") != "STATIC_LIBRARY"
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
    if !path::is_full(&program) || !interp.host().is_file(&program) {
        return Err(not_found(language, &program));
    }
    if let Some(entry) = interp.cache_entry_mut(&name) {
        entry.properties.set("ADVANCED", "1");
    }
    // The platform files have not made the flags yet: these are what they will make them from.
    let flags_of = |name: Value, from_environment: &str| match interp.get(&name) {
        Some(flags) => shell::split_native(flags),
        None => {
            let environment = interp.env(from_environment).cloned().unwrap_or_default();
            shell::split_native(&cat!(environment, " ", interp.value(cat!(name, "_INIT"))))
        }
    };
    let mut flags = shell::split_native(&interp.value(variable(language, "COMPILER_ARG1")));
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
    let sdk =
        interp.get("CMAKE_OSX_SYSROOT").filter(|it| path::is_absolute(it) && interp.is_on("APPLE"));
    flags.extend(sdk.into_iter().flat_map(|sdk| ["-isysroot".into(), sdk.clone()]));

    let mut link_flags = flags_of("CMAKE_EXE_LINKER_FLAGS".into(), "LDFLAGS");
    let linker = interp.value("CMAKE_LINKER_TYPE");
    if matches!(linker.word(), "BFD" | "GOLD" | "LLD" | "MOLD") {
        link_flags.push(cat!("-fuse-ld=", linker.lower()));
    }
    let link_flags = is_expected_to_link(interp).then_some(link_flags);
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
        if path::is_full(given) { path::collapse(b"/", given) } else { given.clone() };
    if path::is_bare(given) {
        let scratch = cat!(name, "_WITH_PATH");
        let found = find_program(interp, &scratch, std::slice::from_ref(given), &[])?;
        interp.remove_cache(scratch);
        program = if truth::is_off(&found) { program } else { found };
    }
    // An entry with arguments stays whole, since the next run has them from nowhere else.
    if interp.cache_entry(&name).is_some() && arguments.is_empty() {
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
        let (program, arguments) = match shell::split_program(&path::generic(&command)) {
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
    let prefix = sibling.map(|it| tool_affixes(&it.program).0);
    let prefix = prefix.unwrap_or_else(|| interp.value("_CMAKE_TOOLCHAIN_PREFIX"));
    if !prefix.is_empty() {
        let names = if *language == "C" { ["cc", "gcc"] } else { ["c++", "g++"] };
        programs.splice(1..1, names.map(|name| cat!(prefix, name)));
    }
    let other = interp.value(variable(if *language == "C" { b"CXX" } else { b"C" }, "COMPILER"));
    if path::is_full(&other) {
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
pub fn tool_affixes(program: &[u8]) -> (Value, Value) {
    let name = path::program_name(program);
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
