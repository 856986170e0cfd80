//! Every file that a build could read, or look for in vain.
//!
//! They are worked out before the build, from the text of its sources and from its libraries. No
//! `#if` is evaluated and no search stops at its first hit, so there are more than it will use,
//! and never fewer.

mod directives;
mod disk;
mod headers;
mod libraries;
mod watch;

use cmk_values::{Set, Value};

pub use self::disk::{Disk, Files};
use super::plan::Plan;
use crate::store::Key;

/// More names than this take longer to look at than most builds do.
const MOST_NAMES: usize = 8000;

/// Names to look for in each of a plan's folders, and absolute paths. Those in the build folder
/// are marked.
#[derive(Default)]
pub struct Inputs {
    pub headers: Vec<Value>,
    pub libraries: Vec<Value>,
}

/// What a plan's names lead to now.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fingerprint {
    pub of_all: Key,
    pub of_libraries: Key,
}

/// The inputs, and what was learnt on the way to them.
#[derive(Default)]
pub struct Survey {
    pub inputs: Inputs,
    /// The inputs that lie in the build folder.
    pub own_files: Set<Value>,
    /// Whether a copy of those in another folder might build differently.
    pub needs_its_folder: bool,
    /// Whether a source is missing, or begins by including a header that is.
    pub lacks_input: bool,
}

impl Survey {
    /// `None` if the inputs cannot all be known.
    pub fn of(plan: &Plan, files: &mut Files<'_>, wants_product: bool) -> Option<Self> {
        let mut survey = Self::default();
        let headers = headers::names(plan, files, wants_product, &mut survey)?;
        let libraries = libraries::names(plan, files, &mut survey)?;

        let folder = files.folder;
        let searches = [(&headers, &plan.header_folders), (&libraries, &plan.library_folders)];
        for (names, folders) in searches {
            let looks_inside = folders.iter().any(|it| folder.holds(it));
            let may_be_inside = |name: &&Value| looks_inside || folder.holds(name);
            let leads_up = |path: &Value| {
                path.split(|&byte| cmk_values::path::is_slash(byte)).any(|it| it == b"..")
            };
            survey.needs_its_folder |= names.iter().filter(may_be_inside).any(leads_up)
                || folders.iter().filter(|it| folder.holds(it)).any(leads_up);
        }
        let marked = |names: Set<Value>| names.iter().map(|it| folder.marked(it).into()).collect();
        survey.inputs = Inputs { headers: marked(headers), libraries: marked(libraries) };
        Some(survey)
    }
}

impl Inputs {
    pub fn fingerprint(&self, plan: &Plan, files: &mut Files<'_>) -> Fingerprint {
        let programs: Vec<_> = plan.programs.iter().cloned().collect();
        let of_programs = files.digest(&Set::default(), &programs);
        let of_headers = files.digest(&plan.header_folders, &self.headers);
        let of_libraries = files.digest(&plan.library_folders, &self.libraries);
        let of_libraries = Key::of([of_programs.0, of_libraries.0]);
        Fingerprint { of_all: Key::of([of_headers.0, of_libraries.0]), of_libraries }
    }
}
