//! Experimental features, each behind a variable that must hold its key.

use cmk_values::{Value, cat};

use crate::state::Occasion;
use crate::{Code, Dialect, Interp, Outcome, Severity, Stop};

/// An experimental feature of CMake 4.2.
#[derive(Debug, Clone, Copy)]
pub struct Gate {
    /// As `cmake_language(GET_EXPERIMENTAL_FEATURE_ENABLED)` takes it.
    feature: &'static str,
    /// What follows `CMAKE_EXPERIMENTAL_` in the name of its variable.
    name: &'static str,
    key: &'static str,
}

#[rustfmt::skip]
impl Gate {
    pub const EXPORT_DEPENDENCIES: Self = Self::new("ExportPackageDependencies", "EXPORT_PACKAGE_DEPENDENCIES", "1942b4fa-b2c5-4546-9385-83f254070067");
    pub const EXPORT_CPS: Self = Self::new("ExportPackageInfo", "EXPORT_PACKAGE_INFO", "b80be207-778e-46ba-8080-b23bba22639e");
    pub const FIND_CPS: Self = Self::new("ImportPackageInfo", "FIND_CPS_PACKAGES", "e82e467b-f997-4464-8ace-b00808fff261");
    const ALL: [Self; 6] = [
        Self::EXPORT_DEPENDENCIES,
        Self::EXPORT_CPS,
        Self::FIND_CPS,
        Self::new("CxxImportStd", "CXX_IMPORT_STD", "d0edc3af-4c50-42ea-a356-e2862fe7a444"),
        Self::new("ExportBuildDatabase", "EXPORT_BUILD_DATABASE", "73194a1d-c0b5-41b9-9190-a4512925e192"),
        Self::new("Instrumentation", "INSTRUMENTATION", "ec7aa2dc-b87f-45a3-8022-fe01c5f59984"),
    ];
}

impl Gate {
    const fn new(feature: &'static str, name: &'static str, key: &'static str) -> Self {
        Self { feature, name, key }
    }

    pub fn key(self) -> &'static str {
        self.key
    }

    pub fn variable(self) -> Value {
        cat!("CMAKE_EXPERIMENTAL_", self.name)
    }
}

impl Interp {
    /// Whether a gate's variable holds its key. Each value that it is read with warns once.
    pub fn is_open(&mut self, gate: Gate) -> bool {
        let variable = gate.variable();
        let Some(value) = self.non_empty(&variable).cloned() else { return false };
        let is_open = value == gate.key;
        if self.state.first_time(Occasion::Gate(gate.name, value)) {
            let message = match is_open {
                true => format!("{variable} enables a feature that may still change"),
                false => {
                    format!("{variable} does not have the value that enables it in this release")
                }
            };
            self.diagnose(Severity::AuthorWarning, Code::Experimental, message);
        }
        is_open
    }

    /// Fails the running command unless a gate is open.
    pub fn pass_gate(&mut self, gate: Gate) -> Outcome {
        if self.is_open(gate) {
            return Ok(());
        }
        let error = Stop::error(format!("{} is experimental, and is not switched on", gate.name));
        let help = format!("for CMake 4.2, set({} {})", gate.variable(), gate.key);
        Err(error.with_code(Code::Experimental).with_help(help))
    }
}

/// `cmake_language(GET_EXPERIMENTAL_FEATURE_ENABLED)`, which standard modules ask.
pub(crate) fn query(words: &[Value], interp: &mut Interp) -> Outcome {
    let [feature, result] = words else { bail!("give the name of a feature, and a variable") };
    let enabled = match Gate::ALL.into_iter().find(|gate| feature == gate.feature) {
        Some(gate) => interp.is_open(gate),
        // A later release has features that this table lacks.
        None if interp.settings().dialect.0 > Dialect::DEFAULT.0 => false,
        None => bail!("`{feature}` is not an experimental feature"),
    };
    interp.set(result, if enabled { "TRUE" } else { "FALSE" });
    Ok(())
}
