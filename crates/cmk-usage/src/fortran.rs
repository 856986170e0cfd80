//! The order in which Fortran sources can be compiled: a module before those that use it.

use bstr::ByteSlice;
use cmk_interp::Host;
use cmk_values::Value;

use crate::sources::Source;

/// The modules that a source defines and uses, in lower case.
#[derive(Default)]
struct Modules {
    defined: Vec<Value>,
    used: Vec<Value>,
}

impl Modules {
    fn scan(text: &Value) -> Self {
        let mut modules = Self::default();
        for line in text.lower().lines() {
            let mut names = line.fields_with(|it| it.is_whitespace() || ",:!".contains(it));
            let is_comment = line.trim_ascii_start().starts_with(b"!");
            match (names.next(), names.next()) {
                _ if is_comment => {}
                (Some(b"module"), Some(name)) => modules.defined.push(name.into()),
                (Some(b"use"), Some(name)) => modules.used.push(name.into()),
                _ => {}
            }
        }
        modules
    }

    fn needs(&self, other: &Self) -> bool {
        let is_foreign = |name: &&Value| !self.defined.contains(name);
        self.used.iter().filter(is_foreign).any(|name| other.defined.contains(name))
    }
}

/// Keeps the given order as far as it can.
pub fn order_by_modules(host: &dyn Host, sources: &mut Vec<Source<'_>>) {
    let is_fortran =
        |source: &Source<'_>| source.language.as_ref().is_some_and(|it| *it == "Fortran");
    if sources.iter().filter(|source| is_fortran(source)).count() < 2 {
        return;
    }
    let mut waiting = Vec::new();
    for source in sources.drain(..) {
        let text = is_fortran(&source).then(|| host.read(&source.path).ok()).flatten();
        waiting.push((Modules::scan(&text.unwrap_or_default()), source));
    }
    while !waiting.is_empty() {
        let is_ready = |modules: &Modules| !waiting.iter().any(|(other, _)| modules.needs(other));
        let next = waiting.iter().position(|(modules, _)| is_ready(modules)).unwrap_or(0);
        sources.push(waiting.remove(next).1);
    }
}
