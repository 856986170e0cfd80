//! `cmk-eval check`.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{ArgMatches, Args, ValueEnum};
use cmk_conform::check::report::{self, Unchecked};
use cmk_conform::check::{self, Options, RULES, Severity, Subject, Verdict};
use cmk_driver::Request;
use cmk_host::Host;
use cmk_native::machine;
use cmk_values::{Value, path};

use super::{Status, kind_of, wrong_usage};
use crate::options::{Evaluation, value};
use crate::render::{verdicts, write_json, write_output, write_styled};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
    Sarif,
}

fn rule_names() -> PossibleValuesParser {
    RULES.iter().map(|rule| rule.name).into()
}

#[derive(Args)]
#[command(after_help = "Examples:
  cmk-eval check leveldb
  cmk-eval check cmake/FindBell.cmake -DCMAKE_PREFIX_PATH=/opt/bell
  cmk-eval check path/to/project --format sarif")]
pub struct Arguments {
    /// A package's name, a Find module, a Config file, a folder of those, or a project's folder
    #[arg(value_name = "SUBJECT", required_unless_present_any = ["list_rules", "list_presets"])]
    subjects: Vec<PathBuf>,
    /// Try only these rules
    #[arg(long = "rule", value_name = "RULE,...", value_delimiter = ',')]
    #[arg(value_parser = rule_names(), hide_possible_values = true)]
    only: Vec<String>,
    /// Accept what these rules find
    #[arg(long = "allow", value_name = "RULE,...", value_delimiter = ',')]
    #[arg(value_parser = rule_names(), hide_possible_values = true)]
    allowed: Vec<String>,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// Ask for these components in every call
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    components: Vec<String>,
    /// For a name, check the Config package even if there is a Find module
    #[arg(long)]
    config_mode: bool,
    /// Print the rules, and check nothing
    #[arg(long)]
    list_rules: bool,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    evaluation: Evaluation,
}

type Checked = Result<Verdict, Unchecked>;

fn unchecked(subject: impl ToString, reason: impl ToString) -> Unchecked {
    Unchecked { subject: subject.to_string(), reason: reason.to_string() }
}

/// The Find modules directly in a folder, and the Config files anywhere under it.
fn subjects_in(host: &dyn Host, folder: &Value) -> Vec<Subject> {
    let mut names = host.list(folder).unwrap_or_default();
    names.retain(|name| name.starts_with(b"Find"));
    names.sort();
    let modules = names
        .iter()
        .filter_map(|name| Subject::parse(host, path::join(folder, name).as_path()).ok());
    modules.chain(Subject::installed_in(host, folder)).collect()
}

fn subjects(word: &Path, config_only: bool) -> Result<Vec<Subject>, Unchecked> {
    let (host, text) = (&*machine(), value(word));
    let folder = path::collapse(&host.working_dir(), &text);
    // A bare name means a package, unless it is a folder that holds some.
    let inside = if host.is_folder(&folder) { subjects_in(host, &folder) } else { Vec::new() };
    if !inside.is_empty() {
        return Ok(inside);
    }
    if host.is_folder(&folder) && (!path::is_bare(&text) || text.starts_with(b".")) {
        return Err(unchecked(
            &text,
            format!("{text} holds neither a Find module nor a Config file"),
        ));
    }
    let mut subject = Subject::parse(host, word).map_err(|error| unchecked(&text, error))?;
    subject.config_only |= config_only && subject.file.is_none();
    Ok(vec![subject])
}

impl Arguments {
    fn request(&self, matches: &ArgMatches) -> Request {
        self.evaluation.request(cmk_driver::Subject::Empty, matches)
    }

    fn options(&self) -> Options {
        Options {
            only: self.only.clone(),
            allowed: self.allowed.clone(),
            components: self.components.clone(),
        }
    }

    fn check_project(&self, request: &Request, folder: &Value) -> Vec<Checked> {
        match check::project::check(machine(), request, folder, &self.options()) {
            Ok(verdicts) => verdicts.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(unchecked(folder, error))],
        }
    }

    fn check(&self, request: &Request, subject: &Subject) -> Checked {
        check::check(machine(), request, subject, &self.options())
            .map_err(|error| unchecked(&subject.package, error))
    }

    /// Prints the results, and tells whether they pass.
    fn print(&self, results: Vec<Checked>) -> bool {
        let (mut verdicts, mut unchecked) = (Vec::new(), Vec::new());
        for result in results {
            match result {
                Ok(verdict) => verdicts.push(verdict),
                Err(failure) => unchecked.push(failure),
            }
        }
        let failing = if self.strict { Severity::Warning } else { Severity::Error };
        let fails =
            |verdict: &Verdict| verdict.findings().iter().any(|(_, it)| it.severity <= failing);
        let ok = unchecked.is_empty() && !verdicts.iter().any(fails);
        let here = machine().working_dir().to_string();
        match self.format {
            Format::Text => write_styled(&verdicts::render(&verdicts, &unchecked, &here)),
            Format::Json => write_json(&report::json(&verdicts, &unchecked, ok)),
            Format::Junit => write_output(report::junit(&verdicts, &unchecked, failing).as_bytes()),
            Format::Sarif => write_json(&report::sarif(&verdicts, &unchecked, &here)),
        }
        ok
    }
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    if super::list_presets(&arguments.evaluation, arguments.subjects.first().map(PathBuf::as_path))?
    {
        return Ok(0);
    }
    if arguments.list_rules {
        write_styled(&verdicts::rules());
        return Ok(0);
    }
    if matches.contains_id("build_dir") {
        wrong_usage("check gives each call a build folder of its own, so -B has no meaning");
    }
    let (mut all, mut results) = (Vec::new(), Vec::new());
    for word in &arguments.subjects {
        if kind_of(word.join("CMakeLists.txt")).is_some() || word.ends_with("CMakeLists.txt") {
            arguments.evaluation.note_presets(Some(word));
            let mut request = arguments.request(matches);
            request.preset = arguments.evaluation.preset_of(&value(word));
            results.extend(arguments.check_project(&request, &value(word)));
            continue;
        }
        match subjects(word, arguments.config_mode) {
            Ok(found) => all.extend(found),
            Err(failure) => results.push(Err(failure)),
        }
    }
    let check = |subject: &Subject| {
        let mut request = arguments.request(matches);
        // Several subjects keep the processors busy by themselves.
        request.jobs = if all.len() > 1 { Some(1) } else { request.jobs };
        arguments.check(&request, subject)
    };
    results.extend(arguments.evaluation.jobs.map(&all, check)?);
    Ok((!arguments.print(results)).into())
}
