//! Where the linker, and later the loader, must look for libraries.

use cmk_interp::{TargetId, TargetKind};
use cmk_values::{Set, Value, cat, list, path, truth};

use crate::artifact::Artifact;
use crate::evaluator::{Evaluator, Node};
use crate::graph::{Item, Purpose};
use crate::imported::Imported;
use crate::{LinkItem, Result, words};

/// The framework that holds a file, or that the path names.
fn enclosing_framework(file: &[u8]) -> Option<&[u8]> {
    let mut folder = file;
    while !folder.ends_with(b".framework") {
        folder = Some(path::parent(folder)).filter(|above| above.len() < folder.len())?;
    }
    Some(folder)
}

impl Evaluator<'_> {
    /// Gathers the folders among `items` before them, and adds run-time paths.
    pub(super) fn with_search_paths(
        &mut self,
        node: Node,
        mut items: Vec<LinkItem>,
        only_for_linker: Set<Value>,
        targets: &Set<TargetId>,
    ) -> Result<Vec<LinkItem>> {
        let implicit = self.implicit_link_folders(node);
        let is_needed = |folder: &Value| !implicit.contains(&path::collapse(b"/", folder));

        let asked = self.requirement(node, "LINK_DIRECTORIES")?;
        let mut folders: Set<_> = asked.iter().map(|it| path::tidy(&it.1)).collect();
        let mut at_run_time = folders.clone();
        items.retain(|item| match item {
            LinkItem::Folder(folder) => {
                folders.insert(folder.clone());
                false
            }
            _ => true,
        });
        at_run_time.extend(folders.iter().cloned());
        folders.extend(only_for_linker);
        let indirect = Set::from_iter(self.private_shared_folders(node, targets)?);
        at_run_time.extend(self.loaded_folders(node, &items, targets));
        at_run_time.extend(indirect.iter().cloned());
        at_run_time.retain(is_needed);
        let at_run_time = self.run_time_path(node, at_run_time)?;
        let indirect: Vec<_> = indirect.into_iter().filter(is_needed).collect();
        if node != Node::Consumer {
            folders.extend(self.language_variable(node, "STANDARD_LINK_DIRECTORIES").items());
        }

        let mut line = self.framework_search_flags(node)?;
        line.extend(folders.into_iter().filter(is_needed).map(LinkItem::Folder));
        line.extend(self.path_flags(node, "RUNTIME", "-Wl,-rpath,", &at_run_time));
        line.extend(items);
        line.extend(self.path_flags(node, "RPATH_LINK", "-Wl,-rpath-link,", &indirect));
        Ok(line)
    }

    fn implicit_link_folders(&self, node: Node) -> Set<Value> {
        let mut implicit: Set<_> =
            self.language_variable(node, "IMPLICIT_LINK_DIRECTORIES").items().collect();
        let architecture = self.variable(node, "CMAKE_LIBRARY_ARCHITECTURE");
        for folder in self.variable(node, "CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES").items() {
            if !architecture.is_empty() {
                implicit.insert(path::join(&folder, &architecture));
            }
            implicit.insert(folder);
        }
        implicit
    }

    /// The folders of the shared libraries that the loader will look for.
    fn loaded_folders(
        &self,
        node: Node,
        items: &[LinkItem],
        targets: &Set<TargetId>,
    ) -> Vec<Value> {
        let mut left_out = Set::default();
        for &id in targets {
            let Some(selected) = Imported::select(self.interp.target(id), &self.config) else {
                continue;
            };
            // A stub is only for the linker, and Apple's loader searches only for `@rpath/`.
            left_out.extend(selected.get("IMPORTED_IMPLIB"));
            let soname = selected.get("IMPORTED_SONAME");
            if self.is_apple(node) && soname.is_some_and(|it| !it.starts_with(b"@rpath/")) {
                left_out.extend(selected.artifact());
            }
        }
        let names = self.library_names(node);
        let folder = |item: &LinkItem| match item {
            LinkItem::File(file) if names.is_shared(file) && !left_out.contains(file) => {
                Some(path::parent(file).into())
            }
            _ => None,
        };
        items.iter().filter_map(folder).collect()
    }

    /// What the loader is told, given the folders that hold the libraries on this machine.
    fn run_time_path(&mut self, node: Node, folders: Set<Value>) -> Result<Vec<Value>> {
        if truth::is_on(&self.variable(node, "CMAKE_SKIP_RPATH")) {
            return Ok(Vec::new());
        }
        let directory = self.interp.directory(self.directory(node));
        let settings = self.interp.settings();
        let mut entries = Set::default();
        if self.is_on(node, "BUILD_WITH_INSTALL_RPATH") {
            if truth::is_on(&self.variable(node, "CMAKE_SKIP_INSTALL_RPATH")) {
                return Ok(Vec::new());
            }
            entries.extend(self.own(node, node, "INSTALL_RPATH")?.items());
            if self.is_on(node, "INSTALL_RPATH_USE_LINK_PATH") {
                let is_outside = |folder: &&Value| {
                    !path::is_inside(folder, &settings.source_dir)
                        && !path::is_inside(folder, &settings.binary_dir)
                };
                entries
                    .extend(folders.iter().filter(is_outside).map(|it| self.on_target(node, it)));
            }
        } else if !self.is_on(node, "SKIP_BUILD_RPATH") {
            entries.extend(self.own(node, node, "BUILD_RPATH")?.items());
            let origin = self.variable(node, "CMAKE_SHARED_LIBRARY_RPATH_ORIGIN_TOKEN");
            let own_folder = match node {
                Node::Target(id) if self.is_on(node, "BUILD_RPATH_USE_ORIGIN") => {
                    Artifact::of(self.interp, id, &self.config)?.folder
                }
                _ => directory.binary_dir.clone(),
            };
            for folder in &folders {
                let is_relative = self.is_on(node, "BUILD_RPATH_USE_ORIGIN")
                    && !origin.is_empty()
                    && path::is_inside(folder, &settings.binary_dir);
                entries.insert(match is_relative {
                    true if *folder == own_folder => origin.clone(),
                    true => path::join(&origin, path::relative(&own_folder, folder)),
                    false => self.on_target(node, folder),
                });
            }
        }
        entries.extend(self.variable(node, "CMAKE_PLATFORM_REQUIRED_RUNTIME_PATH").items());
        Ok(entries.into_iter().collect())
    }

    /// Where a folder of the sysroot or of the staging prefix is on the target system.
    fn on_target(&self, node: Node, folder: &Value) -> Value {
        let moves = [
            ("CMAKE_SYSROOT_LINK", Value::new()),
            ("CMAKE_SYSROOT", Value::new()),
            ("CMAKE_STAGING_PREFIX", self.variable(node, "CMAKE_INSTALL_PREFIX")),
        ];
        for (variable, place) in moves {
            let root = self.variable(node, variable);
            if let Some(rest) = folder.strip_prefix(root.bytes()).filter(|_| !root.is_empty()) {
                return path::collapse(b"/", &cat!(place, "/", rest));
            }
        }
        folder.clone()
    }

    /// Hands folders to the linker with the `RUNTIME` or the `RPATH_LINK` flag, if there is one.
    fn path_flags(
        &self,
        node: Node,
        purpose: &str,
        usual: &'static str,
        folders: &[Value],
    ) -> Vec<LinkItem> {
        let is_program = self.kind(node) == TargetKind::Executable;
        let kind = if is_program { "EXECUTABLE" } else { "SHARED_LIBRARY" };
        let name = cat!("CMAKE_", kind, "_", purpose, "_", self.language, "_FLAG");
        let flag = self.flag_variable(node, &name, usual);
        if flag.is_empty() || folders.is_empty() {
            return Vec::new();
        }
        let separator = match purpose {
            "RUNTIME" => self.flag_variable(node, cat!(name, "_SEP"), ":"),
            _ => Value::literal(":"),
        };
        let arguments = match separator.is_empty() {
            true => folders.to_vec(),
            false => vec![list::join_with(folders, &separator)],
        };
        let spell = |argument: Value| {
            // `-Wl,` would split a path at its commas.
            match flag.strip_prefix(b"-Wl,").and_then(|it| it.strip_suffix(b",")) {
                Some(option) if argument.contains(&b',') => {
                    words::for_linker(&[option.into(), argument])
                }
                _ => words::attach(&flag, &argument),
            }
        };
        arguments.into_iter().flat_map(spell).map(LinkItem::Flag).collect()
    }

    /// The frameworks that are linked, by their folders. Only Apple's systems have any.
    pub fn linked_frameworks(&mut self, node: Node, purpose: Purpose) -> Result<Set<Value>> {
        let mut frameworks = Set::default();
        if !self.is_apple(node) {
            return Ok(frameworks);
        }
        let mut links = self.direct_links(node, purpose)?;
        for id in self.dependencies(node, purpose)? {
            links.extend(self.link_interface(node, id, purpose)?.iter().cloned());
        }
        for link in &links {
            let file = match &link.item {
                Item::Word(word) => Some(word),
                Item::Target(id) => Imported::select(self.interp.target(*id), &self.config)
                    .and_then(|selected| selected.artifact()),
            };
            let file = file.filter(|file| path::is_absolute(file));
            frameworks.extend(file.and_then(|it| enclosing_framework(it)).map(Value::from));
        }
        Ok(frameworks)
    }

    fn framework_search_flags(&mut self, node: Node) -> Result<Vec<LinkItem>> {
        let frameworks = self.linked_frameworks(node, Purpose::Link)?;
        let mut folders: Set<_> = frameworks.iter().map(|it| path::parent(it)).collect();
        let implicit = cat!(
            self.variable(node, "CMAKE_PLATFORM_IMPLICIT_LINK_FRAMEWORK_DIRECTORIES"),
            ";",
            self.language_variable(node, "IMPLICIT_LINK_FRAMEWORK_DIRECTORIES")
        );
        folders.retain(|folder| list::position(&implicit, folder).is_none());
        let flag = self.language_variable(node, "FRAMEWORK_SEARCH_FLAG");
        let flags = folders.into_iter().flat_map(|folder| words::attach(&flag, folder));
        Ok(flags.filter(|_| !flag.is_empty()).map(LinkItem::Flag).collect())
    }

    /// The folders of shared libraries that the linked ones load, and that the linker checks.
    fn private_shared_folders(&mut self, node: Node, linked: &Set<TargetId>) -> Result<Vec<Value>> {
        let (mut all, mut folders) = (linked.clone(), Vec::new());
        let names = self.library_names(node);
        let mut next = 0;
        while let Some(&id) = all.get_index(next) {
            let target = self.interp.target(id);
            if next >= linked.len() {
                all.extend(
                    self.link_interface(node, id, Purpose::Link)?
                        .iter()
                        .filter_map(|it| it.target()),
                );
            }
            if target.kind == TargetKind::SharedLibrary {
                if next >= linked.len() {
                    folders.extend(Artifact::of(self.interp, id, &self.config).map(|it| it.folder));
                }
                let selected = Imported::select(target, &self.config);
                let loaded = selected.and_then(|it| it.get("IMPORTED_LINK_DEPENDENT_LIBRARIES"));
                for name in loaded
                    .or(target.properties().get("LINK_LIBRARIES"))
                    .into_iter()
                    .flat_map(Value::items)
                {
                    match self.interp.find_target_from(target.directory, &name) {
                        Some(other) => drop(all.insert(other)),
                        None if path::is_full(&name) && names.is_shared(&name) => {
                            folders.push(path::parent(&name).into())
                        }
                        None => {}
                    }
                }
            }
            next += 1;
        }
        Ok(folders)
    }
}
