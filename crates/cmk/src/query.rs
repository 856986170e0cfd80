//! Asking for one package.

use std::ffi::OsStr;

use cmk_driver::{Plan, Session, Subject};
use cmk_usage::Consumer;
use cmk_values::{Value, cat, list, quote};

use crate::evaluation::text;
use crate::{Error, Evaluation, Flags, Package, Report, Severity, Text, choice, consumer};

/// The language of the program that uses a package.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Language {
    /// C.
    C,
    /// C++.
    #[default]
    Cxx,
}

/// A `find_package` call, and which of the package's targets are wanted.
#[derive(Debug, Clone)]
#[must_use]
pub struct Query {
    name: Text,
    arguments: Vec<Text>,
    targets: Vec<Text>,
    config: Option<Text>,
    language: Language,
}

/// A package that was found, and how to use it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Found {
    /// Its version, file and targets.
    pub package: Package,
    /// What a program needs to compile and link with it.
    pub flags: Flags,
    /// All that the run left: variables, other packages, warnings.
    pub report: Report,
}

fn values(texts: &[Text]) -> Vec<Value> {
    texts.iter().map(|it| it.as_bytes().into()).collect()
}

impl Query {
    /// Asks for the package of this name.
    pub fn new(name: impl AsRef<OsStr>) -> Self {
        let (arguments, targets) = Default::default();
        Self { name: text(name), arguments, targets, config: None, language: Language::default() }
    }

    /// Adds arguments of `find_package`, such as `["6.2", "COMPONENTS", "Widgets"]`. Each is
    /// passed as it is: nothing in it is expanded.
    pub fn arguments(mut self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.arguments.extend(words.into_iter().map(text));
        self
    }

    /// Adds a target to use. Without any, the obvious one is taken, or else the package's classic
    /// variables such as `<Name>_LIBRARIES`.
    pub fn target(mut self, name: impl AsRef<OsStr>) -> Self {
        self.targets.push(text(name));
        self
    }

    /// Sets the consumer's build type, such as `Debug`.
    pub fn config(self, name: impl AsRef<OsStr>) -> Self {
        Self { config: Some(text(name)), ..self }
    }

    /// Sets the consumer's language; C++ by default.
    pub fn language(self, language: Language) -> Self {
        Self { language, ..self }
    }
}

/// For cmk-eval's own crates; not part of the stable API.
#[doc(hidden)]
impl Query {
    pub fn subject(&self) -> Subject {
        let words = [&self.name]
            .into_iter()
            .chain(&self.arguments)
            .map(|it| quote::argument(it.as_bytes()));
        Subject::Code(cat!("find_package(", list::join_with(words, b" "), ")\n"))
    }

    pub fn adjust(&self, plan: &mut Plan) {
        self.config.iter().for_each(|config| plan.define("CMAKE_BUILD_TYPE", config.as_bytes()));
    }

    pub fn package<'a>(&self, report: &'a Report) -> Option<&'a Package> {
        report.packages.iter().find(|package| package.name == self.name)
    }

    /// The program that uses the wanted targets; with `or_all`, all of them if none is obvious.
    pub fn consumer(&self, session: &Session, or_all: bool) -> cmk_usage::Result<Consumer> {
        let (interp, name) = (&session.interp, Value::from(self.name.as_bytes()));
        let mut program =
            consumer::here(interp, if self.language == Language::C { "C" } else { "CXX" });
        let offer = choice::Offer::of(interp, &name);
        let obvious = || offer.obvious(&values(&self.arguments), &program.language);
        program.link_items = match values(&self.targets) {
            named if !named.is_empty() => offer.check(named)?,
            _ => match obvious() {
                Some(targets) => targets,
                None if or_all => offer.names(),
                None => return offer.classic(program),
            },
        };
        Ok(program)
    }

    pub fn flags(&self, session: &Session) -> cmk_usage::Result<Flags> {
        Flags::for_consumer(&session.interp, &self.consumer(session, false)?)
    }
}

impl Evaluation {
    /// Finds one package, in a project that enables C and C++ and asks for CMake 3.25.
    ///
    /// ```
    /// # fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let folder = tempfile::tempdir()?;
    /// std::fs::write(
    ///     folder.path().join("GreetConfig.cmake"),
    ///     "add_library(Greet::greet INTERFACE IMPORTED)
    ///      target_compile_definitions(Greet::greet INTERFACE LOUD $<$<CONFIG:Debug>:CHECKED>)
    ///      target_link_libraries(Greet::greet INTERFACE m)",
    /// )?;
    ///
    /// let query = cmk::Query::new("Greet").config("Debug");
    /// let found = cmk::Evaluation::new().define("Greet_DIR", folder.path()).find(&query)?;
    ///
    /// assert_eq!(found.flags.targets, ["Greet::greet"]);
    /// assert_eq!(found.flags.cflags(), ["-DCHECKED", "-DLOUD"]);
    /// assert_eq!(found.flags.libs(), ["-lm"]);
    /// assert!(found.cargo_directives().contains(&"cargo:rustc-link-lib=m".into()));
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    ///
    /// If the package is not found or fails to load, if it is unclear which target is meant, or
    /// if CMake would refuse the targets, as when one links another that does not exist.
    pub fn find(&self, query: &Query) -> Result<Found, Error> {
        let mut plan = self.plan(query.subject());
        query.adjust(&mut plan);
        let session = Self::start(plan)?;
        let report = Report::of(&session);
        let Some(package) = query.package(&report).filter(|it| it.found && report.ok).cloned()
        else {
            let error = report.diagnostics.iter().find(|it| it.severity == Severity::Error);
            let reason = error.or(report.diagnostics.last()).map(|it| format!(": {}", it.message));
            return Err(Error(format!(
                "the package {} is not found{}",
                query.name,
                reason.unwrap_or_default()
            )));
        };
        let flags = query.flags(&session).map_err(|error| {
            Error(
                [Some(error.message), error.help]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join("; "),
            )
        })?;
        Ok(Found { package, flags, report })
    }
}
