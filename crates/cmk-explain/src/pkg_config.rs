//! The calls of `pkg_check_modules` and `pkg_search_module`, read from a run's events.

use bstr::ByteSlice;
use cmk_report::run::{Author, Event, Observer, Place, Position};
use cmk_values::{Map, Value, cat, truth};

const KEYWORDS: [&str; 6] = [
    "REQUIRED",
    "QUIET",
    "NO_CMAKE_PATH",
    "NO_CMAKE_ENVIRONMENT_PATH",
    "IMPORTED_TARGET",
    "GLOBAL",
];

/// One module of one call.
#[derive(Debug, Clone)]
pub struct Module {
    pub name: Value,
    /// Such as `>=1.2`; empty if any version will do.
    pub constraint: Value,
    pub found: bool,
    pub version: Option<Value>,
}

#[derive(Debug, Clone)]
pub struct PkgConfigCall {
    /// What the names of its variables start with.
    pub prefix: Value,
    /// Of alternatives, only the one that was found is kept.
    pub modules: Vec<Module>,
    /// Whether any one of the modules will do.
    pub is_choice: bool,
    pub required: bool,
    pub found: bool,
    /// The package whose files made the call.
    pub asked_by: Option<Value>,
    pub place: Place,
}

/// An observer that gathers the calls.
#[derive(Default)]
pub struct PkgConfigLog {
    pub calls: Vec<PkgConfigCall>,
    /// Set between entering one of the two macros and hearing its arguments.
    entered_choice: Option<bool>,
    /// How many frames are open inside the running call; 0 if there is none.
    depth: usize,
    /// The results so far. A call that the cache answers writes none.
    results: Map<Value, Value>,
    /// The arguments of the running call's children, and whether each succeeded.
    children: Vec<(Vec<Value>, bool)>,
}

fn module(text: &Value) -> Module {
    let end = text.find_byteset("<>= ").unwrap_or(text.len());
    let constraint = text[end..].replace(" ", "").into();
    Module { name: text.slice(0..end), constraint, found: false, version: None }
}

impl PkgConfigLog {
    /// Whether a call is running.
    pub fn is_inside(&self) -> bool {
        self.depth > 0
    }

    fn begin(&mut self, is_choice: bool, arguments: &[Value], at: &dyn Position) {
        let Some((prefix, words)) = arguments.split_first() else { return };
        let modules = words.iter().filter(|it| !KEYWORDS.contains(&it.word())).map(module);
        self.calls.push(PkgConfigCall {
            prefix: prefix.clone(),
            modules: modules.filter(|it| !it.name.is_empty()).collect(),
            is_choice,
            required: words.iter().any(|word| word == "REQUIRED"),
            found: false,
            asked_by: if let Author::Package(name) = at.author() {
                Some(name.clone())
            } else {
                None
            },
            place: at.places().into_iter().next().unwrap_or_default(),
        });
        self.children.clear();
        self.depth = 1;
    }

    fn end(&mut self) {
        let Some(call) = self.calls.last_mut() else { return };
        let prefix = call.prefix.clone();
        let result =
            |end: Value| self.results.get(&cat!(prefix, "_", end)).filter(|it| !it.is_empty());
        call.found = result("FOUND".into()).is_some_and(|it| truth::is_on(it));
        if let Some(chosen) = result("MODULE_NAME".into()).filter(|_| call.found && call.is_choice)
        {
            call.modules.retain(|module| module.name == *chosen);
        }
        for module in &mut call.modules {
            let names_it = |word: &Value| word.split_str(" ").next() == Some(&module.name);
            let mut asked =
                self.children.iter().filter(|(words, _)| words.iter().any(names_it)).peekable();
            module.found =
                call.found || asked.peek().is_some() && asked.all(|(_, succeeded)| *succeeded);
            let version =
                result(cat!(module.name, "_VERSION")).or_else(|| result("VERSION".into()));
            module.version = version.filter(|_| call.found).cloned();
        }
        // Each may be there, and the call fail over what they need together.
        if !call.found && call.modules.iter().all(|module| module.found) {
            call.modules.iter_mut().for_each(|module| module.found = false);
        }
    }
}

impl Observer for PkgConfigLog {
    fn event(&mut self, event: &Event<'_>, at: &dyn Position) {
        match *event {
            Event::Entered { .. } if self.is_inside() => self.depth += 1,
            Event::Entered { name, .. } => {
                let is = |command: &str| name.eq_ignore_ascii_case(command.as_bytes());
                self.entered_choice = (is("pkg_check_modules") || is("pkg_search_module"))
                    .then(|| is("pkg_search_module"));
            }
            Event::Arguments(arguments) => {
                if let Some(is_choice) = self.entered_choice.take() {
                    self.begin(is_choice, arguments, at);
                }
            }
            Event::Left(_) if self.is_inside() => {
                self.depth -= 1;
                if self.depth == 0 {
                    self.end();
                }
            }
            Event::Child { command, succeeded, .. } if self.is_inside() => {
                self.children.push((command.to_vec(), succeeded))
            }
            Event::Cache { name, entry }
                if ["_FOUND", "_VERSION", "_MODULE_NAME"]
                    .iter()
                    .any(|end| name.ends_with_str(end)) =>
            {
                self.results.insert(name.clone(), entry.map(|it| it.0.clone()).unwrap_or_default());
            }
            Event::Variable { name, value: Some(value), .. }
                if self.is_inside() && name.ends_with(b"_MODULE_NAME") =>
            {
                self.results.insert(name.clone(), value.clone());
            }
            _ => {}
        }
    }
}
