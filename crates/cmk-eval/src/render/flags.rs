//! Flags as text.

use cmk_driver::Evaluated;
use cmk_report::{Flags, OwnFlags, Target, Text};
use cmk_values::quote::printable;
use cmk_values::shell::quote;
use cmk_values::{Value, list};

use super::style::HEADING;

/// One line that a shell's `eval` splits into the same words.
pub fn line<'a>(words: impl IntoIterator<Item = &'a Text>) -> Value {
    list::join_with(words.into_iter().map(|word| quote(word.as_bytes())), b" ")
}

fn rows(flags: &Flags, label: &str) -> String {
    let parts = [("cflags", flags.cflags()), ("libs", flags.libs())].into_iter();
    let row = |(name, words)| format!("  {label}{name:6}  {}\n", printable(&line(words)));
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
