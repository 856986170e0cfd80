//! From a line of a staged file back to the line of the project that it comes from.

use bstr::ByteSlice;
use cmk_interp::{CallStack, Event, Host, Observer, Place};
use cmk_usage::install::Content;
use cmk_values::{Value, path};

use super::{PREFIX, Project};
use crate::check::{Finding, Rule};

/// These rules judge where a file is, not what it says.
const ABOUT_PLACES: [&str; 2] = ["findable", "version-file"];

/// A change to an `INTERFACE_` property, with the value that it left.
pub struct Requirement {
    pub target: Value,
    pub property: Value,
    pub value: Value,
    pub places: Vec<Place>,
}

/// A `configure_file`.
pub struct Configured {
    template: Value,
    /// As written; it may be relative.
    pub output: Value,
    pub places: Vec<Place>,
}

#[derive(Default)]
pub struct History {
    pub requirements: Vec<Requirement>,
    pub configured: Vec<Configured>,
}

impl Observer for History {
    fn event(&mut self, event: &Event<'_>, stack: &CallStack) {
        match *event {
            Event::TargetProperty { target, name, value: Some(value) }
                if name.starts_with(b"INTERFACE_") =>
            {
                let (target, property, value) = (target.clone(), name.clone(), value.clone());
                self.requirements.push(Requirement {
                    target,
                    property,
                    value,
                    places: stack.places(),
                });
            }
            Event::Command { name, expanded: [template, output, ..], .. }
                if name.lower() == "configure_file" =>
            {
                let places = stack.places();
                let folder =
                    places.last().map_or(&b"/"[..], |listfile| path::parent(&listfile.file));
                self.configured.push(Configured {
                    template: path::collapse(folder, template),
                    output: output.clone(),
                    places,
                });
            }
            _ => {}
        }
    }

    fn wants_expanded_arguments(&self) -> bool {
        true
    }
}

/// Whether a template's line could have become `line`: its text between `@` marks is there.
fn yields(template: &[u8], line: &[u8]) -> bool {
    let mut literal = template.split_str("@").step_by(2).filter(|it| !it.is_empty()).peekable();
    literal.peek().is_some()
        && literal.try_fold(line, |rest, it| Some(rest.split_once_str(it)?.1)).is_some()
}

impl Project<'_> {
    fn is_own(&self, file: &Value) -> bool {
        path::is_inside(file, self.interp.source_dir())
            && !path::is_inside(file, self.interp.binary_dir())
    }

    /// The innermost of `places` that the author can edit.
    pub(super) fn own_place(&self, places: &[Place]) -> Option<Place> {
        places.iter().find(|place| self.is_own(&place.file)).cloned()
    }

    /// `None` for a finding in a file that is not the project's, such as a dependency's.
    pub(super) fn origin(
        &self,
        staged: &dyn Host,
        rule: &Rule,
        finding: &Finding,
    ) -> Option<Place> {
        let file = Value::from(finding.file.as_str());
        let entry = self.tree.entries.get(&file)?;
        let text = staged.read(&file).unwrap_or_default();
        let line = text.lines().nth((finding.line as usize).saturating_sub(1)).unwrap_or_default();
        let written = match &entry.content {
            _ if ABOUT_PLACES.contains(&rule.name) => None,
            Content::Copy(source) if self.is_own(source) => {
                Some(Place { file: source.clone(), line: finding.line, ..Place::default() })
            }
            Content::Copy(built) => self.in_template(built, line, &finding.message),
            _ => self.requirement(line, &finding.message),
        };
        written.or_else(|| self.own_place(&entry.places))
    }

    fn in_template(&self, built: &Value, line: &[u8], message: &str) -> Option<Place> {
        let made = self
            .history
            .configured
            .iter()
            .rfind(|it| built.ends_with(&path::collapse(b"/", &it.output)))?;
        if !self.is_own(&made.template) {
            return self.own_place(&made.places);
        }
        let text = self.interp.host().read(&made.template).ok()?;
        // A line from @PACKAGE_INIT@ is in a macro, whose call has a variable that the message names.
        let names_it =
            |it: &[u8]| message.split(' ').any(|word| word.contains('_') && it.contains_str(word));
        let at = text
            .lines()
            .position(|it| yields(it, line))
            .or_else(|| text.lines().position(names_it))
            .unwrap_or(0);
        Some(Place { file: made.template.clone(), line: at as u32 + 1, ..Place::default() })
    }

    /// The command that put into an interface the target or path that a message ends with.
    fn requirement(&self, exported: &[u8], message: &str) -> Option<Place> {
        let words =
            message.split([' ', ',', '"']).rev().map(|word| word.trim_end_matches([':', '.']));
        let names = words.filter(|word| word.contains("::") || word.starts_with('/'));
        let mut names =
            names.flat_map(|name| [name, name.trim_start_matches(PREFIX).trim_start_matches('/')]);
        names.find_map(|name| {
            let has_it = |it: &&Requirement| !name.is_empty() && it.value.contains_str(name);
            let mut all = self
                .history
                .requirements
                .iter()
                .filter(has_it)
                .filter(|it| it.places.first().is_some_and(|place| self.is_own(&place.file)));
            let first = all
                .clone()
                .find(|it| exported.contains_str(cmk_values::cat!(it.target, "\"")))
                .or_else(|| all.next());
            self.own_place(&first?.places)
        })
    }
}
