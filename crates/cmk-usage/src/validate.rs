//! Faults in what a project links, which CMake reports only when it generates.

use bstr::ByteSlice;
use cmk_interp::{Diagnostic, Interp, Place, Policy, Target, TargetId, TargetKind};
use cmk_values::{Map, Set, Value, genex, truth};

use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Link, Purpose};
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

/// What CMake would say of the targets that the project's own targets use; each thing once.
pub fn link_faults(interp: &Interp) -> Vec<Diagnostic> {
    let is_compiled = |&id: &TargetId| {
        let target = interp.target(id);
        !target.is_imported()
            && !matches!(target.kind, TargetKind::InterfaceLibrary | TargetKind::Utility)
            && target.policies.is_new(Policy::COLONS_MEAN_TARGET)
    };
    let (config, mut survey) = (crate::export::config(interp), Survey::default());
    for id in interp.target_ids().filter(is_compiled) {
        let language = crate::features::link_language(interp, id, &config).unwrap_or_default();
        if let Err(error) = survey.check(&mut Evaluator::new(interp, &config, &language), id) {
            survey.findings.push(error.into());
        }
    }
    let mut seen = Set::default();
    survey.findings.retain(|finding| seen.insert(finding.message.clone()));
    survey.findings
}

#[derive(Default)]
struct Survey {
    findings: Vec<Diagnostic>,
    /// Targets that have been checked for a purpose and a language, with all that they bring along,
    /// and that are the same to every consumer. So a long chain is walked once, not once a link.
    settled: Set<(TargetId, Purpose, Value)>,
}

impl Survey {
    fn check(&mut self, evaluator: &mut Evaluator<'_>, id: TargetId) -> Result<()> {
        let (head, target) = (Node::Target(id), evaluator.interp.target(id));
        let mut purposes = vec![Purpose::Compile];
        purposes.extend((target.kind != TargetKind::ObjectLibrary).then_some(Purpose::Link));
        let mut varies = false;
        for &purpose in &purposes {
            let links = evaluator.written_links(head, purpose)?;
            varies |= self.walk(evaluator, head, &links, purpose)?;
        }
        check_searches(target, &evaluator.written_links(head, Purpose::Link)?)?;
        if !varies {
            return Ok(());
        }

        for purpose in purposes {
            let links = evaluator.direct_links(head, purpose)?;
            self.walk(evaluator, head, &links, purpose)?;
        }
        evaluator.check_agreements(head)
    }

    /// Checks what `links` lead to. Tells whether any of it varies with the consumer.
    fn walk(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        head: Node,
        links: &[Link],
        purpose: Purpose,
    ) -> Result<bool> {
        let language = evaluator.language.clone();
        let key = |id| (id, purpose, language.clone());
        let mut users = Map::<TargetId, Vec<TargetId>>::default();
        let (mut visited, mut varying) = (Set::default(), Set::default());
        let mut pending: Vec<_> = links.iter().rev().filter_map(Link::target).collect();
        while let Some(id) = pending.pop() {
            if self.settled.contains(&key(id)) || !visited.insert(id) {
                continue;
            }
            if let Some(finding) = evaluator.fault_of_imported(head, id, purpose) {
                self.findings.push(finding);
            }
            if varies_with_consumer(evaluator.interp.target(id)) {
                varying.insert(id);
            }
            let links = evaluator.link_interface(head, id, purpose)?;
            for used in links.iter().rev().filter_map(Link::target) {
                users.entry(used).or_default().push(id);
                pending.push(used);
            }
        }

        let mut next = 0;
        while let Some(id) = varying.get_index(next) {
            varying.extend(users.swap_remove(id).unwrap_or_default());
            next += 1;
        }
        self.settled.extend(visited.difference(&varying).copied().map(key));
        Ok(!varying.is_empty())
    }
}

fn varies_with_consumer(target: &Target) -> bool {
    const NAMES: [&str; 3] = [
        "COMPATIBLE_INTERFACE_",
        "INTERFACE_LINK_LIBRARIES_DIRECT",
        "INTERFACE_POSITION_INDEPENDENT_CODE",
    ];
    target.properties().iter().any(|(name, value)| {
        NAMES.iter().any(|start| name.starts_with_str(start))
            || name.starts_with(b"INTERFACE_") && value.contains_str("$<TARGET_P")
    })
}

/// A target must not use the result of a search that failed.
fn check_searches(target: &Target, links: &[Link]) -> Result<()> {
    let name = &target.name;
    for link in links {
        if let Item::Word(word) = &link.item
            && truth::is_not_found(word)
        {
            let message = format!("{name} links {word}: the search for that library failed");
            return Err(Error::new(message).at_target(target));
        }
    }
    let folders = target.properties().get("INCLUDE_DIRECTORIES").cloned().unwrap_or_default();
    if let Some(folder) = genex::strip(&folders).items().find(|it| truth::is_not_found(it)) {
        let message = format!("{name} includes from {folder}: the search for that folder failed");
        return Err(Error::new(message).at_target(target));
    }
    Ok(())
}
