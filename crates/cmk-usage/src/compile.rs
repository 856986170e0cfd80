//! What a target is compiled with: definitions, include folders and options.

use std::cell::LazyCell;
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
        let host = self.interp.host();
        let real = |folder: &Value| host.real_path(folder).unwrap_or_else(|_| folder.clone());
        let listed = self.language_variable(node, "IMPLICIT_INCLUDE_DIRECTORIES");
        let implicit = LazyCell::new(|| listed.items().map(|it| real(&it)).collect::<Set<_>>());
        folders.retain(|folder| {
            let folder = real(folder);
            folder != "/usr/include" && !implicit.contains(&folder)
        });
        let system = self.system_includes(node)?;
        let mut includes: Vec<_> = folders
            .into_iter()
            .map(|path| Include { system: system.contains(&path), path })
            .collect();
        includes.sort_by_key(|include| include.system);
        Ok(includes)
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

    pub fn compile_options(&mut self, node: Node) -> Result<Vec<Value>> {
        let of_directory =
            self.interp.directory(self.directory(node)).properties.get("DEFINITIONS");
        let mut flags = match node {
            Node::Target(_) => words::split(&of_directory.cloned().unwrap_or_default()),
            Node::Consumer => Vec::new(),
        };
        flags.extend(self.standard_flags(node)?);
        let option =
            |it: &Self, name: &str| it.language_variable(node, cat!("COMPILE_OPTIONS_", name));
        if self.is_position_independent(node)? {
            let is_program = self.kind(node) == TargetKind::Executable;
            flags.extend(option(self, if is_program { "PIE" } else { "PIC" }).items());
        }
        if let Some(preset) = self.raw(node, cat!(self.language, "_VISIBILITY_PRESET")) {
            flags.extend(option(self, "VISIBILITY").items().map(|flag| cat!(flag, preset)));
        }
        if self.language == "CXX" && self.is_on(node, "VISIBILITY_INLINES_HIDDEN") {
            flags.extend(option(self, "VISIBILITY_INLINES_HIDDEN").items());
        }
        flags.extend(words::split(&self.raw(node, "COMPILE_FLAGS").unwrap_or_default()));
        let options: Set<_> =
            self.requirement(node, "COMPILE_OPTIONS")?.into_iter().map(|it| it.1).collect();
        flags.extend(options.iter().flat_map(words::of_option));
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
