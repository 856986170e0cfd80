//! `cmk-eval [PATH]` and `cmk-eval -P SCRIPT`.

use std::path::PathBuf;

use clap::{ArgMatches, Args, ValueEnum};
use cmk::{Author, Report, Variable};
use cmk_driver::{Session, Subject};
use cmk_interp::host::Native;
use cmk_values::{Value, glob};

use super::{Status, stage, targets};
use crate::options::{Evaluation, value};
use crate::render::{dump, like_cmake, terminal, write_error, write_json, write_styled};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Arguments {
    /// A CMakeLists.txt, its folder, or a lone .cmake file [default: .]
    path: Option<PathBuf>,
    /// The project's folder, as PATH
    #[arg(short = 'S', value_name = "DIR")]
    source_dir: Option<PathBuf>,
    /// Run a script; the words after it are its own
    #[arg(short = 'P', value_name = "SCRIPT")]
    script: Option<PathBuf>,
    /// Print no dump; use CMake's streams, exit status and shape of diagnostics
    #[arg(long)]
    like_cmake: bool,
    /// How to print the dump
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with = "like_cmake")]
    format: Format,
    /// Show the platform's variables too, and those that start with _
    #[arg(long)]
    all: bool,
    /// Show only the variables that match; may be repeated
    #[arg(long = "var", value_name = "GLOB")]
    globs: Vec<String>,
    /// Print the flags to use and to build each of the project's targets
    #[arg(long, conflicts_with_all = ["script", "like_cmake"])]
    targets: bool,
    /// Write what the project would install to DIR, with placeholders for what it would compile
    #[arg(long, value_name = "DIR", conflicts_with = "script")]
    stage: Option<PathBuf>,
    #[command(flatten)]
    evaluation: Evaluation,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches, words: &[Value]) -> Status {
    let given = arguments.source_dir.as_ref().or(arguments.path.as_ref());
    let subject = match &arguments.script {
        Some(file) => {
            let arguments = words.iter().filter(|word| **word != "--like-cmake").cloned().collect();
            Subject::Script { file: value(file), arguments }
        }
        None => Subject::at(&Native, &given.map_or(".".into(), value)),
    };
    let mut plan = arguments.evaluation.plan(subject, matches);
    plan.allow_writes |= arguments.like_cmake || arguments.script.is_some();
    let prefix =
        arguments.stage.as_ref().map(|it| stage::prepare(&mut plan, &value(it))).transpose()?;
    let mut session =
        if arguments.like_cmake { like_cmake::session(plan)? } else { terminal::session(plan)? };
    session.run();
    let wants_dump = arguments.script.is_none()
        || arguments.format == Format::Json
        || !arguments.globs.is_empty();
    let staged = prefix.map(|prefix| stage::run(&mut session, &prefix)).transpose()?;
    match (arguments.format, staged) {
        (Format::Json, _) if arguments.targets => {
            targets::print_json(&mut session, |it| report(arguments, it))
        }
        (Format::Text, _) if arguments.targets => targets::print_text(&mut session),
        (Format::Text, Some(summary)) => write_styled(&summary),
        _ if wants_dump && !arguments.like_cmake => print_dump(arguments, &session),
        _ => {}
    }
    Ok(session.finish())
}

/// With only the variables that are asked for.
fn report(arguments: &Arguments, session: &Session) -> Report {
    let shown = |variable: &Variable| match &arguments.globs[..] {
        [] => {
            arguments.all
                || variable.author != Author::Platform
                    && !variable.name.as_bytes().starts_with(b"_")
        }
        globs => globs.iter().any(|it| glob::matches(it.as_bytes(), variable.name.as_bytes())),
    };
    let mut report = Report::of(session);
    report.variables.retain(shown);
    report.cache.retain(|entry| shown(&entry.variable));
    report
}

fn print_dump(arguments: &Arguments, session: &Session) {
    let report = report(arguments, session);
    match arguments.format {
        Format::Json => write_json(&report.json()),
        Format::Text
            if !arguments.globs.is_empty()
                && report.variables.is_empty()
                && report.cache.is_empty() =>
        {
            write_error(
                format!("no variable matches {}\n", arguments.globs.join(" or ")).as_bytes(),
            );
        }
        Format::Text => write_styled(&dump::render(
            &report,
            session.temporary_dir().is_some(),
            !arguments.globs.is_empty(),
        )),
    }
}
