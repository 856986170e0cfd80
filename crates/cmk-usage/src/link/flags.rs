//! The flags that one of the project's targets is linked with because of its toolchain.

use cmk_interp::{Policy, TargetKind};
use cmk_values::{Value, cat, truth};

use crate::evaluator::{Evaluator, Node};
use crate::{Result, words};

impl Evaluator<'_> {
    /// The compile flags that a link gets too, as shell text.
    pub fn language_flags_for_link(&mut self, node: Node) -> Result<Value> {
        let mut line = self.language_flags(node);
        if truth::is_on(&self.language_variable(node, "LINK_WITH_STANDARD_COMPILE_OPTION")) {
            words::add_words(&mut line, &self.standard_flags(node)?);
        }
        words::add_words(&mut line, &self.feature_flags(node)?);
        if self.optimizes_at_link(node) {
            words::add_words(&mut line, self.language_variable(node, "LINK_OPTIONS_IPO").items());
        }
        Ok(line)
    }

    /// The variable with the flags that make this kind of file, such as `-shared`.
    pub fn creation_variable(&self, node: Node) -> Value {
        match self.kind(node) {
            TargetKind::Executable => cat!("CMAKE_", self.language, "_LINK_FLAGS"),
            _ => cat!("CMAKE_", self.linked_kind(node), "_CREATE_", self.language, "_FLAGS"),
        }
    }

    /// `CMAKE_EXE_LINKER_FLAGS` or its kin, and what the target's kind adds, as shell text.
    pub fn linker_flags(&self, node: Node) -> Value {
        let kind = match self.kind(node) {
            TargetKind::SharedLibrary => "SHARED",
            TargetKind::ModuleLibrary => "MODULE",
            _ => "EXE",
        };
        let mut line = self.configured_flags(node, cat!("CMAKE_", kind, "_LINKER_FLAGS"));
        if self.policies(node).is_new(Policy::LINKER_FLAGS_TAKE_PREFIX) {
            let options = words::split(&std::mem::take(&mut line));
            words::add_words(&mut line, options.iter().flat_map(|it| self.option_words(node, it)));
        }
        if self.kind(node) == TargetKind::Executable {
            self.program_flags(node).iter().for_each(|text| words::add_text(&mut line, text));
        }
        line
    }

    fn program_flags(&self, node: Node) -> Vec<Value> {
        let is_windowed = self.is_on(node, "WIN32_EXECUTABLE");
        let subsystem = if is_windowed { "CREATE_WIN32_EXE" } else { "CREATE_CONSOLE_EXE" };
        let mut flags = vec![self.language_variable(node, subsystem)];
        let exports = self.is_on(node, "ENABLE_EXPORTS");
        if exports {
            flags.push(self.variable(node, cat!("CMAKE_EXE_EXPORTS_", self.language, "_FLAG")));
        }
        if exports || !self.policies(node).is_new(Policy::EXPORTS_ONLY_IF_ENABLED) {
            let name = cat!("CMAKE_SHARED_LIBRARY_LINK_", self.language, "_FLAGS");
            flags.push(self.variable(node, name));
        }
        flags
    }

    /// Whether the link rule calls the linker itself, and not the compiler.
    pub fn calls_linker_directly(&self, node: Node) -> bool {
        self.language_variable(node, "LINK_MODE") == "LINKER"
            || self.language_variable(node, "USING_LINKER_MODE") == "TOOL"
    }

    /// What `LINKER_TYPE` stands for: flags for the compiler, or the linker to call.
    pub fn chosen_linker(&mut self, node: Node) -> Result<Vec<Value>> {
        let asked = self.own(node, node, "LINKER_TYPE")?;
        let kind = asked.items().last().unwrap_or("DEFAULT".into());
        let name = cat!("CMAKE_", self.language, "_USING_LINKER_", kind);
        match self.interp.get_in(self.directory(node), &name) {
            Some(flags) => Ok(flags.items().collect()),
            None if kind == "DEFAULT" || !self.has_compiler(node) => Ok(Vec::new()),
            None => refuse!("LINKER_TYPE is {kind}, which this toolchain lacks: {name} is not set"),
        }
    }

    /// The libraries that end every link line on this platform.
    pub fn standard_libraries(&self, node: Node) -> Value {
        self.language_variable(node, "STANDARD_LIBRARIES")
    }
}
