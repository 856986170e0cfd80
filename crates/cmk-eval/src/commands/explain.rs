//! `cmk-eval explain [PATH]`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args};

use cmk_explain::tree::{self, Selection};
use cmk_explain::{Recording, page};
use cmk_native::machine;

use super::evaluate::Format;
use super::{Status, save, subject_at};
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

fn print_tree(arguments: &Arguments, run: &Recording) {
    let selection = Selection {
        depth: arguments.depth,
        variables: arguments.globs.iter().map(value).collect(),
        package: arguments.package.as_ref().map(value),
        all: arguments.all,
    };
    let nodes = tree::build(run, &selection);
    match arguments.format {
        Format::Json => write_json(&tree::json(run, &nodes)),
        Format::Text if nodes.is_empty() => write_error(b"nothing in the run matches\n"),
        Format::Text => write_styled(&render::tree::render(&nodes, arguments.all)),
    }
}

fn is_listfile(file: &Path) -> bool {
    file.ends_with("CMakeLists.txt") || file.extension().is_some_and(|it| it == "cmake")
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Status {
    if super::list_presets(&arguments.evaluation, arguments.path.as_deref())? {
        return Ok(0);
    }
    arguments.evaluation.note_presets(arguments.path.as_deref());
    if let Some(file) =
        arguments.html.as_deref().filter(|file| is_listfile(file)).map(Path::display)
    {
        return Err(format!("--html names the page to write, and {file} is a listfile").into());
    }
    let request = arguments.evaluation.request(subject_at(arguments.path.as_deref()), matches);
    let (run, evaluated) = Recording::of(&request, machine(), terminal::listeners(&request), None)?;
    match &arguments.html {
        Some(file) => {
            save(file, &page::render(&run))?;
            write_error(format!("Wrote {}. Open it in a browser.\n", file.display()).as_bytes());
        }
        None => print_tree(arguments, &run),
    }
    if let Some(notice) = run.limit_notice() {
        write_error(format!("{notice}\n").as_bytes());
    }
    Ok(evaluated.details.status)
}
