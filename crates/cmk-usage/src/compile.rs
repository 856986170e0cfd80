//! What a target is compiled with: definitions, include folders and options.

use std::collections::BTreeSet;

use cmk_interp::{Target, TargetKind};
use cmk_values::{Set, Value, cat, path, truth};

use crate::evaluator::{Evaluator, Node};
use crate::graph::Purpose;
use crate::property::directory_property;
use crate::{Error, Include, Result, words};

impl Evaluator<'_> {
    /// Sorted, as CMake has them. It drops those that no command line can carry.
    pub fn definitions(&mut self, node: Node) -> Result<Vec<Value>> {
        let mut all: Vec<_> =
            self.requirement(node, "COMPILE_DEFINITIONS")?.into_iter().map(|it| it.1).collect();
        if let Node::Target(id) = node {
            let target = self.interp.target(id);
            let shared = directory_property(self.interp, target.directory, b"COMPILE_DEFINITIONS");
            all.extend(self.expand(&shared.unwrap_or_default(), self.context(node, node))?.items());
            all.extend(export_symbol(target));
            all.extend(self.platform_definitions(node, &all));
        }
        let bare = all.into_iter().map(|it| it.share(it.strip_prefix(b"-D").unwrap_or(&it)));
        let is_plain = |it: &Value| {
            !it.is_empty()
                && !it.contains(&b'#')
                && it.iter().find(|b| b"(=".contains(b)) != Some(&b'(')
        };
        Ok(bare.filter(is_plain).collect::<BTreeSet<_>>().into_iter().collect())
    }

    /// Without the folders that the compiler searches anyway; system folders come last.
    pub fn includes(&mut self, node: Node) -> Result<Vec<Include>> {
        let mut folders = Set::default();
        if truth::is_on(&self.variable(node, "CMAKE_INCLUDE_CURRENT_DIR")) {
            let directory = self.interp.directory(self.directory(node));
            folders.extend([directory.binary_dir.clone(), directory.source_dir.clone()]);
        }
        for (owner, folder) in self.requirement(node, "INCLUDE_DIRECTORIES")? {
            self.check_include(owner, &folder)?;
            folders.insert(path::tidy(&folder));
        }
        folders.extend(self.linked_frameworks(node, Purpose::Compile)?);
        self.drop_implicit(node, &mut folders);
        let mut system = self.system_includes(node)?;
        if node != Node::Consumer {
            for folder in self.language_variable(node, "STANDARD_INCLUDE_DIRECTORIES").items() {
                let folder = path::tidy(&folder);
                folders.shift_remove(&folder);
                folders.insert(folder.clone());
                system.insert(folder);
            }
        }
        let mut includes: Vec<_> = folders
            .into_iter()
            .map(|path| Include { system: system.contains(&path), path })
            .collect();
        includes.sort_by_key(|include| include.system);
        Ok(includes)
    }

    fn drop_implicit(&self, node: Node, folders: &mut Set<Value>) {
        // Fortran compilers do not look for modules in their own folders.
        if self.language == "Fortran" || folders.is_empty() {
            return;
        }
        let host = self.interp.host();
        let real = |folder: &Value| host.real_path(folder).unwrap_or_else(|_| folder.clone());
        let listed = self.language_variable(node, "IMPLICIT_INCLUDE_DIRECTORIES");
        let mut implicit: Set<_> = listed.items().map(|it| real(&it)).collect();
        if !self.has_compiler(node) || listed.items().any(|it| it.ends_with(b"/usr/include")) {
            implicit.insert("/usr/include".into());
        }
        // The build may run without this variable.
        for folder in self.interp.env_paths("CPATH") {
            implicit.swap_remove(&real(&self.interp.system_path(&folder)));
        }
        folders.retain(|folder| !implicit.contains(&real(folder)));
    }

    fn check_include(&self, owner: Node, folder: &Value) -> Result<()> {
        let fault = if !path::is_absolute(folder) {
            "is not an absolute path"
        } else if self.is_on(owner, "IMPORTED") && !self.interp.host().exists(folder) {
            "does not exist"
        } else {
            return Ok(());
        };
        let message = format!("the include directory {folder} of {} {fault}", self.name(owner));
        Err(self.blame(Error::new(message), owner))
    }

    fn system_includes(&mut self, node: Node) -> Result<Set<Value>> {
        let all = &self.interp.state.project.system_includes;
        let marked = match node {
            Node::Target(id) => all.of_target.get(&id),
            Node::Consumer => all.of_directory.get(&self.directory(node)),
        };
        let marked = self.expand(&marked.cloned().unwrap_or_default(), self.context(node, node))?;
        let mut folders: Vec<_> = marked.items().collect();
        let mut system_targets = Vec::new();
        for id in self.dependencies(node, Purpose::Compile)? {
            let owner = Node::Target(id);
            folders.extend(self.own(node, owner, "INTERFACE_SYSTEM_INCLUDE_DIRECTORIES")?.items());
            let exempt = self.is_on(owner, "IMPORTED")
                && (self.is_on(node, "NO_SYSTEM_FROM_IMPORTED")
                    || self.is_on(owner, "IMPORTED_NO_SYSTEM"));
            if self.is_on(owner, "SYSTEM") && !exempt {
                system_targets.push(id);
            }
        }
        for id in self.reachable(node, system_targets, Purpose::Compile)? {
            folders
                .extend(self.own(node, Node::Target(id), "INTERFACE_INCLUDE_DIRECTORIES")?.items());
        }
        Ok(folders.iter().map(|folder| path::tidy(folder)).collect())
    }

    /// All that is neither a definition nor an include folder, as shell text.
    pub fn compile_flags(&mut self, node: Node) -> Result<Value> {
        let is_own = node != Node::Consumer;
        let mut line = if is_own { self.language_flags(node) } else { Value::new() };
        words::add_words(&mut line, self.standard_flags(node)?);
        if is_own {
            words::add_words(&mut line, self.feature_flags(node)?);
            words::add_words(&mut line, self.apple_flags(node));
            words::add_words(&mut line, self.fortran_flags(node));
        }
        words::add_words(&mut line, self.linkage_flags(node)?);
        if is_own {
            let directory = self.interp.directory(self.directory(node));
            words::add_text(
                &mut line,
                &directory.properties.get("DEFINITIONS").cloned().unwrap_or_default(),
            );
        }
        words::add_text(&mut line, &self.raw(node, "COMPILE_FLAGS").unwrap_or_default());
        let options: Set<_> =
            self.requirement(node, "COMPILE_OPTIONS")?.into_iter().map(|it| it.1).collect();
        words::add_words(&mut line, options.iter().flat_map(words::of_option));
        if self.is_on(node, "COMPILE_WARNING_AS_ERROR") {
            words::add_words(&mut line, self.compiler_options(node, "WARNING_AS_ERROR"));
        }
        Ok(line)
    }

    /// Position independence and the visibility of symbols.
    fn linkage_flags(&mut self, node: Node) -> Result<Vec<Value>> {
        let mut flags = Vec::new();
        if self.is_position_independent(node)? {
            if self.kind(node) == TargetKind::Executable {
                flags = self.compiler_options(node, "PIE");
            }
            if flags.is_empty() {
                flags = self.compiler_options(node, "PIC");
            }
        }
        if matches!(self.kind(node), TargetKind::SharedLibrary | TargetKind::ModuleLibrary) {
            flags.extend(self.compiler_options(node, "DLL"));
        }
        if let Some(preset) = self.raw(node, cat!(self.language, "_VISIBILITY_PRESET")) {
            let options = self.compiler_options(node, "VISIBILITY");
            flags.extend(options.iter().map(|flag| cat!(flag, preset)));
        }
        if self.language == "CXX" && self.is_on(node, "VISIBILITY_INLINES_HIDDEN") {
            flags.extend(self.compiler_options(node, "VISIBILITY_INLINES_HIDDEN"));
        }
        Ok(flags)
    }
}

/// The macro that is defined while a shared library is compiled.
fn export_symbol(target: &Target) -> Option<Value> {
    let exports = match target.kind {
        TargetKind::SharedLibrary | TargetKind::ModuleLibrary => true,
        TargetKind::Executable => target.properties().is_on("ENABLE_EXPORTS"),
        _ => false,
    };
    let default = || crate::genex::c_identifier(&cat!(target.name, "_EXPORTS"));
    exports.then(|| target.properties().get("DEFINE_SYMBOL").cloned().unwrap_or_else(default))
}
