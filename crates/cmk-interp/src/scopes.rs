//! The stack of variable scopes.
//!
//! Each name has a stack of bindings of its own, so a read is one index, entering a scope is O(1),
//! and leaving one undoes only what it wrote.

use cmk_values::Value;

use crate::stack::Origin;
use crate::symbol::{Symbol, USUAL_SYMBOLS};

#[derive(Clone, Default)]
pub struct Binding {
    /// `None` is an unset variable, which hides outer scopes but not the cache.
    pub value: Option<Value>,
    pub origin: Origin,
    depth: u32,
}

#[derive(Default)]
struct Slot {
    current: Binding,
    hidden: Vec<Binding>,
}

#[derive(Default)]
pub struct Scopes {
    slots: Vec<Slot>,
    /// For each scope but the outermost, the names that it binds. Entries are kept for reuse.
    bound: Vec<Vec<Symbol>>,
    depth: u32,
}

impl Scopes {
    /// The number of scopes around the current one.
    pub fn depth(&self) -> u32 {
        self.depth
    }

    #[inline]
    pub fn enter(&mut self) {
        if self.bound.len() <= self.depth as usize {
            self.bound.push(Vec::new());
        }
        self.depth += 1;
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
        for name in self.bound[self.depth as usize].drain(..) {
            let slot = &mut self.slots[name.index()];
            slot.current = slot.hidden.pop().unwrap_or_default();
        }
    }

    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&Value> {
        self.slots.get(name.index())?.current.value.as_ref()
    }

    /// The binding that the scope at `depth` sees.
    pub fn seen_from(&self, depth: u32, name: Symbol) -> Option<&Binding> {
        let slot = self.slots.get(name.index())?;
        let mut bindings = std::iter::once(&slot.current).chain(slot.hidden.iter().rev());
        bindings.find(|binding| binding.depth <= depth)
    }

    /// Every variable that is set in the scope at `depth`, in the order of the symbols.
    pub fn all(&self, depth: u32) -> impl Iterator<Item = (Symbol, &Value, Origin)> {
        (0..self.slots.len()).map(Symbol::from_index).filter_map(move |name| {
            let binding = self.seen_from(depth, name)?;
            Some((name, binding.value.as_ref()?, binding.origin))
        })
    }

    /// The current scope's own binding, which starts as a copy of the inherited one if `inherit`.
    #[inline(always)]
    pub fn local(&mut self, name: Symbol, inherit: bool) -> &mut Binding {
        if self.slots.len() <= name.index() {
            self.make_room(name);
        }
        let slot = &mut self.slots[name.index()];
        if slot.current.depth != self.depth {
            let value = if inherit { slot.current.value.clone() } else { None };
            let own = Binding { value, origin: slot.current.origin, depth: self.depth };
            slot.hidden.push(std::mem::replace(&mut slot.current, own));
            self.bound[self.depth as usize - 1].push(name);
        }
        &mut slot.current
    }

    #[cold]
    fn make_room(&mut self, name: Symbol) {
        self.slots.reserve(USUAL_SYMBOLS.saturating_sub(self.slots.len()));
        self.slots.resize_with(name.index() + 64, Slot::default);
    }

    /// Writes to the enclosing scope, and leaves the view from this one as it was.
    pub fn set_in_parent(&mut self, name: Symbol, value: Option<Value>, origin: Origin) -> bool {
        let Some(depth) = self.depth.checked_sub(1) else { return false };
        self.local(name, true);
        let hidden = &mut self.slots[name.index()].hidden;
        if hidden.pop_if(|outer| outer.depth == depth).is_none() {
            self.bound[depth as usize - 1].push(name);
        }
        hidden.push(Binding { value, origin, depth });
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_to_the_parent_shows_only_after_the_scope_ends() {
        let (mut scopes, name) = (Scopes::default(), Symbol::ARGC);
        scopes.local(name, false).value = Some("outer".into());
        scopes.enter();
        assert!(scopes.set_in_parent(name, Some("passed up".into()), Origin::default()));
        assert_eq!(scopes.get(name).unwrap(), "outer");

        scopes.local(name, false).value = None;
        assert!(scopes.get(name).is_none());

        scopes.leave();
        assert_eq!(scopes.get(name).unwrap(), "passed up");
        assert!(!scopes.set_in_parent(name, None, Origin::default()));
    }
}
