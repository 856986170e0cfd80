//! Finding listfiles, and reading and parsing them.

use std::cell::Cell;
use std::io::ErrorKind;
use std::rc::Rc;

use cmk_syntax::{Argument, SyntaxError, Tree, doubt};
use cmk_values::{Map, Value, cat, path};

use crate::limits::LARGEST_LISTFILE;
use crate::{Code, Diagnostic, Event, Interp, Listfile, Outcome, Place, Severity, Stop};

/// The files that have been read.
#[derive(Default)]
pub(crate) struct Listfiles {
    parsed: Map<Value, Rc<Listfile>>,
    /// The path and text of the module that was looked for last, which is usually loaded next.
    read_ahead: Cell<Option<(Value, Value)>>,
}

impl Interp {
    /// Reads and parses a file. Faults in it are reported here, and come back as [`Stop::Failed`].
    pub fn load(&mut self, path: &Value) -> Outcome<Rc<Listfile>> {
        if let Some(known) = self.known_standard_module(path) {
            return Ok(known.clone());
        }
        let ahead = self.listfiles.read_ahead.take().filter(|(file, _)| file == path);
        let bytes = match ahead.map_or_else(|| self.host().read(path), |(_, bytes)| Ok(bytes)) {
            Ok(bytes) if bytes.len() <= LARGEST_LISTFILE => bytes,
            Ok(_) => bail!(
                "{path} is larger than the limit of {} MiB for a listfile",
                LARGEST_LISTFILE >> 20
            ),
            Err(_) if self.host().is_folder(path) => {
                bail!("{path} is a folder, and should be a listfile")
            }
            Err(error) => bail!("cannot read {path}: {error}"),
        };
        let decoded = cmk_syntax::decode(&bytes);
        let text = bytes.share(&decoded.text);
        if let Some(known) = self.listfiles.parsed.get(path).filter(|known| known.text == text) {
            return Ok(known.clone());
        }
        let reported = self.diagnostics().len();
        if decoded.was_wide {
            let severity =
                if self.settings().like_cmake { Severity::Error } else { Severity::Warning };
            let place = Place { file: path.clone(), ..Place::default() };
            self.report_in(
                place,
                severity,
                "this file is UTF-16 or UTF-32, which CMake refuses; save it as UTF-8".into(),
            );
            if severity.is_error() {
                return Err(Stop::Failed);
            }
        }
        let file = self.parse(path.clone(), text)?;
        // A file that warns is parsed each time, so that it warns each time.
        if reported == self.diagnostics().len() {
            self.listfiles.parsed.insert(path.clone(), file.clone());
        }
        Ok(file)
    }

    pub fn parse(&mut self, path: Value, text: Value) -> Outcome<Rc<Listfile>> {
        let like_cmake = self.settings().like_cmake;
        let place = |fault: &SyntaxError| Place {
            file: path.clone(),
            line: if like_cmake { fault.last_line(&text) } else { fault.line },
            text: text.clone(),
            span: fault.span,
            ..Place::default()
        };
        let parsed = cmk_syntax::parse(&text);
        for fault in parsed.as_ref().map_or_else(|fault| &fault.earlier, |tree| &tree.warnings) {
            self.report_in(place(fault), Severity::AuthorWarning, fault.to_string());
        }
        let tree = parsed.map_err(|fault| {
            let cause = doubt::likely_cause(&text, fault.line).map(|cause| format!(": {cause}"));
            self.report_in(
                place(&fault),
                Severity::Error,
                format!("{fault}{}", cause.unwrap_or_default()),
            );
            if fault.is_fatal() { Stop::Halt } else { Stop::Failed }
        })?;
        if !like_cmake {
            self.voice_doubt(&path, &text, &tree);
        }
        let mut file = Listfile::new(self.stack.register(&path), path, text, &tree);
        if let Err((index, open)) = file.resolve_blocks() {
            let (place, name) = (file.place(index), &file.commands()[index].name);
            let message = match open.map(|open| &file.commands()[open]) {
                Some(open) => format!(
                    "{name}() does not fit the {}() that is open since line {}",
                    open.name, open.line
                ),
                None if file.commands()[index].is_end() => {
                    format!("{name}() has no block to close")
                }
                None => format!("this {name}() is not part of a complete block"),
            };
            self.report_in(place, Severity::Error, message);
            return Err(Stop::Halt);
        }
        let file = Rc::new(file);
        self.emit(|_| Event::Loaded { path: &file.path, text: &file.text });
        Ok(file)
    }

    /// Warns of what CMake takes without a word, and the author hardly meant.
    fn voice_doubt(&mut self, path: &Value, text: &Value, tree: &Tree) {
        let whole = Place { file: path.clone(), text: text.clone(), ..Place::default() };
        if let Some(doubt) = doubt::old_line_ends(text) {
            self.report_in(whole, Severity::AuthorWarning, doubt.into());
        } else if let Some((Argument { line, span, .. }, doubt)) =
            doubt::doubtful_argument(text, tree)
        {
            self.report_in(Place { line, span, ..whole }, Severity::AuthorWarning, doubt.into());
        }
    }

    fn report_in(&mut self, place: Place, severity: Severity, message: String) {
        let stack = [vec![place], self.stack.places()].concat();
        self.report(Diagnostic::new(severity, Code::Syntax, message).at(stack));
    }

    /// The module tree is taken not to change during a run.
    pub(crate) fn known_standard_module(&self, path: &Value) -> Option<&Rc<Listfile>> {
        self.listfiles
            .parsed
            .get(path)
            .filter(|_| path::is_inside(path, &self.settings().cmake_root))
    }

    /// The path of a file among CMake's own modules, if it is there.
    pub fn standard_module(&self, file_name: &[u8]) -> Option<Value> {
        let file = cat!(self.settings().cmake_root, "/Modules/", file_name);
        if self.known_standard_module(&file).is_none() {
            match self.host().read(&file) {
                Ok(bytes) => self.listfiles.read_ahead.set(Some((file.clone(), bytes))),
                Err(error) if error.kind() == ErrorKind::NotFound => return None,
                Err(_) => return self.host().exists(&file).then_some(file),
            }
        }
        Some(file)
    }

    /// Looks for a file in `CMAKE_MODULE_PATH`, then among the standard modules. A standard
    /// module that asks gets its own kind first.
    pub fn find_module(&self, file_name: &[u8]) -> Option<Value> {
        let own = || {
            let folders = self.items("CMAKE_MODULE_PATH").into_iter();
            let mut files = folders.map(|folder| path::join(&path::tidy(&folder), file_name));
            files.find(|file| self.host().exists(&self.system_path(file)))
        };
        let modules = cat!(self.settings().cmake_root, "/Modules");
        if self.get("CMAKE_CURRENT_LIST_FILE").is_some_and(|file| path::is_inside(file, &modules)) {
            self.standard_module(file_name).or_else(own)
        } else {
            own().or_else(|| self.standard_module(file_name))
        }
    }
}
