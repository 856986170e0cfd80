//! Remembering what pkg-config answers. `FindPkgConfig` starts it about fifteen times for each
//! module, which is most of a run once trial builds are remembered.
//!
//! An answer's key holds a stamp of every file in every folder that pkg-config searches, so any
//! change there has it asked again.

use std::cell::{OnceCell, RefCell};
use std::io;
use std::rc::Rc;

use cmk_interp::Host;
use cmk_interp::host::{Change, Channel, Exit, Finished, Layer, Process, Running};
use cmk_values::{Map, Value, cat, path};

use crate::probe::driver::{folders_in, is_script, relevant_environment};
use crate::store::{Key, Store, is_unsettled, stamp};

/// Under any other name, pkgconf reads a file of settings for that name.
const NAMES: [&str; 2] = ["pkg-config", "pkgconf"];
/// The starts of the options that read nothing but the modules' files.
const OPTIONS: &str = "--version --modversion --exists --print- --short-errors --silence-errors \
    --errors-to-stdout --variable= --libs --cflags --static --atleast- --exact-version \
    --max-version --define-prefix --dont-define-prefix --keep-system-";
/// The starts of the environment variables that it reads, beside those of compilers.
const ENVIRONMENT: [&str; 6] = ["PKG_", "DESTDIR", "HOME", "XDG_DATA_", "INCLUDE", "OBJC_"];

/// A program, and the folders that the environment adds to its search.
type Search = (Value, Vec<Value>);

/// What pkg-config said, by the key of each query.
type Answers = Vec<(Key, Finished)>;

pub struct RememberedPkgConfig {
    below: Rc<dyn Host>,
    is_on: bool,
    /// The machine as children see it, and the cache on it.
    memory: OnceCell<Option<(Rc<dyn Host>, Store)>>,
    /// The state of each search, until the run may have changed it.
    states: RefCell<Map<Search, Option<Key>>>,
    /// New answers, by the search and the state that they came from.
    unsaved: RefCell<Map<(Search, Key), Answers>>,
}

impl RememberedPkgConfig {
    pub fn on(below: Rc<dyn Host>, is_on: bool) -> Self {
        let (states, unsaved) = Default::default();
        Self { below, is_on, memory: OnceCell::new(), states, unsaved }
    }

    /// Keeps the new answers, unless their files have changed since.
    pub fn save(&self) {
        let Some((_, store)) = self.memory.get().and_then(Option::as_ref) else { return };
        for ((search, state), answers) in self.unsaved.take() {
            if self.state(&search) != Some(state) {
                continue;
            }
            for (key, answer) in answers {
                let status = if answer.succeeded() { "0" } else { "1" };
                store.keep(key, [status.as_bytes(), &answer.output, &answer.error]);
            }
        }
    }

    fn memory(&self) -> Option<&(Rc<dyn Host>, Store)> {
        let open = || {
            let (machine, folder) = (self.below.bare()?.host, self.below.cache_folder()?);
            Some((machine.clone(), Store::new(Some((machine, folder)))))
        };
        self.memory.get_or_init(|| open().filter(|_| self.is_on)).as_ref()
    }

    /// The digest of the program and of all that it could read. `None` if that is not known.
    fn state(&self, (program, folders): &Search) -> Option<Key> {
        let (machine, store) = self.memory()?;
        let real = machine.real_path(program).ok()?;
        if !is_pkg_config(&real) || is_script(&**machine, &real) {
            return None;
        }
        let mut parts = vec![program.clone(), stamp(machine.metadata(program).ok())];
        let built_in = built_in_folders(&**machine, store, program, Key::of(&parts))?;

        let now = machine.now();
        for folder in folders.iter().chain(&built_in) {
            parts.push(cat!(folder, " ", stamp(machine.metadata(folder).ok())));
            for name in machine.list(folder).unwrap_or_default() {
                let metadata = machine.metadata(&path::join(folder, &name)).ok();
                if metadata.is_some_and(|it| it.is_special || is_unsettled(&it, now)) {
                    return None;
                }
                parts.extend([name, stamp(metadata)]);
            }
        }
        Some(Key::of(parts))
    }

    fn answer(&self, given: &Process) -> Option<Finished> {
        let [words] = &given.pipeline[..] else { return None };
        let is_captured = given.output == Channel::Captured && given.error == Channel::Captured;
        if !is_captured || !is_plain_query(words) {
            return None;
        }
        let ((machine, store), process) = (self.memory()?, self.below.rewritten(given.clone()));
        let environment = &process.environment;
        if environment.contains_key(&b"PKG_CONFIG_LOG"[..]) {
            return None;
        }
        let variables = ["PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR"].into_iter();
        let folders = variables.flat_map(|name| folders_in(&**machine, environment, name));
        let search =
            (words[0].clone(), folders.map(|it| path::under(&process.folder, &it)).collect());
        let state =
            *self.states.borrow_mut().entry(search.clone()).or_insert_with_key(|it| self.state(it));
        let key = query_key(&process, state?);

        if let Some([status, output, error]) = store.recall(key).as_deref() {
            let exits = vec![Exit::Code((*status != "0").into())];
            return Some(Finished { exits, output: output.to_vec(), error: error.to_vec() });
        }
        let answer = self.below.run(given);
        if let [Exit::Code(0 | 1)] = answer.exits[..] {
            let mut unsaved = self.unsaved.borrow_mut();
            unsaved.entry((search, state?)).or_default().push((key, answer.clone()));
        }
        Some(answer)
    }
}

impl Layer for RememberedPkgConfig {
    fn below(&self) -> &dyn Host {
        &*self.below
    }

    fn change(&self, path: &[u8], change: Change<'_>) -> io::Result<()> {
        self.states.borrow_mut().clear();
        self.below.change(path, change)
    }

    fn start(&self, process: &Process) -> Box<dyn Running> {
        if let Some(answer) = self.answer(process) {
            return Box::new(answer);
        }
        self.states.borrow_mut().clear();
        self.below.start(process)
    }
}

fn is_pkg_config(program: &[u8]) -> bool {
    program.starts_with(b"/") && NAMES.iter().any(|name| path::name(program) == name.as_bytes())
}

/// Whether a command asks pkg-config about modules by their names, and not by their files.
fn is_plain_query(words: &[Value]) -> bool {
    let is_plain = |word: &Value| match word.bytes() {
        [b'-', ..] => OPTIONS.split(' ').any(|start| word.starts_with(start.as_bytes())),
        _ => !word.contains(&b'/') && !bstr::ByteSlice::contains_str(word.bytes(), ".pc"),
    };
    words.first().is_some_and(|program| is_pkg_config(program)) && words[1..].iter().all(is_plain)
}

fn query_key(process: &Process, state: Key) -> Key {
    let mut parts = relevant_environment(&process.environment);
    for (name, value) in &process.environment {
        if ENVIRONMENT.iter().any(|start| name.starts_with(start.as_bytes())) {
            parts.push(cat!(name, "=", value));
        }
    }
    parts.sort();
    parts.extend([state.0[..].into(), if process.merge { "merged" } else { "apart" }.into()]);
    Key::of(parts.iter().chain(&process.pipeline[0]))
}

/// Where a pkg-config looks by itself. `version` tells one build of it from another.
fn built_in_folders(
    machine: &dyn Host,
    store: &Store,
    program: &Value,
    version: Key,
) -> Option<Vec<Value>> {
    if let Some(folders) = store.recall(version) {
        return Some(folders);
    }
    let words = vec![program.clone(), "--variable=pc_path".into(), "pkg-config".into()];
    let told =
        machine.run(&Process { pipeline: vec![words], folder: "/".into(), ..Process::default() });
    let folders: Vec<Value> =
        machine.path_style().split(told.output.trim_ascii()).map(Value::from).collect();
    if !told.succeeded() || !folders.iter().all(|folder| folder.starts_with(b"/")) {
        return None;
    }
    store.keep(version, &folders);
    Some(folders)
}
