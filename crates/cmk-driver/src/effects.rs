//! The rules on effects: looking must not damage what is looked at.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_host::{Host, Layer, NoChildren, Overlay, TemporaryFolder};
use cmk_interp::{Code, Console, Diagnostic, Settings, Severity};
use cmk_values::Value;

use crate::Request;
use crate::other_folder::{ChildrenKeptOut, OtherFolder};
use crate::removals::HeldRemovals;

/// A host that keeps a temporary folder for as long as it is used.
pub struct WithFolder {
    pub below: Rc<dyn Host>,
    pub _folder: Option<TemporaryFolder>,
}

impl Layer for WithFolder {
    fn below(&self) -> &dyn Host {
        &*self.below
    }
}

/// What a run was kept from doing.
#[derive(Clone, Default)]
pub struct Effects {
    overlay: Option<Rc<Overlay>>,
    warning: Rc<RefCell<Option<Diagnostic>>>,
}

impl Effects {
    /// Puts the layers that the request asks for on a host.
    pub(crate) fn apply(
        request: &Request,
        settings: &Settings,
        other: Option<&OtherFolder>,
        host: Rc<dyn Host>,
        console: &Rc<dyn Console>,
    ) -> (Rc<dyn Host>, Self) {
        let host = if request.no_exec { Rc::new(NoChildren(host)) } else { host };
        let host = match other.cloned() {
            Some(other) => Rc::new(ChildrenKeptOut { below: host, other }),
            None => host,
        };
        let overlay = |host| Overlay::new(host, std::slice::from_ref(&settings.binary_dir));
        let overlay = Rc::new(match other.filter(|it| !it.holds_project()) {
            _ if !request.allow_writes => overlay(host),
            Some(other) => overlay(host).guarding(other.path()),
            None => return (host, Self::default()),
        });
        let effects = Self { overlay: Some(overlay.clone()), ..Self::default() };
        let (console, kept) = (console.clone(), effects.warning.clone());
        overlay.on_blind_child(move || {
            console.diagnostic(kept.borrow_mut().insert(Diagnostic {
                severity: Severity::Warning,
code: Code::HeldChange,
                message: "a child process starts after files outside the build folder were changed in memory only, and will not see those changes".into(),
                help: Some("--allow-writes makes such changes on the disk".into()),
                stack: Vec::new(),
            }));
        });
        (
            Rc::new(HeldRemovals { below: overlay, cmake_command: settings.cmake_command.clone() }),
            effects,
        )
    }

    /// Warns if a child would not see what the run has changed.
    pub fn note_child(&self) {
        self.overlay.as_ref().inspect(|overlay| overlay.note_child());
    }

    /// The paths and registry values that were changed in memory only, each with whether it was
    /// removed.
    pub fn held_changes(&self) -> Vec<(Value, bool)> {
        let Some(overlay) = &self.overlay else { return Vec::new() };
        let files = overlay.changes().into_iter().map(|(file, now)| (file, now.is_none()));
        files.chain(overlay.registry_changes()).collect()
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.warning.borrow().clone()
    }
}
