//! `cmk-eval PATH --stage DIR`.

use std::rc::Rc;

use cmk_driver::{CacheStep, Plan, Session, stage};
use cmk_interp::host::Native;
use cmk_interp::{Diagnostic, Host, Place, Severity};
use cmk_usage::install::Content;
use cmk_values::quote::printable;
use cmk_values::{Value, cat, path};

use crate::render::style::counted;

/// Makes `folder` the install prefix, unless it holds anything else. Returns its full path.
pub fn prepare(plan: &mut Plan, folder: &Value) -> Result<Value, stage::StageError> {
    let folder = path::collapse(&Native.working_dir(), folder);
    stage::claim(&Native, &folder)?;
    plan.cache_steps.push(CacheStep::Define(cat!("CMAKE_INSTALL_PREFIX:PATH=", folder)));
    Ok(folder)
}

/// Writes the tree, if the project has no errors. Returns a line on what was written.
pub fn run(session: &mut Session, folder: &Value) -> Result<String, stage::StageError> {
    let interp = &mut session.interp;
    let mut tree = if interp.has_failed() { Default::default() } else { stage::tree(interp) };
    tree.errors.drain(..).for_each(|error| interp.report(error.into()));
    if interp.has_failed() {
        return Ok("Nothing was staged.\n".into());
    }
    let mut warn = |message: String, stack: &[Place]| {
        interp.report(Diagnostic {
            severity: Severity::Warning,
            message: message.into(),
            help: None,
            stack: stack.to_vec(),
        });
    };
    for (form, places) in &tree.not_staged {
        warn(format!("install({form}) was not carried out: only a real installation can"), places);
    }
    let (inside, mut outside): (Vec<_>, Vec<_>) =
        tree.entries.iter().partition(|(at, _)| path::is_inside(at, folder));
    outside.dedup_by_key(|(_, entry)| &entry.places);
    for (at, entry) in outside {
        warn(format!("{at} is outside {folder}, so it was not staged"), &entry.places);
    }
    stage::into_folder(interp, &tree, Rc::new(Native), folder)?;
    let count = |wanted: fn(&Content) -> bool| {
        inside.iter().filter(|(_, entry)| wanted(&entry.content)).count()
    };
    let files = counted(count(|it| !matches!(it, Content::Folder)), "file");
    let among = match count(|it| matches!(it, Content::Placeholder)) {
        0 => String::new(),
        some => format!(", with {} for what a build would make", counted(some, "placeholder")),
    };
    Ok(format!("Staged {files} in {}{among}.\n", printable(folder)))
}
