//! Loading listfiles and running them.

use std::rc::Rc;

use bstr::ByteSlice;
use cmk_syntax::{Argument, SyntaxError, Tree, doubt};
use cmk_values::{Value, cat, path};

use crate::flow::{Body, Floor, Level};
use crate::limits::LARGEST_LISTFILE;
use crate::stack::Entry;
use crate::{Diagnostic, Event, Interp, Listfile, Outcome, Place, Policy, Scope, Severity, Stop};

/// Whether a file gets a policy scope of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Include {
    WithPolicyScope,
    /// In a policy scope that no `cmake_policy(POP)` of the file can end.
    WithFixedPolicyScope,
    NoPolicyScope,
}

impl Interp {
    /// Reads and parses a file. Faults in it are reported here, and come back as [`Stop::Failed`].
    pub fn load(&mut self, path: &Value) -> Outcome<Rc<Listfile>> {
        if let Some(known) = self.known_standard_module(path) {
            return Ok(known.clone());
        }
        let bytes = match self.host().read(path) {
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
        if let Some(known) = self.listfiles.get(path).filter(|known| known.text == text) {
            return Ok(known.clone());
        }
        let reported = self.diagnostics.len();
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
        if reported == self.diagnostics.len() {
            self.listfiles.insert(path.clone(), file.clone());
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
        self.emit(|_| Event::Loaded(&file));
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
        self.report(Diagnostic { severity, message: message.into(), help: None, stack });
    }

    /// Runs a file in the current variable scope, as `include()` does. `path` is absolute.
    pub fn include(&mut self, path: &[u8], include: Include) -> Outcome {
        let file = self.load(&path::collapse(b"/", path)).map_err(|stop| unusable(stop, path))?;
        let parent = self.get("CMAKE_PARENT_LIST_FILE").cloned();
        self.assign("CMAKE_PARENT_LIST_FILE", self.get("CMAKE_CURRENT_LIST_FILE").cloned());
        let outcome = self.run_included(&file, include);
        self.assign("CMAKE_PARENT_LIST_FILE", parent);
        outcome
    }

    /// Runs a file that no other file asked for: a script, or the file of `-C`.
    pub fn run_script(&mut self, path: &Value) -> Outcome {
        let outcome = self.load(path).map_err(|stop| match stop {
            Stop::Failed | Stop::Halt => Stop::fatal(format!("{path} cannot be run")),
            other => other,
        });
        let outcome = outcome.and_then(|file| self.run_included(&file, Include::NoPolicyScope));
        outcome.map_err(|stop| self.reported(stop))
    }

    fn run_included(&mut self, file: &Rc<Listfile>, include: Include) -> Outcome {
        let policies = include != Include::NoPolicyScope
            && self.policy(Policy(11)) != crate::PolicyStatus::Old;
        self.current_directory_mut().list_files.push(file.path.clone());
        let outer = self.get("CMAKE_CURRENT_LIST_FILE").cloned();
        self.set_current_file(Some(&file.path));
        self.emit(|_| Event::Entered {
            scope: Scope::File,
            name: &file.path,
            variables: false,
            policies,
        });
        // While CMP0011 is unset, what the file sets reaches its includer.
        let (leaks, before) = (policies && !self.is_new(Policy(11)), *self.policies());
        if leaks {
            self.policies.push_recorded(&before);
        } else if policies {
            self.policies.push();
        }
        let outcome = self.in_frame(file, Entry::File, |it| {
            let outcome = it.run_commands(file, policies && include == Include::WithPolicyScope);
            if leaks && before != *it.policies() {
                it.warn_if_unset(
                    Policy(11),
                    "The policies that this file sets reach its includer.",
                );
            }
            outcome
        });
        if policies {
            self.policies.pop();
        }
        self.emit_left(&outcome);
        self.set_current_file(outer.as_ref());
        without_return(outcome)
    }

    pub(crate) fn set_current_file(&mut self, file: Option<&Value>) {
        self.assign("CMAKE_CURRENT_LIST_FILE", file.cloned());
        self.assign("CMAKE_CURRENT_LIST_DIR", file.map(|file| file.share(path::parent(file))));
    }

    /// Runs all of a file whose frame was just entered. A `return()` has propagated its variables.
    pub(crate) fn run_commands(&mut self, file: &Rc<Listfile>, own_scope: bool) -> Outcome {
        let outcome = self.with_policy_floor(Floor::File { own_scope }, |it| {
            let outcome = it.run_frame(Body::of(file), 0..file.commands().len(), Level::File);
            if let Err(Stop::Return(names)) = &outcome {
                it.propagate_returned(names);
            }
            it.stack.move_past_commands();
            outcome
        });
        match outcome {
            Err(Stop::Failed) => Ok(()),
            Err(Stop::FailedReturn(names)) => Err(Stop::Return(names)),
            other => other,
        }
    }

    /// Runs text as code in the current scope, as `cmake_language(EVAL)` does.
    pub fn evaluate_code(&mut self, name: Value, code: Value) -> Outcome {
        let file = self.parse(name.clone(), code).map_err(|stop| unusable(stop, &name))?;
        let outer = self.get("CMAKE_CURRENT_LIST_FILE").cloned();
        self.set_current_file(Some(&file.path));
        let outcome = self.in_frame(&file, Entry::Code, |it| it.run_commands(&file, false));
        self.set_current_file(outer.as_ref());
        without_return(outcome)
    }

    /// Runs `body` with a file that holds no commands, such as a CPS file, on the call stack.
    pub fn in_data_file(
        &mut self,
        path: &Value,
        body: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let file = Listfile::new(
            self.stack.register(path),
            path.clone(),
            Value::new(),
            &Default::default(),
        );
        self.emit(|_| Event::Entered {
            scope: Scope::File,
            name: path,
            variables: false,
            policies: false,
        });
        let outcome = self.in_frame(&Rc::new(file), Entry::File, body);
        self.emit_left(&outcome);
        outcome
    }

    /// The module tree is taken not to change during a run.
    pub(crate) fn known_standard_module(&self, path: &Value) -> Option<&Rc<Listfile>> {
        self.listfiles.get(path).filter(|_| path::is_inside(path, &self.settings().cmake_root))
    }

    /// The path of a file among CMake's own modules, if it is there.
    pub fn standard_module(&self, file_name: &[u8]) -> Option<Value> {
        let file = cat!(self.settings().cmake_root, "/Modules/", file_name);
        (self.known_standard_module(&file).is_some() || self.host().exists(&file)).then_some(file)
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

/// The command that asked for a faulty file gets an error of its own.
fn unusable(stop: Stop, file: &[u8]) -> Stop {
    match stop {
        Stop::Failed => Stop::error(format!("{} cannot be run", file.as_bstr())),
        other => other,
    }
}

#[inline]
pub(crate) fn without_return(outcome: Outcome) -> Outcome {
    match outcome {
        Err(Stop::Return(_)) => Ok(()),
        Err(Stop::FailedReturn(_)) => Err(Stop::Failed),
        other => other,
    }
}
