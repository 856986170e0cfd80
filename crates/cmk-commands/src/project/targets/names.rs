//! Which names a new target may have, and which target a name means.

use cmk_interp::{Interp, Outcome, Policy, Stop, TargetId, bail};
use cmk_values::Value;

const RESERVED: [&str; 10] = [
    "all",
    "ALL_BUILD",
    "clean",
    "edit_cache",
    "help",
    "install",
    "INSTALL",
    "preinstall",
    "rebuild_cache",
    "ZERO_CHECK",
];

/// The error for a name that is no target here.
pub fn unknown(interp: &Interp, name: &Value) -> Stop {
    let error = Stop::error(format!("there is no target named {name} here"));
    match interp.target_ids().map(|id| interp.target(id)).find(|it| it.name == *name) {
        Some(hidden) => error.with_help(format!(
            "{} imports it, but only for itself; find the package here too, or with GLOBAL",
            interp.directory(hidden.directory).source_dir
        )),
        None => error,
    }
}

/// The target that a command is to change.
pub fn changeable(interp: &Interp, name: &Value) -> Outcome<TargetId> {
    let id = interp.find_target(name).ok_or_else(|| unknown(interp, name))?;
    let target = interp.target(id);
    if target.name != *name && !interp.has(cmk_interp::Feature::AliasesStandForTargets) {
        return Err(Stop::error(format!("{name} is an alias, and cannot be changed"))
            .with_help(format!("name the target itself, {}", target.name)));
    }
    if target.properties().is_on("SYMBOLIC") {
        bail!("{name} is SYMBOLIC, and cannot be changed");
    }
    Ok(id)
}

pub fn is_valid_name(name: &[u8]) -> bool {
    !name.is_empty() && name.iter().all(|it| it.is_ascii_alphanumeric() || b"_.:+-".contains(it))
}

/// Refuses a name that is malformed or reserved.
pub fn check_spelling(interp: &mut Interp, name: &Value, may_have_colons: bool) -> Outcome {
    if RESERVED.contains(&name.word())
        || !is_valid_name(name)
        || !may_have_colons && name.contains(&b':')
    {
        if interp.is_new(Policy::TARGET_NAMES_ARE_CHECKED) {
            let help = "use letters, digits and _.+-; `::` is for aliases and imported targets, \
                and names such as `all` are reserved";
            return Err(
                Stop::error(format!("`{name}` cannot be the name of this target")).with_help(help)
            );
        }
        interp.warn_if_unset(
            Policy::TARGET_NAMES_ARE_CHECKED,
            format!("The target name `{name}` is let pass."),
        );
    }
    Ok(())
}

/// Also refuses a name that is taken.
pub fn check_name(interp: &mut Interp, name: &Value, imported: bool) -> Outcome {
    check_spelling(interp, name, imported)?;
    interp.find_target(name).map_or(Ok(()), |id| Err(taken(interp, name, id)))
}

pub fn taken(interp: &Interp, name: &Value, id: TargetId) -> Stop {
    let target = interp.target(id);
    let what = if target.name == *name {
        "a target".into()
    } else {
        format!("an alias of {}", target.name)
    };
    let error = Stop::error(format!("{name} is already the name of {what}"));
    match target.places.first() {
        Some(place) => {
            error.with_help(format!("{} was made at {}:{}", target.name, place.file, place.line))
        }
        None => error,
    }
}
