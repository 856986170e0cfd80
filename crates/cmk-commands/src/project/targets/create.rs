//! `add_library` and `add_executable`.

use cmk_interp::{
    Interp, Outcome, Policy, PolicyStatus, TargetId, TargetKind, Visibility, bail, fatal,
};
use cmk_values::{Value, list, truth};

use super::names::{check_name, check_spelling, is_valid_name, taken, unknown};
use super::{append, create_target, set};
use crate::project::{has_expression, sources};

/// The options that stand before the sources.
#[derive(Default)]
struct Options {
    kind: Option<TargetKind>,
    imported: bool,
    global: bool,
    alias: bool,
    /// Options that switch a property on.
    switches: Vec<&'static str>,
}

pub fn add_library(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, mut words)) = arguments.split_first() else {
        bail!("add_library() needs the name of the library");
    };
    let mut options = Options::default();
    while let Some(word) = words.first() {
        let mut kind = None;
        match word.word() {
            "STATIC" => kind = Some(TargetKind::StaticLibrary),
            "SHARED" => kind = Some(TargetKind::SharedLibrary),
            "MODULE" => kind = Some(TargetKind::ModuleLibrary),
            "OBJECT" => kind = Some(TargetKind::ObjectLibrary),
            "UNKNOWN" => kind = Some(TargetKind::UnknownLibrary),
            "INTERFACE" => kind = Some(TargetKind::InterfaceLibrary),
            "ALIAS" => options.alias = true,
            "IMPORTED" => options.imported = true,
            "GLOBAL" if options.imported => options.global = true,
            "GLOBAL" if options.kind == Some(TargetKind::InterfaceLibrary) => {
                bail!("GLOBAL must come after IMPORTED")
            }
            "EXCLUDE_FROM_ALL" => options.switches.push("EXCLUDE_FROM_ALL"),
            "SYMBOLIC" => options.switches.push("SYMBOLIC"),
            _ => break,
        }
        if kind.and(options.kind).is_some()
            && [kind, options.kind].contains(&Some(TargetKind::InterfaceLibrary))
        {
            bail!("an INTERFACE library cannot have a second type");
        }
        options.kind = kind.or(options.kind);
        words = &words[1..];
    }
    if options.switches.contains(&"SYMBOLIC") && options.kind != Some(TargetKind::InterfaceLibrary)
    {
        bail!("only an INTERFACE library can be SYMBOLIC");
    }
    if options.alias {
        return add_alias(interp, arguments, false);
    }
    if options.imported && options.switches.contains(&"EXCLUDE_FROM_ALL") {
        bail!("an IMPORTED library is not built, so it cannot be EXCLUDE_FROM_ALL");
    }
    let kind = match options.kind {
        None if options.imported => bail!("an IMPORTED library needs a type, such as UNKNOWN"),
        Some(TargetKind::UnknownLibrary) if !options.imported => {
            bail!("only an IMPORTED library can be of UNKNOWN type")
        }
        Some(kind) => kind,
        None if !truth::is_off(&interp.value("BUILD_SHARED_LIBS")) => TargetKind::SharedLibrary,
        None => TargetKind::StaticLibrary,
    };
    let kind = if options.imported { kind } else { supported_kind(interp, name, kind)? };
    add(interp, name, kind, &options, words)
}

/// On a platform without dynamic linking, a shared library is static or an error.
fn supported_kind(interp: &mut Interp, name: &Value, kind: TargetKind) -> Outcome<TargetKind> {
    if !matches!(kind, TargetKind::SharedLibrary | TargetKind::ModuleLibrary)
        || interp.global_properties().is_on("TARGET_SUPPORTS_SHARED_LIBS")
    {
        return Ok(kind);
    }
    if interp.is_new(Policy::SHARED_NEEDS_PLATFORM_SUPPORT) {
        fatal!("{name} is a shared library, and this platform has no dynamic linking");
    }
    if interp.policy(Policy::SHARED_NEEDS_PLATFORM_SUPPORT) == PolicyStatus::Unset {
        interp.warn_author(format!("this platform has no dynamic linking, so {name} is static"));
    }
    Ok(TargetKind::StaticLibrary)
}

pub fn add_executable(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, mut words)) = arguments.split_first() else {
        bail!("add_executable() needs the name of the program");
    };
    let mut options = Options::default();
    while let Some(word) = words.first() {
        match word.word() {
            "WIN32" => options.switches.push("WIN32_EXECUTABLE"),
            "MACOSX_BUNDLE" => options.switches.push("MACOSX_BUNDLE"),
            "EXCLUDE_FROM_ALL" => options.switches.push("EXCLUDE_FROM_ALL"),
            "IMPORTED" => options.imported = true,
            "GLOBAL" if options.imported => options.global = true,
            "ALIAS" => return add_alias(interp, arguments, true),
            _ => break,
        }
        words = &words[1..];
    }
    if options.imported && !options.switches.is_empty() {
        bail!("an IMPORTED program takes no option but GLOBAL");
    }
    add(interp, name, TargetKind::Executable, &options, words)
}

fn add(
    interp: &mut Interp,
    name: &Value,
    kind: TargetKind,
    options: &Options,
    files: &[Value],
) -> Outcome {
    check_name(interp, name, options.imported)?;
    let global = options.global || interp.state.packages.imports_globally;
    let visibility = match (options.imported, global) {
        (false, _) => Visibility::Built,
        (true, false) => Visibility::Imported,
        (true, true) => Visibility::ImportedGlobal,
    };
    let id = create_target(interp, name.clone(), kind, visibility);
    for &switch in &options.switches {
        set(interp, id, switch, if switch == "EXCLUDE_FROM_ALL" { "TRUE" } else { "ON" });
    }
    if !options.imported {
        add_sources(interp, id, files);
    }
    Ok(())
}

pub fn add_sources(interp: &mut Interp, id: TargetId, files: &[Value]) {
    let directory = interp.target(id).directory;
    for file in files.iter().filter(|file| !has_expression(file)) {
        sources::declare(interp, directory, file);
    }
    append(interp, id, "SOURCES", list::join(files));
}

fn add_alias(interp: &mut Interp, arguments: &[Value], executable: bool) -> Outcome {
    let [alias, keyword, name] = arguments else {
        bail!("ALIAS takes exactly one target, and no other option");
    };
    if *keyword != "ALIAS" || !is_valid_name(alias) {
        bail!("`{alias}` cannot be made an alias in this way");
    }
    check_spelling(interp, alias, true)?;
    let id = interp.find_target(name).ok_or_else(|| unknown(interp, name))?;
    let target = interp.target(id);
    if target.name != *name {
        bail!("{name} is an alias itself; name its target, {}", target.name);
    }
    if executable != (target.kind == TargetKind::Executable) || target.kind == TargetKind::Utility {
        bail!("{name} is not {}", if executable { "a program" } else { "a library" });
    }
    if let Some(other) = interp.find_target(alias)
        && !executable
        && interp.is_new(Policy::ALIAS_CANNOT_REPLACE)
    {
        return Err(taken(interp, alias, other));
    }
    interp.add_alias(alias.clone(), id);
    Ok(())
}
