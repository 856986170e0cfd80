//! The conditions of `if`, `elseif` and `while`.
//!
//! A condition is reduced in passes, one for each rank of operator. A pass moves on after each
//! reduction, so `a AND b OR c AND d` groups as `(a AND b) OR (c AND d)`, though the two have
//! equal rank. Nothing short-circuits.

mod early;
mod term;

use cmk_values::{Value, list, number, path, truth, version};

use crate::flow::Body;
use crate::host::Access;
use crate::{Event, Feature, Interp, Invocation, Outcome, Policy};
pub use early::Doubts;
pub use term::Term;
use term::{Binary, Order, Role, Unary, gate, role};

/// Tries to reduce the terms at the front; gives the result and how many terms it replaces.
type Reduction = Outcome<Option<(bool, usize)>>;

const UNARY: u8 = 1;
const BINARY: u8 = 2;
const NOT: u8 = 4;
const LOGIC: u8 = 8;

/// The pass that reduces an operator, as a bit.
fn rank(role: Role) -> u8 {
    match role {
        Role::Unary(_) => UNARY,
        Role::Binary(_) => BINARY,
        Role::Not => NOT,
        Role::And | Role::Or => LOGIC,
        _ => 0,
    }
}

impl Interp {
    /// The error that this returns does not end the run; the caller decides that.
    pub(crate) fn condition(&mut self, body: Body<'_>, invocation: &Invocation) -> Outcome<bool> {
        let mut terms = self.buffers.terms.pop().unwrap_or_default();
        let quotes_count = self.is_new(Policy::QUOTED_IS_TEXT);
        self.expand(body, invocation, |text, quoted| {
            let literal = quoted && quotes_count;
            terms.push(Term {
                role: if literal { Role::Operand } else { role(&text) },
                text,
                literal,
                quoted,
            });
        })?;
        if !quotes_count && terms.iter().any(|term| term.quoted && term.role != Role::Operand) {
            self.doubts.quoted.set(true);
        }
        let truth = self.reduce_groups(&mut terms);
        if !(quotes_count && self.is_new(Policy::IF_KNOWS_CONSTANTS)) {
            self.voice_doubts();
        }
        let truth = truth?;
        terms.clear();
        self.buffers.terms.push(terms);
        self.deliver_watches()?;
        self.emit(|_| Event::Branch { taken: truth });
        Ok(truth)
    }

    fn reduce_groups(&mut self, terms: &mut Vec<Term>) -> Outcome<bool> {
        let mut open = Vec::new();
        let mut at = 0;
        while let Some(term) = terms.get(at) {
            if matches!(term.role, Role::Open) {
                open.push(at);
            } else if matches!(term.role, Role::Close)
                && let Some(start) = open.pop()
            {
                let mut inner: Vec<_> = terms.drain(start + 1..at).collect();
                terms[start] = Term::result(self.reduce(&mut inner)?);
                terms.remove(start + 1);
                at = start;
            }
            at += 1;
        }
        if !open.is_empty() {
            bail!("a `(` in this condition has no `)`");
        }
        self.reduce(terms)
    }

    fn reduce(&mut self, terms: &mut Vec<Term>) -> Outcome<bool> {
        let ranks = terms.iter().fold(0, |ranks, term| ranks | rank(term.role));
        if ranks & UNARY != 0 {
            self.pass(terms, UNARY, Self::reduce_unary)?;
        }
        if ranks & BINARY != 0 {
            self.pass(terms, BINARY, Self::reduce_binary)?;
        }
        if ranks & NOT != 0 {
            self.pass(terms, NOT, |it, terms| match terms {
                [Term { role: Role::Not, .. }, operand, ..] => Ok(Some((!it.truth(operand), 2))),
                _ => Ok(None),
            })?;
        }
        if ranks & LOGIC != 0 {
            self.pass(terms, LOGIC, |it, terms| match terms {
                [a, Term { role: Role::And, .. }, b, ..] => {
                    Ok(Some((it.truth(a) & it.truth(b), 3)))
                }
                [a, Term { role: Role::Or, .. }, b, ..] => Ok(Some((it.truth(a) | it.truth(b), 3))),
                _ => Ok(None),
            })?;
        }
        match &terms[..] {
            [] => Ok(false),
            [only] => Ok(self.truth_of(only, true)),
            _ => {
                let rest = list::join_with(terms.iter().map(|term| &term.text), b" ");
                let error = crate::Stop::error(format!(
                    "this condition does not come down to one value: `{rest}` is left"
                ));
                Err(error.with_help("an unquoted ${variable} that is empty or a list changes the number of words; quote it"))
            }
        }
    }

    #[inline]
    fn pass(
        &mut self,
        terms: &mut Vec<Term>,
        of_rank: u8,
        step: impl Fn(&mut Self, &[Term]) -> Reduction,
    ) -> Outcome {
        while terms.len() > 1 && terms.iter().any(|term| rank(term.role) == of_rank) {
            let (mut read, mut written) = (0, 0);
            while read < terms.len() {
                if let Some((truth, used)) = step(self, &terms[read..])? {
                    terms[written] = Term::result(truth);
                    read += used;
                } else {
                    if written < read {
                        terms.swap(written, read);
                    }
                    read += 1;
                }
                written += 1;
            }
            if written == read {
                break;
            }
            terms.truncate(written);
        }
        Ok(())
    }

    fn is_enabled(&mut self, operator: &Term) -> bool {
        match gate(operator.role) {
            Some(policy) if !self.is_new(policy) => {
                self.warn_if_unset(policy, format!("{} is not an operator.", operator.text));
                false
            }
            _ => true,
        }
    }

    #[inline]
    fn reduce_unary(&mut self, terms: &[Term]) -> Reduction {
        let [operator @ Term { role: Role::Unary(test), .. }, Term { text, .. }, ..] = terms else {
            return Ok(None);
        };
        if !self.is_enabled(operator) {
            return Ok(None);
        }
        let truth = match *test {
            Unary::Exists => self.host().can(&self.system_path(text), Access::Read),
            Unary::Access(access) => {
                self.use_feature(Feature::AccessTests)?;
                self.host().can(&self.system_path(text), access)
            }
            Unary::IsDirectory => self.host().is_folder(&self.system_path(text)),
            Unary::IsSymlink => self.host().is_symlink(&self.system_path(text)),
            Unary::IsAbsolute => path::is_absolute(text),
            Unary::Command => self.has_command(text),
            Unary::Policy => Policy::parse(text).is_some_and(|policy| self.knows_policy(policy)),
            // Earlier releases have no such operator, and the word may be a variable.
            Unary::Diagnostic if !self.has(Feature::DiagnosticCategories) => return Ok(None),
            Unary::Diagnostic => self.category(text.word()).is_some(),
            Unary::Target => self.find_target(text).is_some(),
            Unary::Test => self.current_directory().tests.contains_key(text),
            Unary::Defined => match (braced(text, "ENV"), braced(text, "CACHE")) {
                (Some(name), _) => self.env(name).is_some(),
                (_, Some(name)) => self.cached(name).is_some(),
                _ => self.get(text).is_some(),
            },
        };
        Ok(Some((truth, 2)))
    }

    #[inline]
    fn reduce_binary(&mut self, terms: &[Term]) -> Reduction {
        let (left, operator, test, right) = match terms {
            // What an empty unquoted variable leaves of `${x} MATCHES re`.
            [Term { role: Role::Binary(Binary::Matches), .. }, _, ..] => {
                return Ok(Some((false, 2)));
            }
            [left, operator @ Term { role: Role::Binary(test), .. }, right, ..] => {
                (left, operator, *test, right)
            }
            _ => return Ok(None),
        };
        if !self.is_enabled(operator) {
            return Ok(None);
        }
        let truth = match test {
            Binary::Compare(order, ordering, wanted) => {
                let (left, right) = (self.operand(left), self.operand(right));
                let number = |text: &[u8]| number::float_prefix(text).map(|(number, _)| number);
                let found = match order {
                    Order::Text => Some(left.cmp(right)),
                    Order::Version => Some(version::compare(left, right)),
                    Order::Number => {
                        number(left).zip(number(right)).and_then(|(a, b)| a.partial_cmp(&b))
                    }
                };
                found.is_some_and(|found| (found == ordering) == wanted)
            }
            Binary::Matches => self.matches(self.operand(left).clone(), &right.text)?,
            Binary::IsNewerThan => {
                let time = |term: &Term| {
                    self.host().metadata(&self.system_path(&term.text)).ok().map(|it| it.modified)
                };
                time(left).zip(time(right)).is_none_or(|(left, right)| left >= right)
            }
            Binary::InList => self.get(&right.text).is_some_and(|items| {
                let item = self.operand(left);
                items == item && item.is_empty() || list::position(items, item).is_some()
            }),
            Binary::PathEqual => path::equal(self.operand(left), self.operand(right)),
            Binary::PathIsPrefix => {
                let (prefix, path) = (self.operand(left), self.operand(right));
                !prefix.is_empty() && cmk_values::lexical::is_prefix(prefix, path)
            }
        };
        Ok(Some((truth, 3)))
    }

    fn matches(&mut self, text: Value, pattern: &Value) -> Outcome<bool> {
        self.clear_matches();
        let found = self.regex(pattern)?.find(&text);
        Ok(found.map(|found| self.store_matches(&text, &found)).is_some())
    }

    /// The variable that a term names, or else the term itself.
    #[inline]
    fn operand<'a>(&'a self, term: &'a Term) -> &'a Value {
        self.variable(term).unwrap_or(&term.text)
    }

    #[inline]
    fn variable(&self, term: &Term) -> Option<&Value> {
        let value = if term.literal { None } else { self.get(&term.text) }?;
        if term.quoted {
            self.doubts.quoted.set(true);
        }
        Some(value)
    }

    #[inline]
    fn truth(&self, term: &Term) -> bool {
        self.truth_of(term, false)
    }

    #[inline]
    fn truth_of(&self, term: &Term, alone: bool) -> bool {
        if self.is_new(Policy::IF_KNOWS_CONSTANTS) {
            self.modern_truth(term)
        } else {
            self.early_truth(term, alone)
        }
    }

    #[inline]
    fn modern_truth(&self, term: &Term) -> bool {
        let text = &term.text;
        match term.role {
            Role::Result(truth) => truth,
            _ if truth::is_on(text) => true,
            _ if truth::is_off(text) => false,
            _ => match number::float_prefix(text) {
                Some((number, used)) if used == text.len() => number != 0.0,
                _ => self.variable(term).is_some_and(|value| !truth::is_off(value)),
            },
        }
    }
}

/// The name in `ENV{name}` or `CACHE{name}`.
pub fn braced<'a>(text: &'a [u8], domain: &str) -> Option<&'a [u8]> {
    text.strip_prefix(domain.as_bytes())?.strip_prefix(b"{")?.strip_suffix(b"}")
}
