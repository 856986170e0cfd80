//! A build that any thread can carry out, in a folder that stands in for the build folder.

use std::sync::{Mutex, PoisonError};

use cmk_interp::Host;
use cmk_interp::build::{Action, Build};
use cmk_interp::host::Change;
use cmk_values::{Map, Value};

use super::flags::is_only_for_compiling;
use super::folder::BuildFolder;
use super::inputs::{Files, Fingerprint, Survey};
use super::memory::is_accident;
use super::plan::Plan;
use super::run::{Command, Outcome};
use crate::store::Key;

/// A path or a word, with the build folder marked.
type Marked = Vec<u8>;

pub struct Job {
    /// Equal for two jobs only if their outcomes are.
    pub id: Key,
    folders: Vec<Marked>,
    files: Vec<(Marked, Vec<u8>)>,
    /// The words, the working folder and the output of each.
    commands: Vec<(Vec<Marked>, Marked, Marked)>,
    environment: Vec<(Vec<u8>, Marked)>,
    product: Option<Marked>,
    /// All that the link depends on, beside the one object. `None` if it cannot be shared.
    link: Option<Key>,
}

/// The outcomes of links, by their keys and objects. Most checks for a header or a flag compile to
/// the very same object, and linking is half of a trial's time.
#[derive(Default)]
pub struct Links(Mutex<Map<(Key, Key), Outcome>>);

impl Links {
    fn outcome(&self, key: (Key, Key), link: impl FnOnce() -> Outcome) -> Outcome {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = known().get(&key).cloned();
        earlier.unwrap_or_else(|| {
            let outcome = link();
            if !is_accident(&outcome) {
                known().insert(key, outcome.clone());
            }
            outcome
        })
    }
}

impl Job {
    /// `None` if the build must happen in its own folder.
    pub fn new(
        build: &Build<'_>,
        plan: &Plan,
        survey: &Survey,
        fingerprint: Fingerprint,
        files: &Files<'_>,
    ) -> Option<Self> {
        if survey.needs_its_folder {
            return None;
        }
        let generation = files.disk.generation().to_le_bytes();
        let marked = |text: &Value| files.folder.marked(text);
        let searched = plan.header_folders.iter().chain(&plan.library_folders);
        let folders = searched.filter(|it| files.folder.holds(it) && files.run.is_folder(it));
        let copy = |file| Some((marked(file), files.run.read(file).ok()?.to_vec()));
        let command = |it: &Command| {
            (it.words.iter().map(marked).collect(), marked(&it.folder), marked(&it.output))
        };
        let variable = |(name, value): (&Value, &Value)| match *name == "TMPDIR" {
            true => (name.to_vec(), value.to_vec()),
            false => (name.to_vec(), marked(value)),
        };
        let link = link_key(build, plan, fingerprint, files.folder);
        Some(Self {
            id: Key::of([&plan.key.0[..], &fingerprint.of_all.0, &generation]),
            folders: folders.map(marked).collect(),
            files: survey.own_files.iter().map(copy).collect::<Option<_>>()?,
            commands: plan.commands.iter().map(command).collect(),
            environment: build.environment.iter().map(variable).collect(),
            product: build.product.as_ref().map(marked),
            link: link.map(|key| Key::of([&key.0[..], &generation])),
        })
    }

    /// `None` if the outcome would not be that of a build in the real folder.
    pub fn run(&self, host: &dyn Host, folder: &BuildFolder, links: &Links) -> Option<Outcome> {
        let outcome = self.run_in_empty_folder(host, folder, links);
        self.clean_up(host, folder);
        let has_path = |(content, _): &(Vec<u8>, u32)| folder.is_named_in(content);
        outcome.filter(|it| !is_accident(it) && !it.product.as_ref().is_some_and(has_path))
    }

    /// Making and removing folders takes time, so those that every job needs stay.
    fn clean_up(&self, host: &dyn Host, folder: &BuildFolder) {
        let outputs = self.commands.iter().map(|(_, _, output)| output);
        for file in self.files.iter().map(|(file, _)| file).chain(outputs) {
            _ = host.change(&folder.filled(file), Change::Remove);
        }
        if !self.folders.is_empty() {
            _ = host.change(&folder.0, Change::RemoveFolder);
        }
    }

    fn run_in_empty_folder(
        &self,
        host: &dyn Host,
        folder: &BuildFolder,
        links: &Links,
    ) -> Option<Outcome> {
        let filled = |text: &Marked| folder.filled(text);
        for inner in &self.folders {
            host.create_folders(&filled(inner)).ok()?;
        }
        for (file, content) in &self.files {
            host.write(&filled(file), content).ok()?;
        }
        let command = |(words, folder, output): &(Vec<_>, _, _)| Command {
            words: words.iter().map(filled).collect(),
            needs_shell: false,
            folder: filled(folder),
            output: filled(output),
        };
        let commands: Vec<_> = self.commands.iter().map(command).collect();
        let variable = |(name, value): &(Vec<u8>, _)| (name[..].into(), filled(value));
        let environment = self.environment.iter().map(variable).collect();

        let run = |commands: &[Command]| {
            let mut outcome = Outcome::default();
            outcome.run(host, commands, &environment);
            outcome.printed.iter_mut().for_each(|text| *text = folder.marked(text));
            outcome
        };
        let Some(link) = self.link else {
            let mut outcome = run(&commands);
            return outcome
                .take_product(host, self.product.as_ref().map(filled).as_ref())
                .then_some(outcome);
        };

        let mut outcome = run(&commands[..1]);
        if outcome.failure.is_none() {
            let object = Key::of([host.read(&commands[0].output).ok()?]);
            let linked = links.outcome((link, object), || run(&commands[1..]));
            outcome.printed.extend(linked.printed);
            outcome.failure = linked.failure;
        }
        Some(outcome)
    }
}

/// For one source that GCC compiles and links, where only success and messages are wanted.
fn link_key(
    build: &Build<'_>,
    plan: &Plan,
    fingerprint: Fingerprint,
    folder: &BuildFolder,
) -> Option<Key> {
    let ([_, step], [compile, link]) = (build.steps, &plan.commands[..]) else { return None };
    if build.product.is_some() || step.action != Action::Link || !step.is_by_gcc {
        return None;
    }
    // Such a word would be refused by the compile command, if it were there too.
    let is_idle = |word: &Value| is_only_for_compiling(word) && compile.words.contains(word);
    let mut words = Vec::new();
    for (at, word) in link.words.iter().enumerate() {
        if !is_idle(word) || link.words[..at].last().is_some_and(|it| *it == "-Xlinker") {
            words.push(folder.marked(word));
        }
    }
    let keys = [plan.link.as_ref()?.1.key, fingerprint.of_libraries].map(|key| key.0.to_vec());
    let environment = plan.environment.iter().map(|entry| entry.to_vec());
    Some(Key::of(words.into_iter().chain(keys).chain(environment)))
}
