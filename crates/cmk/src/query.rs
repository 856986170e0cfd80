//! Asking for one package.

use std::ffi::OsStr;

use cmk_driver::{Plan, Session, Subject};
use cmk_usage::Consumer;
use cmk_values::{Value, cat, list, quote};

use crate::{Error, ErrorKind, Evaluation, Flags, Package, Report, Severity, Text};
use crate::{choice, consumer, evaluation, gather};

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
    texts.iter().map(Text::to_value).collect()
}

impl Query {
    /// Asks for the package of this name.
    pub fn new(name: impl AsRef<OsStr>) -> Self {
        let (arguments, targets) = Default::default();
        Self {
            name: Text::of_word(name),
            arguments,
            targets,
            config: None,
            language: Language::default(),
        }
    }

    /// Adds arguments of `find_package`, such as `["6.2", "COMPONENTS", "Widgets"]`. Each is
    /// passed as it is: nothing in it is expanded.
    pub fn arguments(mut self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.arguments.extend(words.into_iter().map(Text::of_word));
        self
    }

    /// Adds a target to use. Without any, the obvious one is taken, or else the package's classic
    /// variables such as `<Name>_LIBRARIES`.
    pub fn target(mut self, name: impl AsRef<OsStr>) -> Self {
        self.targets.push(Text::of_word(name));
        self
    }

    /// Sets the consumer's build type, such as `Debug`.
    pub fn config(self, name: impl AsRef<OsStr>) -> Self {
        Self { config: Some(Text::of_word(name)), ..self }
    }

    /// Sets the consumer's language; C++ by default.
    pub fn language(self, language: Language) -> Self {
        Self { language, ..self }
    }
}

/// The code that makes the call.
pub fn subject(query: &Query) -> Subject {
    let words = [&query.name].into_iter().chain(&query.arguments);
    let words = words.map(|word| quote::argument(word.as_bytes()));
    Subject::Code(cat!("find_package(", list::join_with(words, b" "), ")\n"))
}

pub fn adjust(query: &Query, plan: &mut Plan) {
    if let Some(config) = &query.config {
        plan.define("CMAKE_BUILD_TYPE", config.as_bytes());
    }
}

pub fn package<'a>(query: &Query, report: &'a Report) -> Option<&'a Package> {
    report.packages.iter().find(|package| package.name == query.name)
}

/// The program that uses the wanted targets; with `or_all`, all of them if none is obvious.
pub fn program(query: &Query, session: &Session, or_all: bool) -> cmk_usage::Result<Consumer> {
    let (interp, name) = (&session.interp, query.name.to_value());
    let language = if query.language == Language::C { "C" } else { "CXX" };
    let mut program = consumer::here(interp, language);
    let offer = choice::Offer::of(interp, &name);
    program.link_items = if query.targets.is_empty() {
        match offer.obvious(&values(&query.arguments), &program.language) {
            Some(targets) => targets,
            None if or_all => offer.names(),
            None => return offer.classic(program),
        }
    } else {
        offer.check(values(&query.targets))?
    };
    Ok(program)
}

pub fn flags(query: &Query, session: &Session) -> cmk_usage::Result<Flags> {
    Flags::for_consumer(&session.interp, &program(query, session, false)?)
}

/// The first error, or else the last warning, tells why.
fn failure(query: &Query, report: &Report) -> Error {
    let (kind, lead) = match report.ok {
        true => (ErrorKind::NotFound, format!("the package {} is not found", query.name)),
        false => (ErrorKind::Failed, format!("find_package({}) failed", query.name)),
    };
    let error = report.diagnostics.iter().find(|it| it.severity == Severity::Error);
    match error.or(report.diagnostics.last()) {
        Some(reason) => Error::new(kind, format!("{lead}: {}", reason.message))
            .with_help(reason.help.as_deref()),
        None => Error::new(kind, lead),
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
        let mut plan = self.plan(subject(query));
        adjust(query, &mut plan);
        let session = evaluation::run(plan)?;
        let report = gather::report(&session);
        let package = package(query, &report).filter(|it| it.found && report.ok);
        let package = package.cloned().ok_or_else(|| failure(query, &report))?;
        let flags = flags(query, &session).map_err(|error| {
            Error::new(ErrorKind::Targets, &error.message).with_help(error.help.as_deref())
        })?;
        Ok(Found { package, flags, report })
    }
}
