//! `foreach` and `while`.

use cmk_values::{Value, cat, list, number};

use super::{Body, Level};
use crate::symbol::Symbol;
use crate::{Interp, Outcome, Policy, Stop};

/// What a `foreach` goes through.
enum Source {
    Items(Vec<Value>),
    Range {
        start: i64,
        step: i64,
        count: usize,
    },
    /// One list for each loop variable.
    Zipped(Vec<Vec<Value>>),
}

impl Source {
    fn rounds(&self) -> usize {
        match self {
            Self::Items(items) => items.len(),
            Self::Range { count, .. } => *count,
            Self::Zipped(lists) => lists.iter().map(Vec::len).max().unwrap_or(0),
        }
    }

    fn value(&self, round: usize, variable: usize) -> Option<Value> {
        match self {
            Self::Items(items) => Some(items[round].clone()),
            Self::Range { start, step, .. } => Some(Value::number(start + round as i64 * step)),
            Self::Zipped(lists) => lists[variable].get(round).cloned(),
        }
    }
}

fn range(bounds: &[Value]) -> Outcome<Source> {
    let integer = |text: &Value| {
        let number =
            number::integer_prefix(text).and_then(|(number, _)| i32::try_from(number).ok());
        number
            .map(i64::from)
            .ok_or_else(|| Stop::fatal(format!("`{text}` is not a 32-bit integer")))
    };
    let (start, stop, step) = match bounds {
        [stop] => (0, integer(stop)?, 0),
        [start, stop] => (integer(start)?, integer(stop)?, 0),
        [start, stop, step] => (integer(start)?, integer(stop)?, integer(step)?),
        _ => (0, 0, 0),
    };
    let step = if step != 0 {
        step
    } else if start > stop {
        -1
    } else {
        1
    };
    if (stop - start).signum() * step.signum() < 0 {
        fatal!("steps of {step} never lead from {start} to {stop}");
    }
    Ok(Source::Range { start, step, count: ((stop - start) / step) as usize + 1 })
}

impl Interp {
    fn foreach_source(&self, mut words: Vec<Value>) -> Outcome<(Vec<Value>, Source)> {
        if words.is_empty() {
            bail!("foreach() needs a loop variable");
        }
        let Some(at) = words.iter().position(|word| *word == "IN") else {
            let rest = words.split_off(1);
            let is_range = rest.first().is_some_and(|word| *word == "RANGE");
            return Ok((words, if is_range { range(&rest[1..])? } else { Source::Items(rest) }));
        };
        let (variables, rest) = (words[..at].to_vec(), &words[at + 1..]);
        let items_of =
            |name: &Value| self.get(name).map(|it| list::split(it).collect()).unwrap_or_default();
        if let [keyword, names @ ..] = rest
            && *keyword == "ZIP_LISTS"
        {
            if names.iter().any(|name| matches!(name.word(), "LISTS" | "ITEMS" | "ZIP_LISTS")) {
                bail!("ZIP_LISTS cannot be combined with LISTS or ITEMS");
            }
            let variables = match &variables[..] {
                [stem] => {
                    (0..names.len()).map(|index| cat!(stem, "_", Value::number(index))).collect()
                }
                _ if variables.len() == names.len() => variables,
                _ => bail!("{} loop variables cannot take {} lists", variables.len(), names.len()),
            };
            return Ok((variables, Source::Zipped(names.iter().map(items_of).collect())));
        }
        if variables.len() != 1 && !rest.is_empty() {
            bail!("only ZIP_LISTS takes another number of loop variables than one");
        }
        let mut items = Vec::new();
        let mut reading = "";
        for word in rest {
            match (word.word(), reading) {
                (keyword @ ("LISTS" | "ITEMS"), _) => reading = keyword,
                ("ZIP_LISTS", _) => bail!("ZIP_LISTS cannot be combined with LISTS or ITEMS"),
                (_, "LISTS") => items.append(&mut items_of(word)),
                (_, "ITEMS") => items.push(word.clone()),
                _ => bail!("IN must be followed by LISTS, ITEMS or ZIP_LISTS, not `{word}`"),
            }
        }
        Ok((variables, Source::Items(items)))
    }

    pub(super) fn run_foreach(&mut self, body: Body<'_>, index: usize) -> Outcome {
        let words = self.expand_all(body, body.command(index))?;
        let (variables, source) = self.foreach_source(words)?;
        self.check_end(body, index, true);
        if source.rounds() == 0 {
            return Ok(());
        }
        let save = |name: &Value| {
            // Before CMP0124 a loop leaves its variable defined.
            let before = if self.is_new(Policy::LOOP_VARIABLE_IS_LOCAL) {
                self.get_normal(name).cloned()
            } else {
                Some(self.value(name))
            };
            (self.symbols.intern(name), before)
        };
        let saved: Vec<(Symbol, Option<Value>)> = variables.iter().map(save).collect();
        let mut rounds = 0..source.rounds();
        let outcome = self.repeat(body, index, |it| {
            let Some(round) = rounds.next() else { return Ok(false) };
            for (variable, (name, _)) in saved.iter().enumerate() {
                it.assign_symbol(*name, source.value(round, variable));
            }
            Ok(true)
        });
        saved.into_iter().for_each(|(name, before)| self.assign_symbol(name, before));
        outcome
    }

    pub(super) fn run_while(&mut self, body: Body<'_>, index: usize) -> Outcome {
        let invocation = body.command(index);
        if self.prepare(body, invocation).templates.is_empty() {
            bail!("while() needs a condition");
        }
        self.check_end(body, index, false);
        self.repeat(body, index, |it| match it.condition(body, invocation) {
            Err(Stop::Error(problem))
                if !problem.fatal && !it.is_new(Policy::WHILE_REPORTS_ERRORS) =>
            {
                it.warn_if_unset(
                    Policy::WHILE_REPORTS_ERRORS,
                    format!("The loop ends silently, though {}.", problem.message),
                );
                Ok(false)
            }
            other => other.map_err(Stop::into_fatal),
        })
    }

    fn repeat(
        &mut self,
        body: Body<'_>,
        index: usize,
        mut advance: impl FnMut(&mut Self) -> Outcome<bool>,
    ) -> Outcome {
        let start = body.command(index);
        self.nesting.enter_loop();
        let outcome = loop {
            match self.spend().and_then(|()| advance(self)) {
                Ok(true) => {}
                other => break other.map(drop),
            }
            let outcome = self.run(body, index + 1..start.end(), Level::Block);
            self.stack.move_to(index, start.line);
            match outcome {
                Ok(()) | Err(Stop::Continue) => {}
                Err(Stop::Break) => break Ok(()),
                other => break other,
            }
        };
        self.nesting.leave_loop();
        outcome
    }
}
