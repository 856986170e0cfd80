//! One evaluation of a consumer's code, with what an observer saw of it.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_driver::{Plan, Session, SetupError, Silent, Subject};
use cmk_find::PackageRecord;
use cmk_interp::find_event::FindEvent;
use cmk_interp::{
    Author, CallStack, Diagnostic, Event, Host, Interp, Observer, Origin, Place, Severity,
};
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
    pub properties: Map<(Value, Value), Origin>,
    /// Gathered only on request, as it needs every command expanded.
    pub policy_calls: Option<Vec<PolicyCall>>,
    pushes: usize,
}

impl Observer for Seen {
    fn event(&mut self, event: &Event<'_>, stack: &CallStack) {
        let (asker, origin) = (stack.author_of(stack.origin()), stack.origin());
        let Author::Package(author) = asker else { return };
        match *event {
            Event::Printed { text, .. } => self.said.push((text.into(), stack.places())),
            Event::Diagnostic(it) if it.severity != Severity::Log => {
                self.said.push((it.message.clone(), it.stack.clone()))
            }
            Event::Find(FindEvent::Candidate { file, rejection: None, .. })
                if author.eq_ignore_ascii_case(&self.package) =>
            {
                self.taken.push(file.clone());
            }
            Event::TargetProperty { target, name, .. } => {
                self.properties.insert((target.clone(), name.clone()), origin);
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
                    place: stack.place().unwrap_or_default(),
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
    session: Session,
    package: Value,
    /// The consumer's code, with comments on what else was different.
    pub call: String,
    pub seen: Seen,
}

impl Run {
    pub fn new(
        host: Rc<dyn Host>,
        plan: &Plan,
        package: &Value,
        call: String,
        policies: bool,
    ) -> Result<Self, SetupError> {
        let mut plan =
            Plan { subject: Subject::Code(call.as_str().into()), build_dir: None, ..plan.clone() };
        // An old minimum has a rule of its own, and must not keep the others from being tried.
        plan.define("CMAKE_POLICY_VERSION_MINIMUM", "3.5");
        let mut session = Session::new(plan, host, Rc::new(Silent))?;
        let seen = Seen {
            package: package.clone(),
            policy_calls: policies.then(Vec::new),
            ..Seen::default()
        };
        let seen = Rc::new(RefCell::new(seen));
        session.interp.observe(seen.clone());
        session.run();
        Ok(Self { session, package: package.clone(), call, seen: seen.take() })
    }

    pub fn interp(&self) -> &Interp {
        &self.session.interp
    }

    /// The consumer's last call.
    pub fn record(&self) -> Option<&PackageRecord> {
        cmk_find::packages(self.interp())
            .iter()
            .rfind(|it| it.asked_by.is_none() && it.name == self.package)
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        self.interp().diagnostics().iter().find(|it| it.severity.is_error())
    }

    /// As a consumer would see it, whichever letter case it asks in.
    pub fn found(&self) -> bool {
        let is_on = |name: Value| self.interp().is_on(cat!(name, "_FOUND"));
        self.error().is_none() && (is_on(self.package.clone()) || is_on(self.package.upper()))
    }

    /// A module that leaves `<Package>_FOUND` unset shows absence only by finding no file.
    pub fn is_absent(&self) -> bool {
        let is_set = |name: Value| self.interp().get(cat!(name, "_FOUND")).is_some();
        let answers =
            self.error().is_some() || is_set(self.package.clone()) || is_set(self.package.upper());
        !self.found() && (answers || self.seen.taken.is_empty())
    }

    /// Whether the package's own files did this, not those of a dependency.
    pub fn is_own(&self, origin: Origin) -> bool {
        *self.interp().stack().author_of(origin) == Author::Package(self.package.clone())
    }

    pub fn place(&self, origin: Origin) -> Place {
        let file = self.interp().stack().file_of(origin).cloned().unwrap_or_default();
        Place { file, line: origin.line, ..Place::default() }
    }

    /// The normal variables that the package's own files left, sorted.
    pub fn variables(&self) -> Vec<(&Value, &Value, Origin)> {
        let mut own: Vec<_> =
            self.interp().normal_variables().filter(|it| self.is_own(it.2)).collect();
        own.sort_by_key(|variable| variable.0);
        own
    }
}
