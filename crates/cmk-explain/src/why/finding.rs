//! What is gathered about one failure while it is looked into.

use bstr::ByteSlice;
use cmk_values::{Value, cat};

use super::remedy::{self, Change, Remedy};
use super::{Cause, Inquiry};
use crate::recording::Call;

/// A root cause, with what would remove it.
pub struct Suspect {
    pub cause: Cause,
    pub remedies: Vec<Remedy>,
    /// Otherwise it is told only if one of its remedies works.
    pub is_certain: bool,
}

/// The cause of an outcome, with what might change it.
#[derive(Default)]
pub struct Finding {
    pub suspects: Vec<Suspect>,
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

    /// Names a root cause.
    pub fn blame(
        &mut self,
        code: &'static str,
        text: String,
        remedies: impl IntoIterator<Item = Remedy>,
    ) {
        self.add_suspect(Cause::new(code, text), Vec::from_iter(remedies), true);
    }

    /// Names what may be the root cause.
    pub fn suspect(
        &mut self,
        code: &'static str,
        text: String,
        remedies: impl IntoIterator<Item = Remedy>,
    ) {
        self.add_suspect(Cause::new(code, text), Vec::from_iter(remedies), false);
    }

    fn add_suspect(&mut self, cause: Cause, remedies: Vec<Remedy>, is_certain: bool) {
        if self.suspects.iter().all(|it| it.cause != cause) {
            self.suspects.push(Suspect { cause, remedies, is_certain });
        }
    }

    pub fn has_culprit(&self) -> bool {
        self.suspects.iter().any(|it| it.is_certain)
    }

    /// All that is certain, with nothing tried.
    pub fn into_causes(self) -> Vec<Cause> {
        let certain = self.suspects.into_iter().filter(|it| it.is_certain).map(|it| it.cause);
        certain.chain(self.causes).collect()
    }

    pub fn absorb(&mut self, other: Self) {
        self.suspects.extend(other.suspects);
        self.causes.extend(other.causes);
        self.remedies.extend(other.remedies);
    }

    pub fn define(&mut self, name: impl Into<Value>, value: impl Into<Value>) {
        self.remedies.push(Remedy::define(name, value));
    }
}

/// The `find_package` command of a call, with `old` replaced, where the project wrote that word out.
pub fn reworded(inquiry: &Inquiry<'_>, call: &Call, old: &[u8], new: &[u8]) -> Option<Remedy> {
    let command = inquiry.run.entries[inquiry.run.frames[call.frame].start].command;
    let text = remedy::own_command(inquiry, command)?;
    let is_edge = |at: usize| text.get(at).is_some_and(|byte| b"()\" \t\n".contains(byte));
    let at =
        text.find_iter(old).find(|&at| at > 0 && is_edge(at - 1) && is_edge(at + old.len()))?;
    // The call that is made up for the machine quotes its name, which a person would not.
    let text = match text.starts_with(b"find_package(\"") {
        true => {
            cat!(text[..at].replace("\"", ""), new, text[at + old.len()..].replacen("\"", "", 1))
        }
        false => cat!(text[..at], new, text[at + old.len()..]),
    };
    Some(Change::Rewrite { command, text }.into())
}

/// The call in config mode.
pub fn with_config_mode(inquiry: &Inquiry<'_>, call: &Call) -> Option<Remedy> {
    let last_word = call.wanted.version.as_ref().unwrap_or(&call.wanted.name);
    reworded(inquiry, call, b"MODULE", b"CONFIG")
        .or_else(|| reworded(inquiry, call, last_word, &cat!(last_word, " CONFIG")))
}
