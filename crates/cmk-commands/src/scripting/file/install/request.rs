//! The arguments of `file(COPY)` and `file(INSTALL)`. Their order matters: what follows a
//! `PATTERN` or `REGEX` belongs to that rule.

use std::rc::Rc;

use cmk_interp::{Interp, Outcome, bail};
use cmk_usage::install::ends_in_glob;
use cmk_values::regex::Regex;
use cmk_values::{Value, path};

use crate::scripting::file::permissions;
use crate::scripting::paths;

const COPY_KEYWORDS: &str = "DESTINATION DIRECTORY_PERMISSIONS EXCLUDE FILES_FROM_DIR FILES_MATCHING \
    FILE_PERMISSIONS FOLLOW_SYMLINK_CHAIN NO_SOURCE_PERMISSIONS PATTERN PERMISSIONS REGEX \
    USE_SOURCE_PERMISSIONS";
const INSTALL_KEYWORDS: &str =
    "DIR_PERMISSIONS FILES MESSAGE_ALWAYS MESSAGE_LAZY MESSAGE_NEVER OPTIONAL RENAME TYPE";
const KINDS: &str = "DIRECTORY EXECUTABLE FILE MODULE PROGRAM SHARED_LIBRARY STATIC_LIBRARY";

enum Pattern {
    Glob(Value),
    Regex(Rc<Regex>),
}

pub struct Rule {
    pattern: Pattern,
    pub exclude: bool,
    pub mode: Option<u32>,
}

impl Rule {
    pub fn matches(&self, file: &[u8]) -> bool {
        match &self.pattern {
            Pattern::Regex(regex) => regex.is_match(file),
            Pattern::Glob(pattern) => ends_in_glob(file, pattern),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Messages {
    #[default]
    Never,
    /// Only of what changes.
    Lazy,
    Always,
}

#[derive(Default)]
pub struct Request {
    pub files: Vec<Value>,
    pub destination: Value,
    pub from_dir: Option<Value>,
    pub rename: Option<Value>,
    pub rules: Vec<Rule>,
    pub only_matching: bool,
    pub follow_chain: bool,
    pub optional: bool,
    pub source_modes: bool,
    pub file_mode: Option<u32>,
    pub folder_mode: Option<u32>,
    /// The `TYPE`; empty if none is given.
    pub kind: Value,
    pub messages: Messages,
}

impl Request {
    pub fn parse(interp: &mut Interp, words: &[Value], install: bool) -> Outcome<Self> {
        let is_keyword = |word: &Value| {
            let among = |keywords: &str| keywords.split(' ').any(|keyword| word == keyword);
            among(COPY_KEYWORDS) || install && among(INSTALL_KEYWORDS)
        };
        let messages = if install { Messages::Always } else { Messages::Never };
        let mut request = Self { source_modes: !install, messages, ..Self::default() };
        for group in words.chunk_by(|_, next| !is_keyword(next)) {
            match is_keyword(&group[0]) {
                true if group[0] == "PERMISSIONS" && !install && request.rules.is_empty() => {
                    bail!("PERMISSIONS belongs after a PATTERN or REGEX; use FILE_PERMISSIONS")
                }
                true => request.take(interp, group[0].word(), &group[1..])?,
                false => request.files.extend_from_slice(group),
            }
        }
        if request.destination.is_empty() {
            bail!("a DESTINATION is needed");
        }
        let mut choices: Vec<_> =
            words.iter().filter(|it| is_keyword(it) && it.starts_with(b"MESSAGE_")).collect();
        choices.dedup();
        if choices.len() > 1 {
            bail!("give only one of MESSAGE_ALWAYS, MESSAGE_LAZY and MESSAGE_NEVER");
        }
        let is_one_file =
            request.files.len() <= 1 && matches!(request.kind.word(), "" | "FILE" | "PROGRAM");
        if request.rename.is_some() && (request.from_dir.is_some() || !is_one_file) {
            bail!("RENAME works on one file, and without FILES_FROM_DIR");
        }
        Ok(request)
    }

    fn take(&mut self, interp: &mut Interp, keyword: &str, values: &[Value]) -> Outcome {
        let rule = |pattern| Rule { pattern, exclude: false, mode: None };
        match (keyword, values, self.rules.last_mut()) {
            ("PATTERN", [glob], _) => self.rules.push(rule(Pattern::Glob(glob.clone()))),
            ("REGEX", [regex], _) => self.rules.push(rule(Pattern::Regex(interp.regex(regex)?))),
            ("EXCLUDE", [], Some(rule)) => rule.exclude = true,
            ("EXCLUDE", [], None) => bail!("EXCLUDE belongs after a PATTERN or REGEX"),
            ("PERMISSIONS", _, Some(rule)) => rule.mode = Some(permissions::parse(values)?),
            ("FOLLOW_SYMLINK_CHAIN", [], _) => self.follow_chain = true,
            ("TYPE", [kind], None) if KINDS.split(' ').any(|it| kind == it) => {
                self.kind = kind.clone()
            }
            ("TYPE", [kind], None) => bail!("TYPE is one of {KINDS}, not `{kind}`"),
            (_, _, Some(_)) => bail!("{keyword} cannot stand like this after a PATTERN or REGEX"),
            ("DESTINATION", [folder], _) if folder.is_empty() => {}
            ("DESTINATION", [folder], _) => self.destination = paths::in_binary(interp, folder),
            ("FILES_FROM_DIR", [folder], _) => {
                self.from_dir = Some(path::tidy(&paths::in_source(interp, folder)))
            }
            ("FILES", ..) => self.files.extend_from_slice(values),
            ("RENAME", [name], _) => self.rename = Some(name.clone()),
            ("FILE_PERMISSIONS" | "PERMISSIONS", ..) => {
                self.file_mode = Some(permissions::parse(values)?)
            }
            ("DIRECTORY_PERMISSIONS" | "DIR_PERMISSIONS", ..) => {
                self.folder_mode = Some(permissions::parse(values)?)
            }
            ("USE_SOURCE_PERMISSIONS", [], _) => self.source_modes = true,
            ("NO_SOURCE_PERMISSIONS", [], _) => self.source_modes = false,
            ("FILES_MATCHING", [], _) => self.only_matching = true,
            ("OPTIONAL", [], _) => self.optional = true,
            ("MESSAGE_ALWAYS", [], _) => self.messages = Messages::Always,
            ("MESSAGE_LAZY", [], _) => self.messages = Messages::Lazy,
            ("MESSAGE_NEVER", [], _) => self.messages = Messages::Never,
            _ => bail!("{keyword} does not take {} values", values.len()),
        }
        Ok(())
    }
}
