//! The stack of variable scopes.
//!
//! Each name has a stack of bindings of its own, so a read is one index, entering a scope is O(1),
//! and leaving one undoes only what it wrote.

use cmk_values::{Map, Value};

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
    /// Whether its name is in `Scopes::changed`.
    is_changed: bool,
}

impl Slot {
    #[inline(always)]
    fn note_change(&mut self, name: Symbol, changed: &mut Vec<Symbol>) {
        if !self.is_changed {
            self.is_changed = true;
            changed.push(name);
        }
    }
}

#[derive(Default)]
pub struct Scopes {
    slots: Vec<Slot>,
    /// For each scope but the outermost, the names that it binds. Entries are kept for reuse.
    bound: Vec<Vec<Symbol>>,
    depth: u32,
    /// The names that may have another value than at the last snapshot.
    changed: Vec<Symbol>,
    /// For each name, the snapshots at which its value changed, in order.
    history: Map<Symbol, Vec<(Snapshot, Option<Value>)>>,
    snapshots: u32,
}

/// All variables as they were at one time. It costs only what has changed since the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Snapshot(u32);

impl Scopes {
    pub fn snapshot(&mut self) -> Snapshot {
        self.snapshots += 1;
        let snapshot = Snapshot(self.snapshots);
        for name in self.changed.drain(..) {
            let slot = &mut self.slots[name.index()];
            slot.is_changed = false;
            let history = self.history.entry(name).or_default();
            if history.last().and_then(|(_, value)| value.as_ref()) != slot.current.value.as_ref() {
                history.push((snapshot, slot.current.value.clone()));
            }
        }
        snapshot
    }

    pub fn get_at(&self, snapshot: Snapshot, name: Symbol) -> Option<&Value> {
        let history = self.history.get(&name)?;
        let reached = history.partition_point(|(since, _)| *since <= snapshot);
        history[..reached].last()?.1.as_ref()
    }

    /// In the order of the symbols.
    pub fn names_at(&self, snapshot: Snapshot) -> impl Iterator<Item = Symbol> {
        let all = (0..self.slots.len()).map(Symbol::from_index);
        all.filter(move |&name| self.get_at(snapshot, name).is_some())
    }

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
            slot.note_change(name, &mut self.changed);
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
        slot.note_change(name, &mut self.changed);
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
    fn a_snapshot_outlasts_later_writes_and_its_scope() {
        let (mut scopes, name) = (Scopes::default(), Symbol::ARGC);
        let unset = scopes.snapshot();
        scopes.local(name, false).value = Some("outer".into());
        scopes.enter();
        scopes.local(name, false).value = Some("inner".into());
        let inner = scopes.snapshot();
        scopes.leave();
        let outer = scopes.snapshot();

        let values = [unset, inner, outer].map(|it| scopes.get_at(it, name).map(Value::word));
        assert_eq!(values, [None, Some("inner"), Some("outer")]);
    }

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
