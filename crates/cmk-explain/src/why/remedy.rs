//! What a user could change, and how that is told.

use bstr::ByteSlice;
use cmk_values::quote::{printable, printable_lines};
use cmk_values::{Value, cat, path, truth};

use super::{Fix, Inquiry, Verdict};
use crate::Recording;
use crate::recording::What;

/// Each `command` is the index of an entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Change {
    Define(Value, Value),
    Environment(Value, Value),
    Rewrite {
        command: usize,
        text: Value,
    },
    /// Lines to put before a command.
    Insert {
        command: usize,
        text: Value,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remedy {
    pub change: Change,
    pub is_workaround: bool,
    /// The name that the package goes by afterwards, if it is another.
    pub package: Option<Value>,
}

impl From<Change> for Remedy {
    fn from(change: Change) -> Self {
        Self { change, is_workaround: false, package: None }
    }
}

/// The text of a command, unless it stands in a standard module.
pub fn written_command(run: &Recording, command: usize) -> Option<Value> {
    let entry = run.entries.get(command)?;
    let file = &run.files[entry.at.file as usize];
    let What::Command { span, .. } = entry.what else { return None };
    file.parsed
        .as_ref()
        .filter(|_| !file.standard)?
        .text
        .get(span.0 as usize..span.1 as usize)
        .map(Value::from)
}

/// The text of a command, if it stands in a file of the project's own.
pub fn own_command(inquiry: &Inquiry<'_>, command: usize) -> Option<Value> {
    let run = &inquiry.run;
    let file = &run.files[run.entries.get(command)?.at.file as usize].path;
    written_command(run, command)
        .filter(|_| file.starts_with(b"<") || path::is_inside(file, &run.setup.source_dir))
}

fn shell_word(word: &[u8]) -> String {
    if cfg!(windows) {
        return printable(&cmk_values::shell::quote_cmd(word));
    }
    let plain =
        word.iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-=/.,:+@%".contains(byte));
    if plain { printable(word) } else { format!("'{}'", printable(word).replace('\'', r"'\''")) }
}

impl Remedy {
    pub fn define(name: impl Into<Value>, value: impl Into<Value>) -> Self {
        Change::Define(name.into(), value.into()).into()
    }

    #[must_use]
    pub fn workaround(self) -> Self {
        Self { is_workaround: true, ..self }
    }

    /// Gives a setting another value, where it was made: in the cache, or by a `set()`.
    pub fn reset(inquiry: &Inquiry<'_>, write: usize, value: &[u8]) -> Option<Self> {
        let (written, command) = (inquiry.run.write(write)?, inquiry.run.entries[write].command);
        if written.is_cache() {
            return Some(Self::define(&written.name, value));
        }
        own_command(inquiry, command)?;
        let word = if truth::is_on(value) || value == b"OFF" {
            value.into()
        } else {
            cmk_values::quote::argument(value)
        };
        Some(Change::Rewrite { command, text: cat!("set(", written.name, " ", word, ")") }.into())
    }

    /// Adds a folder to a list, for the search at an entry: where the project sets that list, or else
    /// to what the user has given already.
    pub fn extend_list(run: &Recording, name: &str, folder: &[u8], at: usize) -> Self {
        let own_step = run.trail(at).filter(|&step| run.is_own(step)).last();
        let is_projects = run
            .source_of(name, at)
            .is_some_and(|(index, write)| run.is_own(index) && !write.is_cache());
        if let Some(step) = own_step.filter(|_| is_projects) {
            let folder = match path::strip_folder(folder, &run.setup.source_dir) {
                Some(inside) => cmk_values::quote::argument(inside)
                    .replacen("\"", "\"${CMAKE_SOURCE_DIR}/", 1)
                    .into(),
                None => cmk_values::quote::argument(folder),
            };
            return Change::Insert {
                command: run.entries[step].command,
                text: cat!("list(APPEND ", name, " ", folder, ")"),
            }
            .into();
        }
        let given = run
            .source_of(name, at)
            .and_then(|(_, write)| write.value.as_ref().filter(|_| write.is_cache()));
        Self::define(
            name,
            cmk_values::list::join(given.into_iter().flat_map(Value::items).chain([folder.into()])),
        )
    }

    /// The `project()` call with one more language.
    pub fn enable_language(inquiry: &Inquiry<'_>, language: &[u8]) -> Option<Self> {
        let (command, _) =
            inquiry.run.all().find(|(_, entry)| entry.what.arguments_of("project").is_some())?;
        let text = own_command(inquiry, command)
            .filter(|_| matches!(inquiry.request.subject, cmk_driver::Subject::Project(_)))?;
        let after_name = || text.find_byteset(" \t\n)").filter(|&at| text[..at].contains(&b'('));
        let text = match (
            text.rfind("NONE"),
            text.find("LANGUAGES").map(|at| at + "LANGUAGES".len()).or_else(after_name),
        ) {
            (Some(at), _) => cat!(text[..at], language, text[at + "NONE".len()..]),
            (_, Some(at)) => cat!(text[..at], " ", language, text[at..]),
            _ => return None,
        };
        Some(Change::Rewrite { command, text }.into())
    }

    /// A temporary build folder is gone by the time that the user tries a fix.
    pub fn is_possible(&self, run: &Recording) -> bool {
        match &self.change {
            Change::Define(_, value) | Change::Environment(_, value) => {
                !run.setup.is_temporary || !value.contains_str(&run.setup.binary_dir)
            }
            Change::Rewrite { command, .. } | Change::Insert { command, .. } => {
                written_command(run, *command).is_some()
            }
        }
    }

    /// For a change to a file, the command and all that takes its place.
    pub fn edit(&self, run: &Recording) -> Option<(usize, Value)> {
        match &self.change {
            Change::Rewrite { command, text } => Some((*command, text.clone())),
            Change::Insert { command, text } => {
                Some((*command, cat!(text, "\n", written_command(run, *command)?)))
            }
            _ => None,
        }
    }

    pub fn told(&self, run: &Recording, verdict: Verdict) -> Fix {
        let edit = self.edit(run);
        let at = edit.as_ref().and_then(|(command, _)| run.location(run.entries[*command].at));
        let text = match &self.change {
            Change::Define(name, value) => shell_word(&cat!("-D", name, "=", value)),
            Change::Environment(name, value) if cfg!(windows) => {
                format!("set \"{name}={}\"", printable(value))
            }
            Change::Environment(name, value) => format!("export {name}={}", shell_word(value)),
            _ => edit.map(|(_, text)| printable_lines(&text)).unwrap_or_default(),
        };
        let advice = match (&self.change, &at) {
            (Change::Define(..), _) => format!("add {text}"),
            (Change::Environment(..), _) => text.clone(),
            (Change::Insert { text, .. }, Some(at)) => {
                format!("before {at}, add {}", printable(&text.replace("\n", " and ")))
            }
            (_, at) => {
                let place = at.as_ref().map(|at| format!("at {at}, ")).unwrap_or_default();
                format!("{place}write{}{text}", if text.contains('\n') { "\n" } else { " " })
            }
        };
        Fix { text, at, advice, is_workaround: self.is_workaround, verdict }
    }
}
