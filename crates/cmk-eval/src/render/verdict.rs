//! The last lines of a dump: what was found, what is missing, and each error again.

use cmk_driver::Evaluated;
use cmk_explain::listed;
use cmk_explain::pkg_config::PkgConfigCall;
use cmk_report::{Diagnostic, Location, Report, Severity};
use cmk_values::quote::printable;
use cmk_values::{Map, path};

use super::style::{BAD, DOUBTFUL, GOOD, counted, cut};

const MOST_NAMES: usize = 12;
/// On a terminal, further errors are counted.
const MOST_ERRORS: usize = 5;

/// The packages and pkg-config modules that the project itself asked for, and whether each was found.
fn outcomes(report: &Report, pkg_config: &[PkgConfigCall]) -> Map<String, bool> {
    let packages = report.packages.iter().filter(|it| it.asked_by.is_none());
    let mut all: Map<_, _> = packages.map(|it| (printable(it.name.as_bytes()), it.found)).collect();
    for module in pkg_config.iter().filter(|it| it.asked_by.is_none()).flat_map(|it| &it.modules) {
        *all.entry(printable(&module.name)).or_default() |= module.found;
    }
    all
}

fn error_line(run: &Evaluated, error: &Diagnostic) -> String {
    let setup = &run.details.setup;
    let own = |at: &Location| {
        let file = path::strip_folder(at.file.as_os_str().as_encoded_bytes(), &setup.source_dir)?;
        Some(format!(" at {}:{}", printable(file), at.line))
    };
    let any = |at: &Location| {
        at.file.is_absolute().then(|| format!(" at {}:{}", at.file.display(), at.line))
    };
    let place = error.stack.iter().find_map(own).or_else(|| error.stack.iter().find_map(any));
    let message = error.message.split_whitespace().collect::<Vec<_>>().join(" ");
    printable(format!("{}: {message}", place.unwrap_or_default()).as_bytes())
}

/// An error takes at most two lines of `width`.
pub fn render(
    run: &Evaluated,
    pkg_config: &[PkgConfigCall],
    width: usize,
    is_brief: bool,
) -> String {
    let (report, outcomes) = (&run.report, outcomes(&run.report, pkg_config));
    let names = |found: bool| {
        outcomes.iter().filter(|it| *it.1 == found).map(|it| it.0).collect::<Vec<_>>()
    };
    let mut text = String::new();
    for (style, lead, names) in [(GOOD, "Found", names(true)), (DOUBTFUL, "Missing", names(false))]
    {
        if !names.is_empty() {
            let line =
                format!("{}: {}.", counted(names.len(), "package"), listed(&names, MOST_NAMES));
            text += &format!("{style}{lead}{style:#} {}\n", cut(&line, 2 * width - lead.len() - 1));
        }
    }
    let errors: Vec<_> =
        report.diagnostics.iter().filter(|it| it.severity == Severity::Error).collect();
    let shown = if is_brief { errors.len().min(MOST_ERRORS) } else { errors.len() };
    for error in &errors[..shown] {
        text += &format!(
            "{BAD}error{BAD:#}{}\n",
            cut(&error_line(run, error), 2 * width - "error".len())
        );
    }
    if shown < errors.len() {
        text += &format!("… and {}, shown above.\n", counted(errors.len() - shown, "more error"));
    }

    let may_lack = !names(false).is_empty() || errors.iter().any(|it| it.code != "syntax");
    let advice = if may_lack {
        " `cmk-eval why` gives the cause; `cmk-eval deps` lists all that is missing."
    } else {
        ""
    };
    text + &match (report.ok, report.diagnostics.len()) {
        (false, _) => format!("{BAD}The run failed.{BAD:#}{advice}\n"),
        (true, 0) => format!("{GOOD}The run succeeded.{GOOD:#}\n"),
        (true, warnings) => {
            format!("{GOOD}The run succeeded{GOOD:#}, with {}.\n", counted(warnings, "warning"))
        }
    }
}
