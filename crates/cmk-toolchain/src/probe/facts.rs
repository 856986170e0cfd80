//! What a compiler tells of itself: read from its verbose output.

use bstr::ByteSlice;
use cmk_values::path::PathStyle;
use cmk_values::{Map, Set, Value, cat, list, path, shell};

/// Each fact under the suffix of the `CMAKE_<LANG>_` variable that shows it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Facts(pub Map<Value, Value>);

/// Lists that no variable shows: every folder where headers are looked for, absent ones too.
pub const HEADER_FOLDERS: &str = "header folders";
/// The same for libraries and start-up files.
pub const LIBRARY_FOLDERS: &str = "library folders";
/// The programs that the driver starts, and the files of settings that it reads.
pub const PARTS: &str = "parts";
pub const LINK_COMMAND: &str = "link command";

const FRAMEWORKS: &[u8] = b" (framework directory)";

impl Facts {
    pub fn get(&self, name: &str) -> Value {
        self.0.get(name.as_bytes()).cloned().unwrap_or_default()
    }

    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.0.insert(name.into(), value.into());
    }

    pub fn words(&self, name: &str) -> Vec<Value> {
        self.get(name).split_str("\0").filter(|it| !it.is_empty()).map(Value::from).collect()
    }

    pub fn set_words<T: AsRef<[u8]>>(&mut self, name: &str, words: impl IntoIterator<Item = T>) {
        self.set(name, list::join_with(words, b"\0"));
    }

    /// Reads what `-E -v` prints on standard error. A relative folder is nobody's for long.
    pub fn add_include_folders(&mut self, text: &[u8]) {
        let listed = text.lines().skip_while(|line| !line.starts_with(b"#include <...>")).skip(1);
        let lines = listed.take_while(|line| line.starts_with(b" ")).map(<[u8]>::trim_ascii);
        let folders = lines.filter(|it| path::is_absolute(it) && !it.ends_with(FRAMEWORKS));
        let folders: Set<_> = folders.map(|it| path::collapse(b"/", it)).collect();
        self.set("IMPLICIT_INCLUDE_DIRECTORIES", list::join(folders));
    }

    /// Reads the linker's command line, as [`link_command`] gives it.
    pub fn add_link_defaults(&mut self, command: &[Value]) {
        let (mut folders, mut libraries) = (Set::default(), Vec::new());
        for word in command.iter().skip(1) {
            match word.bytes() {
                [b'-', b'L', folder @ ..] if path::is_full(folder) => {
                    folders.extend([path::collapse(b"/", folder)])
                }
                b"-lgcc_eh" | b"-lto_library" | b"-lSystem" | b"-lmsvcrt" => {}
                [b'-', b'l', name @ ..] => libraries.push(Value::from(name)),
                _ if path::is_full(word)
                    && word.ends_with(b".a")
                    && !word.contains_str("libclang_rt") =>
                {
                    libraries.push(path::collapse(b"/", word))
                }
                _ => {}
            }
        }
        self.set("IMPLICIT_LINK_DIRECTORIES", list::join(folders));
        self.set("IMPLICIT_LINK_LIBRARIES", list::join(libraries));
    }

    /// Reads what the linker prints for `-v` and `--help`.
    pub fn add_linker(&mut self, program: &Value, text: &[u8]) {
        let kinds =
            [("mold ", "MOLD"), ("LLD ", "LLD"), ("GNU ld ", "GNU"), ("GNU gold ", "GNUgold")];
        let identity = text.lines().find_map(|line| {
            kinds.iter().find_map(|(mark, id)| Some((*id, line.split_once_str(mark)?.1)))
        });
        // MinGW names its linker by a long way round.
        let is_roundabout = cfg!(windows) && path::is_full(program);
        let program = if is_roundabout { &path::collapse(b"/", program) } else { program };
        self.set("COMPILER_LINKER", program);
        if let Some((id, rest)) = identity {
            let rest = rest
                .strip_prefix(b"(")
                .and_then(|it| it.split_once_str(") "))
                .map_or(rest, |it| it.1);
            let rest = rest.strip_prefix(b"version ").unwrap_or(rest);
            let length = rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
            self.set("COMPILER_LINKER_ID", id);
            self.set("COMPILER_LINKER_VERSION", &rest[..length]);
            self.set("COMPILER_LINKER_FRONTEND_VARIANT", "GNU");
        }
        for (fact, option) in [
            ("LINKER_DEPFILE_SUPPORTED", "--dependency-file"),
            ("LINKER_PUSHPOP_STATE_SUPPORTED", "--push-state"),
        ] {
            self.set(fact, if text.contains_str(option) { "TRUE" } else { "FALSE" });
        }
    }
}

/// The commands that `-###` shows, as words.
fn commands(text: &[u8]) -> impl DoubleEndedIterator<Item = Vec<Value>> {
    let lines: Vec<_> =
        text.lines().filter(|line| line.starts_with(b" ") && !line.starts_with(b" (")).collect();
    lines.into_iter().map(shell::split_unix).filter(|words| !words.is_empty())
}

/// The last command is the link.
pub fn link_command(text: &[u8]) -> Vec<Value> {
    commands(text).next_back().unwrap_or_default()
}

/// The programs of the commands that `-###` shows. GCC's `collect2` goes on to start the linker.
pub fn programs(text: &[u8]) -> Vec<Value> {
    let mut programs: Vec<_> = commands(text).map(|words| words[0].clone()).collect();
    if programs.last().is_some_and(|program| path::program_name(program) == b"collect2") {
        let command = link_command(text);
        let flavour = command.iter().rev().find_map(|word| word.strip_prefix(b"-fuse-ld="));
        programs.push(flavour.map_or("ld".into(), |flavour| cat!("ld.", flavour)));
    }
    programs
}

/// The folders for `programs` or for `libraries`, in what `-print-search-dirs` prints.
pub fn searched(text: &[u8], kind: &str) -> Vec<Value> {
    let label = cat!(kind, ": =");
    let list = text.lines().find_map(|line| line.strip_prefix(label.bytes())).unwrap_or_default();
    PathStyle::NATIVE.split(list).filter(|it| !it.is_empty()).map(path::tidy).collect()
}

/// Every folder that `-E -v` names for headers, as it spells them.
pub fn header_folders(text: &[u8]) -> Vec<Value> {
    let left_out = text.lines().filter(|line| line.starts_with(b"ignoring "));
    let left_out = left_out.filter_map(|line| line.split_once_str("\"")?.1.strip_suffix(b"\""));
    let listed = text.lines().skip_while(|line| !line.starts_with(b"#include "));
    let listed = listed.take_while(|line| !line.starts_with(b"End of"));
    left_out.chain(listed.filter_map(|line| line.strip_prefix(b" "))).map(Value::from).collect()
}

/// The files in which a driver says that it has read more flags.
pub fn settings_files(text: &[u8]) -> Vec<Value> {
    let labels = [&b"Configuration file: "[..], b"Reading specs from "];
    let file = |line| labels.iter().find_map(|label| <[u8]>::strip_prefix(line, *label));
    text.lines().filter_map(file).map(Value::from).collect()
}
