//! What stood in the way of a `find_package` call whose files ran.

use bstr::ByteSlice;
use cmk_values::{Set, Value, cat, truth};

use super::{Call, Item, Read, Recording, Root};

impl Recording {
    /// The failures that keep a package from being found. Its other searches may be optional.
    pub(crate) fn obstacles(&self, call: &Call) -> Vec<Root> {
        let inside = self.frames[call.frame].inside();
        let error = self.first_error(inside.clone()).map(|(index, _)| index);
        let verdict = self.standard_verdict(call);
        let mut roots = Set::default();
        if let Some(index) =
            error.filter(|&index| verdict.is_none_or(|verdict| !self.is_within(index, verdict)))
        {
            roots.extend(self.failures_behind_error(call, index));
        }
        if roots.is_empty() {
            let at = verdict.unwrap_or(inside.end - 1);
            for name in verdict.into_iter().flat_map(|verdict| self.unmet_variables(verdict)) {
                roots.extend(self.roots(at, vec![Read { name, at }]));
            }
            for component in self.missing_components(call) {
                roots.extend(self.failures_of_component(call, component, at));
            }
        }
        roots.retain(Root::is_failure);
        if roots.is_empty() {
            let at = inside.end - 1;
            let found =
                [cat!(call.wanted.name, "_FOUND"), cat!(call.wanted.name.upper(), "_FOUND")];
            let of_call = |name: &Value| {
                self.writes_before(name, at)
                    .rfind(|(index, _)| self.entries[*index].frame != call.frame)
            };
            let reads = found
                .map(|name| Read { at: of_call(&name).map_or(at, |(index, _)| index + 1), name });
            roots.extend(self.roots(at, reads.into()));
        }
        // A module that asks pkg-config in vain often goes on to search by itself.
        let is_own_failure = |root: &Root| root.is_failure() && !matches!(root, Root::PkgConfig(_));
        if !roots.iter().any(is_own_failure) && verdict.is_none() && call.module.is_some() {
            let is_missing = |item: &Item| {
                item.result.is_none()
                    && self.value_at(&item.variable, inside.end).is_none_or(|it| truth::is_off(it))
            };
            roots.extend(
                (0..self.items.len())
                    .filter(|&number| is_missing(&self.items[number]))
                    .map(Root::Item),
            );
        }
        let is_inside =
            |root: &Root| self.entry_of(root).is_none_or(|index| inside.contains(&index));
        let is_debug_twin = |root: &Root| matches!(root, Root::Item(item) if self.items[*item].variable.upper().ends_with(b"_DEBUG"));
        roots
            .into_iter()
            .filter(|root| root.is_failure() && is_inside(root) && !is_debug_twin(root))
            .collect()
    }

    /// Whether `<Package>_FOUND` is set after a call, in either letter case.
    pub(crate) fn has_verdict(&self, call: &Call) -> bool {
        let (name, end) = (&call.wanted.name, self.frames[call.frame].end);
        [name.clone(), name.upper()]
            .iter()
            .any(|it| self.value_at(cat!(it, "_FOUND"), end).is_some())
    }

    /// Whether an entry is made while a command runs.
    fn is_within(&self, index: usize, command: usize) -> bool {
        self.trail(index).any(|step| self.entries[step].command == command)
    }

    /// Whether a call found its package, and its files raised no error.
    pub(crate) fn has_succeeded(&self, call: &Call) -> bool {
        call.found && self.first_error(self.frames[call.frame].inside()).is_none()
    }

    /// Where a root is in the run.
    pub(crate) fn entry_of(&self, root: &Root) -> Option<usize> {
        Some(match *root {
            Root::Item(item) => self.items[item].entry,
            Root::Package(call) => self.frames[self.calls[call].frame].start,
            Root::PkgConfig(call) => self.frames[self.pkg_config[call].0].start,
            Root::Trial(index) | Root::Child(index) | Root::Setting(index) => index,
            Root::Language(_) => return None,
        })
    }

    /// The search that an error is the failure of, or else what its conditions lead back to.
    pub(crate) fn roots_of_error(&self, index: usize) -> Vec<Root> {
        let own = self.outcomes.get(&self.entries[index].command).cloned().flatten();
        match own.or(self.pkg_config_around(index).map(Root::PkgConfig)) {
            Some(root) => vec![root],
            None => self.roots_of_entry(index),
        }
    }

    fn failures_behind_error(&self, call: &Call, error: usize) -> Vec<Root> {
        let holds_error = |inner: &Call| {
            inner.frame > call.frame && self.frames[inner.frame].inside().contains(&error)
        };
        match self.calls.iter().position(holds_error) {
            Some(inner) => vec![Root::Package(inner)],
            None if self.entries[error].frame == call.frame => Vec::new(),
            None => self.roots_of_error(error).into_iter().filter(Root::is_failure).collect(),
        }
    }

    /// The package's own last call of `find_package_handle_standard_args`.
    pub(crate) fn standard_verdict(&self, call: &Call) -> Option<usize> {
        let mut own = self.between(self.frames[call.frame].inside()).filter(|(_, entry)| {
            entry.what.arguments_of("find_package_handle_standard_args").is_some()
                && self.call_around(entry.frame).is_some_and(|it| it.frame == call.frame)
        });
        own.next_back().map(|(index, _)| index)
    }

    /// The variables that such a call requires, and that are false.
    pub(crate) fn unmet_variables(&self, verdict: usize) -> Vec<Value> {
        let arguments = self.command(verdict).map_or(&[][..], |(_, arguments)| arguments);
        let words: Vec<_> = arguments.iter().flat_map(Value::items).collect();
        let is_keyword = |word: &Value| {
            ["HANDLE_", "VERSION_VAR", "FOUND_VAR", "CONFIG_MODE", "NAME_MISMATCHED"]
                .iter()
                .any(|it| word.starts_with_str(it))
                || word.ends_with(b"_MESSAGE")
        };
        let first = words.iter().position(|word| word == "REQUIRED_VARS").map_or(2, |at| at + 1);
        let required = words.into_iter().skip(first).take_while(|word| !is_keyword(word));
        required
            .filter(|name| self.value_at(name, verdict).is_none_or(|it| truth::is_off(it)))
            .collect()
    }

    /// The required components that the package says it lacks, or says nothing of while it
    /// answers for others.
    pub(crate) fn missing_components<'a>(&self, call: &'a Call) -> Vec<&'a Value> {
        let (name, inside) = (&call.wanted.name, self.frames[call.frame].inside());
        let is_required = |component: &&Value| {
            let mut writes = self.writes_of(cat!(name, "_FIND_REQUIRED_", component));
            let first = writes
                .find(|(index, _)| *index > inside.start)
                .and_then(|(_, write)| write.value.as_ref());
            first.is_none_or(|it| truth::is_on(it))
        };
        let lacks = |component: &&Value| {
            let verdict = cat!(name, "_", component, "_FOUND");
            let mut reads = self.reads.range(inside.clone()).flat_map(|(_, reads)| reads);
            let is_consulted = self.writes_of(&verdict).any(|(index, _)| inside.contains(&index))
                || reads.any(|it| it.name == verdict);
            is_consulted && self.value_at(&verdict, inside.end).is_none_or(|it| truth::is_off(it))
        };
        call.wanted.components.iter().filter(is_required).filter(lacks).collect()
    }

    /// The searches that are named after a component, or else the walk from its verdict.
    fn failures_of_component(&self, call: &Call, component: &Value, at: usize) -> Vec<Root> {
        let (inside, infix) = (self.frames[call.frame].inside(), cat!("_", component.upper(), "_"));
        let failed = self
            .items
            .iter()
            .enumerate()
            .filter(|(_, item)| item.result.is_none() && inside.contains(&item.entry));
        let named: Vec<_> = failed
            .filter(|(_, item)| item.variable.upper().contains_str(&infix))
            .map(|(number, _)| Root::Item(number))
            .collect();
        if !named.is_empty() {
            return named;
        }
        self.roots(at, vec![Read { name: cat!(call.wanted.name, "_", component, "_FOUND"), at }])
    }
}
