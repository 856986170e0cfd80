//! Fixes, and trying them out by evaluating again.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_driver::{Listeners, Request, Subject};
use cmk_host::Host;
use cmk_host::Layer;
use cmk_values::quote::printable;
use cmk_values::{Value, cat, path, truth};

use super::{Fix, Inquiry, Verdict};
use crate::Recording;
use crate::recording::{Call, What};

/// Each fix that is tried costs one more evaluation.
const MOST_FIXES: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Remedy {
    Define(Value, Value),
    /// New text for the command with this entry, after which the package goes by `package`.
    Rewrite {
        command: usize,
        text: Value,
        package: Option<Value>,
    },
}

/// The text of a command, if it stands in a file of the project's own.
pub fn own_command(inquiry: &Inquiry<'_>, command: usize) -> Option<Value> {
    let (run, entry) = (&inquiry.run, &inquiry.run.entries[command]);
    let (What::Command { span, .. }, Some(file)) =
        (&entry.what, &run.files[entry.at.file as usize].parsed)
    else {
        return None;
    };
    let is_own = file.path.starts_with(b"<") || path::is_inside(&file.path, &run.setup.source_dir);
    is_own.then(|| file.text.get(span.0 as usize..span.1 as usize).map(Value::from))?
}

/// A host on which one file reads otherwise.
struct Edited {
    below: Rc<dyn Host>,
    file: Value,
    text: Value,
}

impl Layer for Edited {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn read(&self, path: &[u8]) -> io::Result<Value> {
        if *path == *self.file { Ok(self.text.clone()) } else { self.below.read(path) }
    }
}

fn shell_word(word: &[u8]) -> String {
    let plain =
        word.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-=/.,:+@%".contains(byte));
    if plain { printable(word) } else { format!("'{}'", printable(word).replace('\'', r"'\''")) }
}

/// The fixes that work; if none does, those that were tried.
pub fn fixes(inquiry: &Inquiry<'_>, call: &Call, mut remedies: Vec<Remedy>) -> Vec<Fix> {
    let run = &inquiry.run;
    // A temporary build folder is gone by the time that the user tries a fix.
    remedies.retain(|remedy| match remedy {
        Remedy::Define(_, value) => {
            !run.setup.is_temporary || !value.contains_str(&run.setup.binary_dir)
        }
        Remedy::Rewrite { .. } => true,
    });
    remedies.dedup();
    let fix = |remedy: &Remedy| {
        let verdict = match inquiry.question.verify.then(|| works(inquiry, call, remedy)) {
            Some(Some(true)) => Verdict::Verified,
            Some(Some(false)) => Verdict::NotEnough,
            _ => Verdict::NotTried,
        };
        match remedy {
            Remedy::Define(name, value) => {
                Fix { text: shell_word(&cat!("-D", name, "=", value)), at: None, verdict }
            }
            Remedy::Rewrite { command, text, .. } => Fix {
                text: cmk_values::quote::printable_lines(text),
                at: run.location(run.entries[*command].at),
                verdict,
            },
        }
    };
    let mut fixes: Vec<_> = remedies.iter().take(MOST_FIXES).map(fix).collect();
    if fixes.iter().any(|fix| fix.verdict == Verdict::Verified) {
        fixes.retain(|fix| fix.verdict == Verdict::Verified);
    }
    fixes
}

/// Whether the same call finds the package in a run with the remedy. That run changes no file.
fn works(inquiry: &Inquiry<'_>, call: &Call, remedy: &Remedy) -> Option<bool> {
    let (run, first) = (&inquiry.run, inquiry.request.clone());
    let cache_from = first.build_dir.clone().or(first.cache_from.clone());
    let mut request =
        Request { build_dir: None, cache_from, allow_writes: false, trace: None, ..first };
    let (mut host, mut name) = (inquiry.machine.clone(), &call.wanted.name);
    match remedy {
        Remedy::Define(variable, value) => request.define(variable, value),
        Remedy::Rewrite { command, text, package } => {
            let entry = &run.entries[*command];
            let What::Command { span, .. } = entry.what else { return None };
            let file = run.files[entry.at.file as usize].parsed.as_ref()?;
            let (before, after) =
                (file.text.get(..span.0 as usize)?, file.text.get(span.1 as usize..)?);
            if file.path.starts_with(b"<") {
                request.subject = Subject::Code(text.clone());
            } else {
                host = Rc::new(Edited {
                    below: host,
                    file: file.path.clone(),
                    text: cat!(before, text, after),
                });
            }
            let is_renamed =
                run.command_at(run.frames[call.frame].start).is_some_and(|it| it.0 == *command);
            name = package.as_ref().filter(|_| is_renamed).unwrap_or(name);
        }
    }
    let (again, _) = Recording::of(&request, host, Listeners::default(), None).ok()?;
    let wanted = way(run, call);
    let earlier = run
        .calls
        .iter()
        .filter(|it| {
            it.frame < call.frame && it.wanted.name == call.wanted.name && way(run, it) == wanted
        })
        .count();
    let same = again
        .calls
        .iter()
        .filter(|it| it.wanted.name == *name && way(&again, it) == wanted)
        .nth(earlier);
    let found_otherwise =
        || again.value_at(cat!(name, "_FOUND"), again.end()).is_some_and(|it| truth::is_on(it));
    Some(same.map_or_else(found_otherwise, |call| call.found))
}

/// The files and lines that lead to a call. They tell the same call in another run.
fn way(run: &Recording, call: &Call) -> Vec<(Vec<u8>, u32)> {
    let spots = run.trail(run.frames[call.frame].start).map(|index| run.entries[index].at);
    let file = |id: u32| run.files[id as usize].path.replace(&run.setup.binary_dir, "");
    spots.map(|spot| (file(spot.file), spot.line)).collect()
}
