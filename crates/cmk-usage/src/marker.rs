//! The marks around link items that another directory has added.

use cmk_interp::{DirectoryId, Interp};
use cmk_values::Value;

/// In a link list, names between this and [`END_OF_DIRECTORY`] are looked up in a directory.
pub fn directory_marker(interp: &Interp, id: DirectoryId) -> Value {
    format!("::@({:#x})", interp.directory_ids().take_while(|&it| it != id).count()).into()
}

pub const END_OF_DIRECTORY: &str = "::@";

/// The directory that a [`directory_marker`] names.
pub fn marked_directory(interp: &Interp, marker: &Value) -> Option<DirectoryId> {
    let digits = marker.word().strip_prefix("::@(0x")?.strip_suffix(')')?;
    interp.directory_ids().nth(usize::from_str_radix(digits, 16).ok()?)
}
