//! `find_package` and the other find commands.
//!
//! Internal to cmk-eval: this API may change in any release.

mod debug;
mod item;
mod package;
mod search;

use cmk_interp::find_event::FindEvent;
use cmk_interp::{Event, Interp, Outcome};
use cmk_values::Value;

use crate::item::Kind;
pub use crate::package::candidate_names;

pub fn register(interp: &mut Interp) {
    interp.add_command("find_file", |interp, words| find_item(interp, Kind::File, words));
    interp.add_command("find_library", |interp, words| find_item(interp, Kind::Library, words));
    interp.add_command("find_package", |interp, words| {
        debug::logged(
            interp,
            words.first(),
            |it| &it.packages,
            |interp| package::find_package(interp, words),
        )
    });
    interp.add_command("find_path", |interp, words| find_item(interp, Kind::Path, words));
    interp.add_command("find_program", |interp, words| find_item(interp, Kind::Program, words));
}

fn find_item(interp: &mut Interp, kind: Kind, words: &[Value]) -> Outcome {
    debug::logged(
        interp,
        words.first(),
        |it| &it.variables,
        |interp| item::find(interp, kind, words),
    )
}

fn tell(interp: &Interp, event: FindEvent<'_>) {
    interp.emit(|_| Event::Find(event));
}
