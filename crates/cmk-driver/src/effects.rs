//! The rules on effects: looking must not damage what is looked at.

use std::cell::RefCell;
use std::rc::Rc;

use cmk_interp::host::{FileKind, NoChildren, Overlay};
use cmk_interp::{Console, Diagnostic, Host, Settings, Severity};
use cmk_values::Value;

use crate::Plan;

/// What a run was kept from doing.
#[derive(Default)]
pub struct Effects {
    overlay: Option<Rc<Overlay>>,
    warning: Rc<RefCell<Option<Diagnostic>>>,
}

impl Effects {
    /// Puts the layers that the plan asks for on a host.
    pub(crate) fn apply(
        plan: &Plan,
        settings: &Settings,
        host: Rc<dyn Host>,
        console: &Rc<dyn Console>,
    ) -> (Rc<dyn Host>, Self) {
        let host = if plan.no_exec { Rc::new(NoChildren(host)) } else { host };
        if plan.allow_writes {
            return (host, Self::default());
        }
        let overlay = Rc::new(Overlay::new(host, std::slice::from_ref(&settings.binary_dir)));
        let effects = Self { overlay: Some(overlay.clone()), ..Self::default() };
        let (console, kept) = (console.clone(), effects.warning.clone());
        overlay.on_blind_child(move || {
            console.diagnostic(kept.borrow_mut().insert(Diagnostic {
                severity: Severity::Warning,
                message: "a child process starts after files outside the build folder were changed in memory only, and will not see those changes".into(),
                help: Some("--allow-writes makes such changes on the disk".into()),
                stack: Vec::new(),
            }));
        });
        (overlay, effects)
    }

    /// The paths that were changed in memory only, each with what is there now.
    pub fn held_changes(&self) -> Vec<(Value, Option<FileKind>)> {
        self.overlay.as_ref().map(|overlay| overlay.changes()).unwrap_or_default()
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.warning.borrow().clone()
    }
}
