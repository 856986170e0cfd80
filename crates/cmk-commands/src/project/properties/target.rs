//! The rules on which properties of a target can be read and written.

use cmk_interp::{
    Code, Diagnostic, Interp, Outcome, Place, Policy, PolicyStatus, Severity, Stop, Target,
    TargetId, TargetKind, Visibility, bail, unset_notice,
};
use cmk_usage::property::{Owner, alias_property, location_config, target_property};
use cmk_values::{Value, cat, list, path, truth};

use super::{Edit, owner};

pub fn read(interp: &mut Interp, subject: &Value, name: &Value) -> Outcome<Option<Value>> {
    let id = owner::target(interp, subject)?;
    let target = interp.target(id);
    if matches!(name.word(), "ALIASED_TARGET" | "ALIAS_GLOBAL") {
        return Ok(alias_property(interp, subject, id, name));
    }
    if !target.is_imported() && location_config(target.kind, name).is_some() {
        return Err(Stop::error(format!("{name} of {subject} is not known before it is built"))
            .with_help(format!("use $<TARGET_FILE:{subject}>")));
    }
    let value = target_property(interp, id, name);
    if location_config(target.kind, name).is_some() && value == Some(cat!(target.name, "-NOTFOUND"))
    {
        let fault = format!("{subject} has no IMPORTED_LOCATION for this configuration");
        match target.policies.status(Policy::IMPORTED_NEEDS_LOCATION) {
            PolicyStatus::New => report_in_its_directory(interp, id, Severity::Error, fault),
            PolicyStatus::Unset => {
                let message = format!("{} {fault}.", unset_notice(Policy::IMPORTED_NEEDS_LOCATION));
                report_in_its_directory(interp, id, Severity::AuthorWarning, message);
            }
            PolicyStatus::Old => {}
        }
    }
    Ok(value)
}

pub fn write<'a>(
    interp: &mut Interp,
    subjects: impl IntoIterator<Item = &'a Value>,
    edits: &[(&Value, Edit<'_>)],
) -> Outcome {
    let mut outcome = Ok(());
    for subject in subjects {
        let id = owner::target(interp, subject)?;
        if interp.target(id).name != *subject
            && !interp.has(cmk_interp::Feature::AliasesStandForTargets)
        {
            bail!("{subject} is an alias, which has no properties of its own to set");
        }
        if interp.target(id).properties().is_on("SYMBOLIC") {
            bail!("{subject} is SYMBOLIC, so its properties cannot be set");
        }
        for &(name, edit) in edits {
            if let Err(stop) = write_one(interp, id, name, edit) {
                outcome = Err(stop);
            }
        }
    }
    outcome
}

fn write_one(interp: &mut Interp, id: TargetId, name: &Value, edit: Edit<'_>) -> Outcome {
    let refusal = refusal(interp.target(id), name, edit);
    match &refusal {
        Some(reason) => {
            report_in_its_directory(interp, id, Severity::Error, format!("{name} {reason}"))
        }
        None if *name != "IMPORTED_GLOBAL" => store(interp, id, name, edit),
        None if interp.target(id).visibility() == Visibility::Imported => interp.promote_target(id),
        None => {}
    }
    let target = interp.target(id);
    let fault = if *name == "IMPORTED_GLOBAL" {
        let is_foreign = target.is_imported() && target.directory != interp.directory_id();
        is_foreign
            .then(|| format!("only the directory that imported {} can make it global", target.name))
    } else {
        link_keyword(name, edit).map(|word| {
            format!("{name} cannot hold `{word}`, which only target_link_libraries() understands")
        })
    };
    let has_failed = refusal.is_some() || fault.is_some();
    fault.into_iter().for_each(|fault| interp.report_error(fault));
    if has_failed { Err(Stop::Failed) } else { Ok(()) }
}

fn store(interp: &mut Interp, id: TargetId, name: &Value, edit: Edit<'_>) {
    if is_fixed(name)
        && interp.target(id).policies.status(Policy::MORE_PROPERTIES_ARE_READ_ONLY)
            == PolicyStatus::Unset
    {
        interp.warn_if_unset(
            Policy::MORE_PROPERTIES_ARE_READ_ONLY,
            format!("{name} is meant to be read-only."),
        );
    }
    let files = (*name == "SOURCES").then(|| list::join(edit.value().items()));
    let edit = match (&files, edit) {
        (Some(files), Edit::Set(_)) => Edit::Set(files),
        (Some(files), _) if edit.is_append() => Edit::Append(files),
        _ => edit,
    };
    let name = match name.word() {
        "HEADER_SET" | "HEADER_DIRS" => cat!(name, "_HEADERS"),
        "CXX_MODULE_SET" | "CXX_MODULE_DIRS" => cat!(name, "_CXX_MODULES"),
        _ => name.clone(),
    };
    cmk_usage::note_link_place(interp, id, &name, &edit.value());
    interp
        .change_target(id, name, |all, name| edit.on_entries(Owner::Target, name).apply(all, name));
}

/// The first of `debug`, `optimized` and `general` that an edit puts in a link interface.
fn link_keyword(name: &Value, edit: Edit<'_>) -> Option<Value> {
    let stem = name.strip_prefix(b"IMPORTED_").unwrap_or(name);
    if name != "INTERFACE_LINK_LIBRARIES" && !stem.starts_with(b"LINK_INTERFACE_LIBRARIES") {
        return None;
    }
    let value = edit.value();
    let mut items = value.split(|&byte| byte == b';');
    items.find(|item| matches!(*item, b"debug" | b"optimized" | b"general")).map(Value::from)
}

/// Whether a property belongs to a file set that the target does not have.
fn is_of_missing_set(target: &Target, name: &[u8]) -> bool {
    [("HEADER", "HEADERS"), ("CXX_MODULE", "CXX_MODULES")].into_iter().any(|(stem, default)| {
        let rest = name.strip_prefix(stem.as_bytes()).unwrap_or_default();
        let set = match rest.strip_prefix(b"_SET").or(rest.strip_prefix(b"_DIRS")) {
            Some([]) => default.as_bytes(),
            Some([b'_', set @ ..]) => set,
            _ => return false,
        };
        target.properties().get(cat!(stem, "_SET_", set)).is_none()
    })
}

/// Read-only from CMP0160 on.
fn is_fixed(name: &Value) -> bool {
    matches!(
        name.word(),
        "ALIASED_TARGET"
            | "ALIAS_GLOBAL"
            | "BINARY_DIR"
            | "CXX_MODULE_SETS"
            | "IMPORTED"
            | "INTERFACE_CXX_MODULE_SETS"
            | "LOCATION"
            | "LOCATION_CONFIG"
            | "SOURCE_DIR"
    )
}

fn refusal(target: &Target, name: &Value, edit: Edit<'_>) -> Option<String> {
    let subject = &target.name;
    let is_libname = name.starts_with(b"IMPORTED_LIBNAME");
    let reason = match name.word() {
        "NAME"
        | "TYPE"
        | "SYMBOLIC"
        | "MANUALLY_ADDED_DEPENDENCIES"
        | "HEADER_SETS"
        | "INTERFACE_HEADER_SETS" => "is read-only",
        _ if is_fixed(name) && target.policies.is_new(Policy::MORE_PROPERTIES_ARE_READ_ONLY) => {
            "is read-only"
        }
        "EXPORT_NAME" | "SOURCES" if target.is_imported() => "is not for imported targets",
        "IMPORTED_GLOBAL" if !target.is_imported() => "is only for imported targets",
        "IMPORTED_GLOBAL" | "C_STANDARD" | "CXX_STANDARD" if edit.is_append() => "is not a list",
        "IMPORTED_GLOBAL" if !truth::is_on(&edit.value()) => "can only be set to true",
        _ if is_of_missing_set(target, name) => {
            "is of a file set that target_sources() has not made"
        }
        _ if !is_libname => return None,
        _ if edit.is_append() => "is not a list",
        _ if !target.is_imported() || target.kind != TargetKind::InterfaceLibrary => {
            "is only for imported interface libraries"
        }
        _ if edit.value().starts_with(b"-")
            || edit.value().iter().any(|it| b":/\\;".contains(it)) =>
        {
            "must be the bare name of one library"
        }
        _ => return None,
    };
    Some(format!("{reason}, so it stays as it is on {subject}"))
}

/// CMake blames the target's own directory, even when that has ended.
fn report_in_its_directory(interp: &mut Interp, id: TargetId, severity: Severity, message: String) {
    let code = if severity.is_error() {
        Code::Command
    } else {
        Code::PolicyNotSet(Policy::IMPORTED_NEEDS_LOCATION)
    };
    let directory = interp.directory(interp.target(id).directory);
    let stack = match directory.is_finished() {
        true => {
            let file = path::join(&directory.source_dir, "CMakeLists.txt");
            vec![Place { file, ..Place::default() }]
        }
        false => interp.stack().places(),
    };
    interp.report(Diagnostic::new(severity, code, message).at(stack));
}
