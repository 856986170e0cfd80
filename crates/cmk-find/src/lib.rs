//! `find_package` and the other find commands.
//!
//! Internal to cmk-eval: this API may change in any release.

mod item;
mod package;
mod search;

use cmk_interp::find_event::FindEvent;
use cmk_interp::{Event, Interp};

use crate::item::Kind;
pub use crate::package::{PackageRecord, packages};
pub use cmk_interp::find_event::PackageMode;

pub fn register(interp: &mut Interp) {
    interp.add_command("find_file", |interp, words| item::find(interp, Kind::File, words));
    interp.add_command("find_library", |interp, words| item::find(interp, Kind::Library, words));
    interp.add_command("find_package", package::find_package);
    interp.add_command("find_path", |interp, words| item::find(interp, Kind::Path, words));
    interp.add_command("find_program", |interp, words| item::find(interp, Kind::Program, words));
}

fn tell(interp: &Interp, event: FindEvent<'_>) {
    interp.emit(|_| Event::Find(event));
}
