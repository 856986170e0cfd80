//! The commands that make targets and give them requirements.

mod create;
mod file_set;
mod initial;
mod link;
mod requirements;

use cmk_interp::{Interp, Outcome, Stop, TargetId, bail};
use cmk_values::{Value, list};
pub use create::{add_executable, add_library, add_sources, check_name};
pub use initial::create_target;
pub use link::target_link_libraries;
pub use requirements::*;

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
    if target.name != *name {
        return Err(Stop::error(format!("{name} is an alias, and cannot be changed"))
            .with_help(format!("name the target itself, {}", target.name)));
    }
    if target.properties().is_on("SYMBOLIC") {
        bail!("{name} is SYMBOLIC, and cannot be changed");
    }
    Ok(id)
}

pub fn append(interp: &mut Interp, id: TargetId, name: impl Into<Value>, items: impl AsRef<[u8]>) {
    if !items.as_ref().is_empty() {
        interp.change_target(id, name, |properties, name| properties.append(name, items));
    }
}

pub fn set(interp: &mut Interp, id: TargetId, name: impl Into<Value>, value: impl Into<Value>) {
    interp.change_target(id, name, |properties, name| properties.set(name, value));
}

pub fn add_dependencies(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, needed)) = arguments.split_first() else {
        bail!("add_dependencies() takes a target and those that it depends on");
    };
    let id = changeable(interp, name)?;
    if !needed.is_empty() {
        interp.change_target(id, "MANUALLY_ADDED_DEPENDENCIES", |properties, name| {
            let earlier = properties.get(name).cloned().unwrap_or_default();
            let all: std::collections::BTreeSet<_> =
                earlier.items().chain(needed.to_vec()).collect();
            properties.set(name, list::join(all));
        });
    }
    Ok(())
}
