//! Many cases: finding their files, and running each from its file.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use cmk_host::{FileKind, Host};
use cmk_values::Value;
use cmk_values::path::{self, PathStyle};

use super::coverage::Coverage;
use super::{Case, CaseError, Engine, Mismatch, Subjects, judge};

/// The `.case` files at or under a path, sorted. Hidden folders and links to folders are passed over.
pub fn discover(host: &dyn Host, given: &Path) -> io::Result<Vec<PathBuf>> {
    let full = host.absolute(&Value::from(given));
    if host.metadata(&full)?.kind != FileKind::Folder {
        return Ok(vec![given.into()]);
    }
    let mut files = Vec::new();
    for name in host.list(&full)? {
        let is_folder = host.link_metadata(&path::join(&full, &name))?.kind == FileKind::Folder;
        let entry = given.join(name.as_path());
        if is_folder && !name.starts_with(b".") {
            files.extend(discover(host, &entry)?);
        } else if entry.extension().is_some_and(|it| it == "case") {
            files.push(entry);
        }
    }
    files.sort();
    Ok(files)
}

/// How case files are run.
#[derive(Debug, Clone)]
pub struct Runner {
    pub engine: Engine,
    /// Under test in every case, beside what the case itself names. Absolute.
    pub subjects: Subjects,
    pub bless: bool,
    pub coverage: bool,
    /// For each case.
    pub timeout: Option<Duration>,
}

#[derive(Debug)]
pub enum Verdict {
    Passed,
    /// Its expectations have been rewritten.
    Blessed,
    /// It cannot run here, for this reason.
    Skipped(&'static str),
    Failed(Vec<Mismatch>),
    /// It could not be judged.
    Broken(CaseError),
}

#[derive(Debug)]
pub struct Judged {
    pub file: PathBuf,
    pub verdict: Verdict,
    pub time: Duration,
    pub coverage: Coverage,
}

impl Runner {
    pub fn new(engine: Engine) -> Self {
        Self { engine, subjects: Subjects::default(), bless: false, coverage: false, timeout: None }
    }

    pub fn run(&self, machine: &Rc<dyn Host>, file: &Path) -> Judged {
        let (start, mut coverage) = (machine.now(), Coverage::default());
        let verdict = self.judge(machine, file, &mut coverage).unwrap_or_else(Verdict::Broken);
        let time = machine.now().duration_since(start).unwrap_or_default();
        Judged { file: file.into(), verdict, time, coverage }
    }

    fn obstacle(&self, case: &Case, system: PathStyle) -> Option<&'static str> {
        // Windows lets only some users make a symbolic link.
        let has_link = case.files.iter().any(|(kind, ..)| *kind == super::format::FileKind::Link);
        match case.needs.or(has_link.then_some(PathStyle::Unix)).filter(|&needed| needed != system)
        {
            Some(PathStyle::Unix) => Some("it needs Unix"),
            Some(PathStyle::Windows) => Some("it needs Windows"),
            None if matches!(self.engine, Engine::Cmake(_)) && !case.registry.is_empty() => {
                Some("a real CMake cannot see the registry that it describes")
            }
            None => None,
        }
    }

    fn judge(
        &self,
        machine: &Rc<dyn Host>,
        file: &Path,
        coverage: &mut Coverage,
    ) -> Result<Verdict, CaseError> {
        let failed = |verb: &'static str| {
            move |error| CaseError::Setup(format!("cannot {verb} the case: {error}"))
        };
        let full = machine.absolute(&Value::from(file));
        let case = Case::parse(&machine.read(&full).map_err(failed("read"))?)?;
        if let Some(reason) = self.obstacle(&case, machine.path_style()) {
            return Ok(Verdict::Skipped(reason));
        }
        let mut subjects = self.subjects.clone();
        subjects.add(&**machine, &case.subjects, file.parent().unwrap_or(Path::new(".")))?;
        let coverage = self.coverage.then_some(coverage);
        let (stage, printed) = self.engine.run(machine, &case, subjects, self.timeout, coverage)?;
        let mismatches = judge::mismatches(&case, &stage, &printed)?;
        Ok(match mismatches.is_empty() {
            true => Verdict::Passed,
            false if self.bless => {
                machine
                    .save(&full, &judge::blessed(&case, &mismatches)?)
                    .map_err(failed("rewrite"))?;
                Verdict::Blessed
            }
            false => Verdict::Failed(mismatches),
        })
    }
}
