//! Experimental features, each behind a variable that must hold its key.

use cmk_values::{Value, cat};

use crate::state::Occasion;
use crate::{Code, Dialect, Interp, Outcome, Severity, Stop};

/// A feature that is experimental in some releases.
#[derive(Debug, Clone, Copy)]
pub struct Gate {
    /// As `cmake_language(GET_EXPERIMENTAL_FEATURE_ENABLED)` takes it.
    feature: &'static str,
    /// What follows `CMAKE_EXPERIMENTAL_` in the name of its variable.
    name: &'static str,
    /// Each key, after the release that it serves from. From an empty one on, none is needed.
    keys: &'static [(u32, u32, &'static str)],
}

#[rustfmt::skip]
impl Gate {
    pub const EXPORT_DEPENDENCIES: Self = Self { feature: "ExportPackageDependencies", name: "EXPORT_PACKAGE_DEPENDENCIES", keys: &[
        (3, 29, "1942b4fa-b2c5-4546-9385-83f254070067"),
    ] };
    pub const EXPORT_CPS: Self = Self { feature: "ExportPackageInfo", name: "EXPORT_PACKAGE_INFO", keys: &[
        (3, 31, "b80be207-778e-46ba-8080-b23bba22639e"), (4, 3, ""),
    ] };
    pub const FIND_CPS: Self = Self { feature: "ImportPackageInfo", name: "FIND_CPS_PACKAGES", keys: &[
        (4, 0, "e82e467b-f997-4464-8ace-b00808fff261"), (4, 3, ""),
    ] };
    pub const INSTRUMENTATION: Self = Self { feature: "Instrumentation", name: "INSTRUMENTATION", keys: &[
        (4, 0, "a37d1069-1972-4901-b9c9-f194aaf2b6e0"), (4, 2, "ec7aa2dc-b87f-45a3-8022-fe01c5f59984"), (4, 3, ""),
    ] };
    const IMPORT_STD: Self = Self { feature: "CxxImportStd", name: "CXX_IMPORT_STD", keys: &[
        (3, 30, "0e5b6991-d74f-4b3d-a41c-cf096e0b2508"), (3, 31, "d0edc3af-4c50-42ea-a356-e2862fe7a444"),
        (4, 3, "451f2fe2-a8a2-47c3-bc32-94786d8fc91b"), (4, 4, "f35a9ac6-8463-4d38-8eec-5d6008153e7d"),
        (4, 5, ""),
    ] };
    const BUILD_DATABASE: Self = Self { feature: "ExportBuildDatabase", name: "EXPORT_BUILD_DATABASE", keys: &[
        (3, 31, "4bd552e2-b7fb-429a-ab23-c83ef53f3f13"), (4, 1, "73194a1d-c0b5-41b9-9190-a4512925e192"),
        (4, 4, "70ef007e-b743-492d-9407-e35eeac03a40"),
    ] };
    const ALL: [Self; 6] = [
        Self::EXPORT_DEPENDENCIES, Self::EXPORT_CPS, Self::FIND_CPS, Self::INSTRUMENTATION, Self::IMPORT_STD,
        Self::BUILD_DATABASE,
    ];
}

impl Gate {
    pub fn variable(self) -> Value {
        cat!("CMAKE_EXPERIMENTAL_", self.name)
    }

    /// The key of the last release that needs one.
    pub fn last_key(self) -> &'static str {
        self.keys.iter().map(|it| it.2).rfind(|key| !key.is_empty()).unwrap_or_default()
    }

    /// `None` if the release does not have the feature at all.
    fn key(self, Dialect(release): Dialect) -> Option<&'static str> {
        let is_reached = |it: &&(u32, u32, &str)| (it.0, it.1) <= (release.major, release.minor);
        self.keys.iter().rfind(is_reached).map(|it| it.2)
    }
}

impl Interp {
    pub fn needs_no_key(&self, gate: Gate) -> bool {
        gate.key(self.settings().dialect) == Some("")
    }

    /// Whether a gate's variable holds its key. Each value that it is read with warns once.
    pub fn is_open(&mut self, gate: Gate) -> bool {
        let key = match gate.key(self.settings().dialect) {
            None => return false,
            Some("") => return true,
            Some(key) => key,
        };
        let variable = gate.variable();
        let Some(value) = self.non_empty(&variable).cloned() else { return false };
        let is_open = value == key;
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
        let release = self.settings().dialect;
        let help = match gate.key(release) {
            Some(key) => format!("for CMake {}, set({} {key})", release.0, gate.variable()),
            None => format!("CMake {} does not have it yet", release.0),
        };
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
