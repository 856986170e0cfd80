//! The flags that a program needs to use some targets, or that a target is built with.

use cmk_interp::{Interp, Properties, TargetId, TargetKind};
use cmk_values::{Value, list};

use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Purpose};
use crate::{Result, words};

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
    compile_words: Vec<Value>,
    link_words: Vec<Value>,
}

impl Usage {
    /// Definitions, include folders and options, as the compiler spells them.
    pub fn compile_words(&self) -> Vec<Value> {
        self.compile_words.clone()
    }

    /// [`Self::link`] as the linker spells it.
    pub fn link_words(&self) -> Vec<Value> {
        self.link_words.clone()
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

/// What one of the project's own targets is built with, for its sources in `language`. Unlike a
/// consumer's, its flags include the toolchain's.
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
        let sources = self.requirement(node, "SOURCES")?.into_iter().filter(|it| it.0 != node);
        let mut usage = Usage {
            sources: sources.map(|it| it.1).collect(),
            targets: self.dependencies(node, Purpose::Link)?.into_iter().collect(),
            definitions: self.definitions(node)?,
            includes: self.includes(node)?,
            compile_options: words::split(&self.compile_flags(node)?),
            ..Usage::default()
        };
        usage.compile_words = [
            self.definition_words(node, &usage.definitions),
            self.include_words(node, &usage.includes),
            usage.compile_options.clone(),
        ]
        .concat();
        if matches!(self.kind(node), TargetKind::StaticLibrary | TargetKind::ObjectLibrary) {
            return Ok(usage);
        }
        if let Node::Target(id) = node
            && let Some(language) = self.linker_language(id)?
            && language != self.language
        {
            *self = Self::new(self.interp, &self.config, &language);
        }
        usage.link = self.link_line(node)?;
        usage.link_words =
            usage.link.iter().flat_map(|it| self.link_item_words(node, it)).collect();
        Ok(usage)
    }

    fn link_line(&mut self, node: Node) -> Result<Vec<LinkItem>> {
        let (mut first, mut last) = (Value::new(), Value::new());
        if node != Node::Consumer {
            // As in CMake's file API, only a program's link line repeats the language's flags.
            if self.kind(node) == TargetKind::Executable {
                first = self.language_flags_for_link(node)?;
            }
            words::add_text(&mut first, &self.variable(node, self.creation_variable(node)));
            words::add_text(&mut first, &self.linker_flags(node));
            last = self.standard_libraries(node);
        }
        let flags = words::split(&first).into_iter().chain(self.link_options(node)?);
        let mut line: Vec<_> = flags.map(LinkItem::Flag).collect();
        line.extend(self.link_libraries(node)?);
        line.extend(self.items_of_text(node, &last));
        Ok(line)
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
