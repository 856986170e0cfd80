//! A case laid out in a temporary folder, with the listfiles that start it and read its results.
//!
//! Both engines run the same listfiles, so neither is asked anything that the other is not.

use std::io;
use std::rc::Rc;

use bstr::ByteSlice;
use cmk_interp::Host;
use cmk_interp::host::{Change, Native, Overlay};
use cmk_values::{Map, Value, cat, list, path, quote};
use tempfile::TempDir;

use super::Subjects;
use super::format::{Case, Entry, FileKind, Kind};
use super::memory::InMemory;

/// Ends a real CMake's run before it generates a build system.
pub const STOP_MARK: &str = "cmk-case: done";

/// Every search is moved under the case's folder, which so stands for the whole file system.
const HIDE_MACHINE: &str = "if(NOT CMAKE_FIND_ROOT_PATH)
  set(CMAKE_FIND_ROOT_PATH \"${CMAKE_SOURCE_DIR}\")
  set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM ONLY)
endif()
";

const PROBE_HEAD: &str = "macro(_cmk_case_answer is_set value)
  string(HEX \"=${${value}}\" _cmk_case_hex)
  if(${is_set})
    string(APPEND _cmk_case_answers \"${_cmk_case_hex}\")
  endif()
  string(APPEND _cmk_case_answers \"\\n\")
endmacro()
";

pub struct Stage {
    pub root: Value,
    pub build: Value,
    /// Lets nothing outside the folder be changed.
    pub host: Rc<dyn Host>,
    pub subjects: Subjects,
    _folder: Option<TempDir>,
}

impl Stage {
    pub fn on_disk(case: &Case, subjects: Subjects) -> io::Result<Self> {
        let folder = TempDir::with_prefix("cmk-case-")?;
        let root = Native.real_path(&Value::from(folder.path()))?;
        let host = Rc::new(Overlay::new(Rc::new(Native), std::slice::from_ref(&root)));
        Self { build: path::join(&root, ".build"), root, host, subjects, _folder: Some(folder) }
            .laid(case)
    }

    /// Much faster, but no child process can see it.
    pub fn in_memory(case: &Case, subjects: Subjects) -> io::Result<Self> {
        let (root, host) = (Value::literal(InMemory::ROOT), Rc::new(InMemory::new()));
        Self { build: path::join(&root, ".build"), root, host, subjects, _folder: None }.laid(case)
    }

    fn laid(self, case: &Case) -> io::Result<Self> {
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
        let hide = cat!(if case.sees_machine { "" } else { HIDE_MACHINE }, self.subjects.code());
        let (code, probe) = (self.concrete(&case.code), self.probe(case));
        let main = "include(\"${CMAKE_CURRENT_LIST_DIR}/main.cmake\" NO_POLICY_SCOPE)\n";
        match case.entry {
            Entry::Project => write("CMakeLists.txt", &code)?,
            Entry::Script | Entry::Call => write("main.cmake", &code)?,
        }
        match case.entry {
            Entry::Script => {
                return write(
                    ".case.cmake",
                    &cat!("cmake_policy(VERSION 3.25)\n", hide, probe, main, "_cmk_case_probe()\n"),
                );
            }
            Entry::Call => write(
                "CMakeLists.txt",
                &cat!(
                    "cmake_minimum_required(VERSION 3.25)\nproject(Case ",
                    case.languages,
                    ")\n",
                    main
                ),
            )?,
            Entry::Project => {}
        }
        // Deferred twice, so that it comes after the calls that the case defers.
        let defer = "cmake_language(DEFER CALL cmake_language DEFER CALL _cmk_case_probe)\n";
        write(
            ".case.cmake",
            &cat!("if(COMMAND _cmk_case_probe)\n  return()\nendif()\n", hide, probe, defer),
        )
    }

    /// A function that writes one line for each query: empty if unset, else the answer in hex.
    fn probe(&self, case: &Case) -> Value {
        let mut text = cat!(PROBE_HEAD, "macro(_cmk_case_probe)\n");
        for (kind, query) in
            case.expectations.iter().flat_map(|it| it.queries.iter().map(|query| (it.kind, query)))
        {
            let (name, property) = query.split_once_str(" ").unwrap_or((query, b"TYPE"));
            let (name, property) = (quote::argument(name), quote::argument(property));
            text.push(match kind {
                Kind::Targets => cat!(
                    "if(TARGET ",
                    name,
                    ")\nget_property(_cmk_case_set TARGET ",
                    name,
                    " PROPERTY ",
                    property,
                    " SET)\n",
                    "get_property(_cmk_case_value TARGET ",
                    name,
                    " PROPERTY ",
                    property,
                    ")\n",
                    "_cmk_case_answer(_cmk_case_set _cmk_case_value)\n",
                    "else()\nstring(APPEND _cmk_case_answers \"missing\\n\")\nendif()\n"
                ),
                _ => cat!(
                    "set(_cmk_case_name ",
                    name,
                    ")\nset(_cmk_case_value \"${${_cmk_case_name}}\")\n",
                    "_cmk_case_answer(\"DEFINED;${_cmk_case_name}\" _cmk_case_value)\n"
                ),
            });
        }
        let answers = quote::argument(&path::join(&self.root, ".answers"));
        text.push(cat!("file(WRITE ", answers, " \"${_cmk_case_answers}\")\n"));
        cat!(
            text,
            "if(_cmk_case_stop)\nmessage(FATAL_ERROR \"",
            STOP_MARK,
            "\")\nendif()\nendmacro()\n"
        )
    }

    /// The listfile that a script case starts from, or that a project includes.
    pub fn starter(&self) -> Value {
        path::join(&self.root, ".case.cmake")
    }

    /// For each query, `=` and the value, `missing` for a target that is not there, or nothing.
    pub fn answers(&self) -> Vec<Value> {
        let text = self.host.read(&path::join(&self.root, ".answers")).unwrap_or_default();
        let byte = |pair: &[u8]| u8::from_str_radix(pair.to_str().ok()?, 16).ok();
        let decode = |line: &[u8]| {
            line.chunks(2).map(byte).collect::<Option<Vec<u8>>>().map_or(line.into(), Value::from)
        };
        text.lines().map(decode).collect()
    }

    pub fn environment(&self, case: &Case) -> Map<Value, Value> {
        let mut environment = if case.sees_machine {
            Native.environment()
        } else {
            let search = std::env::var_os("PATH")
                .filter(|_| case.languages != "NONE")
                .map(|it| Value::from(&*it));
            let search = list::join_with(
                search.iter().map(Value::bytes).chain([&b"/usr/bin:/bin"[..]]),
                b":",
            );
            Map::from_iter([
                ("PATH".into(), search),
                ("HOME".into(), path::join(&self.root, "home")),
            ])
        };
        environment.extend(
            case.environment.iter().map(|(name, value)| (name.clone(), self.concrete(value))),
        );
        environment
    }

    fn placeholders(&self) -> impl Iterator<Item = (&'static str, Value)> {
        [("<build>", self.build.clone()), ("<case>", self.root.clone())]
            .into_iter()
            .chain(self.subjects.placeholders())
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
