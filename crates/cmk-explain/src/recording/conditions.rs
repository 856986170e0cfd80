//! The conditions that let a command run, and those that kept one from running.

use std::ops::Range;

use bstr::ByteSlice;
use cmk_values::{Map, Value, cat, glob};

use super::{Recording, Spot, What};

/// How many outcomes of one condition are looked through. A loop or a recursion can give many.
const MOST_OUTCOMES: usize = 64;
/// A name made of variables must have this many letters of its own to stand for another.
const FEWEST_LETTERS: usize = 3;

/// Every command in the files of a run, by its first argument as written.
#[derive(Default)]
pub struct WrittenCommands {
    plain: Map<Value, Vec<(Value, Spot)>>,
    /// Those whose first argument has a variable in it.
    computed: Vec<(Value, Value, Spot)>,
}

/// A line that did not run.
pub struct Skipped {
    pub spot: Spot,
    /// The entry of the outcome that last kept it from running, if it came to that.
    pub branch: Option<usize>,
}

impl Recording {
    /// The outcomes that let an entry's command run within its frame, innermost first.
    pub(crate) fn conditions_of(&self, index: usize) -> impl Iterator<Item = usize> {
        let entry = &self.entries[index];
        let file = self.files[entry.at.file as usize].parsed.iter();
        file.flat_map(|file| file.conditions_of(entry.at.line)).filter_map(move |(line, _)| {
            let mut outcomes = self.outcomes_of(Spot { line, ..entry.at }, 0..index);
            outcomes.find(|&branch| self.entries[branch].frame == entry.frame)
        })
    }

    /// The same, and then those of each call on the way out.
    pub(crate) fn conditions_leading_to(&self, index: usize) -> impl Iterator<Item = usize> {
        self.trail(index).flat_map(|step| self.conditions_of(step))
    }

    /// Latest first.
    fn outcomes_of(&self, condition: Spot, within: Range<usize>) -> impl Iterator<Item = usize> {
        let all = self.branches.get(&condition).map_or(&[][..], Vec::as_slice);
        let earlier = &all[..all.partition_point(|&index| index < within.end)];
        earlier
            .iter()
            .rev()
            .copied()
            .take_while(move |&index| index >= within.start)
            .take(MOST_OUTCOMES)
    }

    pub(crate) fn was_taken(&self, branch: usize) -> bool {
        matches!(self.entries[branch].what, What::Branch(true))
    }

    /// The lines where one of `commands` has `name` first, each with what skipped it `within` some entries.
    pub(crate) fn skipped(
        &self,
        commands: &[&str],
        name: &Value,
        within: Range<usize>,
    ) -> Vec<Skipped> {
        let written = self.written_commands.get_or_init(|| self.index_commands());
        let plain = written
            .plain
            .get(name)
            .into_iter()
            .flatten()
            .map(|(command, spot)| (command, name, spot));
        let computed = written.computed.iter().map(|(command, first, spot)| (command, first, spot));
        let mut lines = Vec::new();
        for (_, first, &spot) in
            plain.chain(computed).filter(|(command, ..)| commands.contains(&command.word()))
        {
            if !self.may_spell(first, name, None) {
                continue;
            }
            let file = self.files[spot.file as usize].parsed.iter();
            let refusals =
                file.flat_map(|file| file.conditions_of(spot.line)).filter_map(|(line, needs)| {
                    let mut outcomes = self.outcomes_of(Spot { line, ..spot }, within.clone());
                    outcomes.find(|&branch| {
                        self.was_taken(branch) != needs && self.may_spell(first, name, Some(branch))
                    })
                });
            let branch = refusals.max();
            lines.extend((first == name || branch.is_some()).then_some(Skipped { spot, branch }));
        }
        lines
    }

    fn index_commands(&self) -> WrittenCommands {
        let mut written = WrittenCommands::default();
        for (id, file) in self
            .files
            .iter()
            .enumerate()
            .filter_map(|(id, it)| Some((id as u32, it.parsed.as_ref()?)))
        {
            for command in file.commands() {
                let (name, spot) = (file.name_of(command), Spot { file: id, line: command.line });
                let mut arguments = file.arguments_of(command);
                let Some(first) = arguments.next() else { continue };
                // An append gives a variable a value, as `set()` does.
                let appended = arguments
                    .next()
                    .filter(|_| first == "APPEND" && matches!(name.word(), "list" | "string"));
                let (name, first) =
                    appended.map_or((name, first), |variable| ("set".into(), variable));
                match first.contains_str("${") {
                    true => written.computed.push((name, first, spot)),
                    false => written.plain.entry(first).or_default().push((name, spot)),
                }
            }
        }
        written
    }

    /// Whether a word as written can be `name`, with the variables that are known at an entry.
    fn may_spell(&self, written: &Value, name: &Value, at: Option<usize>) -> bool {
        let (mut pattern, mut rest) = (Value::new(), written.bytes());
        while let Some((before, reference)) = rest.split_once_str("${") {
            let (variable, after) = reference.split_once_str("}").unwrap_or_default();
            let value = at.and_then(|at| self.value_at(variable, at));
            pattern.push(cat!(before, value.map_or(&b"*"[..], Value::bytes)));
            rest = after;
        }
        pattern.push(rest);
        let letters = pattern.iter().filter(|byte| byte.is_ascii_alphanumeric()).count();
        written == name || letters >= FEWEST_LETTERS && glob::matches(&pattern, name)
    }
}
