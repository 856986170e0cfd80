//! The shape of the command line, and which sub-command gets it.

use clap::{CommandFactory, FromArgMatches, Parser};
use cmk_values::Value;

use crate::commands::{self, Status};

/// Shows what a CMake project's find_package calls resolve to on this machine, and why.
#[derive(Parser)]
#[command(name = "cmk-eval", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(flatten)]
    evaluate: commands::evaluate::Arguments,
}

pub fn dispatch(words: &[Value]) -> Status {
    // What follows `-P SCRIPT` is the script's own.
    let end = words
        .iter()
        .position(|word| *word == "-P")
        .map_or(words.len(), |at| words.len().min(at + 2));
    let matches = Cli::command().get_matches_from(words[..end].iter().map(Value::as_path));
    let cli = Cli::from_arg_matches(&matches)?;
    commands::evaluate::run(&cli.evaluate, &matches, words)
}
