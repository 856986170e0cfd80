//! Properties whose value takes in those of a target's dependencies.

use cmk_interp::{Policy, TargetId};
use cmk_values::{Value, cat, list};

use crate::Result;
use crate::evaluator::{Evaluator, Node};
use crate::graph::Purpose;

/// The items of a requirement, each with the target that asks for it.
pub type Entries = Vec<(Node, Value)>;

impl Evaluator<'_> {
    /// Which links a property such as `INCLUDE_DIRECTORIES` follows, if it is transitive.
    /// Policies decide whether link properties pass `through_private` links.
    pub fn transitive_purpose(
        &mut self,
        node: Node,
        stem: &Value,
        through_private: bool,
    ) -> Result<Option<Purpose>> {
        Ok(match stem.word() {
            "AUTOMOC_MACRO_NAMES"
            | "AUTOUIC_OPTIONS"
            | "COMPILE_DEFINITIONS"
            | "COMPILE_FEATURES"
            | "COMPILE_OPTIONS"
            | "INCLUDE_DIRECTORIES"
            | "PRECOMPILE_HEADERS"
            | "SOURCES"
            | "SYSTEM_INCLUDE_DIRECTORIES" => Some(Purpose::Compile),
            "LINK_DEPENDS" | "LINK_DIRECTORIES" | "LINK_OPTIONS" if through_private => {
                Some(Purpose::Link)
            }
            "LINK_DEPENDS" | "LINK_DIRECTORIES" | "LINK_OPTIONS" => Some(Purpose::Compile),
            _ => self.custom_purpose(node, stem)?,
        })
    }

    fn custom_purpose(&mut self, node: Node, stem: &Value) -> Result<Option<Purpose>> {
        let kinds = [
            ("TRANSITIVE_LINK_PROPERTIES", Purpose::Link),
            ("TRANSITIVE_COMPILE_PROPERTIES", Purpose::Compile),
        ];
        for (property, purpose) in kinds {
            let interp = self.interp;
            let declares = |id: &TargetId| {
                let names = interp.target(*id).properties().get(property);
                names.is_some_and(|names| list::position(names, stem).is_some())
            };
            if !interp.target_ids().any(|id| declares(&id)) {
                continue;
            }
            let mut around = self.dependencies(node, purpose)?;
            if let Node::Target(id) = node {
                around.extend(self.reachable(Node::Consumer, vec![id], purpose)?);
            }
            if around.iter().any(declares) {
                return Ok(Some(purpose));
            }
        }
        Ok(None)
    }

    /// What `node` is built with: its own `stem`, then `INTERFACE_<stem>` of all that it links.
    pub fn requirement(&mut self, node: Node, stem: &str) -> Result<Entries> {
        let stem = Value::from(stem);
        let through_private =
            self.policies(node).is_new(Policy::LINK_PROPERTIES_PASS_PRIVATE_LINKS);
        let purpose =
            self.transitive_purpose(node, &stem, through_private)?.unwrap_or(Purpose::Compile);
        let mut sources = vec![(node, stem.clone())];
        let interface = cat!("INTERFACE_", stem);
        let linked = self.dependencies(node, purpose)?;
        sources.extend(linked.into_iter().map(|id| (Node::Target(id), interface.clone())));
        self.gather(node, sources)
    }

    /// `INTERFACE_<stem>` of a target and of all that it brings along.
    pub fn interface(
        &mut self,
        head: Node,
        id: TargetId,
        stem: &Value,
        purpose: Purpose,
    ) -> Result<Entries> {
        let (interface, links) =
            (cat!("INTERFACE_", stem), self.link_interface(head, id, purpose)?);
        let roots = links.iter().filter_map(|link| link.target()).collect();
        let all = [id].into_iter().chain(self.reachable_except(
            head,
            Node::Target(id),
            roots,
            purpose,
        )?);
        self.gather(head, all.map(|id| (Node::Target(id), interface.clone())).collect())
    }

    /// Each property counts once in a query, however many ways lead to it.
    fn gather(&mut self, head: Node, sources: Vec<(Node, Value)>) -> Result<Entries> {
        let is_outermost = self.gathered.is_none();
        let mut entries = Vec::new();
        let result = sources.into_iter().try_for_each(|(owner, property)| {
            if self.gathered.get_or_insert_default().insert((owner, property.clone())) {
                entries.extend(self.own(head, owner, &property)?.items().map(|it| (owner, it)));
            }
            Ok(())
        });
        if is_outermost {
            self.gathered = None;
        }
        result.map(|()| entries)
    }
}
