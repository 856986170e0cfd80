//! One evaluation of a consumer's code, with what an observer saw of it.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_driver::{Evaluated, Listeners, Request, SetupError, Subject, Variables, Wants};
use cmk_host::Host;
use cmk_report::details::{Call, ImportedTarget};
use cmk_report::run::find_event::FindEvent;
use cmk_report::run::{Author, Diagnostic, Event, Observer, Place, Position, Severity};
use cmk_report::{CacheEntry, Variable};
use cmk_values::{Map, Value, cat};

/// A call of `cmake_policy` or `cmake_minimum_required`.
pub struct PolicyCall {
    pub words: Vec<Value>,
    /// Whether a `cmake_policy(PUSH)` is open.
    pub pushed: bool,
    pub place: Place,
}

/// What happened on behalf of packages.
#[derive(Default)]
pub struct Seen {
    package: Value,
    /// Text and warnings, each with its call stack.
    pub said: Vec<(Value, Vec<Place>)>,
    /// The files that the package's own searches took.
    pub taken: Vec<Value>,
    /// Where each property of each target was last set.
    pub properties: Map<(Value, Value), Place>,
    /// Gathered only on request, as it needs every command expanded.
    pub policy_calls: Option<Vec<PolicyCall>>,
    pushes: usize,
}

impl Observer for Seen {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        let Author::Package(author) = at.author() else { return };
        match *event {
            Event::Printed { text, .. } => self.said.push((text.into(), at.places())),
            Event::Diagnostic(it) if it.severity != Severity::Log => {
                self.said.push((it.message.clone(), it.stack.clone()))
            }
            Event::Find(FindEvent::Candidate { file, rejection: None, .. })
                if author.eq_ignore_ascii_case(&self.package) =>
            {
                self.taken.push(file.clone());
            }
            Event::TargetProperty { target, name, .. } => {
                let file = at.file().cloned().unwrap_or_default();
                let place = Place { file, line: at.line(), ..Place::default() };
                self.properties.insert((target.clone(), name.clone()), place);
            }
            Event::PolicyScope { pushed } => {
                self.pushes = self.pushes.saturating_add_signed(if pushed { 1 } else { -1 })
            }
            Event::Command { name, expanded, .. }
                if matches!(name.lower().word(), "cmake_policy" | "cmake_minimum_required") =>
            {
                let call = PolicyCall {
                    words: expanded.to_vec(),
                    pushed: self.pushes > 0,
                    place: at.places().into_iter().next().unwrap_or_default(),
                };
                if let Some(calls) = &mut self.policy_calls {
                    calls.push(call);
                }
            }
            _ => {}
        }
    }

    fn wants_expanded_arguments(&self) -> bool {
        self.policy_calls.is_some()
    }
}

pub struct Run {
    pub evaluated: Evaluated,
    package: Value,
    /// The consumer's code, with comments on what else was different.
    pub call: String,
    pub seen: Seen,
}

impl Run {
    pub fn new(
        host: Rc<dyn Host>,
        request: &Request,
        package: &Value,
        call: String,
        policies: bool,
    ) -> Result<Self, SetupError> {
        let mut request = Request {
            subject: Subject::Code(call.as_str().into()),
            wants: Wants { imported: true, ..Wants::state(Variables::All) },
            build_dir: None,
            // What CMake refuses, such as a file in UTF-16, breaks a consumer.
            like_cmake: true,
            ..request.clone()
        };
        // An old minimum has a rule of its own, and must not keep the others from being tried.
        request.define("CMAKE_POLICY_VERSION_MINIMUM", "3.5");

        let seen = Seen {
            package: package.clone(),
            policy_calls: policies.then(Vec::new),
            ..Seen::default()
        };
        let seen = Rc::new(RefCell::new(seen));
        let listeners = Listeners::default().observed_by(seen.clone());
        let evaluated = cmk_driver::evaluate(&request, host, listeners)?;
        Ok(Self { evaluated, package: package.clone(), call, seen: seen.take() })
    }

    /// The value of a variable at the end of the run, if it is set.
    pub fn get(&self, name: impl AsRef<[u8]>) -> Option<Value> {
        let name = String::from_utf8_lossy(name.as_ref());
        Some(self.evaluated.report.variable(&name)?.value.to_value())
    }

    pub fn value(&self, name: impl AsRef<[u8]>) -> Value {
        self.get(name).unwrap_or_default()
    }

    pub fn is_on(&self, name: impl AsRef<[u8]>) -> bool {
        cmk_values::truth::is_on(&self.value(name))
    }

    pub fn calls(&self) -> &[Call] {
        &self.evaluated.details.calls
    }

    /// The consumer's last call.
    pub fn record(&self) -> Option<&Call> {
        self.calls().iter().rfind(|it| it.asked_by.is_none() && it.name == self.package)
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        self.evaluated.details.diagnostics.iter().find(|it| it.severity.is_error())
    }

    /// As a consumer would see it, whichever letter case it asks in.
    pub fn found(&self) -> bool {
        let is_on = |name: Value| self.is_on(cat!(name, "_FOUND"));
        self.error().is_none() && (is_on(self.package.clone()) || is_on(self.package.upper()))
    }

    /// A module that leaves `<Package>_FOUND` unset shows absence only by finding no file.
    pub fn is_absent(&self) -> bool {
        let is_set = |name: Value| self.get(cat!(name, "_FOUND")).is_some();
        let answers =
            self.error().is_some() || is_set(self.package.clone()) || is_set(self.package.upper());
        !self.found() && (answers || self.seen.taken.is_empty())
    }

    /// Whether the package's own files set it, not those of a dependency.
    pub fn is_own(&self, variable: &Variable) -> bool {
        matches!(&variable.author, cmk_report::Author::Package(name) if *name.as_bytes() == *self.package)
    }

    /// The normal variables that the package's own files left, sorted.
    pub fn variables(&self) -> Vec<Binding> {
        let all = self.evaluated.report.variables.iter();
        all.filter(|it| self.is_own(it)).map(Binding::of).collect()
    }

    pub fn cache(&self) -> &[CacheEntry] {
        &self.evaluated.report.cache
    }

    /// The imported targets that the package's own files made.
    pub fn targets(&self) -> impl Iterator<Item = &ImportedTarget> {
        let all = self.evaluated.details.imported.iter();
        all.filter(|target| target.package.as_ref() == Some(&self.package))
    }

    /// Where a property was last set, or else where its target was made.
    pub fn place_of(&self, target: &ImportedTarget, property: impl AsRef<[u8]>) -> Place {
        let key = (target.name.clone(), Value::from(property.as_ref()));
        self.seen.properties.get(&key).unwrap_or(&target.place).clone()
    }
}

/// A variable, in the terms of findings.
pub struct Binding {
    pub name: Value,
    pub value: Value,
    pub place: Place,
}

impl Binding {
    pub fn of(variable: &Variable) -> Self {
        let at = variable.location.clone().unwrap_or_default();
        let place = Place { file: at.file.as_path().into(), line: at.line, ..Place::default() };
        Self { name: variable.name.to_value(), value: variable.value.to_value(), place }
    }
}
