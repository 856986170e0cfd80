//! The parts of a path by the names that `cmake_path()` and `$<PATH:...>` give them.

use crate::{Value, lexical};

/// `None` if no part has that name.
pub fn get<'a>(whole: &'a [u8], name: &str, last_only: bool) -> Option<&'a [u8]> {
    Some(match name {
        "ROOT_NAME" => lexical::root_name(whole),
        "ROOT_DIRECTORY" => lexical::root_folder(whole),
        "ROOT_PATH" => lexical::root(whole),
        "FILENAME" => lexical::file_name(whole),
        "STEM" => lexical::split_extension(whole, last_only).0,
        "EXTENSION" => lexical::split_extension(whole, last_only).1,
        "RELATIVE_PART" => lexical::relative_part(whole),
        "PARENT_PATH" => lexical::parent(whole),
        _ => return None,
    })
}

/// A path that has no file name stays as it is.
pub fn with_name(whole: &Value, name: &[u8]) -> Value {
    match lexical::file_name(whole) {
        [] => whole.clone(),
        _ => lexical::append(lexical::without_name(whole), name),
    }
}
