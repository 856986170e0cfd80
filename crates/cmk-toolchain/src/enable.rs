//! Enabling languages: the order in which the system, compilers and platform files are consulted.
//!
//! C and C++ compilers of the GCC and Clang families are probed directly. For any other language
//! or compiler, and for a cross build, the module tree's own detection runs.

use cmk_interp::{Author, Include, Interp, Outcome, Policy, Stop, bail, fatal};
use cmk_values::{Value, cat, list, path};

use crate::probe::{Compiler, Facts, Prober};
use crate::saved::{self, Saved};
use crate::store::Store;
use crate::{assumed, compiler, platform, publish, system, try_compile};

/// Languages whose compiler may be a bare name, and need not be there.
const UNCHECKED: [&str; 3] = ["RC", "ASM_MASM", "ASM_MARMASM"];

/// How a language's compiler came to be known.
enum Source {
    Probe(Facts, Saved),
    /// The module tree has identified it, and is yet to test it.
    Tree,
    /// Another directory, or the run that asks for this trial, has done all that.
    Saved,
}

pub fn enable_language(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    if arguments.is_empty() {
        bail!("enable_language() needs a language");
    }
    if interp.get("PROJECT_NAME").is_none() {
        if interp.is_new(Policy::LANGUAGE_NEEDS_PROJECT) {
            fatal!("enable_language() must come after project()");
        }
        if interp.is_unset(Policy::LANGUAGE_NEEDS_PROJECT) {
            interp.warn_author("enable_language() should come after project()");
        }
    }
    let languages: Vec<_> = arguments.iter().filter(|word| **word != "OPTIONAL").cloned().collect();
    interp.as_author(Author::Platform, |interp| enable(interp, &languages))
}

pub fn enable(interp: &mut Interp, languages: &[Value]) -> Outcome {
    if interp.stack().is_deferring() {
        bail!("a language cannot be enabled by a deferred call");
    }
    let progress = &mut interp.state.toolchain;
    if progress.in_toolchain_file
        || languages.iter().any(|language| progress.under_way.contains(language))
    {
        fatal!("a language cannot be enabled from a toolchain file, nor while it is being enabled");
    }
    let outer = progress.under_way.len();
    progress.under_way.extend_from_slice(languages);
    progress.platforms.clear();
    let outcome = platform::enable_once(interp, |interp| enable_new(interp, languages));
    interp.state.toolchain.under_way.truncate(outer);
    outcome
}

fn enable_new(interp: &mut Interp, languages: &[Value]) -> Outcome {
    if let Some((_, repeated)) =
        languages.iter().enumerate().find(|(at, it)| languages[..*at].contains(it))
    {
        interp.warn_author(format!("the language {repeated} is named more than once"));
    }
    prepare_system(interp)?;
    let mut wanted: Vec<Value> = Vec::new();
    for language in languages {
        if *language != "NONE"
            && !wanted.contains(language)
            && interp.get(variable(language, "COMPILER_LOADED")).is_none()
        {
            wanted.push(language.clone());
        }
    }
    // What another directory has enabled is not identified again.
    let (is_trial, enabled) = (interp.settings().in_try_compile, enabled_languages(interp));
    let (known, new): (Vec<_>, Vec<_>) =
        wanted.into_iter().partition(|language| is_trial || enabled.contains(language));
    let mut identified = take_over(interp, known)?;
    identified.extend(identify_all(interp, &new)?);
    if languages.is_empty() || languages.iter().any(|language| *language == "NONE") {
        note_enabled(interp, &"NONE".into());
    }
    if !interp.is_on("CMAKE_SYSTEM_SPECIFIC_INFORMATION_LOADED") {
        load(interp, "CMakeSystemSpecificInformation")?;
    }
    for (language, source) in identified {
        if interp.get(variable(&language, "INFORMATION_LOADED")).is_none() {
            load(interp, cat!("CMake", language, "Information"))?;
        }
        let is_from_tree = matches!(source, Source::Tree);
        match source {
            Source::Probe(facts, saved) => {
                publish::abi(interp, &language, &facts, saved)?;
                if interp.is_set("CMAKE_TOOLCHAIN_FILE") {
                    try_compile::rehearse(interp, &language)?;
                }
            }
            Source::Tree => test_with_modules(interp, &language)?,
            Source::Saved => {}
        }
        if interp.is_on(variable(&language, "USE_LINKER_INFORMATION")) {
            load_if_present(interp, cat!("Internal/CMake", language, "LinkerInformation"))?;
            if is_from_tree {
                load_if_present(interp, cat!("Internal/CMakeInspect", language, "Linker"))?;
            }
        }
    }
    Ok(())
}

fn prepare_system(interp: &mut Interp) -> Outcome {
    if interp.get("CMAKE_SYSTEM_LOADED").is_none() {
        interp.state.toolchain.in_toolchain_file = true;
        let outcome = system::before_build_tool(interp, system::determine);
        interp.state.toolchain.in_toolchain_file = false;
        outcome?;
    }
    if !std::mem::replace(&mut interp.state.toolchain.top_level_includes_done, true) {
        interp.state.packages.provider.may_be_set = true;
        let outcome = crate::project::include_listed(interp, "CMAKE_PROJECT_TOP_LEVEL_INCLUDES");
        interp.state.packages.provider.may_be_set = false;
        outcome.map_err(Stop::into_fatal)?;
    }
    if interp.get("CMAKE_SYSTEM_SPECIFIC_INITIALIZE_LOADED").is_none() {
        load(interp, "CMakeSystemSpecificInitialize")?;
    }
    Ok(())
}

/// Reads what another directory, or a trial project's caller, has saved of each compiler.
fn take_over(interp: &mut Interp, languages: Vec<Value>) -> Outcome<Vec<(Value, Source)>> {
    for language in &languages {
        if interp.state.toolchain.trial.as_ref().is_some_and(|it| !it.languages.contains(language))
        {
            fatal!("a trial project can use {language} only if its caller has enabled it");
        }
        saved::read_if_present(interp, &saved::compiler_file(interp, language))?;
        note_enabled(interp, language);
    }
    Ok(languages.into_iter().map(|language| (language, Source::Saved)).collect())
}

/// What one language finds steers the next, so only neighbours are probed side by side.
fn identify_all(interp: &mut Interp, languages: &[Value]) -> Outcome<Vec<(Value, Source)>> {
    let is_c_family = |language: &Value| matches!(language.word(), "C" | "CXX");
    let mut identified = Vec::new();
    for group in languages.chunk_by(|left, right| is_c_family(left) && is_c_family(right)) {
        identified.extend(identify(interp, group)?);
    }
    Ok(identified)
}

/// Finds and identifies each language's compiler.
fn identify(interp: &mut Interp, languages: &[Value]) -> Outcome<Vec<(Value, Source)>> {
    let mut compilers: Vec<Compiler> = Vec::new();
    let (mut kept, mut is_missing) = (Vec::new(), false);
    // Why languages were given up.
    let mut reasons = Vec::new();
    let is_new = |language: &&Value| {
        system::is_first_run(interp) || interp.cached(variable(language, "COMPILER")).is_none()
    };
    let new: Vec<_> = languages.iter().filter(is_new).collect();
    for language in languages {
        if compiler::is_probed(interp, language) {
            match compiler::locate(interp, language, compilers.first()) {
                Ok(compiler) => compilers.push(compiler),
                Err(error) => {
                    if let Err(stop) = give_up(error, interp, &mut reasons) {
                        interp.reported(stop);
                        is_missing = true;
                    }
                    continue;
                }
            }
        }
        kept.push(language);
    }
    if is_missing {
        return Err(Stop::Halt);
    }
    let prober = Prober {
        host: &**interp.host(),
        environment: interp.environment(),
        store: &Store::of(interp),
        scratch: cat!(system::info_dir(interp), "/Probe"),
    };
    let mut probed = compilers.iter().zip(prober.probe_all(&compilers)).peekable();
    let mut identified = Vec::new();
    for language in kept {
        let source = match probed.next_if(|(compiler, _)| compiler.language == *language) {
            Some((compiler, Ok(facts))) if is_complete(interp, &facts) => {
                let saved = publish::identity(interp, compiler, &facts)?;
                Source::Probe(facts, saved)
            }
            Some((compiler, Err(failure)))
                if failure.never_ran || interp.settings().embedded_modules =>
            {
                let message = format!(
                    "cannot use the {language} compiler {}: {}",
                    compiler.program, failure.reason
                );
                give_up(Stop::fatal(message), interp, &mut reasons)?;
                continue;
            }
            _ => {
                identify_with_modules(interp, language)?;
                Source::Tree
            }
        };
        if new.contains(&language) && !interp.is_new(Policy::COMPILER_STAYS_OUT_OF_ENVIRONMENT) {
            let name = interp.value(variable(language, "COMPILER_ENV_VAR"));
            interp.set_env(name, Some(interp.value(variable(language, "COMPILER"))));
        }
        note_enabled(interp, language);
        identified.push((language.clone(), source));
    }
    if let Some(reason) =
        reasons.first().filter(|_| identified.is_empty() && assumed::is_possible(interp))
    {
        assumed::tell(interp, reason);
        return languages.iter().map(|language| assume(interp, language)).collect();
    }
    for reason in reasons {
        let message = format!("{reason}; going on without this language");
        interp.diagnose(cmk_interp::Severity::Warning, cmk_interp::Code::NoCompiler, message);
    }
    Ok(identified)
}

fn assume(interp: &mut Interp, language: &Value) -> Outcome<(Value, Source)> {
    let (compiler, facts) = assumed::compiler(interp, language);
    let saved = publish::identity(interp, &compiler, &facts)?;
    note_enabled(interp, language);
    Ok((language.clone(), Source::Probe(facts, saved)))
}

/// A module tree wants to know more of a compiler that acts as Microsoft's.
fn is_complete(interp: &Interp, facts: &Facts) -> bool {
    interp.settings().embedded_modules || facts.get("SIMULATE_ID").is_empty()
}

fn give_up(error: Stop, interp: &Interp, reasons: &mut Vec<String>) -> Outcome {
    match error {
        Stop::Error(problem) if interp.settings().compiler_is_optional => {
            reasons.push(problem.message);
            Ok(())
        }
        other => Err(other),
    }
}

fn identify_with_modules(interp: &mut Interp, language: &Value) -> Outcome {
    // For Visual Studio the tree would ask MSBuild, and here the compiler itself is asked.
    let is_for_msbuild = interp.value("CMAKE_GENERATOR").starts_with(b"Visual Studio");
    if is_for_msbuild {
        interp.set("CMAKE_GENERATOR", "Ninja");
    }
    let is_known = load_if_present(interp, cat!("CMakeDetermine", language, "Compiler"));
    if is_for_msbuild {
        interp.unset("CMAKE_GENERATOR");
    }
    if !is_known? {
        let error = Stop::fatal(format!(
            "no module tells how to find a compiler for the language {language}"
        ));
        return Err(error.with_help("the embedded modules know C, CXX, Fortran, ASM, ASM_NASM and RC; for others, name a CMake's data folder with --cmake-root"));
    }
    saved::read_if_present(interp, &saved::compiler_file(interp, language))
}

fn test_with_modules(interp: &mut Interp, language: &Value) -> Outcome {
    let name = variable(language, "COMPILER");
    let program = interp.value(&name);
    let is_there = path::is_absolute(&program) && interp.host().exists(&program);
    if !interp.is_set(&name) || !is_there && !UNCHECKED.contains(&language.word()) {
        return Err(compiler::not_found(language, &program));
    }
    load_if_present(interp, cat!("CMakeTest", language, "Compiler")).map(drop)
}

pub fn enabled_languages(interp: &Interp) -> Vec<Value> {
    interp.global_properties().get("ENABLED_LANGUAGES").into_iter().flat_map(Value::items).collect()
}

fn note_enabled(interp: &mut Interp, language: &Value) {
    let mut enabled = enabled_languages(interp);
    if let Err(at) = enabled.binary_search(language) {
        enabled.insert(at, language.clone());
        interp.global_properties_mut().set("ENABLED_LANGUAGES", list::join(enabled));
    }
}

/// `CMAKE_<language>_<suffix>`.
pub fn variable(language: &[u8], suffix: impl AsRef<[u8]>) -> Value {
    cat!("CMAKE_", language, "_", suffix)
}

pub fn load_if_present(interp: &mut Interp, module: impl AsRef<[u8]>) -> Outcome<bool> {
    let Some(file) = interp.find_module(&cat!(module, ".cmake")) else { return Ok(false) };
    interp.include(&interp.system_path(&file), Include::NoPolicyScope).map(|()| true)
}

pub fn load(interp: &mut Interp, module: impl AsRef<[u8]>) -> Outcome {
    if !load_if_present(interp, &module)? {
        fatal!("{} has no module {}", interp.settings().cmake_root, Value::from(module.as_ref()));
    }
    Ok(())
}

/// Searches as `find_program` does, with its cache entry, and gives the result.
pub fn find_program(
    interp: &mut Interp,
    result: impl AsRef<[u8]>,
    names: &[Value],
    options: &[Value],
) -> Outcome<Value> {
    let head = [result.as_ref().into(), "NAMES".into()];
    interp.call(&"find_program".into(), &[&head, names, options].concat())?;
    Ok(interp.value(result))
}
