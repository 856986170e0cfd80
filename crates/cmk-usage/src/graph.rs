//! Who links whom: link lists read as edges.

use std::rc::Rc;

use cmk_interp::{TargetId, TargetKind};
use cmk_values::{Set, Value, path};

use crate::evaluator::{Context, Evaluator, Node};
use crate::imported::Imported;
use crate::marker::{END_OF_DIRECTORY, marked_directory};
use crate::{Error, Result};

/// Why links are followed: it decides on `$<LINK_ONLY>` and `$<COMPILE_ONLY>`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Compile,
    Link,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Item {
    Target(TargetId),
    /// A path, a library's name or a flag.
    Word(Value),
}

#[derive(Debug, Clone)]
pub struct Link {
    pub item: Item,
    /// From `$<LINK_LIBRARY>`.
    pub feature: Option<Value>,
    /// From `$<LINK_GROUP>`: its feature, and its position in the list.
    pub group: Option<(Value, usize)>,
}

impl Link {
    pub fn target(&self) -> Option<TargetId> {
        match self.item {
            Item::Target(id) => Some(id),
            Item::Word(_) => None,
        }
    }
}

impl Evaluator<'_> {
    /// What the consumers of a target link because of it.
    pub fn link_interface(
        &mut self,
        head: Node,
        id: TargetId,
        purpose: Purpose,
    ) -> Result<Rc<[Link]>> {
        self.link_list(head, Node::Target(id), "INTERFACE_LINK_LIBRARIES", purpose)
    }

    /// What `node` links itself, as the project wrote it.
    pub fn written_links(&mut self, node: Node, purpose: Purpose) -> Result<Rc<[Link]>> {
        self.link_list(node, node, "LINK_LIBRARIES", purpose)
    }

    /// Whether any target asks for changes to the direct links of its consumers.
    fn has_link_changes(&self) -> bool {
        let asks = |id| {
            let mut names = self.interp.target(id).properties().iter().map(|(name, _)| name);
            names.any(|name| name.starts_with(b"INTERFACE_LINK_LIBRARIES_DIRECT"))
        };
        *self.has_link_changes.get_or_init(|| self.interp.target_ids().any(asks))
    }

    /// What `node` links itself, with the changes that its dependencies ask for.
    pub fn direct_links(&mut self, node: Node, purpose: Purpose) -> Result<Vec<Link>> {
        let written = self.written_links(node, purpose)?;
        if !self.has_link_changes() {
            return Ok(written.to_vec());
        }
        let mut links = Vec::new();
        let (mut seen, mut excluded) = (Set::default(), Set::default());
        for link in written.iter() {
            // Injected items go before the item that brings them, each after its own injections.
            let mut pending = vec![(link.clone(), true, false)];
            while let Some((link, is_direct, is_done)) = pending.pop() {
                let Some(id) = link.target().filter(|&id| !is_done && seen.insert(id)) else {
                    links.extend(is_direct.then_some(link));
                    continue;
                };
                let mut read = |name| self.link_list(node, Node::Target(id), name, purpose);
                let unwanted = read("INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE")?;
                excluded.extend(unwanted.iter().map(|it| it.item.clone()));
                pending.push((link, is_direct, true));
                let (injected, rest) =
                    (read("INTERFACE_LINK_LIBRARIES_DIRECT")?, read("INTERFACE_LINK_LIBRARIES")?);
                pending.extend(rest.iter().rev().map(|it| (it.clone(), false, false)));
                pending.extend(injected.iter().rev().map(|it| (it.clone(), true, false)));
            }
        }
        links.retain(|link| !excluded.contains(&link.item));
        Ok(links)
    }

    /// The targets that `roots` lead to, each before its dependencies, in the order of the lists.
    pub fn reachable(
        &mut self,
        head: Node,
        roots: Vec<TargetId>,
        purpose: Purpose,
    ) -> Result<Set<TargetId>> {
        self.reachable_except(head, head, roots, purpose)
    }

    pub fn reachable_except(
        &mut self,
        head: Node,
        left_out: Node,
        mut roots: Vec<TargetId>,
        purpose: Purpose,
    ) -> Result<Set<TargetId>> {
        let mut found = Set::default();
        roots.reverse();
        while let Some(id) = roots.pop() {
            if Node::Target(id) != left_out && found.insert(id) {
                let links = self.link_interface(head, id, purpose)?;
                roots.extend(links.iter().rev().filter_map(Link::target));
            }
        }
        Ok(found)
    }

    /// Every target whose interface `node` takes on.
    pub fn dependencies(&mut self, node: Node, purpose: Purpose) -> Result<Set<TargetId>> {
        let roots = self.direct_links(node, purpose)?.iter().filter_map(Link::target).collect();
        self.reachable(node, roots, purpose)
    }

    fn link_list(
        &mut self,
        head: Node,
        owner: Node,
        property: &'static str,
        purpose: Purpose,
    ) -> Result<Rc<[Link]>> {
        let key = (head, owner, property, purpose);
        if let Some(known) = self.link_lists.get(&key) {
            return Ok(known.clone());
        }
        let Some(text) = self.raw(owner, property).or_else(|| self.old_interface(owner, property))
        else {
            return Ok(Rc::new([]));
        };
        // An expression in the list that comes back to it finds it empty.
        self.link_lists.insert(key, Rc::new([]));
        let context = Context { links: Some(purpose), ..self.context(head, owner) };
        let outer = self.gathered.take();
        let text = self.expand(&text, context);
        self.gathered = outer;
        let text = text.map_err(|error| self.in_property(error, owner, property.as_bytes()))?;
        let links: Rc<[Link]> = self.resolve(owner, &text)?.into();
        self.link_lists.insert(key, links.clone());
        Ok(links)
    }

    fn old_interface(&self, owner: Node, property: &str) -> Option<Value> {
        let (Node::Target(id), "INTERFACE_LINK_LIBRARIES") = (owner, property) else { return None };
        let target = self.interp.target(id);
        let applies = target.is_imported() && target.kind != TargetKind::InterfaceLibrary;
        let selected = applies.then(|| Imported::select(target, &self.config))??;
        selected.get("IMPORTED_LINK_INTERFACE_LIBRARIES").cloned()
    }

    fn resolve(&self, owner: Node, list: &Value) -> Result<Vec<Link>> {
        let mut directory = self.directory(owner);
        let (mut links, mut feature, mut group) = (Vec::new(), None, None);
        for entry in list.items() {
            let marked = |start: &str| {
                Some(Value::from(entry.word().strip_prefix(start)?.strip_suffix('>')?))
            };
            if entry.starts_with(END_OF_DIRECTORY.as_bytes()) {
                directory = marked_directory(self.interp, &entry).unwrap_or(self.directory(owner));
            } else if entry.starts_with(b"<LINK_LIBRARY:") || entry.starts_with(b"</LINK_LIBRARY:")
            {
                feature = marked("<LINK_LIBRARY:").filter(|it| *it != "DEFAULT");
            } else if entry.starts_with(b"<LINK_GROUP:") || entry.starts_with(b"</LINK_GROUP:") {
                group = marked("<LINK_GROUP:").map(|feature| (feature, links.len()));
            } else {
                let name = entry.share(entry.trim_ascii());
                let item = match self.interp.find_target_from(directory, &name) {
                    Some(id) if Node::Target(id) == owner => continue,
                    Some(id) => Item::Target(id),
                    None if is_target_name(&name) => return Err(self.missing(owner, &name)),
                    None => Item::Word(name),
                };
                links.push(Link { item, feature: feature.clone(), group: group.clone() });
            }
        }
        Ok(links)
    }

    fn missing(&self, owner: Node, name: &Value) -> Error {
        let error =
            Error::new(format!("{} links {name}, and there is no such target", self.name(owner)));
        let help = "find its package first: with find_package(), or in a Config file with find_dependency()";
        let places = match owner {
            Node::Target(id) => crate::validate::link_place(self.interp, id, name),
            Node::Consumer => &[],
        };
        self.blame(error.with_help(help).at(places), owner)
    }
}

/// A name with `::` can only mean a target.
fn is_target_name(name: &Value) -> bool {
    name.word().contains("::") && !path::is_absolute(name) && !name.starts_with(b"-")
}

/// A target, and all that it leads to by links of any kind, private ones too.
pub fn all_linked(interp: &cmk_interp::Interp, start: TargetId) -> Result<Vec<TargetId>> {
    let mut evaluator = Evaluator::new(interp, &crate::export::config(interp), &Value::new());
    let (mut found, mut next) = (Set::from_iter([start]), 0);
    while let Some(&id) = found.get_index(next) {
        let own = evaluator.written_links(Node::Target(id), Purpose::Link)?;
        let passed_on = evaluator.link_interface(Node::Target(start), id, Purpose::Link)?;
        found.extend(own.iter().chain(&*passed_on).filter_map(Link::target));
        next += 1;
    }
    Ok(found.into_iter().collect())
}
