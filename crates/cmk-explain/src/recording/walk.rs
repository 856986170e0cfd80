//! The walk back from a failure: the condition that led there, the variables that it read, who
//! wrote each, and so on to a search, a trial build, a child or a setting of the user's.

use bstr::ByteSlice;
use cmk_report::run::Author;
use cmk_values::{Set, Value, truth};

use super::{NO_COMMAND, Recording};

/// The commands that give a variable its value in so many words.
pub const SETTERS: [&str; 7] = [
    "set",
    "option",
    "find_file",
    "find_path",
    "find_library",
    "find_program",
    "get_filename_component",
];
/// A walk ends after so many steps back, or so many variables.
const MOST_STEPS: usize = 12;
const MOST_VARIABLES: usize = 600;

/// A look at a variable, when the run had so many entries.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Read {
    pub name: Value,
    pub at: usize,
}

/// Where a walk ends.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Root {
    /// Searches that failed, by their indexes in the recording's lists.
    Item(usize),
    Package(usize),
    PkgConfig(usize),
    /// A trial build and a child that failed, by their entries.
    Trial(usize),
    Child(usize),
    /// A language that is not enabled.
    Language(Value),
    /// The entry of a write that the user controls.
    Setting(usize),
}

impl Root {
    pub fn is_failure(&self) -> bool {
        !matches!(self, Self::Setting(_))
    }
}

impl Recording {
    pub(crate) fn reads_of(&self, command: usize) -> &[Read] {
        self.reads.get(&command).map_or(&[], Vec::as_slice)
    }

    /// What the conditions behind some outcomes looked at.
    pub(crate) fn reads_of_branches(&self, branches: impl IntoIterator<Item = usize>) -> Vec<Read> {
        branches
            .into_iter()
            .flat_map(|branch| self.reads_of(self.entries[branch].command))
            .cloned()
            .collect()
    }

    /// The nearest failures behind some reads, and the user's settings met on the way to them.
    /// Searches that are still running at the entry `from` are looked into, and others taken whole.
    pub(crate) fn roots(&self, from: usize, mut reads: Vec<Read>) -> Vec<Root> {
        let (mut roots, mut seen) = (Set::default(), Set::default());
        for _ in 0..MOST_STEPS {
            let mut further = Vec::new();
            for read in reads {
                let source = self.source_of(&read.name, read.at).map(|(index, _)| index);
                if seen.len() < MOST_VARIABLES && seen.insert((read.name.clone(), source)) {
                    roots.extend(self.step_back(from, &read, source, &mut further));
                }
            }
            if roots.iter().any(Root::is_failure) {
                break;
            }
            reads = further;
        }
        roots.into_iter().collect()
    }

    /// The roots of the innermost condition around an entry that leads to a failure; else all settings.
    pub(crate) fn roots_of_entry(&self, index: usize) -> Vec<Root> {
        let mut settings = Set::default();
        for branch in self.conditions_leading_to(index) {
            let roots = self.roots(index, self.reads_of_branches([branch]));
            if roots.iter().any(Root::is_failure) {
                return roots;
            }
            settings.extend(roots);
        }
        settings.into_iter().collect()
    }

    fn step_back(
        &self,
        from: usize,
        read: &Read,
        source: Option<usize>,
        further: &mut Vec<Read>,
    ) -> Option<Root> {
        if let Some(verdict) = self.verdict_of_search(from, read, source) {
            return verdict;
        }
        let value = source.and_then(|index| self.write(index)?.value.as_ref());
        if value.is_none_or(|value| truth::is_off(value)) {
            if let Some(language) = language_of(&read.name) {
                return Some(Root::Language(language));
            }
            let skipped = self.skipped(&SETTERS, &read.name, source.unwrap_or(0)..read.at);
            further.extend(self.reads_of_branches(skipped.iter().filter_map(|line| line.branch)));
        }

        let index = source?;
        let command = self.entries[index].command;
        match self.author(index) {
            Author::CommandLine => return Some(Root::Setting(index)),
            Author::Platform => return None,
            _ if command == NO_COMMAND => return None,
            _ => {}
        }
        if self.entries[command].what.is_call("cmake_policy", b"GET") {
            return Some(Root::Setting(index));
        }
        further.extend_from_slice(self.reads_of(command));
        // Conditions around both the write and the start of the walk say nothing of the value.
        let own_conditions = self
            .conditions_leading_to(command)
            .take_while(|&branch| !self.also_leads_to(branch, from));
        further.extend(self.reads_of_branches(own_conditions));
        let is_setting = self.is_own(index)
            && self
                .command(command)
                .is_some_and(|(name, _)| matches!(name.word(), "set" | "option"));
        (is_setting || self.options.contains_key(&read.name) && self.write(index)?.is_cache())
            .then_some(Root::Setting(index))
    }

    fn also_leads_to(&self, branch: usize, index: usize) -> bool {
        self.conditions_leading_to(index).any(|other| other == branch)
    }

    /// `Some` if a variable tells how a search, a trial or a child came out, with the failure if any.
    fn verdict_of_search(
        &self,
        from: usize,
        read: &Read,
        source: Option<usize>,
    ) -> Option<Option<Root>> {
        let has_ended = |frame: usize| !self.frames[frame].inside().contains(&from);
        let Some(index) = source else { return self.package_named_by(read).map(Some) };
        let frame = self.entries[index].frame;
        if self.frames[frame].is_package() && !has_ended(frame) {
            return Some(None);
        }
        let frames = self.ancestors(frame).take_while(|&frame| has_ended(frame));
        let outermost = frames.filter(|&frame| self.frames[frame].is_package()).last();
        let of_call = outermost
            .and_then(|frame| self.outcomes.get(&self.entries[self.frames[frame].start].command));
        if let Some(Some(failure)) = of_call {
            return Some(Some(failure.clone()));
        }
        if let Some(number) =
            self.pkg_config_around(index).filter(|&it| has_ended(self.pkg_config[it].0))
        {
            return Some((!self.pkg_config[number].1.found).then_some(Root::PkgConfig(number)));
        }
        match of_call {
            // A package that was found may still lack a part.
            Some(None)
                if self.write(index)?.value.as_ref().is_some_and(|it| !truth::is_off(it)) =>
            {
                Some(None)
            }
            _ => self.outcomes.get(&self.entries[index].command).cloned(),
        }
    }

    /// The failed call for the package that an unset variable such as `FOO_LIBRARIES` belongs to.
    fn package_named_by(&self, read: &Read) -> Option<Root> {
        let name = read.name.upper();
        let is_its = |package: &Value| {
            name.strip_prefix(&*package.upper()).is_some_and(|rest| rest.starts_with(b"_"))
        };
        let number = self.calls.iter().rposition(|call| {
            self.frames[call.frame].end <= read.at && is_its(&call.wanted.name)
        })?;
        let is_result =
            ["_FOUND", "_LIBRARIES", "_INCLUDE_DIRS", "_EXECUTABLE", "_VERSION", "_VERSION_STRING"]
                .iter()
                .any(|end| name.ends_with_str(end));
        (is_result && !self.calls[number].found).then_some(Root::Package(number))
    }

    /// The write that first brought a word into a value that was read.
    pub(crate) fn origin_of(&self, word: &[u8], reads: &[Read]) -> Option<usize> {
        let holder = |reads: &[Read]| {
            let mut sources = reads.iter().filter_map(|read| self.source_of(&read.name, read.at));
            sources
                .find(|(_, write)| write.value.as_ref().is_some_and(|it| it.contains_str(word)))
                .map(|(index, _)| index)
        };
        let earlier = |&index: &usize| {
            holder(self.reads_of(self.entries[index].command)).filter(|&source| source < index)
        };
        std::iter::successors(holder(reads), earlier).last()
    }
}

/// The language that a variable such as `CMAKE_C_COMPILER_LOADED` speaks of.
fn language_of(name: &[u8]) -> Option<Value> {
    let rest = name.strip_prefix(b"CMAKE_")?;
    let language = ["_COMPILER_LOADED", "_COMPILER_WORKS"]
        .iter()
        .find_map(|end| rest.strip_suffix(end.as_bytes()))?;
    Some(language.into())
}
