//! Properties on which a target and all that it links must agree.

use cmk_values::{Map, Value, cat, number, truth};

use crate::evaluator::{Evaluator, Node};
use crate::graph::Purpose;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Agreement {
    Bool,
    String,
    Smallest,
    Largest,
}

const LISTS: [(&str, Agreement); 4] = [
    ("COMPATIBLE_INTERFACE_BOOL", Agreement::Bool),
    ("COMPATIBLE_INTERFACE_STRING", Agreement::String),
    ("COMPATIBLE_INTERFACE_NUMBER_MIN", Agreement::Smallest),
    ("COMPATIBLE_INTERFACE_NUMBER_MAX", Agreement::Largest),
];

impl Evaluator<'_> {
    /// The properties that the dependencies of `node` want agreement on.
    pub fn agreements(&mut self, node: Node) -> Result<Map<Value, Agreement>> {
        let mut all = Map::default();
        all.insert(Value::literal("POSITION_INDEPENDENT_CODE"), Agreement::Bool);
        for id in self.dependencies(node, Purpose::Compile)? {
            let target = self.interp.target(id);
            for (list, kind) in LISTS {
                for name in target.properties().get(list).into_iter().flat_map(Value::items) {
                    if *all.entry(name.clone()).or_insert(kind) != kind {
                        let message =
                            format!("{name} is in two kinds of COMPATIBLE_INTERFACE_ list");
                        return Err(Error::new(message).at_target(target));
                    }
                }
            }
        }
        Ok(all)
    }

    /// The value that `node` and its dependencies agree on, if any of them has one.
    pub fn agreed(&mut self, node: Node, name: &Value, kind: Agreement) -> Result<Option<Value>> {
        let mut settled = self.raw(node, name).map(|value| (node, value));
        let interface = cat!("INTERFACE_", name);
        for other in self.dependencies(node, Purpose::Compile)?.into_iter().map(Node::Target) {
            let Some(mut value) = self.raw(other, &interface) else { continue };
            if *name == "POSITION_INDEPENDENT_CODE" {
                value = self.own(node, other, &interface)?;
            }
            let Some((first, earlier)) = &settled else {
                settled = Some((other, value));
                continue;
            };
            let order = || Some(number::integer(&value)?.cmp(&number::integer(earlier)?));
            let wins = match kind {
                Agreement::Bool => (truth::is_on(&value) == truth::is_on(earlier)).then_some(false),
                Agreement::String => (value == *earlier).then_some(false),
                Agreement::Smallest => order().map(|order| order.is_lt()),
                Agreement::Largest => order().map(|order| order.is_gt()),
            };
            match wins {
                Some(true) => settled = Some((other, value)),
                Some(false) => {}
                None => {
                    let (first, second) = (self.name(*first), self.name(other));
                    let error = Error::new(format!(
                        "{first} and {second} cannot be used together: {name} is `{earlier}` for one and `{value}` for the other"
                    ));
                    return Err(self.blame(error, other));
                }
            }
        }
        Ok(settled.map(|(_, value)| value))
    }

    pub fn check_agreements(&mut self, node: Node) -> Result<()> {
        let all = self.agreements(node)?;
        all.iter().try_for_each(|(name, &kind)| self.agreed(node, name, kind).map(drop))
    }

    pub fn is_position_independent(&mut self, node: Node) -> Result<bool> {
        let name = Value::literal("POSITION_INDEPENDENT_CODE");
        Ok(self.agreed(node, &name, Agreement::Bool)?.is_some_and(|it| truth::is_on(&it)))
    }
}
