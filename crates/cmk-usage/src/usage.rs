//! The flags that a program needs to use some targets, or that a target is built with.

use cmk_interp::{Interp, Properties, TargetId, TargetKind};
use cmk_values::{Value, cat, list};

use crate::Result;
use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Purpose};

/// A program that is not a target. It stands in the current directory.
#[derive(Debug, Clone, Default)]
pub struct Consumer {
    /// Such as `CXX`: it compiles the program and drives the link.
    pub language: Value,
    /// Such as `Debug`; may be empty.
    pub config: Value,
    /// As for `target_link_libraries`: targets, paths, names, flags, `debug` and `optimized`.
    pub link_items: Vec<Value>,
    /// Its own, as a target's: `CXX_STANDARD`, `POSITION_INDEPENDENT_CODE`, `LINK_OPTIONS`...
    pub properties: Properties,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Include {
    pub path: Value,
    pub system: bool,
}

/// One step of a link line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LinkItem {
    /// A library or an object file, by its path.
    File(Value),
    /// A library for the linker to look for: `-l`.
    Name(Value),
    /// A folder for it to look in: `-L`.
    Folder(Value),
    Flag(Value),
}

impl LinkItem {
    pub fn word(&self) -> Value {
        match self {
            Self::File(word) | Self::Flag(word) => word.clone(),
            Self::Name(name) => cat!("-l", name),
            Self::Folder(folder) => cat!("-L", folder),
        }
    }
}

/// A link from one target to another, or to a plain library or flag.
#[derive(Debug, Clone)]
pub struct Edge {
    pub from: TargetId,
    pub to: Value,
    /// Whether it brings compile requirements, and whether it reaches the link line.
    pub compile: bool,
    pub link: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Usage {
    /// `NAME` or `NAME=VALUE`.
    pub definitions: Vec<Value>,
    pub includes: Vec<Include>,
    /// Words: the standard, position independence, then options.
    pub compile_options: Vec<Value>,
    /// Files that the interfaces want compiled into the consumer.
    pub sources: Vec<Value>,
    /// What follows the object files: options, folders, run-time paths, then libraries in order.
    pub link: Vec<LinkItem>,
    /// The targets that it links, directly or not.
    pub targets: Vec<TargetId>,
}

impl Usage {
    pub fn compile_words(&self) -> Vec<Value> {
        let mut words: Vec<_> = self.definitions.iter().map(|it| cat!("-D", it)).collect();
        for include in &self.includes {
            match include.system {
                true => words.extend(["-isystem".into(), include.path.clone()]),
                false => words.push(cat!("-I", include.path)),
            }
        }
        [words, self.compile_options.clone()].concat()
    }

    pub fn link_words(&self) -> Vec<Value> {
        self.link.iter().map(LinkItem::word).collect()
    }
}

fn evaluator<'a>(interp: &'a Interp, consumer: &Consumer) -> Evaluator<'a> {
    let mut evaluator = Evaluator::new(interp, &consumer.config, &consumer.language);
    evaluator.consumer = consumer.properties.clone();
    evaluator
        .consumer
        .append("LINK_LIBRARIES", for_config(interp, &consumer.link_items, &consumer.config));
    evaluator
}

pub fn consume(interp: &Interp, consumer: &Consumer) -> Result<Usage> {
    evaluator(interp, consumer).usage(Node::Consumer)
}

/// Every target that a consumer takes on, and what each of them links.
pub fn graph(interp: &Interp, consumer: &Consumer) -> Result<(Vec<TargetId>, Vec<Edge>)> {
    let mut evaluator = evaluator(interp, consumer);
    let mut targets = evaluator.dependencies(Node::Consumer, Purpose::Link)?;
    targets.extend(evaluator.dependencies(Node::Consumer, Purpose::Compile)?);
    let edges = evaluator.edges(Node::Consumer, targets.iter().copied())?;
    Ok((targets.into_iter().collect(), edges))
}

/// What one of the project's own targets is built with, for its sources in `language`.
pub fn build(interp: &Interp, id: TargetId, config: &Value, language: &Value) -> Result<Usage> {
    let usage = Evaluator::new(interp, config, language).usage(Node::Target(id));
    usage.map_err(|error| error.at_target(interp.target(id)))
}

/// The link items, less those that `debug` and `optimized` rule out.
pub fn for_config(interp: &Interp, items: &[Value], config: &Value) -> Value {
    let named = interp.global_properties().get("DEBUG_CONFIGURATIONS").map(Value::upper);
    let is_debug = list::position(&named.unwrap_or("DEBUG".into()), &config.upper()).is_some();
    let mut wanted = true;
    list::join(items.iter().filter(|item| match item.word() {
        keyword @ ("debug" | "optimized" | "general") => {
            wanted = keyword == "general" || is_debug == (keyword == "debug");
            false
        }
        _ => std::mem::replace(&mut wanted, true),
    }))
}

impl Evaluator<'_> {
    fn usage(&mut self, node: Node) -> Result<Usage> {
        self.check_agreements(node)?;
        let is_linked =
            !matches!(self.kind(node), TargetKind::StaticLibrary | TargetKind::ObjectLibrary);
        let sources = self.requirement(node, "SOURCES")?.into_iter().filter(|it| it.0 != node);
        Ok(Usage {
            sources: sources.map(|it| it.1).collect(),
            targets: self.dependencies(node, Purpose::Link)?.into_iter().collect(),
            definitions: self.definitions(node)?,
            includes: self.includes(node)?,
            compile_options: self.compile_options(node)?,
            link: if is_linked { self.link_line(node)? } else { Vec::new() },
        })
    }

    fn edges(&mut self, head: Node, targets: impl Iterator<Item = TargetId>) -> Result<Vec<Edge>> {
        let mut edges = cmk_values::Map::default();
        for from in targets {
            for purpose in [Purpose::Link, Purpose::Compile] {
                for link in self.link_interface(head, from, purpose)?.iter() {
                    let to = match &link.item {
                        Item::Target(id) => self.name(Node::Target(*id)),
                        Item::Word(word) => word.clone(),
                    };
                    let blank = Edge { from, to: to.clone(), compile: false, link: false };
                    let edge = edges.entry((from, to)).or_insert(blank);
                    match purpose {
                        Purpose::Link => edge.link = true,
                        Purpose::Compile => edge.compile = true,
                    }
                }
            }
        }
        Ok(edges.into_values().collect())
    }
}
