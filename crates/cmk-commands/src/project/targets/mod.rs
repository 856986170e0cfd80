//! The commands that make targets and give them requirements.

mod create;
mod file_set;
mod initial;
mod link;
mod names;
mod requirements;

use std::collections::BTreeSet;

use cmk_interp::{Interp, Outcome, TargetId, bail};
use cmk_usage::property::Owner;
use cmk_values::{Value, list};
pub use create::{add_executable, add_library, add_sources};
pub use initial::create_target;
pub use link::target_link_libraries;
use names::changeable;
pub use names::{check_name, unknown};
pub use requirements::*;

use super::properties::Edit;

pub fn append(interp: &mut Interp, id: TargetId, name: impl Into<Value>, items: impl Into<Value>) {
    let items = items.into();
    if !items.is_empty() {
        interp.change_target(id, name, |properties, name| {
            Edit::Append(&items).on_entries(Owner::Target, name).apply(properties, name);
        });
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
            let all: BTreeSet<_> = earlier.items().chain(needed.to_vec()).collect();
            properties.set(name, list::join(all));
        });
    }
    Ok(())
}
