//! The tree of directories, and running each one's `CMakeLists.txt`.

use std::collections::VecDeque;
use std::rc::Rc;

use cmk_values::{Map, Value, path};

use crate::files::without_return;
use crate::flow::Boundary;
use crate::scopes::Snapshot;
use crate::stack::Entry;
use crate::{
    Event, Interp, Listfile, Outcome, Policies, Properties, Scope, Settings, Stop, TargetId,
};

/// The properties that a subdirectory starts with.
const INHERITED: [&str; 10] = [
    "COMPILE_DEFINITIONS",
    "COMPILE_OPTIONS",
    "DEFINITIONS",
    "IMPLICIT_DEPENDS_INCLUDE_TRANSFORM",
    "INCLUDE_DIRECTORIES",
    "INCLUDE_REGULAR_EXPRESSION",
    "LABELS",
    "LINK_DIRECTORIES",
    "LINK_LIBRARIES",
    "LINK_OPTIONS",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct DirectoryId(usize);

impl DirectoryId {
    pub const TOP: Self = Self(0);
}

#[derive(Default)]
pub struct Directory {
    pub source_dir: Value,
    pub binary_dir: Value,
    pub parent: Option<DirectoryId>,
    pub children: Vec<DirectoryId>,
    pub properties: Properties,
    /// The targets made here, imported ones included.
    pub targets: Vec<TargetId>,
    /// Tests by name, and source files by path, with their properties.
    pub tests: Map<Value, Properties>,
    pub sources: Map<Value, Properties>,
    /// Every listfile that was read here.
    pub list_files: Vec<Value>,
    /// The policies at the end of the directory.
    pub policies: Policies,
    /// Imported targets, and aliases of them, that only this directory and its children see.
    pub(crate) local_targets: Map<Value, TargetId>,
    /// How many of the parent's there were when this one began: it sees no later ones.
    pub(crate) inherited_targets: usize,
    pub(crate) deferred: VecDeque<(Value, Rc<Listfile>)>,
    variables: Variables,
}

#[derive(Default)]
enum Variables {
    #[default]
    Current,
    /// A subdirectory is running; this one's scope is at the given depth.
    Suspended(u32),
    Final(Snapshot),
}

impl Directory {
    pub fn is_finished(&self) -> bool {
        matches!(self.variables, Variables::Final(_))
    }
}

pub struct Directories {
    all: Vec<Directory>,
    current: DirectoryId,
    /// The first directory of each source folder, and the one of each build folder.
    by_source_dir: Map<Value, DirectoryId>,
    by_binary_dir: Map<Value, DirectoryId>,
}

impl Directories {
    pub fn new(settings: &Settings) -> Self {
        let (source_dir, binary_dir) = (settings.source_dir.clone(), settings.binary_dir.clone());
        let (by_source_dir, by_binary_dir) = Default::default();
        let mut directories =
            Self { all: Vec::new(), current: DirectoryId::TOP, by_source_dir, by_binary_dir };
        directories.add(Directory { source_dir, binary_dir, ..Directory::default() });
        directories
    }

    fn add(&mut self, directory: Directory) {
        let id = DirectoryId(self.all.len());
        self.by_source_dir.entry(directory.source_dir.clone()).or_insert(id);
        self.by_binary_dir.entry(directory.binary_dir.clone()).or_insert(id);
        self.all.push(directory);
    }
}

impl Interp {
    pub fn directory_id(&self) -> DirectoryId {
        self.directories.current
    }

    pub fn directory(&self, id: DirectoryId) -> &Directory {
        &self.directories.all[id.0]
    }

    pub fn directory_mut(&mut self, id: DirectoryId) -> &mut Directory {
        &mut self.directories.all[id.0]
    }

    pub fn current_directory(&self) -> &Directory {
        self.directory(self.directory_id())
    }

    pub fn current_directory_mut(&mut self) -> &mut Directory {
        self.directory_mut(self.directory_id())
    }

    pub fn directory_ids(&self) -> impl ExactSizeIterator<Item = DirectoryId> + use<> {
        (0..self.directories.all.len()).map(DirectoryId)
    }

    /// The current source folder, whatever a script has done to the variable.
    pub fn source_dir(&self) -> &Value {
        &self.current_directory().source_dir
    }

    pub fn binary_dir(&self) -> &Value {
        &self.current_directory().binary_dir
    }

    /// The directory with this source or build folder; relative to the current source folder.
    pub fn find_directory(&self, folder: &[u8]) -> Option<DirectoryId> {
        let folder = path::collapse(self.source_dir(), folder);
        let by_source = self.directories.by_source_dir.get(&folder).copied();
        by_source.into_iter().chain(self.directory_built_in(&folder)).min()
    }

    pub fn directory_built_in(&self, binary_dir: &[u8]) -> Option<DirectoryId> {
        self.directories.by_binary_dir.get(binary_dir).copied()
    }

    /// A variable as another directory sees it: now, or at its end if that has come.
    pub fn get_in(&self, id: DirectoryId, name: impl AsRef<[u8]>) -> Option<&Value> {
        let name = self.symbols.find(name.as_ref())?;
        let normal = match &self.directory(id).variables {
            Variables::Current => self.scopes.get(name),
            Variables::Suspended(depth) => {
                self.scopes.seen_from(*depth, name).and_then(|it| it.value.as_ref())
            }
            Variables::Final(snapshot) => self.scopes.get_at(*snapshot, name),
        };
        normal.or_else(|| self.cache.value(name))
    }

    /// The names of a directory's normal variables.
    pub fn variable_names_in(&self, id: DirectoryId) -> Vec<&Value> {
        let at = |depth| self.scopes.all(depth).map(|(name, ..)| self.symbols.name(name)).collect();
        match &self.directory(id).variables {
            Variables::Current => at(self.scopes.depth()),
            Variables::Suspended(depth) => at(*depth),
            Variables::Final(snapshot) => {
                self.scopes.names_at(*snapshot).map(|name| self.symbols.name(name)).collect()
            }
        }
    }

    /// Makes a child of the current directory, without running it.
    pub fn new_directory(&mut self, source_dir: Value, binary_dir: Value) -> DirectoryId {
        let id = DirectoryId(self.directories.all.len());
        let parent = self.current_directory_mut();
        parent.children.push(id);
        let mut child = Directory {
            source_dir,
            binary_dir,
            inherited_targets: parent.local_targets.len(),
            ..Directory::default()
        };
        for (name, value) in
            parent.properties.iter().filter(|(name, _)| INHERITED.contains(&name.word()))
        {
            child.properties.set(name, value);
        }
        child.parent = Some(self.directory_id());
        self.directories.add(child);
        id
    }

    /// Runs a directory that [`Self::new_directory`] made, in scopes of its own.
    pub fn run_subdirectory(&mut self, id: DirectoryId) -> Outcome {
        let file = self.load(&path::join(&self.directory(id).source_dir, "CMakeLists.txt"))?;
        let parent = self.directory_id();
        self.current_directory_mut().variables = Variables::Suspended(self.scopes.depth());
        self.directories.current = id;
        self.scopes.enter();
        self.policies.push();
        let loops = self.nesting.hide_loops();
        let outcome = self.run_directory(&file, |_| Ok(()));
        self.nesting.restore_loops(loops);
        self.directories.all[id.0].variables = Variables::Final(self.scopes.snapshot());
        self.policies.pop();
        self.scopes.leave();
        self.directories.current = parent;
        self.current_directory_mut().variables = Variables::Current;
        outcome
    }

    /// Runs the top directory's listfile. Its variables stay readable afterwards.
    pub fn run_project(&mut self, file: &Rc<Listfile>) -> Outcome {
        self.run_directory(file, |it| it.supply_missing_preamble(file))
    }

    fn run_directory(
        &mut self,
        file: &Rc<Listfile>,
        first: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.emit(|_| Event::Entered {
            scope: Scope::Directory,
            name: &file.path,
            variables: true,
            policies: true,
        });
        let binary_dir = self.binary_dir().clone();
        // A failure shows when something is written there.
        let _ = self.host().create_folders(&path::join(&binary_dir, "CMakeFiles"));
        self.set("CMAKE_CURRENT_SOURCE_DIR", self.source_dir().clone());
        self.set("CMAKE_CURRENT_BINARY_DIR", binary_dir);
        self.set_current_file(Some(&file.path));
        self.current_directory_mut().list_files.push(file.path.clone());
        let outcome = self.in_frame(file, Entry::Directory, |it| {
            it.set_parent_of_directory_file();
            first(it)?;
            without_return(it.run_commands(file, false))?;
            it.stack.move_to_deferred();
            match it.with_policy_boundary(Boundary::File { own_scope: false }, Self::run_deferred) {
                Ok(()) | Err(Stop::Failed) => it.stack.move_past_commands(),
                other => return other,
            }
            it.check_minimum_is_given(file);
            it.announce_end(file)
        });
        self.current_directory_mut().policies = *self.policies();
        self.emit_left(&outcome);
        outcome
    }

    /// CMake empties the variables that name the current file when the project ends. Packages
    /// watch for that, to run code last.
    fn announce_end(&mut self, file: &Listfile) -> Outcome {
        if !self.watches.any() || self.current_directory().parent.is_some() {
            return Ok(());
        }
        self.set_current_file(Some(&Value::new()));
        let outcome = self.deliver_watches();
        self.set_current_file(Some(&file.path));
        outcome
    }

    fn run_deferred(&mut self) -> Outcome {
        while let Some((id, call)) = self.current_directory_mut().deferred.pop_front() {
            if let Err(stop @ (Stop::Halt | Stop::Exit(_))) =
                self.run_single_call(&call, Entry::Deferred(id))
            {
                return Err(stop);
            }
        }
        Ok(())
    }
}
