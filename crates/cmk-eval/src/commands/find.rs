//! `cmk-eval find`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::{ArgMatches, Args, ValueEnum};
use cmk::{Author, Flags, Language, Query, Report, Variable};
use cmk_driver::{Session, Silent};
use cmk_interp::LogLevel;
use cmk_interp::host::Native;
use cmk_usage::Error;

use super::{Status, list, wrong_usage};
use crate::options::Evaluation;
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

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval find spdlog
  cmk-eval find Qt6 6.2 COMPONENTS Widgets --cflags --libs
  cmk-eval find gRPC CONFIG --target gRPC::grpc++ --libs
  cmk-eval find --list")]
pub struct Arguments {
    /// The package's name
    #[arg(value_name = "PKG", required_unless_present = "list")]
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
        "C" => Ok(Language::C),
        "CXX" | "C++" => Ok(Language::Cxx),
        _ => Err("the languages are C and CXX"),
    }
}

impl Arguments {
    fn query(&self, package: &Path) -> Query {
        let query = Query::new(package).arguments(&self.words).language(self.language);
        let query = self.targets.iter().fold(query, Query::target);
        match &self.config {
            Some(config) => query.config(config),
            None => query,
        }
    }
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    let Some(name) = &arguments.package else {
        if arguments.format == Some(Format::Dot) {
            wrong_usage("--list has no graph; use --format text or json");
        }
        return list::run(&arguments.evaluation, matches, arguments.format == Some(Format::Json));
    };
    let query = arguments.query(name);
    let mut plan = arguments.evaluation.plan(query.subject(), matches);
    query.adjust(&mut plan);
    let is_one_line = arguments.cflags || arguments.libs || arguments.modversion;
    if is_one_line {
        plan.log_level.get_or_insert(LogLevel::Notice);
    }
    let mut session = match arguments.exists {
        true => Session::new(plan, Rc::new(Native), Rc::new(Silent))?,
        false => terminal::session(plan)?,
    };
    session.run();
    let is_brief = is_one_line || arguments.exists;
    let report = if is_brief { Report::outline(&session) } else { Report::of(&session) };
    let is_found = report.ok && query.package(&report).is_some_and(|package| package.found);
    let outcome = match arguments.format {
        Some(Format::Json) => print_json(arguments, &query, &session, report, is_found),
        _ if is_found => answer(arguments, &query, &session, report),
        _ if report.diagnostics.is_empty() => {
            let name = name.to_string_lossy();
            Err(Error::new(format!("the package {name} is not found"))
                .with_help(format!("`cmk-eval why {name}` tells why")))
        }
        _ => Ok(()),
    };
    if let Err(error) = outcome {
        session.interp.report(error.into());
    }
    Ok(session.finish().max((!is_found).into()))
}

fn answer(
    arguments: &Arguments,
    query: &Query,
    session: &Session,
    mut report: Report,
) -> Result<(), Error> {
    if arguments.modversion {
        let version = query.package(&report).and_then(|package| package.version.as_ref());
        let version = version.ok_or_else(|| Error::new("the package tells no version"))?;
        write_output(format!("{}\n", cmk_values::quote::printable(version.as_bytes())).as_bytes());
    } else if arguments.cflags || arguments.libs {
        let all = query.flags(session)?;
        let wanted = [(arguments.cflags, all.cflags()), (arguments.libs, all.libs())];
        let words = wanted.into_iter().filter(|it| it.0).flat_map(|it| it.1);
        write_output(&[flags::line(words).bytes(), b"\n"].concat());
    } else if arguments.format == Some(Format::Dot) {
        write_output(
            dot::render(&session.interp, &report, &query.consumer(session, true)?)?.as_bytes(),
        );
    } else if !arguments.exists || !arguments.targets.is_empty() {
        let all = optional_flags(arguments, query, session)?;
        if !arguments.exists {
            narrow(arguments, query, &mut report);
            let text =
                dump::package(&report, &all.as_ref().map(flags::of_package).unwrap_or_default());
            write_styled(&text);
        }
    }
    Ok(())
}

/// Where flags were not asked for, a package without an obvious target is no error.
fn optional_flags(
    arguments: &Arguments,
    query: &Query,
    session: &Session,
) -> Result<Option<Flags>, Error> {
    let is_unclear = arguments.targets.is_empty() && query.consumer(session, false).is_err();
    (!is_unclear).then(|| query.flags(session)).transpose()
}

fn print_json(
    arguments: &Arguments,
    query: &Query,
    session: &Session,
    mut report: Report,
    is_found: bool,
) -> Result<(), Error> {
    let flags = if is_found { optional_flags(arguments, query, session) } else { Ok(None) };
    let position = query
        .package(&report)
        .and_then(|own| report.packages.iter().position(|it| it.name == own.name));
    report.variables.retain(|variable| is_shown(variable, true));
    report.cache.retain(|entry| is_shown(&entry.variable, true));
    report.ok = is_found && flags.is_ok();
    report
        .diagnostics
        .extend(flags.as_ref().err().and_then(|it| cmk::Diagnostic::of(&it.clone().into())));
    let mut document = report.json();
    document["package"] = position.map(|at| document["packages"][at].clone()).into();
    document["flags"] = flags.as_ref().ok().and_then(|it| it.as_ref().map(Flags::json)).into();
    write_json(&document);
    flags.map(drop)
}

fn is_shown(variable: &Variable, all: bool) -> bool {
    let name = variable.name.as_bytes();
    matches!(variable.author, Author::Package(_))
        && !name.starts_with(b"_")
        && (all || MAIN_VARIABLES.split(' ').any(|end| name.ends_with(end.as_bytes())))
}

/// Keeps the main variables and the targets of the package and of its components.
fn narrow(arguments: &Arguments, query: &Query, report: &mut Report) {
    let name =
        query.package(report).map(|it| it.name.as_bytes().to_ascii_lowercase()).unwrap_or_default();
    let is_own = |other: &[u8]| arguments.all || other.to_ascii_lowercase().starts_with(&name);
    let keeps = |variable: &Variable| {
        let is_direct = matches!(&variable.author,
            Author::Package(author) if author.as_bytes().eq_ignore_ascii_case(&name));
        is_shown(variable, arguments.all)
            && (arguments.all || is_direct && is_own(variable.name.as_bytes()))
    };
    report.variables.retain(keeps);
    report.cache.retain(|entry| keeps(&entry.variable));
    report
        .packages
        .iter_mut()
        .filter(|it| !is_own(it.name.as_bytes()))
        .for_each(|it| it.targets.clear());
}
