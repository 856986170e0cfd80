//! `cmk-eval why NAME [PATH]`.

use std::path::PathBuf;

use clap::{ArgMatches, Args};
use cmk_driver::Subject;
use cmk_explain::why::{self, Kind, Mark, Question};
use cmk_native::machine;

use super::evaluate::Format;
use super::{Status, kind_of, subject_at};
use crate::options::{Evaluation, value};
use crate::render::{answer, progress, write_json, write_styled};

#[derive(Args)]
#[command(after_help = "\
Examples:
  cmk-eval why                       the cause of the first error of the project here
  
  cmk-eval why fmt                   which copy of fmt this machine gives, or why none
  cmk-eval why Qt6 app/              the same for the project in app/
  cmk-eval why CMAKE_CXX_FLAGS .     each write to a variable
  cmk-eval why fmt::fmt .            who made a target, and who set its properties")]
pub struct Arguments {
    /// A package, pkg-config module, target, variable or policy [default: the run's first error]
    name: Option<PathBuf>,
    /// The project [default: the one here if it knows NAME, else a search of this machine]
    path: Option<PathBuf>,
    /// Take NAME as a package, pkg-config module, target, variable or policy
    #[arg(long = "as", value_name = "KIND", value_parser = kind)]
    kind: Option<Kind>,
    /// Explain the Nth call for the package [default: one that ends in an error, else the last]
    #[arg(long, value_name = "N")]
    call: Option<usize>,
    /// Offer fixes without evaluating again to try them
    #[arg(long)]
    no_verify: bool,
    /// Show all of the evidence
    #[arg(long)]
    all: bool,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    evaluation: Evaluation,
}

fn kind(word: &str) -> Result<Kind, &'static str> {
    Kind::parse(word).ok_or("the kinds are package, pkg-config, target, variable and policy")
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    // A lone word that is a project's folder or listfile, and could be no name, is the path.
    let is_project = |word: &&PathBuf| {
        let is_path = !cmk_values::path::is_bare(word.as_os_str().as_encoded_bytes())
            || word.starts_with(".")
            || word.starts_with("..")
            || word.ends_with("CMakeLists.txt");
        arguments.path.is_none() && is_path && kind_of(word).is_some()
    };
    let (name, path) = match arguments.name.as_ref().filter(is_project) {
        Some(path) => (None, Some(path)),
        None => (arguments.name.as_ref(), arguments.path.as_ref()),
    };
    if super::list_presets(&arguments.evaluation, path.or(name).map(PathBuf::as_path))? {
        return Ok(0);
    }
    arguments.evaluation.note_presets(path.map(PathBuf::as_path));
    progress::begin();
    let question = Question {
        name: name.map(value).unwrap_or_default(),
        kind: arguments.kind,
        call: arguments.call,
        verify: !arguments.no_verify,
    };
    let ask =
        |subject| why::why(&question, &arguments.evaluation.request(subject, matches), machine());
    let on_machine = || ask(why::machine_subject(&question.name));
    let answer = match path {
        Some(path) => ask(subject_at(Some(path)))?,
        None if name.is_none() => ask(subject_at(None))?,
        None if kind_of("CMakeLists.txt").is_some() => match ask(Subject::Project(".".into()))? {
            here if here.kind == "unknown" && here.causes.is_empty() => {
                let mut answer = on_machine()?;
                answer.notes.push(format!(
                    "The project here has nothing named {}, so this answers for the machine.",
                    question.name
                ));
                answer.notes.extend(here.notes);
                answer.ok &= here.ok;
                answer
            }
            here => here,
        },
        None => on_machine()?,
    };
    match arguments.format {
        Format::Json => write_json(&answer.json()),
        Format::Text => write_styled(&answer::render(&answer, arguments.all)),
    }
    Ok((!answer.ok || answer.mark == Mark::Bad).into())
}
