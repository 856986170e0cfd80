//! `add_custom_command` and `add_custom_target`. No command is run; their outputs are noted.

use cmk_interp::{Interp, Outcome, Policy, TargetKind, Visibility, bail, keywords};
use cmk_usage::artifact::Artifact;
use cmk_values::{Value, path};

use super::targets::{self, create_target, unknown};
use super::{has_expression, sources};

keywords! {
    struct Options {
        outputs: Option<Vec<Value>> = "OUTPUT" | "OUTPUTS",
        target: Option<Value> = "TARGET",
        commands: Vec<Vec<Value>> = "COMMAND",
        byproducts: Vec<Value> = "BYPRODUCTS",
        comment: Vec<Value> = "COMMENT",
        sources: Vec<Value> = "SOURCES",
        source: Option<Value> = "SOURCE",
        append: bool = "APPEND",
        uses_terminal: bool = "USES_TERMINAL",
        pool: Option<Value> = "JOB_POOL",
        with_values: Vec<Value> = "ARGS" | "DEPENDS" | "DEPFILE" | "IMPLICIT_DEPENDS" | "JOB_SERVER_AWARE"
            | "MAIN_DEPENDENCY" | "WORKING_DIRECTORY",
        // The words after one of these go on with the list before it.
        switches: Vec<Value> = "CODEGEN" | "COMMAND_EXPAND_LISTS" | "DEPENDS_EXPLICIT_ONLY" | "POST_BUILD"
            | "PRE_BUILD" | "PRE_LINK" | "VERBATIM",
    }
}

const EVENTS: &str = "PRE_BUILD PRE_LINK POST_BUILD";
const NOT_FOR_TARGETS: &str = "APPEND CODEGEN DEPENDS DEPENDS_EXPLICIT_ONLY DEPFILE IMPLICIT_DEPENDS \
    JOB_POOL JOB_SERVER_AWARE MAIN_DEPENDENCY OUTPUTS SOURCE";
const NOT_FOR_OUTPUTS: &str = "OUTPUTS POST_BUILD PRE_BUILD PRE_LINK SOURCE";
const NOT_FOR_APPENDING: &str = "BYPRODUCTS CODEGEN DEPENDS_EXPLICIT_ONLY DEPFILE JOB_POOL \
    JOB_SERVER_AWARE OUTPUTS POST_BUILD PRE_BUILD PRE_LINK SOURCE USES_TERMINAL";

/// Whether a build might make this file. Commands need not say what they write, so any project
/// that has one may make any file in its build folder; but no build writes package files.
pub fn may_be_built(interp: &Interp, file: &Value) -> bool {
    let config = cmk_usage::export::config(interp);
    let makes = |id| {
        interp.target(id).kind == TargetKind::Utility
            || Artifact::of(interp, id, &config).is_ok_and(|it| it.path() == *file)
    };
    sources::is_generated(interp, file)
        || path::is_inside(file, &interp.settings().binary_dir)
            && !file.ends_with(b".cmake")
            && (interp.state.project.has_custom_commands || interp.target_ids().any(makes))
}

fn among<'a>(words: &'a [Value], keywords: &'a str) -> impl Iterator<Item = &'a Value> {
    words.iter().filter(|word| keywords.split(' ').any(|it| *word == it))
}

/// An error from CMP0175 on, and let pass before.
fn sloppy(interp: &mut Interp, fault: &str) -> Outcome {
    if interp.is_new(Policy::CUSTOM_COMMAND_IS_CHECKED) {
        bail!("{fault}");
    }
    interp
        .warn_if_unset(Policy::CUSTOM_COMMAND_IS_CHECKED, format!("It is let pass that {fault}."));
    Ok(())
}

fn note_generated(interp: &mut Interp, files: &[Value]) {
    for file in files.iter().filter(|file| !has_expression(file)) {
        let file = path::collapse(interp.binary_dir(), file);
        sources::mark_generated(interp, interp.directory_id(), &file);
    }
}

fn check_commands(options: &Options) -> Outcome {
    if options.uses_terminal && options.pool.is_some() {
        bail!("USES_TERMINAL has a pool of its own, so it cannot go with JOB_POOL");
    }
    match options.commands.iter().filter_map(|it| it.first()).find(|it| it.contains(&b'"')) {
        Some(program) => {
            bail!("the program of a COMMAND cannot have quotes in it, as {program} has")
        }
        None => Ok(()),
    }
}

pub fn add_custom_command(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let (options, rest) = Options::parse(arguments);
    let starts_with_keyword = rest.unknown.first() != arguments.first();
    if arguments.len() < 4 || !starts_with_keyword {
        bail!("add_custom_command() takes an OUTPUT or a TARGET, and a COMMAND");
    }
    if options.source.is_some() && interp.is_new(Policy::NO_CUSTOM_COMMAND_SOURCE) {
        bail!("the SOURCE form of add_custom_command() has been withdrawn; see policy CMP0050");
    }
    if options.comment.len() > 1 {
        sloppy(interp, "COMMENT is given more than one argument")?;
    }
    if ["DEPFILE", "IMPLICIT_DEPENDS"].iter().all(|it| among(arguments, it).next().is_some()) {
        bail!("give DEPFILE or IMPLICIT_DEPENDS, not both");
    }
    check_commands(&options)?;
    let outputs = options.outputs.as_ref().filter(|_| arguments.contains(&"OUTPUT".into()));
    let unfit = match (outputs, &options.target) {
        (Some(outputs), None) if !outputs.is_empty() && options.append => NOT_FOR_APPENDING,
        (Some(outputs), None) if !outputs.is_empty() => NOT_FOR_OUTPUTS,
        (None, Some(_)) if !options.append => NOT_FOR_TARGETS,
        _ => bail!(
            "add_custom_command() takes either an OUTPUT or a TARGET, and APPEND only with an OUTPUT"
        ),
    };
    if options.target.is_some() && among(arguments, EVENTS).count() != 1 {
        sloppy(interp, "not exactly one of PRE_BUILD, PRE_LINK and POST_BUILD is given")?;
    }
    if let Some(keyword) = among(arguments, unfit).next() {
        sloppy(interp, &format!("{keyword} has no meaning in this form of the command"))?;
    }
    if let Some(name) = &options.target {
        if options.commands.iter().all(Vec::is_empty) {
            sloppy(interp, "no COMMAND is given")?;
        }
        check_event_target(interp, name)?;
    }
    interp.state.project.has_custom_commands = true;
    note_generated(interp, outputs.map_or(&[], |it| it));
    note_generated(interp, &options.byproducts);
    Ok(())
}

fn check_event_target(interp: &Interp, name: &Value) -> Outcome {
    let target = interp.target(interp.find_target(name).ok_or_else(|| unknown(interp, name))?);
    if target.is_imported() || target.directory != interp.directory_id() {
        bail!("{name} is not built in this directory, so no command can be added to it here");
    }
    if matches!(target.kind, TargetKind::ObjectLibrary | TargetKind::InterfaceLibrary) {
        bail!("{name} is not linked, so no command can run before or after that");
    }
    Ok(())
}

pub fn add_custom_target(interp: &mut Interp, arguments: &[Value]) -> Outcome {
    let Some((name, words)) = arguments.split_first() else {
        bail!("add_custom_target() needs the name of the target");
    };
    let in_all = words.first().is_some_and(|word| *word == "ALL");
    let (options, rest) = Options::parse(&words[usize::from(in_all)..]);
    targets::check_name(interp, name, false)?;
    check_commands(&options)?;
    if options.commands.is_empty()
        && rest.unknown.is_empty()
        && (options.uses_terminal || !options.byproducts.is_empty())
    {
        bail!("BYPRODUCTS and USES_TERMINAL need a COMMAND");
    }
    let id = create_target(interp, name.clone(), TargetKind::Utility, Visibility::Built);
    if !in_all {
        targets::set(interp, id, "EXCLUDE_FROM_ALL", "TRUE");
    }
    targets::add_sources(interp, id, &options.sources);
    note_generated(interp, &options.byproducts);
    Ok(())
}
