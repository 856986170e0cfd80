//! `cmk-eval test`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use cmk_conform::case::coverage::Coverage;
use cmk_conform::case::{self, Engine, Runner, Subjects};
use cmk_host::FileKind;
use cmk_native::machine;

use super::{Status, kind_of, save};
use crate::jobs::Jobs;
use crate::options::{modules, own_program, seconds};
use crate::render::{cases, coverage, write_json, write_output, write_styled};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
}

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval test tests --module cmake --coverage
  cmk-eval test tests --module cmake --bless
  cmk-eval test tests --module cmake --against cmake --junit junit.xml")]
pub struct Arguments {
    /// Case files, or folders to search for *.case [default: testdata if it is there, else .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A Find module to test, or a folder of them; may be repeated
    #[arg(long = "module", value_name = "PATH")]
    modules: Vec<PathBuf>,
    /// The prefix of an installed package to test; may be repeated
    #[arg(long = "prefix", value_name = "DIR")]
    prefixes: Vec<PathBuf>,
    /// Run only the cases whose path holds this text, or matches this glob; may be repeated
    #[arg(long = "filter", short = 'k', value_name = "TEXT")]
    filters: Vec<String>,
    /// Leave out such cases; may be repeated
    #[arg(long = "skip", value_name = "TEXT")]
    skipped: Vec<String>,
    /// Run only the Ith of N equal parts, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Print the chosen cases, and run none
    #[arg(long)]
    list: bool,
    /// Rewrite the expectations with what happens
    #[arg(long)]
    bless: bool,
    /// Run the cases through this CMake instead
    #[arg(long, value_name = "CMAKE")]
    against: Option<PathBuf>,
    /// Show what no case reached in the modules under test, and write lcov
    #[arg(long, conflicts_with = "against")]
    coverage: bool,
    /// Where the lcov goes [default: lcov.info]
    #[arg(long, value_name = "FILE", requires = "coverage")]
    lcov: Option<PathBuf>,
    /// Write JUnit XML to this file too
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Fail a case that takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The data folder of the CMake for cases that ask for real modules
    #[arg(long, value_name = "DIR")]
    cmake_root: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    numbers
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or("write I/N, with I from 1 to N")
}

fn matches_any(patterns: &[String], file: &Path) -> bool {
    let name = file.to_string_lossy();
    let as_glob = |pattern: &str| {
        cmk_values::glob::matches(format!("*{pattern}*").as_bytes(), name.as_bytes())
    };
    patterns.iter().any(|pattern| name.contains(pattern) || as_glob(pattern))
}

impl Arguments {
    fn files(&self) -> Result<Vec<PathBuf>, String> {
        let default = [PathBuf::from(if kind_of("testdata") == Some(FileKind::Folder) {
            "testdata"
        } else {
            "."
        })];
        let (paths, mut files) =
            (if self.paths.is_empty() { &default[..] } else { &self.paths }, Vec::new());
        for path in paths {
            let found = case::discover(&*machine(), path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            files
                .extend(found.iter().map(|file| file.strip_prefix(".").unwrap_or(file).to_owned()));
        }
        files.sort();
        files.dedup();
        if files.is_empty() {
            return Err(format!("there is no .case file in {}", paths[0].display()));
        }
        files.retain(|file| {
            (self.filters.is_empty() || matches_any(&self.filters, file))
                && !matches_any(&self.skipped, file)
        });
        if files.is_empty() {
            return Err("no case is left after --filter and --skip".into());
        }
        let ((index, count), total) = (self.shard.unwrap_or((1, 1)), files.len());
        if index > total {
            return Err(format!("shard {index} is empty, as there are only {total} cases"));
        }
        Ok(files.into_iter().skip(index - 1).step_by(count).collect())
    }

    fn runner(&self) -> Result<Runner, Box<dyn Error>> {
        let host = &*machine();
        let engine = match &self.against {
            Some(program) => Engine::cmake(host, program)?,
            None => Engine::own(
                host,
                own_program().as_path().into(),
                &modules(self.cmake_root.as_deref()),
            ),
        };
        let mut runner = Runner {
            bless: self.bless,
            coverage: self.coverage,
            timeout: self.timeout,
            ..Runner::new(engine)
        };
        runner.subjects.add(
            host,
            &Subjects { modules: self.modules.clone(), prefixes: self.prefixes.clone() },
            Path::new("."),
        )?;
        Ok(runner)
    }
}

pub fn run(arguments: &Arguments) -> Status {
    let files = arguments.files()?;
    if arguments.list {
        write_styled(&files.iter().map(|file| cases::name(file) + "\n").collect::<String>());
        return Ok(0);
    }
    let runner = arguments.runner()?;
    let mut results = arguments.jobs.map(&files, |file| runner.run(&machine(), file))?;
    let mut reached = Coverage::default();
    results.iter_mut().for_each(|result| reached.merge(std::mem::take(&mut result.coverage)));
    let reached = arguments.coverage.then_some(&reached);
    match arguments.format {
        Format::Text => {
            write_styled(&cases::text(&results, &reached.map(coverage::text).unwrap_or_default()))
        }
        Format::Json => write_json(&cases::json(&results, reached.map(coverage::json))),
        Format::Junit => write_output(cases::junit(&results).as_bytes()),
    }
    if let Some(file) = &arguments.junit {
        save(file, &cases::junit(&results))?;
    }
    if let Some(reached) = reached {
        save(arguments.lcov.as_deref().unwrap_or(Path::new("lcov.info")), &reached.lcov())?;
    }
    Ok(results.iter().any(cases::has_failed).into())
}
