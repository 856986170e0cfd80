//! Many cases: finding their files, and running each from its file.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::coverage::Coverage;
use super::{Case, CaseError, Engine, Mismatch, Subjects, judge};

/// The `.case` files at or under a path, sorted. Hidden folders and links to folders are passed over.
pub fn discover(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !std::fs::metadata(path)?.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in std::fs::read_dir(path)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            files.extend(discover(&entry.path())?);
        } else if entry.path().extension().is_some_and(|it| it == "case") {
            files.push(entry.path());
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

    pub fn run(&self, file: &Path) -> Judged {
        let (start, mut coverage) = (Instant::now(), Coverage::default());
        let verdict = self.judge(file, &mut coverage).unwrap_or_else(Verdict::Broken);
        Judged { file: file.into(), verdict, time: start.elapsed(), coverage }
    }

    fn judge(&self, file: &Path, coverage: &mut Coverage) -> Result<Verdict, CaseError> {
        let failed = |verb: &'static str| {
            move |error| CaseError::Setup(format!("cannot {verb} the case: {error}"))
        };
        let case = Case::parse(&std::fs::read(file).map_err(failed("read"))?)?;
        let mut subjects = self.subjects.clone();
        subjects.add(&case.subjects, file.parent().unwrap_or(Path::new(".")))?;
        let coverage = self.coverage.then_some(coverage);
        let (stage, printed) = self.engine.run(&case, subjects, self.timeout, coverage)?;
        let mismatches = judge::mismatches(&case, &stage, &printed)?;
        Ok(match mismatches.is_empty() {
            true => Verdict::Passed,
            false if self.bless => {
                crate::save(file, &judge::blessed(&case, &mismatches)?)
                    .map_err(failed("rewrite"))?;
                Verdict::Blessed
            }
            false => Verdict::Failed(mismatches),
        })
    }
}
