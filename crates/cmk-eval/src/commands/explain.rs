//! `cmk-eval explain [PATH]`.

use std::path::PathBuf;

use clap::{ArgMatches, Args};
use cmk_driver::Subject;
use cmk_explain::tree::{self, Selection};
use cmk_explain::{Recording, page};
use cmk_interp::Host;
use cmk_interp::host::Native;
use cmk_values::path;

use super::Status;
use super::evaluate::Format;
use crate::options::{Evaluation, value};
use crate::render::{self, terminal, write_error, write_json, write_styled};

#[derive(Args)]
#[command(after_help = "\
Examples:
  cmk-eval explain --depth 2            the project here, two frames deep
  cmk-eval explain --var 'ZLIB_*'       only where these variables are written
  cmk-eval explain --html run.html      a page to step through")]
pub struct Arguments {
    /// A CMakeLists.txt, its folder, or a lone .cmake file [default: .]
    path: Option<PathBuf>,
    /// Fold what lies more than N frames inside the top directory
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Show only the writes to variables that match; may be repeated
    #[arg(long = "var", value_name = "GLOB")]
    globs: Vec<String>,
    /// Show only the calls for this package
    #[arg(long, value_name = "NAME")]
    package: Option<String>,
    /// Unfold the standard modules, project() and names that start with _
    #[arg(long)]
    all: bool,
    /// Write one page to step through the run, in place of the tree
    #[arg(long, value_name = "FILE", conflicts_with_all = ["depth", "globs", "package", "all", "format"])]
    html: Option<PathBuf>,
    /// How to print the tree
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    evaluation: Evaluation,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    let subject = Subject::at(&Native, &arguments.path.as_ref().map_or(".".into(), value));
    let mut session = terminal::session(arguments.evaluation.plan(subject, matches))?;
    let run = Recording::of(&mut session, None);
    if let Some(file) = &arguments.html {
        let full = path::collapse(&Native.working_dir(), &value(file));
        if full.ends_with(b".cmake") || path::name(&full) == b"CMakeLists.txt" {
            return Err(format!(
                "--html names the page to write, and {} is a listfile",
                file.display()
            )
            .into());
        }
        cmk_driver::replace_file(&Native, &full, page::render(&run).as_bytes())
            .map_err(|error| format!("cannot write {}: {error}", file.display()))?;
        write_error(format!("Wrote {}. Open it in a browser.\n", file.display()).as_bytes());
    } else {
        let selection = Selection {
            depth: arguments.depth,
            variables: arguments.globs.iter().map(value).collect(),
            package: arguments.package.as_ref().map(value),
            all: arguments.all,
        };
        let nodes = tree::build(&run, &selection);
        match arguments.format {
            Format::Json => write_json(&tree::json(&run, &nodes)),
            Format::Text if nodes.is_empty() => write_error(b"nothing in the run matches\n"),
            Format::Text => write_styled(&render::tree::render(&nodes, arguments.all)),
        }
    }
    run.limit_notice().into_iter().for_each(|notice| write_error(format!("{notice}\n").as_bytes()));
    Ok(session.finish())
}
