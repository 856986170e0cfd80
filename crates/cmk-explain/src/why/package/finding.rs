//! What is gathered about one call while it is looked into.

use bstr::ByteSlice;
use cmk_values::{Value, cat};

use crate::recording::Call;
use crate::why::remedy::{self, Remedy};
use crate::why::{Cause, Inquiry};

/// The cause of one call's outcome, with what might change it.
#[derive(Default)]
pub struct Finding {
    pub causes: Vec<Cause>,
    pub remedies: Vec<Remedy>,
}

impl Finding {
    pub fn say(&mut self, code: &'static str, text: impl Into<String>) {
        let cause = Cause::new(code, text);
        if !self.causes.contains(&cause) {
            self.causes.push(cause);
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.causes.extend(other.causes);
        self.remedies.extend(other.remedies);
    }

    pub fn define(&mut self, name: impl Into<Value>, value: impl Into<Value>) {
        self.remedies.push(Remedy::Define(name.into(), value.into()));
    }

    /// Offers the call with `old` replaced, where the project wrote that word out.
    pub fn reword(
        &mut self,
        inquiry: &Inquiry<'_>,
        call: &Call,
        old: &[u8],
        new: &[u8],
        package: Option<Value>,
    ) {
        let Some((command, ..)) = inquiry.run.command_at(inquiry.run.frames[call.frame].start)
        else {
            return;
        };
        let Some(text) = remedy::own_command(inquiry, command) else { return };
        let is_edge = |at: usize| text.get(at).is_some_and(|byte| b"()\" \t\n".contains(byte));
        if let Some(at) =
            text.find_iter(old).find(|&at| at > 0 && is_edge(at - 1) && is_edge(at + old.len()))
        {
            let text = cat!(text[..at], new, text[at + old.len()..]);
            // The call that is made up for the machine quotes its name, which a person would not.
            let text = if text.starts_with(b"find_package(\"") {
                text.replacen("\"", "", 2).into()
            } else {
                text
            };
            self.remedies.push(Remedy::Rewrite { command, text, package });
        }
    }
}
