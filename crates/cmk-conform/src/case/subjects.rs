//! What a case tests that lies outside it: Find modules and installed packages.

use std::path::{Path, PathBuf};

use cmk_host::Host;

use cmk_values::{Value, cat, path, quote};

use super::CaseError;

#[derive(Debug, Clone, Default)]
pub struct Subjects {
    /// Module files, or folders of them.
    pub modules: Vec<PathBuf>,
    pub prefixes: Vec<PathBuf>,
}

fn folder_of(host: &dyn Host, module: &Path) -> Value {
    let module = Value::from(module);
    if host.is_file(&module) { path::parent(&module).into() } else { module }
}

impl Subjects {
    /// Adds those of `other`, whose paths count from `base` and must exist.
    pub fn add(&mut self, host: &dyn Host, other: &Self, base: &Path) -> Result<(), CaseError> {
        for (own, more) in
            [(&mut self.modules, &other.modules), (&mut self.prefixes, &other.prefixes)]
        {
            for given in more {
                let full = path::collapse(&host.working_dir(), &Value::from(&*base.join(given)));
                if !host.exists(&full) {
                    return Err(CaseError::Setup(format!(
                        "{full} is named for testing, and does not exist"
                    )));
                }
                own.push(full.as_path().into());
            }
        }
        Ok(())
    }

    /// Code that puts them in reach of a case that sees nothing else of the machine.
    pub(super) fn code(&self, host: &dyn Host) -> Value {
        let mut code = Value::new();
        for module in &self.modules {
            code.push(cat!(
                "list(APPEND CMAKE_MODULE_PATH ",
                quote::argument(&folder_of(host, module)),
                ")\n"
            ));
        }
        for prefix in self.prefixes.iter().map(|prefix| quote::argument(&Value::from(&**prefix))) {
            code.push(cat!("list(APPEND CMAKE_PREFIX_PATH ", prefix, ")\n"));
            code.push(cat!(
                "if(CMAKE_FIND_ROOT_PATH)\n  list(APPEND CMAKE_FIND_ROOT_PATH ",
                prefix,
                ")\nendif()\n"
            ));
        }
        code
    }

    /// Each folder, with what stands for it in a case's text.
    pub(super) fn placeholders(
        &self,
        host: &dyn Host,
    ) -> impl Iterator<Item = (&'static str, Value)> {
        let modules = self.modules.iter().map(|module| ("<modules>", folder_of(host, module)));
        self.prefixes
            .iter()
            .map(|prefix| ("<prefix>", Value::from(&**prefix)))
            .chain(modules)
            .filter(|it| it.1.len() > 1)
    }

    pub(super) fn contains(&self, file: &Value) -> bool {
        self.modules.iter().chain(&self.prefixes).any(|subject| file.as_path().starts_with(subject))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.modules.is_empty() && self.prefixes.is_empty()
    }

    /// The module files that are named, and the Find modules in the folders that are.
    pub fn module_files(&self, host: &dyn Host) -> Vec<PathBuf> {
        let files_of = |module: &PathBuf| match host.list(&Value::from(&**module)) {
            Ok(names) => names
                .iter()
                .filter(|it| it.starts_with(b"Find") && it.ends_with(b".cmake"))
                .map(|it| module.join(it.as_path()))
                .collect(),
            Err(_) => vec![module.clone()],
        };
        self.modules.iter().flat_map(files_of).collect()
    }
}
