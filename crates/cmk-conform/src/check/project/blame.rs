//! From a line of a staged file back to the line of the project that it comes from.

use bstr::ByteSlice;
use cmk_host::Host;
use cmk_report::details::Content;
use cmk_report::run::{Event, Observer, Place, Position};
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
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        match *event {
            Event::TargetProperty { target, name, value: Some(value) }
                if name.starts_with(b"INTERFACE_") =>
            {
                let (target, property, value) = (target.clone(), name.clone(), value.clone());
                self.requirements.push(Requirement {
                    target,
                    property,
                    value,
                    places: at.places(),
                });
            }
            Event::Command { name, expanded: [template, output, ..], .. }
                if name.lower() == "configure_file" =>
            {
                let places = at.places();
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

impl Project {
    fn is_own(&self, file: &Value) -> bool {
        let setup = &self.run.details.setup;
        path::is_inside(file, &setup.source_dir) && !path::is_inside(file, &setup.binary_dir)
    }

    /// The innermost of `places` that the author can edit.
    pub(super) fn own_place(&self, places: &[Place]) -> Option<Place> {
        places.iter().find(|place| self.is_own(&place.file)).cloned()
    }

    /// The `install(EXPORT)` whose file has the prefix written into it, and so ties every target to it.
    pub(super) fn absolute_export(&self, rule: &Rule, finding: &Finding) -> Option<Place> {
        let entries = &self.tree.as_ref().filter(|_| rule.name == "relocatable")?.entries;
        let fixed_prefix = format!("set(_IMPORT_PREFIX \"{PREFIX}");
        let at_fault = entries
            .get(finding.file.as_bytes())
            .filter(|it| matches!(it.content, Content::Text(_)))?;
        let mut of_rule = entries.values().filter(|it| it.places == at_fault.places);
        let is_tied = of_rule.any(
            |it| matches!(&it.content, Content::Text(text) if text.contains_str(&fixed_prefix)),
        );
        self.own_place(&at_fault.places).filter(|_| is_tied)
    }

    /// `None` for a finding in a file that is not the project's, such as a dependency's.
    pub(super) fn origin(
        &self,
        staged: &dyn Host,
        rule: &Rule,
        finding: &Finding,
    ) -> Option<Place> {
        let file = Value::from(finding.file.as_str());
        let entry = self.tree.as_ref()?.entries.get(&file)?;
        let text = staged.read(&file).unwrap_or_default();
        let line =
            |number: &u32| text.lines().nth(number.saturating_sub(1) as usize).unwrap_or_default();
        let lines: Vec<_> = [finding.line].iter().chain(&finding.callers).map(line).collect();
        let written = match &entry.content {
            _ if ABOUT_PLACES.contains(&rule.name) => None,
            Content::Copy(source) if self.is_own(source) => {
                Some(Place { file: source.clone(), line: finding.line, ..Place::default() })
            }
            Content::Copy(built) => self.in_template(built, &lines),
            _ => self.requirement(lines[0], &finding.about),
        };
        written.or_else(|| self.own_place(&entry.places))
    }

    /// `lines` are the one at fault and its callers: a macro of `@PACKAGE_INIT@` is in no template.
    fn in_template(&self, built: &Value, lines: &[&[u8]]) -> Option<Place> {
        let made = self
            .history
            .configured
            .iter()
            .rfind(|it| built.ends_with(&path::collapse(b"/", &it.output)))?;
        if !self.is_own(&made.template) {
            return self.own_place(&made.places);
        }
        let text = self.run.files.read(&made.template).ok()?;
        let source_of = |line: &&[u8]| text.lines().position(|it| yields(it, line));
        let at = lines.iter().find_map(source_of).unwrap_or(0);
        Some(Place { file: made.template.clone(), line: at as u32 + 1, ..Place::default() })
    }

    /// The command that put one of some targets or paths into an interface.
    fn requirement(&self, exported: &[u8], about: &[String]) -> Option<Place> {
        let as_written = |name| path::strip_folder(name, PREFIX.as_bytes()).unwrap_or(name);
        let mut names =
            about.iter().map(String::as_bytes).flat_map(|name| [name, as_written(name)]);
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
