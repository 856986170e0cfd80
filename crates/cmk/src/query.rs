//! Asking for one package.

use std::ffi::OsStr;

use cmk_driver::{Need, PackageQuery, Subject};
use cmk_report::QueryAnswer;
use cmk_report::details::Lack;
use cmk_values::Value;

use crate::{Error, ErrorKind, Evaluation, Flags, Package, Report, Severity, Text, evaluation};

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

fn for_flags(query: &Query) -> PackageQuery {
    PackageQuery {
        arguments: values(&query.arguments),
        targets: values(&query.targets),
        config: query.config.as_ref().map(Text::to_value),
        language: if query.language == Language::C { "C" } else { "CXX" },
        need: Need::Flags,
        ..PackageQuery::new(query.name.to_value())
    }
}

/// The first error, or else the last warning, tells why.
fn failure(name: &Text, lack: Option<Lack>, report: &Report) -> Error {
    let (kind, lead) = match lack {
        Some(Lack::NotFound) => {
            (ErrorKind::NotFound, Some(format!("the package {name} is not found")))
        }
        Some(Lack::Targets) => (ErrorKind::Targets, None),
        _ => (ErrorKind::Failed, Some(format!("find_package({name}) failed"))),
    };
    let error = report.diagnostics.iter().find(|it| it.severity == Severity::Error);
    let reason = error.or(report.diagnostics.last());
    let parts: Vec<_> = lead.into_iter().chain(reason.map(|it| it.message.clone())).collect();
    Error::new(kind, parts.join(": ")).with_help(reason.and_then(|it| it.help.as_deref()))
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
        let run = evaluation::run(&self.request(Subject::Empty).asking_for(for_flags(query)))?;
        match run.report.answer.clone() {
            Some(QueryAnswer { package: Some(package), flags: Some(flags) }) => {
                Ok(Found { package, flags, report: run.report })
            }
            _ => Err(failure(&query.name, run.details.lack, &run.report)),
        }
    }
}
