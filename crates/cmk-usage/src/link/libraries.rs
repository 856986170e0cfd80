//! Gathering all that a target links, in an order that resolves every symbol.

use cmk_interp::TargetKind;
use cmk_values::{Map, Set, Value, cat, number};

use super::followers::Followers;
use super::order::{Constraints, order};
use crate::Result;
use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Link, Purpose};
use crate::imported::Imported;

/// What is ordered as one: a library, or the members of a `$<LINK_GROUP>`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Unit {
    Single(Item),
    Group(Value, Vec<Item>),
}

impl Unit {
    pub fn items(&self) -> &[Item] {
        match self {
            Self::Single(item) => std::slice::from_ref(item),
            Self::Group(_, items) => items,
        }
    }

    /// A plain library, whose own needs nobody has declared.
    fn is_opaque(&self) -> bool {
        matches!(self, Self::Single(Item::Word(word))
            if !word.starts_with(b"-") || word.starts_with(b"-l") || word.starts_with(b"-framework"))
    }
}

pub struct Libraries {
    pub line: Vec<Unit>,
    /// The `$<LINK_LIBRARY>` feature of those that have one.
    pub features: Map<Item, Value>,
}

#[derive(Default)]
struct Graph {
    units: Set<Unit>,
    needs: Vec<Vec<usize>>,
    followers: Followers,
    features: Map<Item, Value>,
}

impl Graph {
    fn add_list(&mut self, links: &[Link]) -> Vec<usize> {
        let mut numbers = Vec::new();
        for run in links.chunk_by(|a, b| a.group.is_some() && a.group == b.group) {
            let features = run.iter().filter_map(|it| Some((it.item.clone(), it.feature.clone()?)));
            self.features.extend(features);
            let unit = match &run[0].group {
                Some((feature, _)) => {
                    Unit::Group(feature.clone(), run.iter().map(|it| it.item.clone()).collect())
                }
                None => Unit::Single(run[0].item.clone()),
            };
            numbers.push(self.units.insert_full(unit).0);
        }
        self.needs.resize(self.units.len(), Vec::new());
        self.followers.add_list(numbers.iter().copied().filter(|&it| self.units[it].is_opaque()));
        numbers
    }
}

impl Evaluator<'_> {
    pub(super) fn libraries(&mut self, node: Node) -> Result<Libraries> {
        let mut graph = Graph::default();
        let direct = graph.add_list(&self.direct_links(node, Purpose::Link)?);
        let mut next = 0;
        while let Some(unit) = graph.units.get_index(next).cloned() {
            for item in unit.items() {
                let &Item::Target(id) = item else { continue };
                let mut links = self.link_interface(node, id, Purpose::Link)?.to_vec();
                links.retain(|it| {
                    !unit.items().contains(&it.item) && it.target().map(Node::Target) != Some(node)
                });
                let needed = graph.add_list(&links);
                graph.needs[next].extend(needed);
            }
            next += 1;
        }
        for (library, followers) in graph.followers.all() {
            graph.needs[library].extend(followers);
        }
        for needed in &mut graph.needs {
            needed.sort_unstable();
            needed.dedup();
        }
        let rounds = |library: usize| self.multiplicity(&graph.units[library]).max(2);
        let mut line = order(&direct, &Constraints { needs: &graph.needs, rounds: &rounds });

        for item in graph.units.iter().flat_map(Unit::items) {
            let name = match item {
                Item::Target(id) => self.name(Node::Target(*id)),
                Item::Word(word) => word.clone(),
            };
            if let Some(feature) = self.raw(node, cat!("LINK_LIBRARY_OVERRIDE_", name)) {
                graph.features.insert(item.clone(), feature);
            }
        }
        // The linker remembers all of a shared library or whole archive, so its last mention is enough.
        let is_remembered = |item: &Item| {
            matches!(*item, Item::Target(id) if self.interp.target(id).kind == TargetKind::SharedLibrary)
                || graph.features.get(item).is_some_and(|feature| feature == "WHOLE_ARCHIVE")
        };
        let mut seen = Set::default();
        line.reverse();
        line.retain(|&library| match &graph.units[library] {
            Unit::Single(item) if is_remembered(item) => seen.insert(library),
            _ => true,
        });
        let line = line.into_iter().rev().map(|library| graph.units[library].clone()).collect();
        Ok(Libraries { line, features: graph.features })
    }

    fn multiplicity(&self, unit: &Unit) -> usize {
        let &Unit::Single(Item::Target(id)) = unit else { return 0 };
        let target = self.interp.target(id);
        let imported = Imported::select(target, &self.config)
            .and_then(|it| it.get("IMPORTED_LINK_INTERFACE_MULTIPLICITY"));
        let count = imported.or(target.properties().get("LINK_INTERFACE_MULTIPLICITY"));
        count.map_or(0, |count| number::atoi(count).clamp(0, 100) as usize)
    }
}
