//! The shape of the command line, and which sub-command gets it.

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use cmk_values::Value;

use crate::commands::{self, Status};

/// Shows what a CMake project's find_package calls resolve to on this machine, and why.
#[derive(Parser)]
#[command(name = "cmk-eval", version, args_conflicts_with_subcommands = true)]
#[command(override_usage = "cmk-eval [OPTIONS] [PATH]
       cmk-eval [OPTIONS] -P SCRIPT [ARG]...
       cmk-eval -E TOOL [ARG]...
       cmk-eval <COMMAND> [OPTIONS] ...")]
#[command(after_help = "Examples:
  cmk-eval CMakeLists.txt                 what resolved to what
  cmk-eval deps                           all that is missing, and how to install it
  cmk-eval . --var 'ZLIB_*' --format json
  cmk-eval -P script.cmake                as cmake -P
  cmk-eval -E make_directory out          as cmake -E
  cmk-eval find fmt --cflags --libs
  cmk-eval why Boost")]
struct Cli {
    #[command(flatten)]
    evaluate: commands::evaluate::Arguments,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Find one package, and print it or its flags
    Find(Box<commands::find::Arguments>),
    /// List all that a project needs from this machine, and how to install what is missing
    Deps(commands::deps::Arguments),
    /// Tell how a package, target or variable came to be as it is
    Why(commands::why::Arguments),
    /// Show the run as nested scopes, or write a page to step through it
    Explain(commands::explain::Arguments),
    /// Try a Find module or a package in many situations, and report its faults
    Check(Box<commands::check::Arguments>),
    /// Run data-driven cases
    Test(Box<commands::test::Arguments>),
    /// Print a module's own documentation
    Doc(commands::doc::Arguments),
    /// Print completions for a shell, or the manual page
    Completions(commands::shell::Arguments),
}

/// A first word that is no path, and is nearly a sub-command's name, is a typo for that name.
fn typo(first: &str) -> Option<String> {
    if Command::has_subcommand(first)
        || first.starts_with('-')
        || commands::kind_of(first).is_some()
    {
        return None;
    }
    let command = Cli::command();
    let names = command.get_subcommands().map(clap::Command::get_name);
    let distance = |name: &str| strsim::osa_distance(&first.to_lowercase(), name);
    let near = names.filter(|name| distance(name) <= name.len().div_ceil(4));
    let nearest = near.min_by_key(|name| distance(name))?;
    Some(format!("there is no command or path `{first}`; did you mean `{nearest}`?"))
}

/// Options before a sub-command make clap take its name for a path.
fn late_command(words: &[Value]) -> Option<String> {
    let late = words.iter().skip(2).find(|word| Command::has_subcommand(word.word()))?;
    let is_after_options = words[1].starts_with(b"-");
    is_after_options.then(|| format!("the command `{late}` must come first, before any option"))
}

fn refuse(message: String) -> ! {
    Cli::command().error(ErrorKind::InvalidSubcommand, message).exit()
}

pub fn dispatch(words: &[Value]) -> Status {
    if let Some(words) = commands::tool::requested(words) {
        return Ok(commands::tool::run(words));
    }
    // What follows `-P SCRIPT` is the script's own.
    let end = words
        .iter()
        .position(|word| *word == "-P")
        .map_or(words.len(), |at| words.len().min(at + 2));
    cmk_native::signals::heed();
    if let Some(message) = typo(words.get(1).map_or("", Value::word)) {
        refuse(message);
    }
    let words_as_paths = words[..end].iter().map(Value::as_path);
    let matches = match Cli::command().try_get_matches_from(words_as_paths) {
        Ok(matches) => matches,
        Err(error) if !error.use_stderr() => error.exit(),
        Err(error) if words.contains(&"--like-cmake".into()) => {
            return Ok(crate::render::like_cmake::usage_error(&error.to_string()));
        }
        Err(error) => match late_command(&words[..end]) {
            Some(message) => refuse(message),
            None => error.exit(),
        },
    };
    let cli = Cli::from_arg_matches(&matches)?;
    let own = matches.subcommand().map_or(&matches, |(_, own)| own);
    match &cli.command {
        None => commands::evaluate::run(&cli.evaluate, own, words),
        Some(Command::Check(arguments)) => commands::check::run(arguments, own),
        Some(Command::Completions(arguments)) => commands::shell::run(arguments, Cli::command()),
        Some(Command::Deps(arguments)) => commands::deps::run(arguments, own),
        Some(Command::Doc(arguments)) => commands::doc::run(arguments),
        Some(Command::Find(arguments)) => commands::find::run(arguments, own),
        Some(Command::Why(arguments)) => commands::why::run(arguments, own),
        Some(Command::Explain(arguments)) => commands::explain::run(arguments, own),
        Some(Command::Test(arguments)) => commands::test::run(arguments),
    }
}
