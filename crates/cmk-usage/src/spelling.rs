//! How the target platform spells flags, as the module tree's variables tell it.

use cmk_interp::TargetKind;
use cmk_values::{Value, cat, path, truth};

use crate::evaluator::{Evaluator, Node};
use crate::{Include, LinkItem, words};

impl Evaluator<'_> {
    /// Whether the tree has described a compiler for the language.
    pub fn has_compiler(&self, node: Node) -> bool {
        !self.language_variable(node, "COMPILER_LOADED").is_empty()
    }

    /// A variable that holds a flag. With no compiler to describe, the flag is `usual`: GCC's.
    pub fn flag_variable(&self, node: Node, name: impl AsRef<[u8]>, usual: &'static str) -> Value {
        match self.interp.get_in(self.directory(node), name) {
            Some(flag) => flag.clone(),
            None if self.has_compiler(node) => Value::new(),
            None => Value::literal(usual),
        }
    }

    /// A variable of flags followed by its variant for the configuration, as shell text.
    pub fn configured_flags(&self, node: Node, name: impl AsRef<[u8]>) -> Value {
        let mut line = self.variable(node, &name);
        if !self.config.is_empty() {
            words::add_text(&mut line, &self.variable(node, cat!(name, "_", self.config.upper())));
        }
        line
    }

    pub fn is_apple(&self, node: Node) -> bool {
        truth::is_on(&self.variable(node, "APPLE"))
    }

    /// Whether a path names one of Apple's frameworks as a whole.
    pub fn is_framework(&self, node: Node, folder: &[u8]) -> bool {
        folder.ends_with(b".framework") && path::is_absolute(folder) && self.is_apple(node)
    }

    /// How variables name the kind of a target that is linked, as in `CMAKE_<kind>_LINK_...`.
    pub fn linked_kind(&self, node: Node) -> &'static str {
        match self.kind(node) {
            TargetKind::SharedLibrary => "SHARED_LIBRARY",
            TargetKind::ModuleLibrary => "SHARED_MODULE",
            _ => "EXE",
        }
    }

    pub fn definition_words(&self, node: Node, definitions: &[Value]) -> Vec<Value> {
        let own = self.language_variable(node, "DEFINE_FLAG");
        let flag = if own.is_empty() { Value::literal("-D") } else { own };
        definitions.iter().map(|definition| cat!(flag, definition)).collect()
    }

    pub fn include_words(&self, node: Node, includes: &[Include]) -> Vec<Value> {
        let plain = self.flag_variable(node, cat!("CMAKE_INCLUDE_FLAG_", self.language), "-I");
        let system_name = cat!("CMAKE_INCLUDE_SYSTEM_FLAG_", self.language);
        let system = self.flag_variable(node, &system_name, "-isystem ");
        let framework = self.language_variable(node, "FRAMEWORK_SEARCH_FLAG");
        let system_framework = self.language_variable(node, "SYSTEM_FRAMEWORK_SEARCH_FLAG");

        let mut all = Vec::new();
        let mut searched = cmk_values::Set::from_iter([&b"/System/Library/Frameworks"[..]]);
        for include in includes {
            let choose = |plain, system: &Value| match include.system && !system.is_empty() {
                true => system.clone(),
                false => Value::clone(plain),
            };
            let around = path::parent(&include.path);
            if framework.is_empty() || !self.is_framework(node, &include.path) {
                all.extend(words::attach(&choose(&plain, &system), &include.path));
            } else if searched.insert(around) {
                all.extend(words::attach(&choose(&framework, &system_framework), around));
            }
        }
        if includes.iter().any(|include| include.system) && !system.is_empty() {
            // Older trees start this name with an underscore.
            for start in ["", "_"] {
                all.extend(words::split(
                    &self.variable(node, cat!(start, system_name, "_WARNING")),
                ));
            }
        }
        all
    }

    /// `CMAKE_<LANG>_<name>` if the language has its own, and else `CMAKE_<name>`.
    fn link_variable(&self, node: Node, name: &str, usual: &'static str) -> Value {
        match self.interp.get_in(self.directory(node), cat!("CMAKE_", self.language, "_", name)) {
            Some(own) => own.clone(),
            None => self.flag_variable(node, cat!("CMAKE_", name), usual),
        }
    }

    /// Whether `-lname` is how this linker is asked for a library.
    pub fn takes_dash_l(&self, node: Node) -> bool {
        self.link_variable(node, "LINK_LIBRARY_FLAG", "-l") == "-l"
    }

    pub fn link_item_words(&self, node: Node, item: &LinkItem) -> Vec<Value> {
        match item {
            LinkItem::Flag(flag) => vec![flag.clone()],
            LinkItem::File(file) => {
                words::attach(&self.link_variable(node, "LINK_LIBRARY_FILE_FLAG", ""), file)
            }
            LinkItem::Name(name) => {
                let name = cat!(name, self.link_variable(node, "LINK_LIBRARY_SUFFIX", ""));
                words::attach(&self.link_variable(node, "LINK_LIBRARY_FLAG", "-l"), &name)
            }
            LinkItem::Folder(folder) => {
                let folder = cat!(folder, self.link_variable(node, "LIBRARY_PATH_TERMINATOR", ""));
                words::attach(&self.link_variable(node, "LIBRARY_PATH_FLAG", "-L"), &folder)
            }
        }
    }
}
