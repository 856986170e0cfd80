//! The text of a case. `docs/cases.md` describes it.

use std::ops::Range;

use bstr::ByteSlice;
use cmk_host::registry::View;
use cmk_values::path::{PathStyle, is_full, is_slash};
use cmk_values::{Value, cat, list, number};

use super::{CaseError, Subjects, registry};

const FORMAT: i64 = 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Output,
    Variables,
    Targets,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Output => "output",
            Self::Variables => "variables",
            Self::Targets => "targets",
        }
    }
}

#[derive(Debug)]
pub struct Expectation {
    pub kind: Kind,
    pub line: usize,
    pub lines: Vec<Value>,
    /// For each line, its number in the case.
    pub numbers: Vec<usize>,
    /// For each line, the variable, or the target and the property with a space between.
    pub queries: Vec<Value>,
    /// Where the lines stand in the text.
    pub body: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Entry {
    #[default]
    Script,
    Call,
    Project,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Plain,
    Program,
    Link,
}

#[derive(Debug, Default)]
pub struct Case {
    pub text: Value,
    pub entry: Entry,
    pub code: Value,
    pub files: Vec<(FileKind, Value, Value)>,
    pub definitions: Vec<Value>,
    pub environment: Vec<(Value, Value)>,
    pub languages: Value,
    pub real_modules: bool,
    pub sees_machine: bool,
    /// The only kind of system that it holds on.
    pub needs: Option<PathStyle>,
    pub registry: Vec<cmk_host::registry::Entry>,
    /// Relative to the case's file.
    pub subjects: Subjects,
    pub expectations: Vec<Expectation>,
}

struct Section {
    heading: Value,
    line: usize,
    lines: Vec<Value>,
    body: Range<usize>,
}

fn fault<T>(line: usize, message: impl Into<String>) -> Result<T, CaseError> {
    Err(CaseError::Format { line, message: message.into() })
}

fn first_word(text: &[u8]) -> (&[u8], Value) {
    let (word, rest) = text.split_once_str(" ").unwrap_or((text, b""));
    (word, rest.trim_ascii().into())
}

/// Blank lines at the end of a section only set it apart from the next.
fn sections(text: &[u8]) -> Vec<Section> {
    let mut sections: Vec<Section> = Vec::new();
    let mut end = 0;
    for (index, raw) in text.lines_with_terminator().enumerate() {
        end += raw.len();
        let line = raw.lines().next().unwrap_or_default();
        if let Some(heading) = line.strip_prefix(b"--- ") {
            sections.push(Section {
                heading: heading.trim_ascii().into(),
                line: index + 1,
                lines: Vec::new(),
                body: end..end,
            });
        } else if let Some(section) = sections.last_mut() {
            section.lines.push(line.into());
            section.body.end = if line.trim_ascii().is_empty() { section.body.end } else { end };
        }
    }
    for section in &mut sections {
        while section.lines.pop_if(|line| line.trim_ascii().is_empty()).is_some() {}
    }
    sections
}

fn check_format(text: &[u8]) -> Result<(), CaseError> {
    let first = text.lines().next().unwrap_or_default();
    match first.strip_prefix(b"# cmk-case ").and_then(|it| number::integer(it.trim_ascii())) {
        Some(FORMAT) => Ok(()),
        Some(later) if later > FORMAT => {
            fault(1, format!("this case has format {later}, and needs a newer cmk-eval"))
        }
        _ if first.contains(&b'\r') => {
            fault(1, "the lines end in a bare CR; save the case with LF or CRLF")
        }
        _ => fault(1, format!("a case starts with the line `# cmk-case {FORMAT}`")),
    }
}

impl Case {
    pub fn parse(text: &[u8]) -> Result<Self, CaseError> {
        // Other files stay as they are, so that blessing keeps their mark and their line ends.
        let decoded = cmk_syntax::decode(text);
        let text = if decoded.was_wide { &decoded.text } else { text };
        check_format(&decoded.text)?;
        let mut case = Self { text: text.into(), languages: "NONE".into(), ..Self::default() };
        let mut entries = 0;
        for section in sections(text) {
            entries += usize::from(matches!(section.heading.word(), "script" | "call" | "project"));
            case.add(section)?;
        }
        if entries != 1 {
            return fault(1, "a case needs exactly one of the sections script, call and project");
        }
        if case.expectations.is_empty() {
            return fault(
                1,
                "this case expects nothing; add one of the sections output, variables and targets",
            );
        }
        Ok(case)
    }

    fn add(&mut self, section: Section) -> Result<(), CaseError> {
        let content = list::join_with(section.lines.iter().map(|line| cat!(line, "\n")), b"");
        let (name, path) = first_word(&section.heading);
        match (name, path.is_empty()) {
            (b"script", true) => (self.entry, self.code) = (Entry::Script, content),
            (b"call", true) => (self.entry, self.code) = (Entry::Call, content),
            (b"project", true) => (self.entry, self.code) = (Entry::Project, content),
            (b"file" | b"program" | b"link", false)
                if is_full(&path) || path.split(|&byte| is_slash(byte)).any(|it| it == b"..") =>
            {
                return fault(section.line, format!("{path} is not inside the case's folder"));
            }
            (b"file", false) => self.files.push((FileKind::Plain, path, content)),
            (b"program", false) => self.files.push((FileKind::Program, path, content)),
            (b"link", false) => {
                self.files.push((FileKind::Link, path, content.trim_ascii().into()))
            }
            (b"registry", false) => return self.add_key(None, &path, &section),
            (b"registry32", false) => return self.add_key(Some(View::Bits32), &path, &section),
            (b"registry64", false) => return self.add_key(Some(View::Bits64), &path, &section),
            (b"settings", true) => {
                let mut lines = section.lines.iter().enumerate();
                return lines.try_for_each(|(index, line)| {
                    self.add_setting(section.line + index + 1, line.trim_ascii())
                });
            }
            (b"output", true) => self.expect(Kind::Output, section, 0),
            (b"variables", true) => self.expect(Kind::Variables, section, 1),
            (b"targets", true) => self.expect(Kind::Targets, section, 2),
            _ => {
                return fault(
                    section.line,
                    format!("`{}` is not the heading of a section", section.heading),
                );
            }
        }
        Ok(())
    }

    fn add_key(
        &mut self,
        view: Option<View>,
        key: &Value,
        section: &Section,
    ) -> Result<(), CaseError> {
        let entries = registry::parse(view, key, &section.lines)
            .or_else(|(index, message)| fault(section.line + index, message))?;
        self.registry.extend(entries);
        Ok(())
    }

    fn add_setting(&mut self, line: usize, text: &[u8]) -> Result<(), CaseError> {
        let (name, value) = first_word(text);
        match (name, value.split_once_str("=")) {
            ([] | [b'#', ..], _) => {}
            (b"define", Some(_)) => self.definitions.push(value),
            (b"env", Some((name, value))) => self.environment.push((name.into(), value.into())),
            (b"languages", None) => self.languages = value,
            (b"modules", None) if value == "real" => self.real_modules = true,
            (b"module", _) if !value.is_empty() => {
                self.subjects.modules.push(value.as_path().into())
            }
            (b"prefix", _) if !value.is_empty() => {
                self.subjects.prefixes.push(value.as_path().into())
            }
            (b"needs", None) if value == "unix" => self.needs = Some(PathStyle::Unix),
            (b"needs", None) if value == "windows" => self.needs = Some(PathStyle::Windows),
            (b"machine", None) if value.is_empty() => self.sees_machine = true,
            _ => return fault(line, format!("`{}` is not a setting", text.as_bstr())),
        }
        Ok(())
    }

    /// The first `words` of each line say what to look at.
    fn expect(&mut self, kind: Kind, Section { line, lines, body, .. }: Section, words: usize) {
        let (numbers, lines): (Vec<_>, Vec<_>) =
            (line + 1..).zip(lines).filter(|(_, line)| !line.trim_ascii().is_empty()).unzip();
        let query = |line: &Value| list::join_with(line.split_str(" ").take(words), b" ");
        let queries = lines.iter().filter(|_| words > 0).map(query).collect();
        self.expectations.push(Expectation { kind, line, lines, numbers, queries, body });
    }
}
