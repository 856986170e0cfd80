//! The state of one question about targets: for which configuration, language and consumer.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use cmk_interp::{DirectoryId, Interp, Policies, Properties, TargetId, TargetKind};
use cmk_values::{Map, Set, Value, cat, truth};

use crate::graph::{Link, Purpose};
use crate::{Error, Result, target_property};

/// Expressions may nest, and refer to properties with more of them, to this depth.
pub const MAX_DEPTH: u32 = 200;
/// Expressions that expand into more of themselves are cut off after this many steps.
const MAX_STEPS: u32 = 5_000_000;

/// How deep an expression stands, and the steps of the whole question that it is part of.
#[derive(Debug, Clone, Default)]
pub struct Effort {
    depth: u32,
    steps: Rc<Cell<u32>>,
}

/// A target, or the program that a [`crate::Consumer`] describes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Target(TargetId),
    Consumer,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Context {
    /// What is being built.
    pub head: Option<Node>,
    /// Whose property it is in.
    pub owner: Option<Node>,
    /// Where the names of targets are looked up.
    pub directory: DirectoryId,
    /// Set in a list of libraries.
    pub links: Option<Purpose>,
}

pub struct Evaluator<'a> {
    pub interp: &'a Interp,
    pub config: Value,
    /// What compiles and links the head; empty outside a build.
    pub language: Value,
    pub consumer: Properties,
    pub link_lists: Map<(Node, Node, &'static str, Purpose), Rc<[Link]>>,
    pub has_link_changes: OnceCell<bool>,
    /// The requirements that the running query has gathered already, if one is running.
    pub gathered: Option<Set<(Node, Value)>>,
    pub effort: Effort,
}

impl<'a> Evaluator<'a> {
    pub fn new(interp: &'a Interp, config: &Value, language: &Value) -> Self {
        Self {
            interp,
            config: config.clone(),
            language: language.clone(),
            consumer: Properties::default(),
            link_lists: Map::default(),
            has_link_changes: OnceCell::new(),
            gathered: None,
            effort: Effort::default(),
        }
    }

    /// Runs one level deeper.
    pub fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let Effort { depth, steps } = &mut self.effort;
        steps.set(steps.get().saturating_add(1));
        if *depth >= MAX_DEPTH || steps.get() > MAX_STEPS {
            refuse!("generator expressions nest too deeply, or refer to themselves without end");
        }
        *depth += 1;
        let result = body(self);
        self.effort.depth -= 1;
        result
    }

    pub fn name(&self, node: Node) -> Value {
        match node {
            Node::Target(id) => self.interp.target(id).name.clone(),
            Node::Consumer => Value::literal("the consumer"),
        }
    }

    pub fn kind(&self, node: Node) -> TargetKind {
        match node {
            Node::Target(id) => self.interp.target(id).kind,
            Node::Consumer => TargetKind::Executable,
        }
    }

    pub fn directory(&self, node: Node) -> DirectoryId {
        match node {
            Node::Target(id) => self.interp.target(id).directory,
            Node::Consumer => self.interp.directory_id(),
        }
    }

    pub fn policies(&self, node: Node) -> &'a Policies {
        match node {
            Node::Target(id) => &self.interp.target(id).policies,
            Node::Consumer => self.interp.policies(),
        }
    }

    /// A property as it was set, with its expressions.
    pub fn raw(&self, node: Node, name: impl AsRef<[u8]>) -> Option<Value> {
        match (node, name.as_ref()) {
            (Node::Target(id), name) => target_property(self.interp, id, name),
            (Node::Consumer, b"TYPE") => Some(Value::literal("EXECUTABLE")),
            (Node::Consumer, b"NAME") => Some(Value::literal("consumer")),
            (Node::Consumer, b"IMPORTED") => Some(Value::literal("FALSE")),
            (Node::Consumer, name) => self.consumer.get(name).cloned(),
        }
    }

    pub fn is_on(&self, node: Node, name: impl AsRef<[u8]>) -> bool {
        self.raw(node, name).is_some_and(|value| truth::is_on(&value))
    }

    /// A variable as the directory of `node` has it.
    pub fn variable(&self, node: Node, name: impl AsRef<[u8]>) -> Value {
        self.interp.get_in(self.directory(node), name).cloned().unwrap_or_default()
    }

    /// `CMAKE_<LANG>_<name>`.
    pub fn language_variable(&self, node: Node, name: impl AsRef<[u8]>) -> Value {
        self.variable(node, cat!("CMAKE_", self.language, "_", name))
    }

    pub fn context(&self, head: Node, owner: Node) -> Context {
        Context {
            head: Some(head),
            owner: Some(owner),
            directory: self.directory(owner),
            links: None,
        }
    }

    /// One property of `owner` with its expressions evaluated, and nothing from its dependencies.
    pub fn own(&mut self, head: Node, owner: Node, name: impl AsRef<[u8]>) -> Result<Value> {
        let Some(text) = self.raw(owner, &name) else { return Ok(Value::new()) };
        let result = self.expand(&text, self.context(head, owner));
        result.map_err(|error| self.in_property(error, owner, name.as_ref()))
    }

    /// Says in which property an error is, unless it is placed already.
    pub fn in_property(&self, mut error: Error, owner: Node, name: &[u8]) -> Error {
        if error.places.is_empty() && owner != Node::Consumer {
            let (name, owner) = (Value::from(name), self.name(owner));
            error.message = format!("{}, in {name} of {owner}", error.message);
        }
        self.blame(error, owner)
    }

    pub fn blame(&self, error: Error, node: Node) -> Error {
        match node {
            Node::Target(id) => error.at_target(self.interp.target(id)),
            Node::Consumer => error,
        }
    }
}
