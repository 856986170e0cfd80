//! `cmk-eval find`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, ValueEnum};
use cmk_driver::{Evaluated, Listeners, Need, PackageQuery, Subject, Variables, Wants};
use cmk_report::run::{Code, Diagnostic, LogLevel, Severity};
use cmk_report::{Author, Package, QueryAnswer, Report, Variable};
use cmk_values::quote::printable;

use super::{Status, list, wrong_usage};
use crate::options::{Evaluation, value};
use crate::render::{dot, dump, flags, terminal, write_json, write_output, write_styled};

/// How the names of a package's main variables end.
const MAIN_VARIABLES: &str =
    "_DEFINITIONS _DIR _DIRS _EXECUTABLE _LIBRARIES _LIBRARY _LIBS _VERSION _VERSION_STRING";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
    /// The graph of targets and packages, for Graphviz
    Dot,
}

/// `C` or `CXX`.
type Language = &'static str;

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval find spdlog
  cmk-eval find Qt6 6.2 COMPONENTS Widgets --cflags --libs
  cmk-eval find gRPC CONFIG --target gRPC::grpc++ --libs
  cmk-eval find --list")]
pub struct Arguments {
    /// The package's name
    #[arg(value_name = "PKG", required_unless_present_any = ["list", "list_presets"])]
    package: Option<PathBuf>,
    /// Further arguments of find_package, such as 6.2 COMPONENTS Widgets
    #[arg(value_name = "WORD")]
    words: Vec<OsString>,
    /// Print the compiler's flags
    #[arg(long, conflicts_with = "answer")]
    cflags: bool,
    /// Print the linker's flags
    #[arg(long, conflicts_with = "answer")]
    libs: bool,
    /// Print the package's version
    #[arg(long, group = "answer")]
    modversion: bool,
    /// Print nothing; exit with 0 if the package is found
    #[arg(long, group = "answer")]
    exists: bool,
    /// The target to use; may be repeated [default: the obvious one, else the classic variables]
    #[arg(long = "target", value_name = "TARGET")]
    targets: Vec<OsString>,
    /// The consumer's build type, such as Debug
    #[arg(long, value_name = "TYPE")]
    config: Option<OsString>,
    /// The consumer's language: C or CXX
    #[arg(long, default_value = "CXX", value_parser = language)]
    language: Language,
    /// How to print the package
    #[arg(long, value_enum, group = "answer")]
    format: Option<Format>,
    /// Show all that the package sets, and its dependencies' targets
    #[arg(long)]
    all: bool,
    /// List every package that can be found here
    #[arg(long, conflicts_with_all = ["package", "cflags", "libs", "modversion", "exists", "targets"])]
    list: bool,
    #[command(flatten)]
    evaluation: Evaluation,
}

fn language(name: &str) -> Result<Language, &'static str> {
    match &*name.to_ascii_uppercase() {
        "C" => Ok("C"),
        "CXX" | "C++" => Ok("CXX"),
        _ => Err("the languages are C and CXX"),
    }
}

impl Arguments {
    fn need(&self) -> Need {
        match self.format {
            Some(Format::Dot) => Need::Graph,
            _ if self.modversion => Need::Version,
            _ if self.cflags || self.libs => Need::Flags,
            _ if self.exists => Need::Presence,
            _ => Need::FlagsIfObvious,
        }
    }

    fn query(&self, package: &Path) -> PackageQuery {
        PackageQuery {
            name: value(package),
            arguments: self.words.iter().map(value).collect(),
            targets: self.targets.iter().map(value).collect(),
            config: self.config.as_ref().map(value),
            language: self.language,
            need: self.need(),
        }
    }
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    if super::list_presets(&arguments.evaluation, None)? {
        return Ok(0);
    }
    let Some(name) = &arguments.package else {
        if arguments.format == Some(Format::Dot) {
            wrong_usage("--list has no graph; use --format text or json");
        }
        return list::run(&arguments.evaluation, matches, arguments.format == Some(Format::Json));
    };
    let mut request = arguments.evaluation.request(Subject::Empty, matches);
    match arguments.need() {
        Need::Version | Need::Flags => _ = request.log_level.get_or_insert(LogLevel::Notice),
        Need::FlagsIfObvious => request.wants = Wants::state(Variables::OfPackages),
        _ => {}
    }
    let request = request.asking_for(arguments.query(name));
    let listeners =
        if arguments.exists { Listeners::default() } else { terminal::listeners(&request) };
    let console = listeners.console.clone();
    let run = cmk_driver::evaluate(&request, cmk_native::machine(), listeners)?;

    if arguments.format == Some(Format::Json) {
        write_json(&run.report);
    } else if run.report.ok {
        print(arguments, &run);
    } else if run.report.diagnostics.is_empty() {
        let name = value(name);
        let message = format!("the package {name} is not found");
        let error = Diagnostic::new(Severity::Error, Code::PackageNotFound(name.clone()), message);
        console.diagnostic(&error.with_help(format!("`cmk-eval why {name}` tells why")));
    }
    Ok(run.details.status)
}

fn print(arguments: &Arguments, Evaluated { report, details, .. }: &Evaluated) {
    let Some(QueryAnswer { package: Some(package), flags: all }) = &report.answer else { return };
    match (arguments.need(), &package.version, all) {
        (Need::Version, Some(version), _) => {
            write_output(format!("{}\n", printable(version.as_bytes())).as_bytes());
        }
        (Need::Flags, _, Some(all)) => {
            let wanted = [(arguments.cflags, all.cflags()), (arguments.libs, all.libs())];
            let words = wanted.into_iter().filter(|it| it.0).flat_map(|it| it.1);
            write_output(&[flags::line(words).bytes(), b"\n"].concat());
        }
        (Need::Graph, ..) => write_output(dot::render(report, &details.graph).as_bytes()),
        (Need::FlagsIfObvious, ..) => {
            let flags = all.as_ref().map(flags::of_package).unwrap_or_default();
            let shown = if arguments.all { report.clone() } else { main_parts(package, report) };
            write_styled(&dump::package(&shown, &flags));
        }
        _ => {}
    }
}

/// The main variables and the targets of the package and of its components.
fn main_parts(package: &Package, report: &Report) -> Report {
    let name = package.name.as_bytes().to_ascii_lowercase();
    let is_own = |other: &[u8]| other.to_ascii_lowercase().starts_with(&name);
    let is_main = |variable: &Variable| {
        let is_direct = matches!(&variable.author,
            Author::Package(author) if author.as_bytes().eq_ignore_ascii_case(&name));
        let ends_in = |end: &str| variable.name.as_bytes().ends_with(end.as_bytes());
        is_direct && is_own(variable.name.as_bytes()) && MAIN_VARIABLES.split(' ').any(ends_in)
    };
    let mut shown = report.clone();
    shown.variables.retain(is_main);
    shown.cache.retain(|entry| is_main(&entry.variable));
    let others = shown.packages.iter_mut().filter(|it| !is_own(it.name.as_bytes()));
    others.for_each(|it| it.targets.clear());
    shown
}
