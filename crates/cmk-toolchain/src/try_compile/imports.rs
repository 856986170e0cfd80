//! Handing the imported targets that a trial links to its project.

use bstr::ByteSlice;
use cmk_interp::{Interp, Outcome, Policy, PolicyStatus, TargetId, TargetKind, Visibility, bail};
use cmk_values::{Map, Value};

/// Each name that the trial's project must know, with the caller's target.
pub struct Imports(Map<Value, TargetId>);

impl Imports {
    /// The imported targets among `libraries`, and all that these lead to.
    pub fn of(interp: &Interp, libraries: &[Value]) -> Outcome<Self> {
        let mut found = Map::default();
        for name in libraries {
            let Some(id) = interp.find_target(name) else { continue };
            let target = interp.target(id);
            let can_be_linked = match target.kind {
                TargetKind::Executable => target.properties().is_on("ENABLE_EXPORTS"),
                TargetKind::Utility | TargetKind::ModuleLibrary | TargetKind::ObjectLibrary => {
                    false
                }
                _ => true,
            };
            if !can_be_linked {
                bail!("{name} is of type {}, so a trial cannot link it", target.kind.name());
            }
            if target.is_imported() {
                found.insert(name.clone(), id);
            }
        }

        let mut next = 0;
        while let Some((_, &id)) = found.get_index(next) {
            next += 1;
            let target = interp.target(id);
            found.insert(target.name.clone(), id);
            let properties = target.properties().iter().filter(|(name, _)| may_name_targets(name));
            for name in properties.flat_map(|(_, value)| possible_names(value)) {
                let other = interp.find_target_from(target.directory, name);
                found.extend(other.map(|other| (name.into(), other)));
            }
        }
        Ok(Self(found))
    }

    /// A target that the toolchain file has made there too stays as it is.
    pub fn add_to(&self, inner: &mut Interp, outer: &Interp) {
        for (name, &id) in &self.0 {
            let copy = copy_target(inner, outer, id);
            if inner.find_target(name).is_none() {
                inner.add_alias(name.clone(), copy);
            }
        }
    }
}

fn may_name_targets(property: &[u8]) -> bool {
    property.starts_with(b"INTERFACE_") || property.starts_with(b"IMPORTED_LINK_")
}

/// The items of a list, and the arguments of its generator expressions.
fn possible_names(value: &[u8]) -> impl Iterator<Item = &[u8]> {
    let pieces = value.split(|byte| b";,<>".contains(byte));
    pieces.flat_map(|piece| [piece, piece.split_once_str(":").unwrap_or_default().1])
}

fn copy_target(inner: &mut Interp, outer: &Interp, id: TargetId) -> TargetId {
    let target = outer.target(id);
    if let Some(known) = inner.find_target(&target.name) {
        return known;
    }
    let by_name = Policy::IMPORTED_CONFIGS_BY_NAME;
    let status =
        if target.policies.is_new(by_name) { PolicyStatus::New } else { PolicyStatus::Old };
    inner.set_policy(by_name, status);

    let copy = inner.add_target(target.name.clone(), target.kind, Visibility::Imported);
    if target.from_cps {
        inner.mark_as_from_cps(copy);
    }
    for (name, value) in target.properties().iter() {
        inner.change_target(copy, name, |properties, name| properties.set(name, value));
    }
    copy
}
