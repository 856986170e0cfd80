//! Running the steps of a build, and keeping a log of them.

use cmk_interp::Host;
use cmk_interp::build::{Action, Built, Step};
use cmk_interp::host::{Exit, Process};
use cmk_values::{Map, Value, cat, path};

use super::shell::plain_words;

/// One line of a step, ready to start.
#[derive(Clone)]
pub struct Command {
    /// For a line that needs the shell, the one word is that line.
    pub words: Vec<Value>,
    pub needs_shell: bool,
    pub folder: Value,
    pub output: Value,
}

/// What came of a build's commands. It may go to another thread.
#[derive(Debug, Clone, Default)]
pub struct Outcome {
    /// What each command printed, up to the one that failed.
    pub printed: Vec<Vec<u8>>,
    pub failure: Option<Exit>,
    /// The content and the permissions of the file that the caller wants.
    pub product: Option<(Vec<u8>, u32)>,
}

/// Runs the steps until one fails.
pub fn run_steps(host: &dyn Host, steps: &[Step], environment: &Map<Value, Value>) -> Built {
    let mut outcome = Outcome::default();
    outcome.run(host, &commands(steps), environment);
    outcome.told_as(steps)
}

impl Outcome {
    /// Goes on with more commands, unless one has failed.
    pub fn run(&mut self, host: &dyn Host, commands: &[Command], environment: &Map<Value, Value>) {
        for command in commands {
            if self.failure.is_some() {
                return;
            }
            // A folder that cannot be made shows in what the command says.
            let _ = host.create_folders(path::parent(&command.output));
            let process = Process {
                pipeline: vec![command.words.clone()],
                folder: command.folder.clone(),
                environment: environment.clone(),
                merge: true,
                ..Process::default()
            };
            let finished = host.run(&match command.needs_shell {
                true => process.through_shell(&command.words[0]),
                false => process,
            });
            self.failure = finished.exits.last().filter(|_| !finished.succeeded()).cloned();
            self.printed.push(finished.output);
        }
    }

    /// Reads the wanted file of a build that has succeeded. False if it is not there.
    pub fn take_product(&mut self, host: &dyn Host, file: Option<&Value>) -> bool {
        let Some(file) = file.filter(|_| self.failure.is_none()) else { return true };
        let content = host.read(file).map(|content| content.to_vec());
        self.product = content.ok().zip(host.metadata(file).ok().map(|it| it.mode));
        self.product.is_some()
    }

    /// Puts what was printed under the lines of the steps.
    pub fn told_as(&self, steps: &[Step]) -> Built {
        let (mut log, mut printed) = (Value::new(), self.printed.iter());
        for step in steps {
            if printed.len() > 0 {
                log.push(heading(step));
            }
            for (line, text) in step.lines.iter().zip(&mut printed) {
                log.push(cat!(line, "\n", text));
            }
        }
        if let Some(Exit::NotStarted(kind)) = self.failure {
            log.push(format!("It could not be started: {kind}\n"));
        }
        Built { failure: self.failure.clone(), log }
    }
}

/// A command for each line of the steps.
pub fn commands(steps: &[Step]) -> Vec<Command> {
    let lines = steps.iter().flat_map(|step| step.lines.iter().map(move |line| (step, line)));
    let lines: Vec<_> = lines.map(|(step, line)| (step, line, plain_words(line))).collect();
    let is_plain = lines.iter().all(|(step, _, words)| is_plain_gcc(step, words.as_deref()));

    let mut commands = Vec::new();
    for (step, line, words) in lines {
        let needs_shell = words.is_none();
        let mut words = words.unwrap_or_else(|| vec![line.clone()]);
        words.extend(shortcut(step).filter(|_| is_plain));
        commands.push(Command {
            words,
            needs_shell,
            folder: step.folder.clone(),
            output: step.output.clone(),
        });
    }
    commands
}

fn heading(step: &Step) -> Value {
    let output = path::strip_folder(&step.output, &step.folder).unwrap_or(&step.output);
    match step.action {
        Action::Compile => cat!("Building ", step.language, " object ", output, "\n"),
        Action::Link | Action::Archive => cat!("Linking ", step.language, " ", output, "\n"),
    }
}

/// Whether a step calls GCC with no library, and no flag that a shortcut could disturb.
fn is_plain_gcc(step: &Step, words: Option<&[Value]>) -> bool {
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
    step.is_by_gcc
        && step.lines.len() == 1
        && words.is_some_and(|words| words[1..].iter().all(is_harmless))
}

/// Saves a temporary file, or loading the plugin for link-time optimisation: a tenth of a link.
fn shortcut(step: &Step) -> Option<Value> {
    match step.action {
        Action::Compile => Some("-pipe".into()),
        Action::Link => Some("-fno-use-linker-plugin".into()),
        Action::Archive => None,
    }
}
