//! `variable_watch()`. Accesses queue up, and are delivered between the steps of a command.

use std::cell::RefCell;

use cmk_syntax::Delimiter;
use cmk_values::{Value, list};

use crate::stack::Entry;
use crate::symbol::Symbol;
use crate::{Interp, Outcome, Policy, RawArgument, Stop};

#[derive(Clone, Copy)]
pub enum Access {
    Read,
    UnknownRead,
    Modified,
    Removed,
}

enum Reaction {
    /// A command, or if empty a log message.
    Call(Value),
    /// The warning of a policy that takes the variable's meaning away.
    Warn(Policy),
}

#[derive(Default)]
pub struct Watches {
    /// Each with its callback; one is taken out while it runs, so that it cannot call itself.
    watches: Vec<(Symbol, Option<Reaction>)>,
    pending: RefCell<Vec<(usize, Access, Value)>>,
}

impl Watches {
    #[inline]
    pub fn any(&self) -> bool {
        !self.watches.is_empty()
    }

    #[inline]
    pub fn note(&self, name: Symbol, access: Access, value: Option<&Value>) {
        if self.any() {
            self.queue(name, access, value);
        }
    }

    pub fn queued(&self) -> usize {
        self.pending.borrow().len()
    }

    pub fn forget_after(&mut self, queued: usize) {
        self.pending.get_mut().truncate(queued);
    }

    #[cold]
    fn queue(&self, name: Symbol, access: Access, value: Option<&Value>) {
        for (index, (watched, callback)) in self.watches.iter().enumerate() {
            if *watched == name && callback.is_some() {
                self.pending.borrow_mut().push((index, access, value.cloned().unwrap_or_default()));
            }
        }
    }
}

pub fn variable_watch(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some(name) = arguments.first() else { bail!("name the variable to watch") };
    if *name == "CMAKE_CURRENT_LIST_FILE" {
        bail!("CMAKE_CURRENT_LIST_FILE cannot be watched");
    }
    let callback = arguments.get(1).cloned().unwrap_or_default();
    interp.watches.watches.push((interp.symbols.intern(name), Some(Reaction::Call(callback))));
    Ok(())
}

impl Interp {
    /// Makes each use of a variable warn while a policy is unset.
    pub fn watch_for_policy(&mut self, name: &str, policy: Policy) {
        self.watches
            .watches
            .push((self.symbols.intern(name.as_bytes()), Some(Reaction::Warn(policy))));
    }

    #[inline]
    pub(crate) fn deliver_watches(&mut self) -> Outcome {
        if self.watches.pending.get_mut().is_empty() { Ok(()) } else { self.deliver_pending() }
    }

    #[cold]
    fn deliver_pending(&mut self) -> Outcome {
        for (index, access, value) in self.watches.pending.take() {
            let (name, callback) = &mut self.watches.watches[index];
            let (name, Some(callback)) = (self.symbols.name(*name).clone(), callback.take()) else {
                continue;
            };
            let outcome = match &callback {
                Reaction::Call(command) => self.call_back(command, name, access, value),
                Reaction::Warn(policy) => {
                    self.warn_if_unset(*policy, format!("{name} still has its special meaning."));
                    Ok(())
                }
            };
            self.watches.watches[index].1 = Some(callback);
            if let Err(stop @ (Stop::Halt | Stop::Exit(_))) = outcome {
                return Err(stop);
            }
        }
        Ok(())
    }

    fn call_back(
        &mut self,
        callback: &Value,
        name: Value,
        access: Access,
        value: Value,
    ) -> Outcome {
        let access = match access {
            Access::Read => "READ_ACCESS",
            Access::UnknownRead => "UNKNOWN_READ_ACCESS",
            Access::Modified => "MODIFIED_ACCESS",
            Access::Removed => "REMOVED_ACCESS",
        };
        if callback.is_empty() {
            self.diagnose(
                crate::Severity::Log,
                crate::Code::Log,
                format!("{access} to {name}, whose value is \"{value}\""),
            );
            return Ok(());
        }
        let files = self.stack.places().into_iter().rev().map(|place| place.file);
        let words =
            [name, access.into(), value, self.value("CMAKE_CURRENT_LIST_FILE"), list::join(files)];
        let arguments =
            words.map(|text| RawArgument { text, delimiter: Delimiter::Quoted, line: 0 });
        let call = self.single_call(callback, arguments.into());
        self.run_single_call(&call, Entry::Callback)
    }
}
