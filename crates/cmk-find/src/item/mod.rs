//! `find_file`, `find_path`, `find_library` and `find_program`: arguments, then folders, then a
//! look into each, then the result.

mod folders;
mod look;
mod request;
mod result;

use cmk_interp::find_event::FindEvent;
use cmk_interp::{Interp, Outcome, Stop, bail};
use cmk_values::{Value, list, truth};

use self::request::Request;
use crate::search::Disk;
use crate::tell;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Path,
    Library,
    Program,
}

impl Kind {
    fn command(self) -> &'static str {
        match self {
            Self::File => "find_file",
            Self::Path => "find_path",
            Self::Library => "find_library",
            Self::Program => "find_program",
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::File | Self::Path => "file",
            Self::Library => "library",
            Self::Program => "program",
        }
    }
}

pub fn find(interp: &mut Interp, kind: Kind, words: &[Value]) -> Outcome {
    let [variable, _, ..] = words else {
        bail!("{}() needs a variable and a name to look for", kind.command())
    };
    let known = interp.get(variable).filter(|value| !truth::is_not_found(value)).cloned();
    let (request, fault) = Request::parse(interp, kind, variable, &words[1..]);
    // With an answer at hand, CMake does not look at the arguments.
    if known.is_none() {
        fault?;
    }
    tell(interp, FindEvent::ItemBegun { command: kind.command(), variable, names: &request.names });
    if let Some(known) = known {
        result::keep(interp, &request, &known);
        tell(interp, FindEvent::ItemEnded { result: Some(&known), searched: false });
        return Ok(());
    }
    let disk = Disk::of(interp);
    let folders = folders::of(interp, &disk, &request);
    tell(interp, FindEvent::Prefixes(&folders));
    let found = look::search(interp, &disk, &request, &folders);
    let result = found.as_ref().ok().and_then(Option::as_ref);
    result::store(interp, &request, result);
    tell(interp, FindEvent::ItemEnded { result, searched: true });
    if found?.is_none() && request.required {
        let names = list::join_with(&request.names, b" or ");
        let error = Stop::fatal(format!(
            "no {} named {names} was found, and {variable} is required",
            kind.noun()
        ));
        return Err(error.with_help(format!(
            "add its prefix to CMAKE_PREFIX_PATH, or give the answer with -D{variable}=PATH"
        )));
    }
    Ok(())
}
