//! `if`, `elseif` and `else`.

use super::{Body, Level};
use crate::listfile::Kind;
use crate::{Interp, Outcome, Stop};

impl Interp {
    pub(super) fn run_if(&mut self, body: Body<'_>, start: usize) -> Outcome {
        let mut index = start;
        let mut taken = self.condition(body, body.command(index)).map_err(Stop::into_fatal)?;
        self.check_end(body, start, false);
        while !taken {
            index = body.command(index).next();
            let clause = body.command(index);
            if clause.kind == Kind::End {
                return Ok(());
            }
            self.arrive(body, index);
            if clause.kind == Kind::ElseIf && self.prepare(body, clause).templates.is_empty() {
                self.warn_author("this elseif() has no condition, so it is never taken");
            }
            taken = clause.kind == Kind::Else
                || self.condition(body, clause).map_err(Stop::into_fatal)?;
        }
        self.run(body, index + 1..body.command(index).next(), Level::Block)
    }
}
