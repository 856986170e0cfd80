//! Reading and writing variables, as commands do.

use cmk_values::{Value, truth};

use crate::limits::LARGEST_VALUE;
use crate::symbol::Symbol;
use crate::watch::Access;
use crate::{Event, Interp, Origin, Outcome, Scope};

impl Interp {
    /// The normal variable, or else the cache entry.
    #[inline]
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        let Some(known) = self.symbols.find(name.as_ref()) else {
            self.emit_read(|| name.as_ref());
            return None;
        };
        self.get_symbol(known)
    }

    #[inline]
    pub(crate) fn get_symbol(&self, name: Symbol) -> Option<&Value> {
        let value = self.scopes.get(name).or_else(|| self.cache.value(name));
        self.emit_read(|| self.symbols.name(name));
        self.watches.note(
            name,
            if value.is_some() { Access::Read } else { Access::UnknownRead },
            value,
        );
        value
    }

    /// `ARGV<index>`.
    pub fn positional_argument(&self, index: usize) -> Option<&Value> {
        match self.symbols.known_positional(index) {
            Some(name) => self.get_symbol(name),
            None => self.get(format!("ARGV{index}")),
        }
    }

    pub fn get_normal(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.scopes.get(self.symbols.find(name.as_ref())?)
    }

    /// The value, or the empty string.
    #[inline]
    pub fn value(&self, name: impl AsRef<[u8]>) -> Value {
        self.get(name).cloned().unwrap_or_default()
    }

    pub fn non_empty(&self, name: impl AsRef<[u8]>) -> Option<&Value> {
        self.get(name).filter(|value| !value.is_empty())
    }

    /// The items of a list variable, without the empty ones.
    pub fn items(&self, name: impl AsRef<[u8]>) -> Vec<Value> {
        self.get(name).map(|list| list.items().collect()).unwrap_or_default()
    }

    pub fn is_on(&self, name: impl AsRef<[u8]>) -> bool {
        self.get(name).is_some_and(|value| truth::is_on(value))
    }

    /// Whether a variable is defined and neither empty nor `NOTFOUND`.
    pub fn is_set(&self, name: impl AsRef<[u8]>) -> bool {
        self.non_empty(name).is_some_and(|value| !truth::is_not_found(value))
    }

    #[inline]
    pub fn set(&mut self, name: impl AsRef<[u8]>, value: impl Into<Value>) {
        self.assign(name, Some(value.into()));
    }

    pub fn unset(&mut self, name: impl AsRef<[u8]>) {
        self.assign(name, None);
    }

    #[inline]
    pub fn assign(&mut self, name: impl AsRef<[u8]>, value: Option<Value>) {
        let name = self.symbols.intern(name.as_ref());
        self.assign_symbol(name, value);
    }

    #[inline]
    pub(crate) fn assign_symbol(&mut self, name: Symbol, value: Option<Value>) {
        self.limits.note_value(value.as_ref().map_or(0, |value| value.len()));
        let binding = self.scopes.local(name, false);
        binding.value = value;
        binding.origin = self.stack.origin();
        self.announce(name);
    }

    /// Changes a variable where it is, so that appending costs only what is appended. It starts
    /// from what [`Self::get`] gives, or empty.
    pub fn modify<T>(&mut self, name: impl AsRef<[u8]>, change: impl FnOnce(&mut Value) -> T) -> T {
        self.emit_read(|| name.as_ref());
        let name = self.symbols.intern(name.as_ref());
        let binding = self.scopes.local(name, true);
        binding.origin = self.stack.origin();
        let cached = || self.cache.get(name).map(|entry| entry.value.clone()).unwrap_or_default();
        let value = binding.value.get_or_insert_with(cached);
        let result = change(value);
        if value.len() > LARGEST_VALUE {
            self.limits.note_value(value.len());
        }
        self.announce(name);
        result
    }

    #[inline(always)]
    fn announce(&self, name: Symbol) {
        if self.is_observed() || self.watches.any() {
            self.tell_listeners(name);
        }
    }

    #[cold]
    fn tell_listeners(&self, name: Symbol) {
        let value = self.scopes.get(name);
        self.watches.note(
            name,
            if value.is_some() { Access::Modified } else { Access::Removed },
            value,
        );
        self.emit(|it| Event::Variable { name: it.symbols.name(name), value, parent_scope: false });
    }

    /// `PARENT_SCOPE`. Warns where there is no scope around this one.
    pub fn assign_in_parent(&mut self, name: impl AsRef<[u8]>, value: Option<Value>) {
        let name = self.symbols.intern(name.as_ref());
        if self.scopes.depth() == 0 {
            let name = self.symbols.name(name);
            return self.warn_author(format!("{name} is not changed: this is the outermost scope"));
        }
        self.watches.note(name, Access::Modified, value.as_ref());
        self.emit(|it| Event::Variable {
            name: it.symbols.name(name),
            value: value.as_ref(),
            parent_scope: true,
        });
        self.scopes.set_in_parent(name, value, self.stack.origin());
    }

    /// Copies normal variables, or their absence, to the enclosing scope.
    pub(crate) fn propagate(&mut self, names: &[Value]) {
        for name in names {
            self.assign_in_parent(name, self.get_normal(name).cloned());
        }
    }

    /// For `return(PROPAGATE)`. With no scope to go to, CMake warns about the file as a whole.
    pub(crate) fn propagate_returned(&mut self, names: &[Value]) {
        if self.scopes.depth() == 0 && !names.is_empty() {
            self.stack.move_past_commands();
        }
        self.propagate(names);
    }

    /// Every normal variable in sight, in no particular order.
    pub fn normal_variables(&self) -> impl Iterator<Item = (&Value, &Value, Origin)> {
        let all = self.scopes.all(self.scopes.depth());
        all.map(|(name, value, origin)| (self.symbols.name(name), value, origin))
    }

    /// Runs `body` in a variable scope of its own. `purpose` names it for observers.
    pub fn in_private_scope<T>(
        &mut self,
        purpose: &[u8],
        body: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.emit(|_| Event::Entered {
            scope: Scope::Private,
            name: purpose,
            variables: true,
            policies: false,
        });
        self.scopes.enter();
        let outcome = body(self);
        self.scopes.leave();
        self.emit_left(&outcome);
        outcome
    }
}
