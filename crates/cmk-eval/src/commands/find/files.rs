//! `--out`: a package's files for other tools, and how to point those at them.

use std::path::Path;

use cmk_native::machine;
use cmk_values::quote::printable;
use cmk_values::shell::quote;
use cmk_values::{Map, Value, cat, path};

use super::found::Found;
use super::{cps, pc};
use crate::options::value;
use crate::render::write_output;

/// `Qt6-Core` for `Qt6::Core`.
fn file_stem(name: &Value) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "+-._".contains(letter);
    name.to_string().replace("::", "-").replace(|letter| !is_plain(letter), "_")
}

/// Writes the files, and lists them. Returns the folder in the form that a shell takes.
fn save(folder: &Path, files: &Map<String, Value>) -> Result<Value, String> {
    let machine = machine();
    let full = machine.absolute(&value(folder));
    for (name, content) in files {
        let shown = folder.join(name);
        let saved = machine.save(&path::join(&full, name), content);
        saved.map_err(|error| format!("cannot write {}: {error}", shown.display()))?;
        write_output(format!("Wrote {}\n", printable(&value(shown))).as_bytes());
    }
    Ok(quote(&full))
}

/// One file for each library, and one under the package's name for the chosen ones.
pub fn save_pc(found: &Found, folder: &Path) -> Result<(), String> {
    let whole = found.flags.map(|flags| (&found.query.name, flags));
    let each = found.run.details.libraries.iter().map(|(name, flags)| (name, flags));
    let mut files = Map::default();
    for (name, flags) in whole.into_iter().chain(each) {
        let stem = file_stem(name);
        let text = pc::render(found, &stem.as_str().into(), flags)?;
        files.entry(format!("{stem}.pc")).or_insert(text);
    }
    if files.is_empty() {
        return Err(format!("{} has no library that CMake would accept", found.query.name));
    }
    let folder = save(folder, &files)?;
    write_output(&cat!("To use them: export PKG_CONFIG_PATH=", folder, "\n"));
    Ok(())
}

pub fn save_cps(found: &Found, folder: &Path) -> Result<(), String> {
    let name = file_stem(&found.query.name);
    let files = Map::from_iter([(format!("{name}.cps"), cps::render(found).into())]);
    let folder = save(folder, &files)?;
    write_output(&cat!("To use it, give CMake: -D", name, "_DIR=", folder, "\n"));
    Ok(())
}
