//! The list of presets, and notes about them.

use cmk_driver::presets::{Kind, Listed};
use cmk_host::Host;
use cmk_values::quote::printable;
use cmk_values::{Value, path};

use super::write_error;

/// In CMake's layout, which scripts and editors read.
pub fn list(all: &[Listed]) -> String {
    let sections: Vec<_> = Kind::ALL.into_iter().filter_map(|kind| section(kind, all)).collect();
    sections.join("\n")
}

fn section(kind: Kind, all: &[Listed]) -> Option<String> {
    let presets = all.iter().filter(|preset| preset.kind == kind);
    let quoted = |preset: &Listed| format!("\"{}\"", printable(preset.name.as_bytes()));
    let width = presets.clone().map(|preset| quoted(preset).chars().count()).max()?;
    let mut text = format!("Available {} presets:\n\n", kind.name());
    for preset in presets {
        text += &match &preset.display_name {
            Some(title) => {
                format!("  {:width$} - {}\n", quoted(preset), printable(title.as_bytes()))
            }
            None => format!("  {}\n", quoted(preset)),
        };
    }
    Some(text)
}

pub fn note_none_chosen() {
    write_error(
        b"note: this project has presets, and none is chosen; see --list-presets and --preset\n",
    );
}

pub fn note_build_folder(host: &dyn Host, folder: &Value) {
    let below = path::strip_folder(folder, &host.working_dir()).filter(|it| !it.is_empty());
    let folder = printable(below.unwrap_or(folder));
    let note = format!(
        "note: the preset's build folder is left alone; --cache-from {folder} reads its cache\n"
    );
    write_error(note.as_bytes());
}
