//! `cmk-eval deps [PATH]`.

use std::path::PathBuf;

use clap::{ArgMatches, Args, ValueEnum};
use cmk_driver::Listeners;
use cmk_explain::deps;

use super::{Status, subject_at};
use crate::options::Evaluation;
use crate::render::{dot, needs, progress, write_json, write_output, write_styled};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    /// The graph of dependencies, for Graphviz
    Dot,
}

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval deps                        what the project here needs, and how to install it
  cmk-eval deps -DWITH_TESTS=ON app/   the same, with an option of the project")]
pub struct Arguments {
    /// A CMakeLists.txt or its folder [default: .]
    path: Option<PathBuf>,
    /// Show the dependencies of dependencies too
    #[arg(long)]
    all: bool,
    /// How to print the list
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    evaluation: Evaluation,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    if super::list_presets(&arguments.evaluation, arguments.path.as_deref())? {
        return Ok(0);
    }
    arguments.evaluation.note_presets(arguments.path.as_deref());
    let request = arguments.evaluation.request(subject_at(arguments.path.as_deref()), matches);
    let found =
        deps::needs(&request, cmk_native::machine(), progress::shown(Listeners::default()))?;
    match arguments.format {
        Format::Text => write_styled(&needs::render(&found, arguments.all)),
        Format::Json => write_json(&found),
        Format::Dot => write_output(dot::of_needs(&found).as_bytes()),
    }
    Ok((!found.ok).into())
}
