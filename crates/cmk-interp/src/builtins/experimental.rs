//! `cmake_language(GET_EXPERIMENTAL_FEATURE_ENABLED)`, which standard modules ask.

use cmk_values::{Set, Value, cat};

use crate::{Interp, Outcome};

/// Each feature, its variable after `CMAKE_EXPERIMENTAL_`, and the value that opens it in 4.2.
#[rustfmt::skip]
const GATES: [(&str, &str, &str); 6] = [
    ("CxxImportStd", "CXX_IMPORT_STD", "d0edc3af-4c50-42ea-a356-e2862fe7a444"),
    ("ExportBuildDatabase", "EXPORT_BUILD_DATABASE", "73194a1d-c0b5-41b9-9190-a4512925e192"),
    ("ExportPackageDependencies", "EXPORT_PACKAGE_DEPENDENCIES", "1942b4fa-b2c5-4546-9385-83f254070067"),
    ("ExportPackageInfo", "EXPORT_PACKAGE_INFO", "b80be207-778e-46ba-8080-b23bba22639e"),
    ("ImportPackageInfo", "FIND_CPS_PACKAGES", "e82e467b-f997-4464-8ace-b00808fff261"),
    ("Instrumentation", "INSTRUMENTATION", "ec7aa2dc-b87f-45a3-8022-fe01c5f59984"),
];

/// Each value of each variable warns once.
#[derive(Default)]
struct Warned(Set<Value>);

pub fn query(words: &[Value], interp: &mut Interp) -> Outcome {
    let [feature, result] = words else { bail!("give the name of a feature, and a variable") };
    let enabled = match GATES.iter().find(|gate| feature == gate.0) {
        Some(&(_, variable, key)) => is_open(interp, cat!("CMAKE_EXPERIMENTAL_", variable), key),
        // A later release has features that this table lacks.
        None if interp.settings().dialect.0 > crate::Dialect::DEFAULT.0 => false,
        None => bail!("`{feature}` is not an experimental feature"),
    };
    interp.set(result, if enabled { "TRUE" } else { "FALSE" });
    Ok(())
}

fn is_open(interp: &mut Interp, variable: Value, key: &str) -> bool {
    let Some(value) = interp.non_empty(&variable).cloned() else { return false };
    let open = value == key;
    if interp.state_mut::<Warned>().0.insert(cat!(variable, "=", value)) {
        interp.warn_author(match open {
            true => format!("{variable} enables a feature that may still change"),
            false => format!("{variable} does not have the value that enables it in this release"),
        });
    }
    open
}
