//! `cmk-eval completions`: what a shell, and `man`, need to know of the command line.

use clap::{Args, Command, ValueEnum};
use clap_complete::Shell;

use super::Status;
use crate::render::write_output;

#[derive(Clone, Copy, ValueEnum)]
enum Reader {
    Bash,
    Elvish,
    Fish,
    Powershell,
    Zsh,
    /// The manual page, in roff
    Man,
}

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval completions bash > ~/.local/share/bash-completion/completions/cmk-eval
  cmk-eval completions man > ~/.local/share/man/man1/cmk-eval.1")]
pub struct Arguments {
    #[arg(value_name = "SHELL")]
    reader: Reader,
}

pub fn run(arguments: &Arguments, mut command: Command) -> Status {
    let mut text = Vec::new();
    let mut complete = |shell| clap_complete::generate(shell, &mut command, "cmk-eval", &mut text);
    match arguments.reader {
        Reader::Bash => complete(Shell::Bash),
        Reader::Elvish => complete(Shell::Elvish),
        Reader::Fish => complete(Shell::Fish),
        Reader::Powershell => complete(Shell::PowerShell),
        Reader::Zsh => complete(Shell::Zsh),
        Reader::Man => text = manual(command)?,
    }
    write_output(&text);
    Ok(0)
}

const EXIT_STATUS: &str =
    "0 on success; 1 for an evaluation error, a package that is not found, or a
failed check or case; 2 for wrong usage; 130 after a signal.";

const ENVIRONMENT: &str = "CMK_CMAKE_ROOT  As --cmake-root
XDG_CACHE_HOME  Facts about compilers are kept in its folder cmk-eval
NO_COLOR        Turns colour off
CMake's own variables, such as CMAKE_PREFIX_PATH and CC, act as they do in CMake.";

/// A section in roff whose lines stay as they are.
fn section(title: &str, body: &str) -> String {
    let line = |line: &str| format!("\\&{}\n", line.replace('\\', "\\e").replace('-', "\\-"));
    format!(".SH \"{title}\"\n.nf\n{}.fi\n", body.lines().map(line).collect::<String>())
}

/// One page, with a section for each sub-command.
fn manual(mut command: Command) -> std::io::Result<Vec<u8>> {
    let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
    page.render_title(&mut text)?;
    page.render_name_section(&mut text)?;
    let usage = command.render_usage().to_string();
    let forms: Vec<_> = usage.trim_start_matches("Usage:").lines().map(str::trim).collect();
    text.extend(section("SYNOPSIS", &forms.join("\n")).bytes());
    page.render_options_section(&mut text)?;
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    text.extend(section("EXAMPLES", examples.trim_start_matches("Examples:\n")).bytes());
    for subcommand in command.get_subcommands().filter(|it| it.get_name() != "help") {
        let name = format!("cmk-eval {}", subcommand.get_name());
        let help = subcommand.clone().bin_name(&name).render_long_help().to_string();
        text.extend(section(&name.to_uppercase(), &help).bytes());
    }
    text.extend(
        (section("EXIT STATUS", EXIT_STATUS) + &section("ENVIRONMENT", ENVIRONMENT)).bytes(),
    );
    Ok(text)
}
