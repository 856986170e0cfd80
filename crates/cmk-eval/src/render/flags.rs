//! Flags as text.

use cmk_driver::Evaluated;
use cmk_report::{Flags, OwnFlags, Target, Text};
use cmk_values::quote::printable;
use cmk_values::{Value, list, shell};

use super::style::HEADING;

/// Who reads a line of flags.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Shell {
    /// A POSIX shell's eval, Make or Meson
    Sh,
    /// Windows' cmd.exe
    Cmd,
    /// PowerShell's Invoke-Expression
    Powershell,
}

impl Default for Shell {
    /// MSYS2 and Git Bash make themselves known by `MSYSTEM`.
    fn default() -> Self {
        let is_in_msys = || cmk_native::machine().environment().contains_key(&b"MSYSTEM"[..]);
        if cfg!(windows) && !is_in_msys() { Self::Cmd } else { Self::Sh }
    }
}

/// One line that the shell splits into the same words.
pub fn line<'a>(words: impl IntoIterator<Item = &'a Text>, reader: Shell) -> Value {
    let quote = match reader {
        Shell::Sh => shell::quote,
        Shell::Cmd => shell::quote_cmd,
        Shell::Powershell => shell::quote_powershell,
    };
    list::join_with(words.into_iter().map(|word| quote(word.as_bytes())), b" ")
}

fn rows(flags: &Flags, label: &str) -> String {
    let parts = [("cflags", flags.cflags()), ("libs", flags.libs())].into_iter();
    let row = |(name, words)| {
        format!("  {label}{name:6}  {}\n", printable(&line(words, Shell::default())))
    };
    parts.filter(|(_, words)| !words.is_empty()).map(row).collect()
}

pub fn of_package(flags: &Flags) -> String {
    let names: Vec<_> = flags.targets.iter().map(|name| printable(name.as_bytes())).collect();
    let source = if names.is_empty() {
        "from its variables".into()
    } else {
        format!("for {}", names.join(", "))
    };
    let rows =
        Some(rows(flags, "")).filter(|it| !it.is_empty()).unwrap_or("  none are needed\n".into());
    format!("{HEADING}Flags {source}{HEADING:#}\n{rows}\n")
}

fn of_target(target: &Target) -> Option<String> {
    let OwnFlags { to_use, to_build } = target.own_flags.as_ref()?;
    let kind = target.kind.to_lowercase().replace('_', " ");
    let parts = [("to use    ", to_use), ("to build  ", to_build)].into_iter();
    let rows: String =
        parts.filter_map(|(label, flags)| Some(rows(flags.as_ref()?, label))).collect();
    Some(format!("{HEADING}{}{HEADING:#}  {kind}\n{rows}\n", printable(target.name.as_bytes())))
}

/// The flags of the project's own targets.
pub fn of_targets(run: &Evaluated) -> String {
    let (text, setup) =
        (String::from_iter(run.report.targets.iter().filter_map(of_target)), &run.details.setup);
    match setup.is_temporary {
        _ if text.is_empty() => "The project builds no program or library.\n".into(),
        true => text.replace(&setup.binary_dir.to_string(), "<build>"),
        false => text,
    }
}
