//! The commands that came before `install`. Their folders start with a slash, under the prefix.

use cmk_interp::{Interp, Outcome, bail};
use cmk_values::{Value, cat, path};

use super::install;

fn destination(folder: &Value) -> [Value; 2] {
    let below = folder.strip_prefix(b"/").unwrap_or(folder);
    ["DESTINATION".into(), if below.is_empty() { ".".into() } else { below.into() }]
}

/// A name is of a file in the build folder, unless only the source folder has it.
fn install_found(interp: &mut Interp, form: &str, folder: &Value, names: Vec<Value>) -> Outcome {
    let locate = |name: Value| {
        let (built, source) =
            (path::under(interp.binary_dir(), &name), path::under(interp.source_dir(), &name));
        if !interp.host().exists(&built) && interp.host().exists(&source) { source } else { built }
    };
    let files: Vec<_> = names.into_iter().map(locate).collect();
    install(interp, &[&[form.into()], &files[..], &destination(folder)].concat())
}

fn matching(interp: &mut Interp, pattern: &Value) -> Outcome<Vec<Value>> {
    let pattern = interp.regex(pattern)?;
    let mut names = interp.host().list(interp.source_dir()).unwrap_or_default();
    names.retain(|name| pattern.is_match(name));
    Ok(names)
}

pub fn install_files(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let names = match arguments {
        [_, keyword, names @ ..] if *keyword == "FILES" => names.to_vec(),
        [_, pattern] => matching(interp, pattern)?,
        [_, extension, names @ ..] => names
            .iter()
            .map(|it| cat!(cmk_values::lexical::with_extension(it, b"", true), extension))
            .collect(),
        _ => bail!("install_files() takes a folder and files"),
    };
    install_found(interp, "FILES", &arguments[0], names)
}

pub fn install_programs(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let names = match arguments {
        [_, keyword, names @ ..] if *keyword == "FILES" => names.to_vec(),
        [_, pattern] => matching(interp, pattern)?,
        [_, _, ..] => arguments[1..].to_vec(),
        _ => bail!("install_programs() takes a folder and files"),
    };
    install_found(interp, "PROGRAMS", &arguments[0], names)
}

pub fn install_targets(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (folder, targets) = match arguments {
        [folder, keyword, _, targets @ ..] if *keyword == "RUNTIME_DIRECTORY" => (folder, targets),
        [folder, targets @ ..] if !targets.is_empty() => (folder, targets),
        _ => bail!("install_targets() takes a folder and targets"),
    };
    install(interp, &[&["TARGETS".into()], targets, &destination(folder)].concat())
}
