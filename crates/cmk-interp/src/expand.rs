//! Evaluating a command's arguments.

use cmk_report::run::Position;
use cmk_values::{Value, cat, list};

use crate::condition::Term;
use crate::flow::Body;
use crate::limits::{LARGEST_VALUE, allow_length};
use crate::listfile::Prepared;
use crate::macro_arguments::MacroArguments;
use crate::template::{Domain, Form, LINE_VARIABLE, Piece, Splitter, Template, is_name_byte};
use crate::{Interp, Invocation, Outcome, RawArgument};

/// Buffers kept for reuse, so that most commands allocate nothing.
#[derive(Default)]
pub struct BufferPool {
    pub arguments: Vec<Vec<Value>>,
    pub terms: Vec<Vec<Term>>,

    splitter: Splitter,
    text: Vec<u8>,
    starts: Vec<usize>,
}

#[inline]
fn deliver(value: Value, quoted: bool, out: &mut impl FnMut(Value, bool)) {
    if quoted {
        out(value, true);
    } else if value.holds_any(b";") {
        list::split(&value).filter(|item| !item.is_empty()).for_each(|item| out(item, false));
    } else if !value.is_empty() {
        out(value, false);
    }
}

impl Interp {
    #[inline]
    pub(crate) fn prepare<'f>(
        &mut self,
        body: Body<'f>,
        invocation: &'f Invocation,
    ) -> &'f Prepared {
        let make = || body.file.prepare(invocation, &mut self.buffers.splitter, &mut self.symbols);
        invocation.prepared.get_or_init(make)
    }

    /// Hands each resulting argument to `out`, with whether it was quoted.
    #[inline]
    pub(crate) fn expand(
        &mut self,
        body: Body<'_>,
        invocation: &Invocation,
        mut out: impl FnMut(Value, bool),
    ) -> Outcome {
        for (index, template) in self.prepare(body, invocation).templates.iter().enumerate() {
            if let Form::Word(word) = &template.form
                && !template.fragile
            {
                out(word.clone(), template.quoted);
                continue;
            }
            let value = match self.evaluate(template, body.macro_arguments)? {
                Some(value) => value,
                None => {
                    let raw = self.substituted(body, &body.file.arguments(invocation)[index]);
                    self.evaluate_raw(&raw)?
                }
            };
            self.limits.note_value(value.len());
            deliver(value, template.quoted, &mut out);
        }
        self.deliver_watches()
    }

    pub(crate) fn expand_all(
        &mut self,
        body: Body<'_>,
        invocation: &Invocation,
    ) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        self.expand(body, invocation, |value, _| values.push(value))?;
        Ok(values)
    }

    /// The arguments that one written argument gives.
    pub fn expand_raw(&mut self, argument: &RawArgument) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        let quoted = argument.delimiter != cmk_syntax::Delimiter::Unquoted;
        deliver(self.evaluate_raw(argument)?, quoted, &mut |value, _| values.push(value));
        Ok(values)
    }

    pub(crate) fn evaluate_raw(&mut self, argument: &RawArgument) -> Outcome<Value> {
        let template = self.buffers.splitter.template(argument.clone(), &mut self.symbols);
        Ok(self.evaluate(&template, None)?.unwrap_or_default())
    }

    pub(crate) fn substituted(&self, body: Body<'_>, argument: &RawArgument) -> RawArgument {
        body.macro_arguments
            .map_or_else(|| argument.clone(), |it| it.substitute(argument, &self.symbols))
    }

    /// `None` if a macro's arguments must be put in as text first, as they might be read anew.
    #[inline]
    fn evaluate(
        &mut self,
        template: &Template,
        replaced: Option<&MacroArguments>,
    ) -> Outcome<Option<Value>> {
        if template.fragile && replaced.is_some() {
            return Ok(None);
        }
        Ok(match &template.form {
            Form::Word(word) => Some(word.clone()),
            Form::Variable(name) => match replaced.and_then(|all| all.get(*name)) {
                Some(argument) => argument.inert.then(|| argument.value.clone()),
                None => Some(self.get_symbol(*name).cloned().unwrap_or_default()),
            },
            Form::Pieces(pieces) => {
                let (mut text, mut starts) = (
                    std::mem::take(&mut self.buffers.text),
                    std::mem::take(&mut self.buffers.starts),
                );
                text.clear();
                starts.clear();
                let built = self.build(pieces, template.line, replaced, &mut text, &mut starts);
                allow_length(text.len())?;
                let value = built.map(|()| Value::from(&text[..]));
                (self.buffers.text, self.buffers.starts) = (text, starts);
                value
            }
            Form::Invalid(message) => fatal!("{message}"),
        })
    }

    fn build(
        &self,
        pieces: &[Piece],
        line: u32,
        replaced: Option<&MacroArguments>,
        text: &mut Vec<u8>,
        starts: &mut Vec<usize>,
    ) -> Option<()> {
        for piece in pieces {
            if text.len() > LARGEST_VALUE {
                break;
            }
            let value = match *piece {
                Piece::Text(ref value) => Some(value),
                Piece::Open => {
                    starts.push(text.len());
                    continue;
                }
                Piece::Variable(name) => match replaced.and_then(|all| all.get(name)) {
                    Some(it) if starts.is_empty() => Some(it.inert.then_some(&it.value)?),
                    Some(it) => {
                        Some(it.value.iter().all(|&b| is_name_byte(b)).then_some(&it.value)?)
                    }
                    None => self.get_symbol(name),
                },
                Piece::Close(domain) => {
                    let start = starts.pop().unwrap_or_default();
                    let name = &text[start..];
                    let value = match domain {
                        Domain::Environment => self.env(name),
                        Domain::Cache => self.cached(name),
                        Domain::Variable if name == LINE_VARIABLE => Some(&self.line_value(line)),
                        Domain::Variable => match self.symbols.find(name) {
                            Some(name) if replaced.is_some_and(|all| all.get(name).is_some()) => {
                                return None;
                            }
                            name => name.and_then(|name| self.get_symbol(name)),
                        },
                    };
                    text.truncate(start);
                    text.extend_from_slice(value.map_or(&[], Value::bytes));
                    continue;
                }
            };
            text.extend_from_slice(value.map_or(&[], Value::bytes));
        }
        Some(())
    }

    fn line_value(&self, line: u32) -> Value {
        self.stack.deferred_id().map_or_else(|| Value::number(line), |id| cat!("DEFERRED:", id))
    }
}
