//! Flags as a file for pkg-config.
//!
//! pkgconf joins neighbouring words that are not options of the `-I` or `-L` sort, and then prints
//! their spaces unquoted. So words with spaces take another form here than in `--cflags --libs`.

use cmk_report::{Flags, Text};
use cmk_values::quote::printable;
use cmk_values::shell::quote;
use cmk_values::{Value, cat, list};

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

    // Of a word that stands alone only the last mention is kept, which would break a cycle.
    let is_repeated = |word: &Text| all.iter().filter(|other| *other == word).count() > 1;
    if all
        .iter()
        .any(|word| has_space(word) && word.as_bytes().ends_with(b".a") && is_repeated(word))
    {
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
