//! `cmk-eval [PATH]` and `cmk-eval -P SCRIPT`.

use std::path::PathBuf;
use std::rc::Rc;

use clap::{ArgMatches, Args};
use cmk_driver::{Session, Subject};
use cmk_interp::host::Native;
use cmk_values::Value;

use super::Status;
use crate::options::{Evaluation, value};
use crate::render::like_cmake::LikeCmake;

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
    #[command(flatten)]
    evaluation: Evaluation,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches, words: &[Value]) -> Status {
    let given = arguments.source_dir.as_ref().or(arguments.path.as_ref());
    let subject = match &arguments.script {
        Some(file) => {
            let arguments = words.iter().filter(|word| **word != "--like-cmake").cloned().collect();
            Subject::Script { file: value(file), arguments }
        }
        None => Subject::Project(given.map_or(".".into(), value)),
    };
    let mut plan = arguments.evaluation.plan(subject, matches);
    plan.like_cmake = arguments.like_cmake;
    plan.allow_writes |= arguments.like_cmake || arguments.script.is_some();
    if plan.like_cmake {
        plan.build_dir.get_or_insert(".".into());
    }
    let console = Rc::new(LikeCmake::default());
    let mut session = Session::new(plan, Rc::new(Native), console.clone())?;
    console.top.replace(session.interp.source_dir().clone());
    session.run();
    Ok(session.status())
}
