//! `cmk-eval why NAME [PATH]`.

use std::path::PathBuf;

use clap::{ArgMatches, Args};
use cmk_driver::Subject;
use cmk_explain::why::{self, Kind, Mark, Question};
use cmk_native::machine;

use super::evaluate::Format;
use super::{Status, kind_of, subject_at};
use crate::options::{Evaluation, value};
use crate::render::{answer, write_json, write_styled};

#[derive(Args)]
#[command(after_help = "\
Examples:
  cmk-eval why fmt                   which copy of fmt this machine gives, or why none
  cmk-eval why Qt6 app/              the same for the project in app/
  cmk-eval why CMAKE_CXX_FLAGS .     each write to a variable
  cmk-eval why fmt::fmt .            who made a target, and who set its properties")]
pub struct Arguments {
    /// A package, target, variable or policy
    name: PathBuf,
    /// The project [default: the one here if it knows NAME, else a search of this machine]
    path: Option<PathBuf>,
    /// Take NAME as a package, target, variable or policy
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
    Kind::parse(word).ok_or("the kinds are package, target, variable and policy")
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    let question = Question {
        name: value(&arguments.name),
        kind: arguments.kind,
        call: arguments.call,
        verify: !arguments.no_verify,
    };
    let ask =
        |subject| why::why(&question, &arguments.evaluation.request(subject, matches), machine());
    let on_machine = || ask(why::machine_subject(&question.name));
    let answer = match &arguments.path {
        Some(path) => ask(subject_at(Some(path)))?,
        None if kind_of("CMakeLists.txt").is_some() => match ask(Subject::Project(".".into()))? {
            here if here.kind == "unknown" && here.causes.is_empty() && here.ok => {
                let mut answer = on_machine()?;
                answer.notes.push(format!(
                    "The project here has nothing named {}, so this answers for the machine.",
                    question.name
                ));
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
