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

/// One page, with a section for each sub-command.
fn manual(command: Command) -> std::io::Result<Vec<u8>> {
    let mut text = Vec::new();
    clap_mangen::Man::new(command.clone().disable_help_subcommand(true)).render(&mut text)?;
    for subcommand in command.get_subcommands() {
        let name = format!("cmk-eval {}", subcommand.get_name());
        let help = subcommand.clone().bin_name(&name).render_long_help().to_string();
        let lines: String =
            help.lines().map(|line| format!("\\&{}\n", line.replace('\\', "\\e"))).collect();
        text.extend(format!(".SH \"{}\"\n.nf\n{lines}.fi\n", name.to_uppercase()).bytes());
    }
    Ok(text)
}
