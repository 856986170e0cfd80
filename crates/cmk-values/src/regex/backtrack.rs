//! Runs a compiled pattern by backtracking, on a stack of its own and within a budget of steps.

use super::compile::{ByteSet, Program, Step};
use super::{MAX_GROUPS, Match, UNSET};

pub struct OverBudget;

enum Choice {
    /// Go on at `step`, from each position between `at` and `lowest` in turn.
    Resume {
        step: usize,
        at: usize,
        lowest: usize,
    },
    Restore {
        slot: u8,
        value: u32,
    },
}

struct Matcher<'a> {
    program: &'a Program,
    text: &'a [u8],
    slots: [u32; 2 * MAX_GROUPS],
    choices: Vec<Choice>,
    budget: usize,
}

pub fn search(
    program: &Program,
    text: &[u8],
    start: usize,
    advancing: bool,
    budget: usize,
) -> Result<Option<Match>, OverBudget> {
    if let [Step::Start, Step::Byte(byte), ..] = program.steps[..]
        && text.first() != Some(&byte)
    {
        return Ok(None);
    }
    let mut matcher =
        Matcher { program, text, slots: [UNSET; _], choices: Vec::with_capacity(16), budget };
    let first = program.steps.iter().find(|step| !matches!(step, Step::Save(_)));
    let mut from = start;
    while let Some(rest) = text.get(from..) {
        let skipped = match first {
            Some(&Step::Byte(byte)) => memchr::memchr(byte, rest),
            Some(&(Step::Set(set) | Step::Run { set, least: 1 })) => {
                rest.iter().position(|&byte| program.sets[usize::from(set)].contains(byte))
            }
            Some(Step::Start) if from > 0 => None,
            _ => Some(0),
        };
        let Some(skipped) = skipped else { break };
        from += skipped;
        if let Some(end) = matcher.attempt(from, start + usize::from(advancing))? {
            matcher.slots[..2].copy_from_slice(&[from as u32, end as u32]);
            return Ok(Some(Match { slots: matcher.slots }));
        }
        // A leading `.*` has already tried every later start.
        if matches!(first, Some(&Step::Run { set, .. }) if program.sets[usize::from(set)] == ByteSet::ALL)
        {
            break;
        }
        from += 1;
    }
    Ok(None)
}

impl Matcher<'_> {
    fn attempt(&mut self, mut at: usize, least_end: usize) -> Result<Option<usize>, OverBudget> {
        let (text, sets) = (self.text, &self.program.sets);
        let mut step = 0_usize;
        loop {
            let mut next = step + 1;
            let passed = match self.program.steps[step] {
                Step::Byte(byte) => {
                    at += 1;
                    text.get(at - 1) == Some(&byte)
                }
                Step::Set(set) => {
                    at += 1;
                    text.get(at - 1).is_some_and(|&byte| sets[usize::from(set)].contains(byte))
                }
                Step::Run { set, least } => {
                    let set = &sets[usize::from(set)];
                    let lowest = at + usize::from(least);
                    let length = if *set == ByteSet::ALL {
                        text.len() - at
                    } else {
                        text[at..].iter().take_while(|&&byte| set.contains(byte)).count()
                    };
                    self.budget = self.budget.saturating_sub(length / 4);
                    at += length;
                    if at > lowest {
                        self.choices.push(Choice::Resume { step: next, at: at - 1, lowest });
                    }
                    at >= lowest
                }
                Step::Start => at == 0,
                Step::End => at == text.len(),
                Step::Save(slot) => {
                    let value = std::mem::replace(&mut self.slots[usize::from(slot)], at as u32);
                    self.choices.push(Choice::Restore { slot, value });
                    true
                }
                Step::Fork(first, second) => {
                    let other = step.wrapping_add_signed(second as isize);
                    self.choices.push(Choice::Resume { step: other, at, lowest: at });
                    next = step.wrapping_add_signed(first as isize);
                    true
                }
                Step::Jump(distance) => {
                    next = step.wrapping_add_signed(distance as isize);
                    true
                }
                Step::Accept if at >= least_end => return Ok(Some(at)),
                Step::Accept => false,
            };
            step = next;
            if !passed {
                self.budget = self.budget.checked_sub(1).ok_or(OverBudget)?;
                let Some(resumed) = self.backtrack() else { return Ok(None) };
                (step, at) = resumed;
            }
        }
    }

    fn backtrack(&mut self) -> Option<(usize, usize)> {
        loop {
            match self.choices.pop()? {
                Choice::Restore { slot, value } => self.slots[usize::from(slot)] = value,
                Choice::Resume { step, mut at, lowest } => {
                    if let Step::Byte(byte) = self.program.steps[step] {
                        let window = &self.text[lowest..self.text.len().min(at + 1)];
                        let Some(found) = memchr::memrchr(byte, window) else { continue };
                        at = lowest + found;
                    }
                    if at > lowest {
                        self.choices.push(Choice::Resume { step, at: at - 1, lowest });
                    }
                    return Some((step, at));
                }
            }
        }
    }
}
