//! Conditions before CMP0012 and CMP0054, which only releases before 4.0 allow.

use std::cell::Cell;

use crate::state::Occasion;
use cmk_values::{number, truth};

use super::term::{Role, Term};
use crate::{Interp, Policy};

/// What in the running condition would come out otherwise under those policies.
#[derive(Default)]
pub struct Doubts {
    constant: Cell<bool>,
    pub(super) quoted: Cell<bool>,
}

impl Interp {
    /// Words such as `TRUE` are names of variables. So are numbers but 0 and 1, if `alone`.
    #[cold]
    pub(super) fn early_truth(&self, term: &Term, alone: bool) -> bool {
        let result = match (term.role, term.text.word()) {
            (Role::Result(result), _) => result,
            (_, digit @ ("0" | "1")) if alone => digit == "1",
            _ => match self.variable(term) {
                Some(value) => !truth::is_off(value),
                None => !alone && number::atoi(&term.text) != 0,
            },
        };
        if result != self.modern_truth(term) {
            self.doubts.constant.set(true);
        }
        result
    }

    #[cold]
    pub(super) fn voice_doubts(&mut self) {
        let Doubts { constant, quoted } = std::mem::take(&mut self.doubts);
        let place = self.stack.place().unwrap_or_default();
        if quoted.get() && self.state.first_time(Occasion::QuotedWarning(place.file, place.line)) {
            self.warn_if_unset(
                Policy::QUOTED_IS_TEXT,
                "A quoted argument is read as a variable or a keyword.",
            );
        }
        if constant.get() {
            self.warn_if_unset(
                Policy::IF_KNOWS_CONSTANTS,
                "A number or a constant is read as a variable's name.",
            );
        }
    }
}
