//! Generator expressions.

mod lists;
mod logic;
mod paths;
pub mod syntax;
mod targets;
mod toolchain;

use bstr::ByteSlice;
use cmk_interp::{DirectoryId, Interp, TargetId};
use cmk_values::{Value, cat, list};
pub use logic::c_identifier;
use syntax::{Call, Piece};

use crate::evaluator::{Context, Effort, Evaluator, Node};
use crate::graph::Purpose;
use crate::{Error, Result};

/// What an expression outside a target's requirements is evaluated for.
#[derive(Debug, Clone)]
pub struct Setting {
    pub directory: DirectoryId,
    pub config: Value,
    /// For `$<COMPILE_LANGUAGE>`; may be empty.
    pub language: Value,
    /// For `$<TARGET_PROPERTY:name>` and the like.
    pub target: Option<TargetId>,
    pub(crate) effort: Effort,
}

impl Setting {
    pub fn new(directory: DirectoryId, config: &Value) -> Self {
        Self {
            directory,
            config: config.clone(),
            language: Value::new(),
            target: None,
            effort: Effort::default(),
        }
    }

    pub fn for_target(interp: &Interp, id: TargetId, config: &Value) -> Self {
        Self { target: Some(id), ..Self::new(interp.target(id).directory, config) }
    }
}

/// Replaces the expressions in `text` with their values.
pub fn evaluate(interp: &Interp, text: &Value, setting: &Setting) -> Result<Value> {
    let mut evaluator = Evaluator::new(interp, &setting.config, &setting.language);
    evaluator.effort = setting.effort.clone();
    let node = setting.target.map(Node::Target);
    evaluator.expand(
        text,
        Context { head: node, owner: node, directory: setting.directory, links: None },
    )
}

/// Values that double at each step are cut off at this size.
const MAX_LENGTH: usize = 1 << 28;

fn digit(on: bool) -> Value {
    Value::literal(if on { "1" } else { "0" })
}

fn condition(value: &Value) -> Result<bool> {
    match value.bytes() {
        b"0" => Ok(false),
        b"1" => Ok(true),
        _ => Err(Error::new(format!("a condition must be 0 or 1, not `{value}`"))
            .with_help("$<BOOL:...> turns any value into one")),
    }
}

fn wrong_count<T>(name: &str) -> Result<T> {
    refuse!("$<{name}> is given the wrong number of arguments")
}

impl Evaluator<'_> {
    pub(crate) fn expand(&mut self, text: &Value, context: Context) -> Result<Value> {
        if !text.contains_str("$<") {
            return Ok(text.clone());
        }
        self.pieces(&syntax::parse(text)?, context)
    }

    fn pieces(&mut self, pieces: &[Piece], context: Context) -> Result<Value> {
        let mut result = Value::new();
        for piece in pieces {
            match piece {
                Piece::Text(text) => result.push(text),
                Piece::Call(call) => result.push(self.nested(|it| it.call(call, context))?),
            }
            if result.len() > MAX_LENGTH {
                refuse!("the value of a generator expression grows without bound");
            }
        }
        Ok(result)
    }

    fn each(&mut self, arguments: &[Vec<Piece>], context: Context) -> Result<Vec<Value>> {
        arguments.iter().map(|argument| self.pieces(argument, context)).collect()
    }

    /// For expressions that take any text, commas included.
    fn whole(&mut self, arguments: &[Vec<Piece>], context: Context) -> Result<Value> {
        Ok(list::join_with(self.each(arguments, context)?, b","))
    }

    /// The expressions that evaluate only some of their arguments, or take them as one.
    fn call(&mut self, call: &Call, context: Context) -> Result<Value> {
        let (name, arguments) = (self.pieces(&call.name, context)?, &call.arguments[..]);
        let name = name.word();
        match (name, arguments) {
            ("0" | "INSTALL_INTERFACE" | "DEVICE_LINK", [_, ..]) => Ok(Value::new()),
            (
                "1"
                | "BUILD_INTERFACE"
                | "BUILD_LOCAL_INTERFACE"
                | "TARGET_NAME"
                | "HOST_LINK"
                | "OUTPUT_CONFIG"
                | "COMMAND_CONFIG",
                [_, ..],
            ) => self.whole(arguments, context),
            ("IF", [test, yes, no]) => {
                let chosen = if condition(&self.pieces(test, context)?)? { yes } else { no };
                self.pieces(chosen, context)
            }
            ("AND" | "OR", [_, ..]) => {
                for argument in arguments {
                    if condition(&self.pieces(argument, context)?)? == (name == "OR") {
                        return Ok(digit(name == "OR"));
                    }
                }
                Ok(digit(name == "AND"))
            }
            ("LINK_ONLY" | "COMPILE_ONLY", [_, ..]) => match context.links {
                None => refuse!("{} can only stand in a list of libraries", call.source),
                Some(purpose) if (purpose == Purpose::Link) == (name == "LINK_ONLY") => {
                    self.whole(arguments, context)
                }
                Some(_) => Ok(Value::new()),
            },
            ("LINK_LIBRARY" | "LINK_GROUP", [feature, items @ ..]) => {
                let (feature, items) = (self.pieces(feature, context)?, self.each(items, context)?);
                let mark = cat!(name, ":", feature, ">");
                Ok(cat!("<", mark, ";", list::join(items), ";</", mark))
            }
            ("GENEX_EVAL", [_, ..]) => {
                let text = self.whole(arguments, context)?;
                self.expand(&text, context)
            }
            ("TARGET_GENEX_EVAL", [target, text @ ..]) if !text.is_empty() => {
                let (target, text) = (self.pieces(target, context)?, self.whole(text, context)?);
                let node = Node::Target(self.named_target(&target, context)?);
                self.expand(&text, self.context(node, node))
            }
            (
                "0" | "1" | "IF" | "AND" | "OR" | "BUILD_INTERFACE" | "INSTALL_INTERFACE"
                | "TARGET_GENEX_EVAL",
                _,
            ) => wrong_count(name),
            _ => {
                let arguments = self.each(arguments, context)?;
                self.function(name, &arguments, context)?.ok_or_else(|| {
                    let error =
                        Error::new(format!("{} is not a generator expression", call.source));
                    error.with_help(format!("`{name}` is neither the name of one, nor 0 or 1"))
                })
            }
        }
    }

    /// `None` if there is no expression of that name.
    fn function(
        &mut self,
        name: &str,
        arguments: &[Value],
        context: Context,
    ) -> Result<Option<Value>> {
        if name.starts_with("TARGET_") {
            return self.about_target(name, arguments, context);
        }
        match logic::evaluate(name, arguments)? {
            None => self.about_toolchain(name, arguments, context),
            value => Ok(value),
        }
    }
}
