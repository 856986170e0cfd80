//! The option that keeps a command from running.

use cmk_report::run::Author;
use cmk_values::{Value, truth};

use super::Recording;

/// How many plain variables may stand between a condition and the option behind it.
const MOST_DETOURS: usize = 2;

/// A longer condition is passed over.
const MOST_WORDS: usize = 200;

impl Recording {
    /// The innermost option that would turn a condition on the way to an entry, with its other value.
    pub(crate) fn switch_of(&self, index: usize) -> Option<(Value, bool)> {
        self.switch_within(index, MOST_DETOURS)
    }

    fn switch_within(&self, index: usize, detours: usize) -> Option<(Value, bool)> {
        let own = self.conditions_leading_to(index).filter(|&branch| self.is_own(branch));
        own.flat_map(|branch| self.turning_variables(branch).map(move |name| (name, branch)))
            .find_map(|(name, branch)| self.option_behind(name, branch, detours))
    }

    fn option_behind(&self, name: Value, at: usize, detours: usize) -> Option<(Value, bool)> {
        let (index, write) = self.source_of(&name, at)?;
        let value = write.value.as_ref()?;
        let is_given =
            *self.author(index) == Author::CommandLine || self.options.contains_key(&name);
        if write.is_cache() && is_given {
            return (truth::is_on(value) || truth::is_off(value))
                .then(|| (name, !truth::is_on(value)));
        }
        let (command, detours) = (self.entries[index].command, detours.checked_sub(1)?);
        if self.command(command)?.0 != "set" || !self.is_own(index) {
            return None;
        }
        match self.reads_of(command) {
            [copied] => self.option_behind(copied.name.clone(), copied.at, detours),
            [] if truth::is_on(value) => self.switch_within(index, detours),
            _ => None,
        }
    }

    /// The variables whose other truth alone gives a condition its other outcome. The last
    /// comes first, as `if(WITH_SCRIPTS AND WITH_PERL)` ends with the narrower.
    fn turning_variables(&self, branch: usize) -> impl Iterator<Item = Value> {
        let command = self.entries[branch].command;
        let words = self.command(command).map_or(&[][..], |(_, words)| words);
        let words = if words.len() > MOST_WORDS { &[] } else { words };
        let turns = move |name: &Value| {
            let truth_of = |word: &Value| {
                self.value_at(word, branch).is_some_and(|it| !truth::is_off(it)) != (word == name)
            };
            outcome(&mut &*words, &truth_of) == Some(!self.was_taken(branch))
        };
        self.reads_of(command).iter().rev().map(|read| read.name.clone()).filter(turns)
    }
}

/// Evaluates `AND`, `OR`, `NOT` and parentheses, up to a `)`. Any other test is unknown.
fn outcome(words: &mut &[Value], truth_of: &dyn Fn(&Value) -> bool) -> Option<bool> {
    let mut result = operand(words, truth_of);
    while let Some(operator) = words.split_off_first().filter(|word| *word != ")") {
        let (decisive, other) = (operator == "OR", operand(words, truth_of));
        result = if [result, other].contains(&Some(decisive)) {
            Some(decisive)
        } else {
            result.and(other)
        };
    }
    result
}

fn operand(words: &mut &[Value], truth_of: &dyn Fn(&Value) -> bool) -> Option<bool> {
    let first = words.split_off_first()?;
    let ends = |word: &Value| matches!(word.word(), "AND" | "OR" | ")");
    let rest = words.iter().position(ends).unwrap_or(words.len());
    match first.word() {
        "NOT" => operand(words, truth_of).map(|truth| !truth),
        "(" => outcome(words, truth_of),
        _ if rest == 0 => Some(truth::is_on(first) || truth_of(first)),
        _ => words.split_off(..rest).and(None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_test_decides_only_where_it_must() {
        let evaluate = |text: &str| {
            let words: Vec<_> = text.split(' ').map(Value::from).collect();
            outcome(&mut &words[..], &|name| name == "yes")
        };
        assert_eq!(evaluate("no AND a STREQUAL b"), Some(false));
        assert_eq!(evaluate("yes AND a STREQUAL b"), None);
        assert_eq!(evaluate("NOT ( no OR no ) AND yes"), Some(true));
        assert_eq!(evaluate("DEFINED a OR NOT no"), Some(true));
    }
}
