//! `cmk-eval find`.

mod cps;
mod files;
mod found;
mod parts;
mod pc;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, ValueEnum};
use cmk_driver::{Evaluated, Listeners, Need, PackageQuery, Subject, Variables, Wants};
use cmk_report::run::{Code, Diagnostic, LogLevel, Severity};
use cmk_report::{Author, Package, QueryAnswer, Report, Variable};
use cmk_values::Value;
use cmk_values::quote::printable;

use self::found::Found;
use self::parts::Parts;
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
    /// A file for pkg-config
    Pc,
    /// The Common Package Specification
    Cps,
}

/// `C` or `CXX`.
type Language = &'static str;

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval find spdlog
  cmk-eval find Qt6 6.2 COMPONENTS Widgets --cflags --libs
  cmk-eval find gRPC CONFIG --target gRPC::grpc++ --libs
  cmk-eval find fmt --format pc --out pkgconfig
  cmk-eval find --list")]
pub struct Arguments {
    /// The package's name
    #[arg(value_name = "PKG", required_unless_present_any = ["list", "list_presets"])]
    package: Option<PathBuf>,
    /// Further arguments of find_package, such as 6.2 COMPONENTS Widgets
    #[arg(value_name = "WORD")]
    words: Vec<OsString>,
    #[command(flatten)]
    parts: Parts,
    /// Print the package's version
    #[arg(long, group = "answer")]
    modversion: bool,
    /// Print nothing; exit with 0 if the package is found
    #[arg(long, group = "answer")]
    exists: bool,
    /// Print a variable that the package sets, or its prefix, includedir or libdir
    #[arg(long, value_name = "NAME", group = "answer")]
    variable: Option<OsString>,
    /// Fail if the version found is older. With nothing to print, it is as --exists
    #[arg(long, value_name = "VERSION")]
    atleast_version: Option<OsString>,
    /// Likewise, if it is another
    #[arg(long, value_name = "VERSION", conflicts_with_all = ["atleast_version", "max_version"])]
    exact_version: Option<OsString>,
    /// Likewise, if it is newer
    #[arg(long, value_name = "VERSION")]
    max_version: Option<OsString>,
    /// Prefer static targets and libraries
    #[arg(long = "static")]
    prefers_static: bool,
    /// The target to use; may be repeated [default: the obvious one, else the classic variables]
    #[arg(long = "target", value_name = "TARGET")]
    targets: Vec<OsString>,
    /// The consumer's build type, such as Debug
    #[arg(long, value_name = "TYPE")]
    config: Option<OsString>,
    /// The consumer's language: C or CXX
    #[arg(long, default_value = "CXX", value_parser = language)]
    language: Language,
    /// The shell that flags are quoted for [default: cmd on Windows, except in MSYS2; else sh]
    #[arg(long, value_enum)]
    shell: Option<flags::Shell>,
    /// How to print the package
    #[arg(long, value_enum, group = "answer")]
    format: Option<Format>,
    /// With --format pc or cps, write files for all of the package's libraries into this folder
    #[arg(long, value_name = "DIR", requires = "format")]
    out: Option<PathBuf>,
    /// Show all that the package sets, and its dependencies' targets
    #[arg(long)]
    all: bool,
    /// List every package that can be found here
    #[arg(long, conflicts_with_all = ["package", "Parts", "modversion", "exists", "variable", "targets", "out"])]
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
            Some(Format::Pc) if self.out.is_none() => Need::Flags,
            Some(Format::Pc | Format::Cps) => Need::EachLibrary,
            _ if self.modversion => Need::Version,
            _ if self.parts.any() => Need::Flags,
            _ if self.is_silent() => Need::Presence,
            _ => Need::FlagsIfObvious,
        }
    }

    /// Whether the exit status is the whole answer.
    fn is_silent(&self) -> bool {
        let bounds = [&self.atleast_version, &self.exact_version, &self.max_version];
        let prints =
            self.parts.any() || self.modversion || self.variable.is_some() || self.format.is_some();
        self.exists || (!prints && bounds.iter().any(|it| it.is_some()))
    }

    fn query(&self, package: &Path) -> PackageQuery {
        let bound =
            |own: &Option<OsString>| own.as_ref().or(self.exact_version.as_ref()).map(value);
        PackageQuery {
            name: value(package),
            arguments: self.words.iter().map(value).collect(),
            targets: self.targets.iter().map(value).collect(),
            config: self.config.as_ref().map(value),
            language: self.language,
            need: self.need(),
            prefers_static: self.prefers_static,
            lowest_version: bound(&self.atleast_version),
            highest_version: bound(&self.max_version),
        }
    }

    /// Whether the output is for a program to read.
    fn is_for_program(&self) -> bool {
        matches!(self.need(), Need::Version | Need::Flags | Need::EachLibrary)
            || self.variable.is_some()
    }
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    if super::list_presets(&arguments.evaluation, None)? {
        return Ok(0);
    }
    let makes_files = matches!(arguments.format, Some(Format::Pc | Format::Cps));
    let Some(name) = &arguments.package else {
        if makes_files || arguments.format == Some(Format::Dot) {
            wrong_usage("--list has only the formats text and json");
        }
        return list::run(&arguments.evaluation, matches, arguments.format == Some(Format::Json));
    };
    if arguments.out.is_some() && !makes_files {
        wrong_usage("--out goes with --format pc or cps");
    }
    let query = arguments.query(name);
    if let Some(word) = query.stray_word().filter(|_| arguments.format != Some(Format::Json)) {
        return Err(stray_word_advice(&query.name, word).into());
    }

    let mut request = arguments.evaluation.request(Subject::Empty, matches);
    if arguments.is_for_program() {
        request.log_level.get_or_insert(LogLevel::Notice);
    }
    if makes_files || arguments.variable.is_some() || arguments.parts.needs_system_folders() {
        request.wants = Wants::state(Variables::All);
    } else if query.need == Need::FlagsIfObvious {
        request.wants = Wants::state(Variables::OfPackages);
    }
    let request = request.asking_for(query.clone());
    let listeners =
        if arguments.is_silent() { Listeners::default() } else { terminal::listeners(&request) };
    let console = listeners.console.clone();
    let run = cmk_driver::evaluate(&request, cmk_native::machine(), listeners)?;

    if arguments.format == Some(Format::Json) {
        write_json(&run.report);
    } else if run.report.ok {
        print(arguments, &query, &run)?;
    } else if run.report.diagnostics.is_empty() {
        let name = value(name);
        let message = format!("the package {name} is not found");
        let error = Diagnostic::new(Severity::Error, Code::PackageNotFound(name.clone()), message);
        console.diagnostic(&error.with_help(format!("`cmk-eval why {name}` tells why")));
    }
    Ok(run.details.status)
}

/// For the habits of pkg-config: `find A B`, and `find A '>=' 2`.
fn stray_word_advice(package: &Value, word: &Value) -> String {
    if matches!(word.word(), "<" | "<=" | "=" | ">=" | ">") {
        return "give a version with --atleast-version, --exact-version or --max-version".into();
    }
    format!(
        "find takes one package. For two, run `cmk-eval find {package}` and `cmk-eval find {word}`, \
         and join their flags. If {word} is a part of {package}, write `{package} COMPONENTS {word}`"
    )
}

fn print(arguments: &Arguments, query: &PackageQuery, run: &Evaluated) -> Result<(), String> {
    let Evaluated { report, details, .. } = run;
    let Some(QueryAnswer { package: Some(package), flags: all }) = &report.answer else {
        return Ok(());
    };
    let found = Found { package, flags: all.as_ref(), query, run };
    let print_line = |line: &[u8]| write_output(&[line, b"\n"].concat());
    if let Some(name) = &arguments.variable {
        print_line(&found.variable(&value(name))?);
        return Ok(());
    }
    match (arguments.format, &arguments.out) {
        (Some(Format::Pc), Some(folder)) => return files::save_pc(&found, folder),
        (Some(Format::Cps), Some(folder)) => return files::save_cps(&found, folder),
        _ => {}
    }

    match (query.need, &package.version, all) {
        (Need::Version, Some(version), _) => print_line(printable(version.as_bytes()).as_bytes()),
        (Need::Flags, _, Some(all)) if arguments.format == Some(Format::Pc) => {
            write_output(&pc::render(&found, &query.name, all)?);
        }
        (Need::Flags, _, Some(all)) => print_line(&flags::line(
            &arguments.parts.words(&found, all),
            arguments.shell.unwrap_or_default(),
        )),
        (Need::EachLibrary, ..) => write_output(cps::render(&found).as_bytes()),
        (Need::Graph, ..) => write_output(dot::render(report, &details.graph).as_bytes()),
        (Need::FlagsIfObvious, ..) => {
            let flags = all.as_ref().map(flags::of_package).unwrap_or_default();
            let shown = if arguments.all { report.clone() } else { main_parts(package, report) };
            write_styled(&dump::package(&shown, &flags));
        }
        _ => {}
    }
    Ok(())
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
