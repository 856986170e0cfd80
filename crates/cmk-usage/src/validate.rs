//! Faults in what a project links, which CMake reports only when it generates.

use bstr::ByteSlice;
use cmk_interp::{Interp, Place, Policy, TargetId, TargetKind};
use cmk_values::{Set, Value, genex, truth};

use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Purpose};
use crate::{Error, Result};

/// Notes that the running command writes `items` to a property, so that a faulty link can be blamed on it.
pub fn note_link_place(interp: &mut Interp, id: TargetId, property: &[u8], items: &[u8]) {
    if property.ends_with(b"LINK_LIBRARIES") && items.contains_str("::") {
        let entry = (items.into(), interp.stack().places());
        interp.state.project.link_places.entry(id).or_default().push(entry);
    }
}

/// The command that made a target link a name with `::`.
pub(crate) fn link_place<'a>(interp: &'a Interp, id: TargetId, name: &Value) -> &'a [Place] {
    let mut entries = interp.state.project.link_places.get(&id).into_iter().flatten();
    entries.find(|(items, _)| items.contains_str(name)).map_or(&[], |(_, places)| places)
}

/// Links to targets that do not exist, libraries and folders that were not found, and conflicts
/// between dependencies; each once.
pub fn link_faults(interp: &Interp) -> Vec<Error> {
    let (config, mut seen) = (crate::export::config(interp), Set::default());
    let is_compiled = |&id: &TargetId| {
        let target = interp.target(id);
        !target.is_imported()
            && !matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::Utility)
            && target.policies.is_new(Policy::COLONS_MEAN_TARGET)
    };
    let fault = |id| {
        let language = crate::features::link_language(interp, id, &config).unwrap_or_default();
        Evaluator::new(interp, &config, &language).check_links(id).err()
    };
    let faults = interp.target_ids().filter(is_compiled).filter_map(fault);
    faults.filter(|error| seen.insert(error.message.clone())).collect()
}

impl Evaluator<'_> {
    fn check_links(&mut self, id: TargetId) -> Result<()> {
        let (node, target) = (Node::Target(id), self.interp.target(id));
        for link in self.direct_links(node, Purpose::Link)? {
            if let Item::Word(word) = link.item
                && truth::is_not_found(&word)
            {
                let message =
                    format!("{} links {word}: the search for that library failed", target.name);
                return Err(Error::new(message).at_target(target));
            }
        }
        let folders = target.properties().get("INCLUDE_DIRECTORIES").cloned().unwrap_or_default();
        if let Some(folder) = genex::strip(&folders).items().find(|it| truth::is_not_found(it)) {
            let message = format!(
                "{} includes from {folder}: the search for that folder failed",
                target.name
            );
            return Err(Error::new(message).at_target(target));
        }
        self.check_agreements(node)
    }
}
