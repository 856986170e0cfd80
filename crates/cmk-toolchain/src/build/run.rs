//! Running the steps of a build, and keeping a log of them.

use cmk_interp::Host;
use cmk_interp::build::{Action, Built, Step};
use cmk_interp::host::{Exit, Process};
use cmk_values::{Map, Value, cat, path};

use super::shell::plain_words;

/// Runs the steps until one fails.
pub fn run_steps(host: &dyn Host, steps: &[Step], environment: &Map<Value, Value>) -> Built {
    let mut built = Built::default();
    let is_plain = steps.iter().all(is_plain_gcc);
    for step in steps {
        built.log.push(heading(step));
        // A folder that cannot be made shows in what the command says.
        let _ = host.create_folders(path::parent(&step.output));
        for line in &step.lines {
            let process = Process {
                folder: step.folder.clone(),
                environment: environment.clone(),
                merge: true,
                ..Process::default()
            };
            let finished = host.run(&match plain_words(line) {
                Some(mut words) => {
                    words.extend(shortcut(step).filter(|_| is_plain));
                    Process { pipeline: vec![words], ..process }
                }
                None => process.through_shell(line),
            });

            built.log.push(cat!(line, "\n", finished.output));
            if let [Exit::NotStarted(kind)] = finished.exits[..] {
                built.log.push(format!("It could not be started: {kind}\n"));
            }
            if !finished.succeeded() {
                built.failure = finished.exits.last().cloned();
                return built;
            }
        }
    }
    built
}

fn heading(step: &Step) -> Value {
    let output = path::strip_folder(&step.output, &step.folder).unwrap_or(&step.output);
    match step.action {
        Action::Compile => cat!("Building ", step.language, " object ", output, "\n"),
        Action::Link | Action::Archive => cat!("Linking ", step.language, " ", output, "\n"),
    }
}

/// Whether a step calls GCC with no library, and no flag that a shortcut could disturb.
fn is_plain_gcc(step: &Step) -> bool {
    let is_harmless = |word: &Value| match word.bytes() {
        [b'-', b'W', _, b',', ..] => false,
        [b'-', b'D' | b'U' | b'I' | b'O' | b'W' | b'g', ..] => true,
        [b'-', ..] => {
            word.starts_with(b"-std=")
                || matches!(word.word(), "-o" | "-c" | "-isystem" | "-pedantic" | "-rdynamic")
                || matches!(word.word(), "-fPIC" | "-fPIE")
        }
        [b'/' | b'@', ..] => step.action == Action::Compile && word[0] == b'/',
        _ => true,
    };
    let [line] = &step.lines[..] else { return false };
    step.is_by_gcc && plain_words(line).is_some_and(|words| words[1..].iter().all(is_harmless))
}

/// Saves a temporary file, or loading the plugin for link-time optimisation: a tenth of a link.
fn shortcut(step: &Step) -> Option<Value> {
    match step.action {
        Action::Compile => Some("-pipe".into()),
        Action::Link => Some("-fno-use-linker-plugin".into()),
        Action::Archive => None,
    }
}
