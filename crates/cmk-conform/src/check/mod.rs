//! `check`: runs a Find module or a Config package in many situations, and judges what it does.

mod asking;
mod guesses;
mod hosts;
pub mod project;
pub mod report;
mod rules;
mod run;
mod subject;
mod trial;
mod wording;

use std::rc::Rc;

use cmk_driver::{Request, SetupError};
use cmk_host::Host;

pub use rules::{RULES, Rule};
pub use subject::Subject;
use trial::Trial;

/// Either the thing, or why it cannot be had here.
type Tried<T> = Result<T, String>;
/// No findings is a pass; an `Err` says why the rule could not be tried.
type Findings = Tried<Vec<Finding>>;

#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error(
        "there is neither a Find module nor a Config file for {0}. Give the file itself, or its \
         prefix with -DCMAKE_PREFIX_PATH=DIR"
    )]
    NotInstalled(String),
    #[error(
        "{0} is not named Find<Package>.cmake, <Package>Config.cmake or <package>-config.cmake"
    )]
    NotAPackageFile(String),
    #[error("{0} does not exist")]
    Missing(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Module,
    Config,
    /// A project that is to install a package.
    Project,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// A consumer really breaks.
    Error,
    Warning,
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub severity: Severity,
    pub message: String,
    pub file: String,
    pub line: u32,
    /// What a project says to meet the fault.
    pub call: String,
    /// The targets and paths that are at fault.
    about: Vec<String>,
    /// The lines of `file` whose calls led to `line`, innermost first.
    callers: Vec<u32>,
}

#[derive(Debug, Clone)]
pub enum Status {
    Passed,
    /// With the reason.
    NotTried(String),
    Failed(Vec<Finding>),
    /// The user has accepted these.
    Allowed(Vec<Finding>),
}

#[derive(Debug, Clone)]
pub struct Verdict {
    pub package: String,
    pub kind: Kind,
    pub file: String,
    /// Those that every call asked for.
    pub components: Vec<String>,
    pub found: bool,
    pub version: Option<String>,
    pub rules: Vec<(&'static Rule, Status)>,
}

impl Verdict {
    /// Errors first; without the allowed ones.
    pub fn findings(&self) -> Vec<(&'static Rule, &Finding)> {
        let mut all = Vec::new();
        for (rule, status) in &self.rules {
            if let Status::Failed(findings) = status {
                all.extend(findings.iter().map(|finding| (*rule, finding)));
            }
        }
        all.sort_by_key(|(_, finding)| finding.severity);
        all
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings().iter().filter(|(_, finding)| finding.severity == severity).count()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// If any, only these rules are tried.
    pub only: Vec<String>,
    pub allowed: Vec<String>,
    /// Asked for in every call, for packages that need some.
    pub components: Vec<String>,
}

impl Options {
    fn includes(&self, rule: &Rule) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| name == rule.name)
    }

    fn status(&self, rule: &Rule, outcome: Findings) -> Status {
        match outcome {
            Err(reason) => Status::NotTried(reason),
            Ok(findings) if findings.is_empty() => Status::Passed,
            Ok(findings) if self.allowed.iter().any(|name| name == rule.name) => {
                Status::Allowed(findings)
            }
            Ok(findings) => Status::Failed(findings),
        }
    }
}

/// Tries the rules on one subject. `request` gives the settings of every run, but not its subject.
pub fn check(
    host: Rc<dyn Host>,
    request: &Request,
    subject: &Subject,
    options: &Options,
) -> Result<Verdict, CheckError> {
    let trial = Trial::as_it_wants(host, request, subject, &options.components)?;
    let chosen =
        RULES.iter().filter(|rule| rule.kinds.contains(&trial.kind) && options.includes(rule));
    let tried = chosen.filter_map(|rule| match rule.test {
        rules::Test::Package(test) => Some((rule, options.status(rule, test(&trial)))),
        rules::Test::Project(_) => None,
    });
    Ok(Verdict {
        rules: tried.collect(),
        package: trial.subject.package.clone(),
        components: trial.components().to_vec(),
        kind: trial.kind,
        file: trial.file.to_string(),
        found: trial.plain.found(),
        version: trial.version().map(|version| version.to_string()),
    })
}
