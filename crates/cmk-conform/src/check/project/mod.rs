//! Checking the package that a project would install, without building it.

mod blame;
pub(super) mod rules;

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use cmk_driver::{CacheStep, Plan, Session, Silent, stage};
use cmk_interp::host::{Change, Layer, Overlay, Process, Running};
use cmk_interp::{Host, Interp};
use cmk_usage::install::Tree;
use cmk_values::{Value, cat};

use self::blame::History;
use super::{CheckError, Finding, Kind, Options, RULES, Severity, Status, Subject, Verdict};

/// Where the project is installed, in memory.
const PREFIX: &str = "/cmk-eval-staged/prefix";
/// Users can work around these in a package that they have; its author should not ship them.
const STRICTER: [&str; 2] = ["findable", "relocatable"];

/// A machine on which the staged files can be read. All else happens on the real one.
struct Staged {
    files: Overlay,
    real: Rc<dyn Host>,
}

impl Layer for Staged {
    fn below(&self) -> &dyn Host {
        &self.files
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        self.real.change(path, change)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        self.real.start(process)
    }
}

/// A project that has been evaluated and staged.
pub struct Project<'a> {
    interp: &'a Interp,
    tree: Tree,
    history: History,
    packages: Vec<Subject>,
}

/// One verdict on the project, then one on each Config package that it installs.
pub fn check(
    host: Rc<dyn Host>,
    plan: &Plan,
    folder: &Value,
    options: &Options,
) -> Result<Vec<Verdict>, CheckError> {
    let mut own = Plan {
        subject: cmk_driver::Subject::Project(folder.clone()),
        build_dir: None,
        ..plan.clone()
    };
    own.cache_steps.push(CacheStep::Define(cat!("CMAKE_INSTALL_PREFIX:PATH=", PREFIX)));
    let mut session = Session::new(own, host.clone(), Rc::new(Silent))?;
    let history = Rc::new(RefCell::new(History::default()));
    session.interp.observe(history.clone());
    session.run();

    let interp = &session.interp;
    let mut tree = if interp.has_failed() { Tree::default() } else { stage::tree(interp) };
    let files = Overlay::new(host.clone(), &[]);
    for (at, entry) in &tree.entries {
        let failure = stage::write(interp, &files, at, entry).err();
        tree.errors
            .extend(failure.map(|it| cmk_usage::Error::new(it.to_string()).at(&entry.places)));
    }
    let staged: Rc<dyn Host> = Rc::new(Staged { files, real: host });
    let packages = Subject::installed_in(&*staged, &PREFIX.into());
    let project = Project { interp, tree, history: history.take(), packages };

    let mut verdicts = vec![project.verdict(options)];
    for subject in &project.packages {
        verdicts.push(
            project.for_author(&*staged, super::check(staged.clone(), plan, subject, options)?),
        );
    }
    Ok(verdicts)
}

fn readable(text: &str) -> String {
    text.replace(PREFIX, "<prefix>")
}

impl Project<'_> {
    fn verdict(&self, options: &Options) -> Verdict {
        let tried =
            RULES.iter().filter(|rule| options.includes(rule)).filter_map(|rule| match rule.test {
                super::rules::Test::Project(test) => Some((rule, options.status(rule, test(self)))),
                super::rules::Test::Package(_) => None,
            });
        Verdict {
            package: self.interp.value("CMAKE_PROJECT_NAME").to_string(),
            kind: Kind::Project,
            file: cat!(self.interp.source_dir(), "/CMakeLists.txt").to_string(),
            found: !self.interp.has_failed(),
            version: self.interp.non_empty("CMAKE_PROJECT_VERSION").map(Value::to_string),
            rules: tried.collect(),
        }
    }

    /// Points a staged package's findings at the project's own lines.
    fn for_author(&self, staged: &dyn Host, mut verdict: Verdict) -> Verdict {
        for (rule, status) in &mut verdict.rules {
            let (Status::Failed(findings) | Status::Allowed(findings)) = status else { continue };
            for finding in findings {
                if let Some(place) = self.origin(staged, rule, finding) {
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
