//! What `--stage` wrote, in a line.

use cmk_report::details::{Content, Installation};
use cmk_values::quote::printable;
use cmk_values::{Value, path};

use super::style::counted;

pub fn summary(tree: Option<&Installation>, folder: &Value) -> String {
    let Some(tree) = tree else { return "Nothing was staged.\n".into() };
    let inside = tree.entries.iter().filter(|(at, _)| path::is_inside(at, folder));
    let contents = inside.map(|(_, entry)| &entry.content);
    let files = contents.clone().filter(|it| !matches!(it, Content::Folder)).count();
    let among = match contents.filter(|it| matches!(it, Content::Placeholder)).count() {
        0 => String::new(),
        some => format!(", with {} for what a build would make", counted(some, "placeholder")),
    };
    format!("Staged {} in {}{among}.\n", counted(files, "file"), printable(folder))
}
