//! Places in the project's files, as an editor in a page counts them.

use cmk_report::run::Place;
use serde::Serialize;

use crate::machine::PROJECT;

#[derive(Serialize)]
pub struct Extent {
    /// The path in the project.
    file: String,
    line: u32,
    /// In UTF-16 units.
    from: usize,
    to: usize,
}

impl Extent {
    /// None for a place that the learner cannot edit.
    pub fn of(place: &Place) -> Option<Self> {
        let file = place.file.to_string().strip_prefix(PROJECT)?.strip_prefix('/')?.to_owned();
        let units = |end: u32| {
            let before = place.text.get(..end as usize).unwrap_or_default();
            String::from_utf8_lossy(before).encode_utf16().count()
        };
        let (from, to) = (units(place.span.start), units(place.span.end));
        Some(Self { file, line: place.line, from, to })
    }
}
