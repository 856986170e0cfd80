//! A case laid out in a temporary folder, with the listfiles that start it and read its results.
//!
//! Both engines run the same listfiles, so neither is asked anything that the other is not.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_host::registry::Described;
use cmk_host::{Change, Host, Overlay, TemporaryFolder};
use cmk_values::{Map, Value, cat, environment, list, path};

use super::format::{Case, Entry, FileKind};
use super::memory::InMemory;
use super::{Subjects, probe, registry};

/// Every search is moved under the case's folder, which so stands for the whole file system.
const HIDE_MACHINE: &str = "if(NOT CMAKE_FIND_ROOT_PATH)
  set(CMAKE_FIND_ROOT_PATH \"${CMAKE_SOURCE_DIR}\")
  set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM ONLY)
endif()
";

/// What programs on Windows cannot do without, and what Microsoft's compiler finds its files by.
const KEPT_ON_WINDOWS: &str =
    "ComSpec INCLUDE LIB PATHEXT PROCESSOR_ARCHITECTURE SystemRoot TEMP TMP";

pub struct Stage {
    pub root: Value,
    pub build: Value,
    /// Lets nothing outside the folder be changed.
    pub host: Rc<dyn Host>,
    pub machine: Rc<dyn Host>,
    pub subjects: Subjects,
    _folder: Option<TemporaryFolder>,
}

impl Stage {
    pub fn on_disk(machine: &Rc<dyn Host>, case: &Case, subjects: Subjects) -> io::Result<Self> {
        let folder = machine.temporary_folder("cmk-case-")?;
        let root = machine.in_stored_case(machine.real_path(&folder.path)?);
        let host = Rc::new(Overlay::new(machine.clone(), std::slice::from_ref(&root)));
        let build = path::join(&root, ".build");
        Self { build, root, host, machine: machine.clone(), subjects, _folder: Some(folder) }
            .laid(case)
    }

    /// Much faster, but no child process can see it.
    pub fn in_memory(machine: &Rc<dyn Host>, case: &Case, subjects: Subjects) -> io::Result<Self> {
        let (root, host) =
            (Value::literal(InMemory::ROOT), Rc::new(InMemory::new(machine.clone())));
        let build = path::join(&root, ".build");
        Self { build, root, host, machine: machine.clone(), subjects, _folder: None }.laid(case)
    }

    fn laid(mut self, case: &Case) -> io::Result<Self> {
        let hides_registry = !case.sees_machine && !self.machine.registry_views().is_empty();
        if hides_registry || !case.registry.is_empty() {
            let concrete = |entry| registry::with_texts(entry, |text| self.concrete(text));
            let entries = case.registry.iter().cloned().map(concrete).collect();
            self.host = Rc::new(Described::new(self.host, entries));
        }
        for (kind, name, content) in &case.files {
            let (file, content) = (path::join(&self.root, name), self.concrete(content));
            self.host.create_folders(path::parent(&file))?;
            match kind {
                _ if name.ends_with(b"/") => {}
                FileKind::Link => self.host.change(&file, Change::Symlink(&content))?,
                _ => self.host.write(&file, &content)?,
            }
            if *kind == FileKind::Program {
                self.host.change(&file, Change::SetMode(0o755))?;
            }
        }
        self.write_listfiles(case)?;
        Ok(self)
    }

    fn write_listfiles(&self, case: &Case) -> io::Result<()> {
        let write =
            |name: &str, content: &[u8]| self.host.write(&path::join(&self.root, name), content);
        let hide = cat!(
            if case.sees_machine { "" } else { HIDE_MACHINE },
            self.subjects.code(&*self.machine)
        );
        let (code, probe) = (self.concrete(&case.code), probe::code(case, &self.answers_file()));
        let main = "include(\"${CMAKE_CURRENT_LIST_DIR}/main.cmake\" NO_POLICY_SCOPE)\n";
        if case.entry == Entry::Script {
            write("main.cmake", &code)?;
            let policies = "cmake_policy(VERSION 3.25)\n";
            return write(".case.cmake", &cat!(policies, hide, probe, main, "_cmk_case_probe()\n"));
        }
        if case.entry == Entry::Call {
            write("main.cmake", &code)?;
            let head = "cmake_minimum_required(VERSION 3.25)\nproject(Case ";
            write("CMakeLists.txt", &cat!(head, case.languages, ")\n", main))?;
        } else {
            write("CMakeLists.txt", &code)?;
        }
        let once = "if(COMMAND _cmk_case_probe)\n  return()\nendif()\n";
        // Deferred twice, so that it comes after the calls that the case defers.
        let defer = "cmake_language(DEFER CALL cmake_language DEFER CALL _cmk_case_probe)\n";
        write(".case.cmake", &cat!(once, hide, probe, defer))
    }

    /// The listfile that a script case starts from, or that a project includes.
    pub fn starter(&self) -> Value {
        path::join(&self.root, ".case.cmake")
    }

    /// What the probe wrote; nothing if the run did not get that far.
    pub fn answers(&self) -> Value {
        self.host.read(&self.answers_file()).unwrap_or_default()
    }

    fn answers_file(&self) -> Value {
        path::join(&self.root, ".answers")
    }

    pub fn environment(&self, case: &Case) -> Map<Value, Value> {
        let mut variables = self.machine.environment();
        if !case.sees_machine {
            variables = self.bare_environment(&variables, case.languages != "NONE");
        }
        for (name, value) in &case.environment {
            environment::set(&mut variables, name, Some(self.concrete(value)));
        }
        variables
    }

    fn bare_environment(&self, own: &Map<Value, Value>, has_compiler: bool) -> Map<Value, Value> {
        let variable = |name: &str| environment::get(own, name.as_bytes()).cloned();
        let mut folders = Vec::from_iter(variable("PATH").filter(|_| has_compiler));
        let mut others = vec![("HOME", path::join(&self.root, "home"))];
        if cfg!(windows) {
            folders.extend(variable("SystemRoot").map(|root| cat!(root, r"\System32")));
            others.push(("USERPROFILE", path::join(&self.root, "home")));
            others.extend(KEPT_ON_WINDOWS.split(' ').filter_map(|it| Some((it, variable(it)?))));
        } else {
            folders.extend(["/usr/bin".into(), "/bin".into()]);
        }
        let search =
            list::join_with(folders, self.machine.path_style().list_separator().as_bytes());
        [("PATH", search)]
            .into_iter()
            .chain(others)
            .map(|(name, value)| (name.into(), value))
            .collect()
    }

    fn placeholders(&self) -> impl Iterator<Item = (&'static str, Value)> {
        [("<build>", self.build.clone()), ("<case>", self.root.clone())]
            .into_iter()
            .chain(self.subjects.placeholders(&*self.machine))
    }

    /// Puts the folders in for `<case>`, `<build>`, `<prefix>` and `<modules>`.
    pub fn concrete(&self, text: &[u8]) -> Value {
        self.placeholders()
            .fold(text.to_vec(), |text, (name, folder)| text.replace(name, folder))
            .into()
    }

    /// One folder may lie in another, so the longest goes first.
    pub fn portable(&self, text: &[u8]) -> Value {
        let mut all: Vec<_> = self.placeholders().collect();
        all.sort_by_key(|(_, folder)| std::cmp::Reverse(folder.len()));
        all.into_iter()
            .fold(text.to_vec(), |text, (name, folder)| text.replace(folder, name))
            .into()
    }
}
