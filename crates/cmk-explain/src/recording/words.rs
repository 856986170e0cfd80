//! How answers name paths, places, values, frames and policies.

use std::fmt;

use bstr::ByteSlice;
use cmk_report::run::{Author, Code, Diagnostic, Policies, Policy, PolicyStatus};
use cmk_values::quote::printable;
use cmk_values::{list, path};
use serde_json::json;

use super::{FrameId, FrameKind, ROOT, Recording, Spot, What};

/// A longer value is shown by its start.
const WIDEST_VALUE: usize = 160;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    pub line: u32,
    /// Short, for people.
    pub shown: String,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.shown)
    }
}

impl Location {
    /// Adds `file` and `line` to a JSON object.
    pub(crate) fn add_to(place: Option<&Self>, mut object: serde_json::Value) -> serde_json::Value {
        object["file"] = json!(place.map(|it| &it.file));
        object["line"] = json!(place.map(|it| it.line));
        object
    }
}

/// `a, b and c`, or the first few `and 4 more`.
pub fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut words: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if words.len() > most + 1 {
        let more = format!("{} more", words.len() - most);
        words.splice(most.., [more]);
    }
    match words.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// Such as `NEW up to CMP0142; CMP0167 OLD`.
pub fn policy_summary(policies: &Policies) -> String {
    let all = || (0..=u8::MAX).map(Policy);
    let run = all().take_while(|&policy| policies.is_new(policy)).last();
    let rest: Vec<_> = all().filter(|&policy| Some(policy) > run).collect();
    let mut parts: Vec<_> = run.map(|last| format!("NEW up to {last}")).into_iter().collect();
    for group in rest.chunk_by(|&a, &b| policies.status(a) == policies.status(b)) {
        let word = match policies.status(group[0]) {
            PolicyStatus::Unset => continue,
            PolicyStatus::Old => "OLD",
            PolicyStatus::New => "NEW",
        };
        parts.push(match group {
            [first, .., last] => format!("{first} to {last} {word}"),
            _ => format!("{} {word}", group[0]),
        });
    }
    if parts.is_empty() { "none set".into() } else { parts.join("; ") }
}

impl Recording {
    /// Inside the project, relative to it.
    pub(crate) fn path(&self, full: &[u8]) -> String {
        let settings = &self.setup;
        let inside = |folder| path::strip_folder(full, folder).filter(|rest| !rest.is_empty());
        match (inside(&settings.cmake_root), inside(&settings.source_dir)) {
            (Some(_), _) => printable(path::name(full)),
            (_, Some(rest))
                if settings.source_dir != "/" && !path::is_inside(full, &settings.binary_dir) =>
            {
                printable(rest)
            }
            _ => printable(&self.without_build(full)),
        }
    }

    pub(crate) fn folder(&self, full: &[u8]) -> String {
        let shown = self.path(full);
        if shown.contains('/') { shown } else { shown + "/" }
    }

    fn without_build(&self, text: &[u8]) -> Vec<u8> {
        if self.setup.is_temporary {
            text.replace(&self.setup.binary_dir, "<build>")
        } else {
            text.into()
        }
    }

    /// Any text of the run, whole and on one line.
    pub(crate) fn text(&self, text: &[u8]) -> String {
        let text = self.without_build(text);
        let folder = path::join(&self.setup.source_dir, "");
        printable(&if folder == "/" { text } else { text.replace(&folder, "<source>/") })
    }

    /// A message, with its lines run together.
    pub(crate) fn prose(&self, text: &[u8]) -> String {
        shortened(
            self.text(&list::join_with(text.fields_with(char::is_whitespace), b" ")),
            2 * WIDEST_VALUE,
        )
    }

    pub(crate) fn value(&self, value: &[u8]) -> String {
        if value.is_empty() { "\"\"".into() } else { shortened(self.text(value), WIDEST_VALUE) }
    }

    pub(crate) fn location(&self, spot: Spot) -> Option<Location> {
        let file = &self.files[spot.file as usize].path;
        if file.is_empty() || file.starts_with(b"<") {
            return None;
        }
        let name = path::name(file);
        let short = if name == b"CMakeLists.txt" { self.path(file) } else { printable(name) };
        let shown = if spot.line == 0 { short } else { format!("{short}:{}", spot.line) };
        Some(Location { file: file.to_string(), line: spot.line, shown })
    }

    pub(crate) fn is_standard(&self, spot: Spot) -> bool {
        self.files[spot.file as usize].standard
    }

    /// The place of an entry as its reader knows it: the line outside the standard macros and
    /// functions, and then the line that called the function that holds it.
    pub(crate) fn place(&self, index: usize) -> Option<Location> {
        let kind = |at: usize| self.frames[self.entries[at].frame].kind;
        let in_call = |&at: &usize| {
            matches!(
                kind(at),
                FrameKind::Function | FrameKind::Macro | FrameKind::Package(_) | FrameKind::Block
            )
        };
        let own = self
            .trail(index)
            .find(|at| !(in_call(at) && self.is_standard(self.entries[*at].at)))?;
        let outer =
            self.trail(own).take_while(|at| in_call(at)).last().map(|at| self.entries[at].frame);
        let caller = outer.and_then(|frame| {
            self.ancestors(self.entries[own].frame)
                .take_while(|&id| id >= frame)
                .filter(|&id| {
                    matches!(self.frames[id].kind, FrameKind::Function | FrameKind::Macro)
                })
                .last()
        });
        let (spot, mut place) = (self.entries[own].at, self.location(self.entries[own].at)?);
        match caller.map(|frame| self.entries[self.frames[frame].start].at) {
            Some(site) if site.file == spot.file => {
                place.shown += &format!(" via line {}", site.line)
            }
            Some(site) => {
                place.shown.extend(self.location(site).map(|site| format!(" via {site}")))
            }
            None => {}
        }
        Some(place)
    }

    /// An error of the generate step, or of a file that does not parse, has no running command.
    pub(crate) fn place_of_error(&self, index: usize, error: &Diagnostic) -> Option<Location> {
        let own = error
            .stack
            .first()
            .filter(|it| it.line > 0 && (it.command.is_empty() || error.code == Code::Generate));
        let Some(own) = own else { return self.place(index) };
        let shown = format!("{}:{}", self.path(&own.file), own.line);
        Some(Location { file: own.file.to_string(), line: own.line, shown })
    }

    /// ` at CMakeLists.txt:3`, or who made an entry that stands in no file.
    pub(crate) fn at(&self, index: usize) -> String {
        match (self.place(index), self.author(index)) {
            (Some(place), _) => format!(" at {place}"),
            (None, Author::CommandLine) => " on the command line or in the cache".into(),
            (None, _) => String::new(),
        }
    }

    /// `, set at CMakeLists.txt:3`, for a variable as an entry sees it.
    pub(crate) fn set_where(&self, name: impl AsRef<[u8]>, at: usize) -> String {
        let Some((index, _)) = self.source_of(name, at) else { return String::new() };
        match (self.author(index), self.at(index)) {
            (Author::Platform, _) => String::new(),
            (_, place) if place.is_empty() => place,
            (_, place) => format!(", set{place}"),
        }
    }

    /// A command as it is written, on one line.
    pub(crate) fn source_text(&self, command: usize) -> String {
        let entry = &self.entries[command];
        let (What::Command { span, .. }, Some(file)) =
            (&entry.what, &self.files[entry.at.file as usize].parsed)
        else {
            return String::new();
        };
        shortened(
            self.prose(file.text.get(span.0 as usize..span.1 as usize).unwrap_or_default()),
            WIDEST_VALUE,
        )
    }

    /// Such as `function look()`.
    pub(crate) fn frame_title(&self, id: FrameId) -> String {
        let frame = &self.frames[id];
        match frame.kind {
            _ if id == ROOT => "the top directory".into(),
            FrameKind::Directory if frame.parent == ROOT => "the top directory".into(),
            FrameKind::Directory => format!("directory {}", self.path(path::parent(&frame.name))),
            FrameKind::Function => format!("function {}()", printable(&frame.name)),
            FrameKind::Macro => format!("macro {}()", printable(&frame.name)),
            FrameKind::Block => "block()".into(),
            FrameKind::Private => format!("the {}", frame.name),
            FrameKind::Package(call) => format!(
                "find_package({})",
                self.text(self.calls[call].wanted.to_string().as_bytes())
            ),
            _ => printable(path::name(&frame.name)),
        }
    }
}

fn shortened(text: String, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
