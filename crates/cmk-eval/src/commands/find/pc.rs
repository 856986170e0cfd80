//! Flags as a file for pkg-config.
//!
//! pkgconf joins neighbouring words that are not options of the `-I` or `-L` sort, and then prints
//! their spaces unquoted. So words with spaces take another form here than in `--cflags --libs`.

use cmk_native::machine;
use cmk_report::{Flags, Text};
use cmk_values::quote::printable;
use cmk_values::shell::quote;
use cmk_values::{Value, cat, list, path};

use super::found::Found;
use crate::options::value;

/// Keeps two words apart, and changes nothing: no library is in the folder of `.pc` files.
const SEPARATOR: &str = "-L${pcfiledir}";

fn has_space(word: &Text) -> bool {
    word.as_bytes().contains(&b' ')
}

fn compile_words(flags: &Flags) -> Vec<Value> {
    let mut words = Vec::new();
    for word in flags.cflags() {
        let joined_option = match words.last().map(Value::word) {
            Some("-isystem") if has_space(word) => "-I",
            Some("-include") if has_space(word) => "--include=",
            _ => "",
        };
        if !joined_option.is_empty() {
            words.pop();
        }
        words.push(cat!(joined_option, quote(word.as_bytes())));
    }
    words
}

/// Whether a `-l` finds an archive in one of the line's own folders.
fn names_archive(word: &Text, flags: &Flags) -> bool {
    let Some(name) = word.as_bytes().strip_prefix(b"-l") else { return false };
    let file = name.strip_prefix(b":").map_or_else(|| cat!("lib", name, ".a"), Value::from);
    let mut folders = flags.libs().iter().filter_map(|it| it.as_bytes().strip_prefix(b"-L"));
    file.ends_with(b".a") && folders.any(|folder| machine().is_file(&path::join(folder, &file)))
}

/// Of a word that stands alone, pkgconf keeps only the last mention. A cycle of archives needs all.
fn would_break_cycle(word: &Text, flags: &Flags) -> bool {
    let all = flags.libs();
    let first = all.iter().position(|other| other == word).unwrap_or_default();
    let last = all.iter().rposition(|other| other == word).unwrap_or_default();
    let stands_alone = |it: &Text| has_space(it) || it.as_bytes().starts_with(b"-l");
    let is_archive = || word.as_bytes().ends_with(b".a") || names_archive(word, flags);
    first < last && all[first..last].iter().any(stands_alone) && is_archive()
}

fn link_words(flags: &Flags) -> Vec<Value> {
    let all = flags.libs();
    let mut words: Vec<Value> = Vec::new();
    let mut follows_space = false;
    for word in all {
        if !words.is_empty() && (follows_space || has_space(word)) {
            words.push(SEPARATOR.into());
        }
        words.push(quote(word.as_bytes()));
        follows_space = has_space(word);
    }

    if all.iter().any(|word| would_break_cycle(word, flags)) {
        words.splice(..0, ["-Wl,--start-group".into(), SEPARATOR.into()]);
        words.extend([SEPARATOR.into(), "-Wl,--end-group".into()]);
    }
    words
}

/// Text for a field that is not split into words. It must start no comment, variable or line.
fn plain(text: &[u8]) -> String {
    printable(text).replace(['\n', '\r', '\\'], " ").replace('#', "\\#").replace("${", "$ {")
}

pub fn render(found: &Found, name: &Value, flags: &Flags) -> Result<Value, String> {
    let breaks_line = |word: &[u8]| word.iter().any(|byte| b"\n\r".contains(byte));
    let mut words = flags.cflags().iter().chain(flags.libs());
    if let Some(word) = words.find(|word| breaks_line(word.as_bytes())) {
        return Err(format!("a .pc file cannot hold the line break in the flag {word:?}"));
    }

    let mut text = Value::new();
    for (variable, folder) in found.folders(flags) {
        if !breaks_line(&value(&folder)) {
            text.push(cat!(variable, "=", quote(&value(folder)), "\n"));
        }
    }
    let targets = list::join_with(flags.targets.iter().map(Text::as_bytes), b", ");
    let source = if targets.is_empty() { "The variables".into() } else { targets };
    let description = cat!(source, " of the CMake package ", found.query.name);
    // The field is required.
    let version = found.package.version.as_ref().map_or(&b"0"[..], Text::as_bytes);

    let fields = [
        ("Name", plain(name).into()),
        ("Description", plain(&description).into()),
        ("Version", plain(version).into()),
        ("Cflags", list::join_with(compile_words(flags), b" ")),
        ("Libs", list::join_with(link_words(flags), b" ")),
    ];
    text.push("\n");
    for (field, content) in fields {
        text.push(cat!(field, if content.is_empty() { ":" } else { ": " }, content, "\n"));
    }
    Ok(text)
}
