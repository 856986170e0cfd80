//! Defining and calling functions and macros.

use std::rc::Rc;

use bstr::ByteSlice;
use cmk_values::{Value, list, path};

use super::{Body, Boundary, Level};
use crate::command::Command;
use crate::files::without_return;
use crate::listfile::{Kind, classify};
use crate::macro_arguments::MacroArguments;
use crate::stack::Entry;
use crate::symbol::Symbol;
use crate::{Event, Interp, Listfile, Outcome, Policies, Policy, Scope, Stop};

pub struct Callable {
    name: Value,
    pub is_macro: bool,
    parameters: Vec<Symbol>,
    file: Rc<Listfile>,
    folder: Value,
    /// The index of the `function` or `macro` command in the file.
    index: usize,
    policies: Policies,
}

impl Interp {
    pub(super) fn define(&mut self, body: Body<'_>, index: usize) -> Outcome {
        let start = body.command(index);
        let words = self.expand_all(body, start)?;
        let Some((name, parameters)) = words.split_first() else {
            bail!("{}() needs a name", start.name)
        };
        self.check_end(body, index, true);
        let key = name.lower();
        if classify(&key).0 != Kind::Call || matches!(key.word(), "break" | "continue" | "return") {
            fatal!("{name}() is part of the language's control flow, and cannot be redefined");
        }
        let (file, index) = match body.macro_arguments {
            None => (body.file.clone(), index),
            Some(_) => (
                Rc::new(body.file.excerpt(index..start.end() + 1, |it| self.substituted(body, it))),
                0,
            ),
        };
        let is_macro = start.kind == Kind::Macro;
        if is_macro {
            self.current_directory_mut().properties.append("MACROS", name);
        }
        let callable = Callable {
            name: name.clone(),
            is_macro,
            parameters: parameters.iter().map(|name| self.symbols.intern(name)).collect(),
            folder: file.path.share(path::parent(&file.path)),
            file,
            index,
            policies: *self.policies(),
        };
        self.put_command(&key, Command::Defined(Rc::new(callable)));
        Ok(())
    }

    pub(crate) fn call_defined(&mut self, callable: &Callable, arguments: &[Value]) -> Outcome {
        let Callable { name, is_macro, parameters, .. } = callable;
        if arguments.len() < parameters.len() {
            bail!(
                "{name}() needs {} arguments, and was given {}",
                parameters.len(),
                arguments.len()
            );
        }
        let scope = if *is_macro { Scope::Macro } else { Scope::Function };
        self.emit(|_| Event::Entered { scope, name, variables: !is_macro, policies: false });
        self.emit(|_| Event::Arguments(arguments));
        if *is_macro {
            self.call_macro(callable, arguments)
        } else {
            self.call_function(callable, arguments)
        }
    }

    fn call_macro(&mut self, callable: &Callable, arguments: &[Value]) -> Outcome {
        let escape = |value: &Value| Value::from(value.replace("\\", "\\\\"));
        let mut escaped: Option<Vec<_>> = None;
        if self.is_new(Policy::MACRO_KEEPS_BACKSLASHES) {
            escaped = Some(arguments.iter().map(escape).collect());
        } else if self.is_unset(Policy::MACRO_KEEPS_BACKSLASHES)
            && arguments.iter().any(|value| value.contains(&b'\\'))
        {
            self.warn_if_unset(
                Policy::MACRO_KEEPS_BACKSLASHES,
                "Backslashes in a macro's arguments are read as escapes again.",
            );
        }
        let values = escaped.as_deref().unwrap_or(arguments);
        let replaced = MacroArguments::new(&callable.parameters, values, &mut self.symbols);
        let outcome = self.run_callable(callable, Some(&replaced));
        self.emit_left(&outcome);
        outcome
    }

    fn call_function(&mut self, callable: &Callable, arguments: &[Value]) -> Outcome {
        self.scopes.enter();
        self.assign_symbol(Symbol::ARGC, Some(Value::number(arguments.len())));
        for (index, value) in arguments.iter().enumerate() {
            let name = self.symbols.positional(index);
            self.assign_symbol(name, Some(value.clone()));
        }
        for (&name, value) in callable.parameters.iter().zip(arguments) {
            self.assign_symbol(name, Some(value.clone()));
        }
        let (all, extra) = list::join_with_tail(arguments, callable.parameters.len());
        self.assign_symbol(Symbol::ARGV, Some(all));
        self.assign_symbol(Symbol::ARGN, Some(extra));
        if self.has(crate::Feature::ExtraArgumentCount) {
            self.set("ARGNC", Value::number(arguments.len() - callable.parameters.len()));
        }
        self.assign_symbol(Symbol::FUNCTION, Some(callable.name.clone()));
        self.assign_symbol(Symbol::FUNCTION_FILE, Some(callable.file.path.clone()));
        self.assign_symbol(Symbol::FUNCTION_DIR, Some(callable.folder.clone()));
        let line = callable.file.commands()[callable.index].line;
        self.assign_symbol(Symbol::FUNCTION_LINE, Some(Value::number(line)));

        let loops = self.nesting.hide_loops();
        let outcome = self.run_callable(callable, None);
        self.nesting.restore_loops(loops);
        if let Err(Stop::Return(names) | Stop::FailedReturn(names)) = &outcome {
            self.propagate(names);
        }
        self.scopes.leave();
        self.emit_left(&outcome);
        without_return(outcome)
    }

    #[inline]
    fn run_callable(
        &mut self,
        callable: &Callable,
        macro_arguments: Option<&MacroArguments>,
    ) -> Outcome {
        let body = Body { file: &callable.file, macro_arguments };
        let commands = callable.index + 1..body.command(callable.index).end();
        self.policies.push_recorded(&callable.policies);
        self.emit(|it| Event::PoliciesInForce(it.policies()));
        let outcome = self.with_policy_boundary(Boundary::Callable, |it| {
            let entry = if callable.is_macro {
                Entry::Nested
            } else {
                Entry::Function(callable.parameters.len())
            };
            it.in_frame(body.file, entry, |it| it.run_frame(body, commands, Level::Callable))
        });
        self.policies.pop();
        self.emit(|it| Event::PoliciesInForce(it.policies()));
        outcome
    }
}
