//! Running listfiles.

use std::rc::Rc;

use bstr::ByteSlice;
use cmk_values::{Value, path};

use crate::flow::{Body, Boundary, Level};
use crate::stack::Entry;
use crate::{Event, Interp, Listfile, Outcome, Policy, Scope, Stop};

/// Whether a file gets a policy scope of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Include {
    WithPolicyScope,
    /// In a policy scope that no `cmake_policy(POP)` of the file can end.
    WithFixedPolicyScope,
    NoPolicyScope,
}

impl Interp {
    /// Runs a file in the current variable scope, as `include()` does. `path` is absolute.
    pub fn include(&mut self, path: &[u8], include: Include) -> Outcome {
        let file = self.load(&path::collapse(b"/", path)).map_err(|stop| unusable(stop, path))?;
        self.include_loaded(&file, include)
    }

    /// For a caller that has its own answer to a file that does not parse.
    pub fn include_loaded(&mut self, file: &Rc<Listfile>, include: Include) -> Outcome {
        let parent = self.get("CMAKE_PARENT_LIST_FILE").cloned();
        self.assign("CMAKE_PARENT_LIST_FILE", self.get("CMAKE_CURRENT_LIST_FILE").cloned());
        let outcome = self.run_included(file, include);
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
            && self.policy(Policy::INCLUDE_HAS_POLICY_SCOPE) != crate::PolicyStatus::Old;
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
        let (leaks, before) =
            (policies && !self.is_new(Policy::INCLUDE_HAS_POLICY_SCOPE), *self.policies());
        if leaks {
            self.policies.push_recorded(&before);
        } else if policies {
            self.policies.push();
        }
        let outcome = self.in_frame(file, Entry::File, |it| {
            let outcome = it.run_commands(file, policies && include == Include::WithPolicyScope);
            if leaks && before != *it.policies() {
                it.warn_if_unset(
                    Policy::INCLUDE_HAS_POLICY_SCOPE,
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
        let outcome = self.with_policy_boundary(Boundary::File { own_scope }, |it| {
            let outcome = it.run_frame(Body::of(file), 0..file.commands().len(), Level::File);
            if let Err(Stop::Return(names)) = &outcome {
                it.propagate_returned(names);
            }
            it.stack.move_past_commands();
            outcome
        });
        // Only an unbalanced PUSH or POP fails a file as a whole.
        let outcome = match outcome {
            Err(Stop::Failed) => Ok(()),
            Err(Stop::FailedReturn(names)) => Err(Stop::Return(names)),
            other => return other,
        };
        self.stack.fail_includer();
        outcome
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
