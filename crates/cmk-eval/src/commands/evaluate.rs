//! `cmk-eval [PATH]` and `cmk-eval -P SCRIPT`.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use clap::{ArgMatches, Args, ValueEnum};
use cmk_driver::{Evaluated, Stage, Subject, Variables, Wants};
use cmk_native::machine;
use cmk_values::Value;

use super::{Status, list_presets, subject_at};
use crate::notes::Notes;
use crate::options::{Evaluation, value};
use crate::render::{brief, verdict};
use crate::render::{
    dump, flags, like_cmake, staged, terminal, write_error, write_json, write_styled,
};

/// Columns and rows, where no terminal tells them.
const USUAL_SCREEN: (usize, usize) = (100, 50);
const NARROWEST: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Arguments {
    /// A CMakeLists.txt, its folder, or a lone .cmake file [default: .]
    path: Option<PathBuf>,
    /// The project's folder, as PATH
    #[arg(short = 'S', value_name = "DIR")]
    source_dir: Option<PathBuf>,
    /// Run a script; the words after it are its own
    #[arg(short = 'P', value_name = "SCRIPT")]
    script: Option<PathBuf>,
    /// Print no dump; use CMake's streams, exit status and shape of diagnostics
    #[arg(long)]
    like_cmake: bool,
    /// How to print the dump
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with = "like_cmake")]
    format: Format,
    /// Show the platform's variables too, and those that start with _
    #[arg(long)]
    all: bool,
    /// Print what fits a screen, as on a terminal
    #[arg(long, conflicts_with_all = ["full", "all", "globs"])]
    brief: bool,
    /// Print every variable of the project and its packages, as into a pipe
    #[arg(long)]
    full: bool,
    /// Show only the variables that match; may be repeated
    #[arg(long = "var", value_name = "GLOB")]
    globs: Vec<String>,
    /// Print the flags to use and to build each of the project's targets
    #[arg(long, conflicts_with_all = ["script", "like_cmake"])]
    targets: bool,
    /// Write what the project would install to DIR, with placeholders for what it would compile
    #[arg(long, value_name = "DIR", conflicts_with = "script")]
    stage: Option<PathBuf>,
    /// Print where compiler facts and trial builds are kept, and their size
    #[arg(long, exclusive = true)]
    cache_info: bool,
    /// Remove all that is kept there
    #[arg(long, exclusive = true)]
    clear_cache: bool,
    #[command(flatten)]
    evaluation: Evaluation,
}

impl Arguments {
    fn subject(&self, words: &[Value]) -> Subject {
        let Some(file) = &self.script else {
            return subject_at(self.source_dir.as_deref().or(self.path.as_deref()));
        };
        let arguments = words.iter().filter(|word| **word != "--like-cmake").cloned().collect();
        Subject::Script { file: value(file), arguments }
    }

    fn has_dump(&self) -> bool {
        let is_asked_for = self.format == Format::Json || !self.globs.is_empty();
        !self.like_cmake && (self.script.is_none() || is_asked_for)
    }

    fn wants(&self) -> Wants {
        let variables = match &self.globs[..] {
            [] if self.all => Variables::All,
            [] => Variables::Public,
            globs => Variables::Matching(globs.iter().map(value).collect()),
        };
        let state = if self.has_dump() { Wants::state(variables) } else { Wants::default() };
        Wants { own_flags: self.targets, ..state }
    }
}

pub fn run(arguments: &Arguments, matches: &ArgMatches, words: &[Value]) -> Status {
    if arguments.cache_info || arguments.clear_cache {
        return super::cache::run(arguments.clear_cache);
    }
    let project = arguments.source_dir.as_deref().or(arguments.path.as_deref());
    match list_presets(&arguments.evaluation, project) {
        Ok(false) => {}
        Ok(true) => return Ok(0),
        Err(error) if arguments.like_cmake => return Ok(like_cmake::setup_error(&error)),
        Err(error) => return Err(error.into()),
    }
    if !arguments.like_cmake && arguments.script.is_none() {
        arguments.evaluation.note_presets(project);
    }

    let mut request = arguments.evaluation.request(arguments.subject(words), matches);
    request.wants = arguments.wants();
    request.allow_writes |= arguments.like_cmake || arguments.script.is_some();
    let prefix = arguments.stage.as_ref().map(|folder| machine().absolute(&value(folder)));
    if let Some(prefix) = &prefix {
        request.wants.stage = Some(Stage::Folder(prefix.clone()));
    }

    let notes = Rc::new(RefCell::new(Notes::for_request(&request)));
    let run = if arguments.like_cmake {
        match like_cmake::evaluate(request) {
            Ok(run) => run,
            Err(error) => return Ok(like_cmake::setup_error(&error)),
        }
    } else if arguments.has_dump() && arguments.format == Format::Text {
        cmk_driver::evaluate(
            &request,
            machine(),
            terminal::listeners(&request).observed_by(notes.clone()),
        )?
    } else {
        terminal::evaluate(&request)?
    };
    match (arguments.format, prefix) {
        (Format::Json, _) => write_json(&run.report),
        _ if arguments.targets => write_styled(&flags::of_targets(&run)),
        (_, Some(prefix)) => {
            write_styled(&staged::summary(run.details.installation.as_ref(), &prefix))
        }
        _ if arguments.has_dump() => print_dump(arguments, &run, &notes.borrow()),
        _ => {}
    }
    Ok(run.details.status)
}

fn print_dump(arguments: &Arguments, run: &Evaluated, notes: &Notes) {
    let (report, calls) = (&run.report, &notes.pkg_config.calls);
    let whole = |variables_only| {
        dump::render(report, calls, run.details.setup.is_temporary, variables_only)
    };
    if !arguments.globs.is_empty() {
        if report.variables.is_empty() && report.cache.is_empty() {
            write_error(
                format!("no variable matches {}\n", arguments.globs.join(" or ")).as_bytes(),
            );
        }
        return write_styled(&whole(true));
    }

    let terminal = cmk_native::terminal_size();
    let is_brief = arguments.brief || terminal.is_some() && !arguments.full && !arguments.all;
    let (width, height) = terminal.filter(|size| size.0 >= NARROWEST).unwrap_or(USUAL_SCREEN);
    let verdict = verdict::render(run, calls, width, is_brief);
    // Long lines of the verdict wrap, and the prompt needs a line.
    let room = height
        .clamp(USUAL_SCREEN.1 * 3 / 5, USUAL_SCREEN.1)
        .saturating_sub(2 * verdict.lines().count());
    write_styled(
        &(if is_brief { brief::render(run, notes, width, room) } else { whole(false) } + &verdict),
    );
}
