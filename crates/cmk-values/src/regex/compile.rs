//! Turns a pattern into a program for the backtracking matcher.

use super::MAX_GROUPS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum RegexError {
    #[error("it has more than 31 groups")]
    TooManyGroups,
    #[error("its parentheses do not pair up")]
    Parentheses,
    #[error("a `[` has no `]`")]
    UnclosedClass,
    #[error("a range in `[]` runs backwards")]
    BackwardRange,
    #[error("`*` or `+` repeats something that can be empty")]
    EmptyRepeat,
    #[error("`*`, `+` or `?` has nothing to repeat")]
    NothingToRepeat,
    #[error("it ends in a backslash")]
    TrailingBackslash,
    #[error("it is too long")]
    TooLong,
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const ALL: Self = Self([u64::MAX; 4]);

    fn of(byte: u8) -> Self {
        let mut set = Self::default();
        set.insert(byte);
        set
    }

    fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 6)] |= 1 << (byte & 63);
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 == 1
    }
}

/// Jumps are relative, so that a step can be put in front of finished code.
#[derive(Clone, Copy)]
pub enum Step {
    Byte(u8),
    Set(u16),
    /// As many bytes of a set as there are, giving them back one at a time down to `least`.
    Run {
        set: u16,
        least: u8,
    },
    Start,
    End,
    Save(u8),
    /// Goes to the first, and on failure to the second.
    Fork(i32, i32),
    Jump(i32),
    Accept,
}

pub struct Program {
    pub steps: Vec<Step>,
    pub sets: Vec<ByteSet>,
    pub groups: usize,
}

struct Compiler<'p> {
    rest: &'p [u8],
    program: Program,
}

pub fn compile(pattern: &[u8]) -> Result<Program, RegexError> {
    if pattern.len() >= usize::from(u16::MAX) {
        return Err(RegexError::TooLong);
    }
    let steps = Vec::with_capacity(pattern.len() + 2);
    let mut compiler =
        Compiler { rest: pattern, program: Program { steps, sets: Vec::new(), groups: 1 } };
    compiler.alternatives()?;
    if !compiler.rest.is_empty() {
        return Err(RegexError::Parentheses);
    }
    compiler.program.steps.push(Step::Accept);
    Ok(compiler.program)
}

/// Reads a class up to its `]`. A backslash is an ordinary member.
pub fn class(rest: &mut &[u8]) -> Result<ByteSet, RegexError> {
    let negated = rest.first() == Some(&b'^');
    let body = &rest[usize::from(negated)..];
    let length =
        1 + body.iter().skip(1).position(|&b| b == b']').ok_or(RegexError::UnclosedClass)?;
    let mut set = ByteSet::default();
    let mut at = 0;
    while at < length {
        if body[at] == b'-' && at > 0 && at + 1 < length {
            if body[at - 1] > body[at + 1] {
                return Err(RegexError::BackwardRange);
            }
            (body[at - 1]..=body[at + 1]).for_each(|byte| set.insert(byte));
            at += 2;
        } else {
            set.insert(body[at]);
            at += 1;
        }
    }
    *rest = &body[length + 1..];
    Ok(if negated { ByteSet(set.0.map(|bits| !bits)) } else { set })
}

// Each rule returns whether what it read always takes at least one byte.
impl Compiler<'_> {
    fn take(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn set(&mut self, set: ByteSet) -> u16 {
        self.program.sets.push(set);
        self.program.sets.len() as u16 - 1
    }

    fn alternatives(&mut self) -> Result<bool, RegexError> {
        let mut exits = Vec::new();
        let mut wide = true;
        loop {
            let start = self.program.steps.len();
            let mut branch_wide = false;
            while !matches!(self.rest.first(), None | Some(b'|' | b')')) {
                branch_wide |= self.piece()?;
            }
            wide &= branch_wide;
            if self.rest.first() != Some(&b'|') {
                break;
            }
            self.take();
            let steps = &mut self.program.steps;
            steps.insert(start, Step::Fork(1, (steps.len() - start) as i32 + 2));
            exits.push(steps.len());
            steps.push(Step::Accept);
        }
        let steps = &mut self.program.steps;
        for exit in exits {
            steps[exit] = Step::Jump((steps.len() - exit) as i32);
        }
        Ok(wide)
    }

    fn piece(&mut self) -> Result<bool, RegexError> {
        let start = self.program.steps.len();
        let wide = self.atom()?;
        let Some(&operator @ (b'*' | b'+' | b'?')) = self.rest.first() else { return Ok(wide) };
        self.take();
        if !wide && operator != b'?' {
            return Err(RegexError::EmptyRepeat);
        }
        let single = match self.program.steps[start..] {
            [Step::Byte(byte)] => Some(self.set(ByteSet::of(byte))),
            [Step::Set(set)] => Some(set),
            _ => None,
        };
        let steps = &mut self.program.steps;
        let length = (steps.len() - start) as i32;
        match (operator, single) {
            (b'?', _) => steps.insert(start, Step::Fork(1, length + 1)),
            (_, Some(set)) => steps[start] = Step::Run { set, least: u8::from(operator == b'+') },
            (b'+', None) => steps.push(Step::Fork(-length, 1)),
            (_, None) => {
                steps.insert(start, Step::Fork(1, length + 2));
                steps.push(Step::Jump(-length - 1));
            }
        }
        Ok(operator == b'+')
    }

    fn atom(&mut self) -> Result<bool, RegexError> {
        let step = match self.take() {
            Some(b'(') => return self.group(),
            Some(b'^') => Step::Start,
            Some(b'$') => Step::End,
            Some(b'.') => Step::Set(self.set(ByteSet::ALL)),
            Some(b'[') => {
                let set = class(&mut self.rest)?;
                Step::Set(self.set(set))
            }
            Some(b'\\') => Step::Byte(self.take().ok_or(RegexError::TrailingBackslash)?),
            None | Some(b'*' | b'+' | b'?') => return Err(RegexError::NothingToRepeat),
            Some(byte) => Step::Byte(byte),
        };
        self.program.steps.push(step);
        Ok(!matches!(step, Step::Start | Step::End))
    }

    fn group(&mut self) -> Result<bool, RegexError> {
        if self.program.groups == MAX_GROUPS {
            return Err(RegexError::TooManyGroups);
        }
        let slot = 2 * self.program.groups as u8;
        self.program.groups += 1;
        self.program.steps.push(Step::Save(slot));
        let wide = self.alternatives()?;
        self.take().ok_or(RegexError::Parentheses)?;
        self.program.steps.push(Step::Save(slot + 1));
        Ok(wide)
    }
}
