//! Checking the package that a project would install, without building it.

mod blame;
pub(super) mod rules;

use std::cell::RefCell;
use std::rc::Rc;

use cmk_driver::{Evaluated, Listeners, Request, Stage, Variables, Wants};
use cmk_host::Host;
use cmk_report::details::Installation;
use cmk_values::{Value, cat};

use self::blame::History;
use super::{CheckError, Finding, Kind, Options, RULES, Severity, Status, Subject, Verdict};

/// Where the project is installed, in memory.
const PREFIX: &str = cmk_values::made_up_path!("/cmk-eval-staged/prefix");
/// Users can work around these in a package that they have; its author should not ship them.
const STRICTER: [&str; 2] = ["findable", "relocatable"];

/// A project that has been evaluated and staged.
pub struct Project {
    run: Evaluated,
    /// `None` if the evaluation failed.
    tree: Option<Installation>,
    history: History,
    packages: Vec<Subject>,
}

/// One verdict on the project, then one on each Config package that it installs.
pub fn check(
    host: Rc<dyn Host>,
    request: &Request,
    folder: &Value,
    options: &Options,
) -> Result<Vec<Verdict>, CheckError> {
    let own = Request {
        subject: cmk_driver::Subject::Project(folder.clone()),
        wants: Wants {
            variables: Variables::Matching(vec!["*PROJECT_*".into()]),
            stage: Some(Stage::Memory(PREFIX.into())),
            ..Wants::default()
        },
        build_dir: None,
        ..request.clone()
    };

    let history = Rc::new(RefCell::new(History::default()));
    let listeners = Listeners::default().observed_by(history.clone());
    let mut run = cmk_driver::evaluate(&own, host.clone(), listeners)?;

    let staged = run.staged.take().unwrap_or(host);
    let packages = Subject::installed_in(&*staged, &PREFIX.into());
    let tree = run.details.installation.take();
    let project = Project { run, tree, history: history.take(), packages };

    let mut verdicts = vec![project.verdict(options)];
    for subject in &project.packages {
        verdicts.push(
            project.for_author(&*staged, super::check(staged.clone(), request, subject, options)?),
        );
    }
    Ok(verdicts)
}

fn readable(text: &str) -> String {
    text.replace(PREFIX, "<prefix>")
}

impl Project {
    fn verdict(&self, options: &Options) -> Verdict {
        let tried =
            RULES.iter().filter(|rule| options.includes(rule)).filter_map(|rule| match rule.test {
                super::rules::Test::Project(test) => Some((rule, options.status(rule, test(self)))),
                super::rules::Test::Package(_) => None,
            });
        let value = |name| Some(self.run.report.variable(name)?.value.to_string());
        Verdict {
            package: value("CMAKE_PROJECT_NAME").unwrap_or_default(),
            kind: Kind::Project,
            components: Vec::new(),
            file: cat!(self.run.details.setup.source_dir, "/CMakeLists.txt").to_string(),
            found: self.tree.is_some(),
            version: value("PROJECT_VERSION").filter(|it| !it.is_empty()),
            rules: tried.collect(),
        }
    }

    /// Points a staged package's findings at the project's own lines.
    fn for_author(&self, staged: &dyn Host, mut verdict: Verdict) -> Verdict {
        for (rule, status) in &mut verdict.rules {
            let (Status::Failed(findings) | Status::Allowed(findings)) = status else { continue };
            for finding in findings {
                if let Some(place) = self.absolute_export(rule, finding) {
                    (finding.file, finding.line) = (place.file.to_string(), place.line.max(1));
                    finding.message += ", because this install(EXPORT) has an absolute DESTINATION";
                } else if let Some(place) = self.origin(staged, rule, finding) {
                    (finding.file, finding.line) = (place.file.to_string(), place.line.max(1));
                }
                if STRICTER.contains(&rule.name) {
                    finding.severity = Severity::Error;
                }
                let Finding { message, call, .. } = finding;
                (*message, *call) = (readable(message), readable(call));
            }
        }
        Verdict { file: readable(&verdict.file), ..verdict }
    }
}
