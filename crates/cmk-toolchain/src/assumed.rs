//! Going on without a compiler on Windows.
//!
//! Visual Studio's is on `PATH` only in its own prompt, and packages there are seldom usable
//! without knowing the compiler. So a run that can do without one assumes the usual one.

use cmk_interp::{Code, Diagnostic, Interp, Severity};
use cmk_values::Value;

use crate::probe::{Compiler, Facts};

/// The last release of Visual Studio 2022.
const VERSION: &str = "19.44.35207.1";

pub fn is_possible(interp: &Interp) -> bool {
    interp.settings().compiler_is_optional
        && interp.is_on("CMAKE_HOST_WIN32")
        && interp.value("CMAKE_SYSTEM_NAME") == "Windows"
}

/// Microsoft's name for the target's processor, and the size of its pointers.
fn target(interp: &Interp) -> (&'static str, &'static str) {
    match interp.value("CMAKE_SYSTEM_PROCESSOR").upper().word() {
        "ARM64" => ("ARM64", "8"),
        "X86" => ("X86", "4"),
        _ => ("x64", "8"),
    }
}

pub fn compiler(interp: &Interp, language: &Value) -> (Compiler, Facts) {
    let (architecture, pointer_size) = target(interp);
    let mut facts = Facts::default();
    for (name, value) in [
        ("COMPILER_ID", "MSVC"),
        ("COMPILER_FRONTEND_VARIANT", "MSVC"),
        ("COMPILER_VERSION", VERSION),
        ("COMPILER_ARCHITECTURE_ID", architecture),
        ("PLATFORM_ID", "Windows"),
        ("EXECUTABLE_FORMAT", "Unknown"),
        ("STANDARD_COMPUTED_DEFAULT", if *language == "C" { "90" } else { "14" }),
        ("EXTENSIONS_COMPUTED_DEFAULT", "OFF"),
        ("SIZEOF_DATA_PTR", pointer_size),
        ("BYTE_ORDER", "LITTLE_ENDIAN"),
    ] {
        facts.set(name, value);
    }
    let (language, program) = (language.clone(), "cl".into());
    (Compiler { language, program, flags: Vec::new(), link_flags: None }, facts)
}

/// `reason` says why no compiler is used.
pub fn tell(interp: &mut Interp, reason: &str) {
    let message = format!(
        "{reason}, so Microsoft's is assumed: Visual Studio 2022, for {}. Checks that need a \
         compiler may fail",
        target(interp).0
    );
    let help = "put a compiler on PATH, as a Developer Command Prompt does";
    let warning = Diagnostic::new(Severity::Warning, Code::NoCompiler, message);
    interp.report(warning.with_help(help));
}
