//! `cmk-eval PATH --targets`: the flags of a project's own targets.

use cmk::{Flags, Report};
use cmk_driver::Session;
use cmk_interp::{Interp, TargetId, TargetKind};
use cmk_values::Set;

use crate::render::{flags, write_json, write_styled};

struct Entry {
    id: TargetId,
    to_use: Option<Flags>,
    to_build: Option<Flags>,
}

/// Reports what CMake would refuse, each fault once.
fn gather(interp: &mut Interp) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut reported: Set<_> =
        interp.diagnostics().iter().map(|it| it.message.to_string()).collect();
    for id in interp.target_ids() {
        if interp.target(id).is_imported() || interp.target(id).kind == TargetKind::Utility {
            continue;
        }
        let [to_use, to_build] =
            [Flags::to_use(interp, id), Flags::to_build(interp, id)].map(|result| {
                result.unwrap_or_else(|error| {
                    if reported.insert(error.message.clone()) {
                        interp.report(error.into());
                    }
                    None
                })
            });
        entries.push(Entry { id, to_use, to_build });
    }
    entries
}

pub fn print_text(session: &mut Session) {
    let entries = gather(&mut session.interp);
    let describe = |entry: &Entry| {
        let target = session.interp.target(entry.id);
        flags::of_target(
            &target.name,
            target.kind.name(),
            entry.to_use.as_ref(),
            entry.to_build.as_ref(),
        )
    };
    let text: String = entries.iter().map(describe).collect();
    write_styled(&match session.temporary_dir() {
        _ if text.is_empty() => "The project builds no program or library.\n".into(),
        Some(folder) => text.replace(&folder.to_string(), "<build>"),
        None => text,
    });
}

/// The dump, in which each of the project's targets also has `to_use` and `to_build`.
pub fn print_json(session: &mut Session, report: impl FnOnce(&Session) -> Report) {
    let entries = gather(&mut session.interp);
    let mut document = report(session).json();
    for entry in entries {
        let fields = &mut document["targets"][session.interp.target(entry.id).name.to_string()];
        fields["to_use"] = entry.to_use.as_ref().map(Flags::json).into();
        fields["to_build"] = entry.to_build.as_ref().map(Flags::json).into();
    }
    write_json(&document);
}
