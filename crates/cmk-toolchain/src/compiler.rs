//! Finding the C or C++ compiler, and the flags that always follow it.

use bstr::ByteSlice;
use cmk_interp::{CacheType, Interp, Outcome, Stop};
use cmk_values::{Value, cat, list, path, shell, truth};

use crate::enable::{find_program, variable};
use crate::language::traits;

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
pub fn tool_affixes(program: &[u8]) -> (Value, Value) {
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
