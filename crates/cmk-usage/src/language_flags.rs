//! The flags that a target gets from its toolchain: those of its language, configuration and
//! platform, which the compiler sees both when it compiles and when it links.

use cmk_interp::{Policy, TargetKind};
use cmk_values::{Value, cat, path, truth};

use crate::evaluator::{Evaluator, Node};
use crate::{Result, words};

/// Target properties that choose among a Windows compiler's options. Each has a default in
/// `CMAKE_<property>_DEFAULT`, without which the tree keeps such flags in `CMAKE_<LANG>_FLAGS`.
const CHOICES: [&str; 4] = [
    "MSVC_RUNTIME_LIBRARY",
    "WATCOM_RUNTIME_LIBRARY",
    "MSVC_RUNTIME_CHECKS",
    "MSVC_DEBUG_INFORMATION_FORMAT",
];

impl Evaluator<'_> {
    /// The items of `CMAKE_<LANG>_COMPILE_OPTIONS_<name>`.
    pub fn compiler_options(&self, node: Node, name: impl AsRef<[u8]>) -> Vec<Value> {
        self.language_variable(node, cat!("COMPILE_OPTIONS_", name)).items().collect()
    }

    /// `CMAKE_<LANG>_FLAGS` for the configuration, as shell text.
    pub fn language_flags(&self, node: Node) -> Value {
        self.configured_flags(node, cat!("CMAKE_", self.language, "_FLAGS"))
    }

    /// The options for link-time optimisation, and for the run-time library on Windows.
    pub fn feature_flags(&mut self, node: Node) -> Result<Vec<Value>> {
        let mut flags = Vec::new();
        if self.optimizes_at_link(node) {
            flags.extend(self.compiler_options(node, "IPO"));
        }
        for property in CHOICES {
            let default = self.variable(node, cat!("CMAKE_", property, "_DEFAULT"));
            if default.is_empty() {
                continue;
            }
            let written = self.raw(node, property).unwrap_or(default);
            for choice in self.expand(&written, self.context(node, node))?.items() {
                flags.extend(self.compiler_options(node, cat!(property, "_", choice)));
            }
        }
        Ok(flags)
    }

    pub fn optimizes_at_link(&self, node: Node) -> bool {
        let name = "INTERPROCEDURAL_OPTIMIZATION";
        let asked = self.raw(node, cat!(name, "_", self.config.upper())).or(self.raw(node, name));
        asked.is_some_and(|it| truth::is_on(&it))
            && self.policies(node).is_new(Policy::IPO_IS_ENFORCED)
    }

    /// On Apple's systems: the architectures, the SDK and the oldest release to run on.
    pub fn apple_flags(&self, node: Node) -> Vec<Value> {
        let mut flags = Vec::new();
        if !self.is_apple(node) {
            return flags;
        }
        let for_config = self.raw(node, cat!("OSX_ARCHITECTURES_", self.config.upper()));
        let architectures = for_config.or(self.raw(node, "OSX_ARCHITECTURES")).unwrap_or_default();
        if self.language != "Fortran" {
            flags.extend(architectures.items().flat_map(|name| ["-arch".into(), name]));
        }

        let resolved = self.variable(node, "_CMAKE_OSX_SYSROOT_PATH");
        let given = self.variable(node, "CMAKE_OSX_SYSROOT");
        let sdk = if path::is_absolute(&given) || given.is_empty() { given } else { resolved };
        let sdk_flag = self.language_variable(node, "SYSROOT_FLAG");
        if !sdk.is_empty() && sdk != "/" && !sdk_flag.is_empty() {
            flags.extend([sdk_flag, sdk]);
        }

        let oldest = self.variable(node, "CMAKE_OSX_DEPLOYMENT_TARGET");
        let oldest_flag = self.language_variable(node, "OSX_DEPLOYMENT_TARGET_FLAG");
        if !oldest.is_empty() && !oldest_flag.is_empty() {
            flags.extend(words::attach(&oldest_flag, &oldest));
        }
        flags
    }

    /// Where Fortran's modules go, and how its sources are read.
    pub fn fortran_flags(&self, node: Node) -> Vec<Value> {
        let mut flags = Vec::new();
        if self.language != "Fortran" {
            return flags;
        }
        flags.extend(words::split(&self.language_variable(node, "MODOUT_FLAG")));
        let folder = self.fortran_module_folder(node);
        let folder = folder.unwrap_or_else(|| self.language_variable(node, "MODDIR_DEFAULT"));
        if !folder.is_empty() {
            flags.extend(words::attach(&self.language_variable(node, "MODDIR_FLAG"), &folder));
        }
        if let Some(format) = self.raw(node, "Fortran_FORMAT") {
            let flag = self.language_variable(node, cat!("FORMAT_", format, "_FLAG"));
            flags.extend(flag.items().flat_map(|text| words::split(&text)));
        }
        if let Some(wanted) = self.raw(node, "Fortran_PREPROCESS").filter(|it| !it.is_empty()) {
            let name = if truth::is_on(&wanted) { "PREPROCESS_ON" } else { "PREPROCESS_OFF" };
            flags.extend(self.compiler_options(node, name));
        }
        flags
    }

    pub fn fortran_module_folder(&self, node: Node) -> Option<Value> {
        let folder = self.raw(node, "Fortran_MODULE_DIRECTORY").filter(|it| !it.is_empty())?;
        Some(path::collapse(&self.interp.directory(self.directory(node)).binary_dir, &folder))
    }

    /// The macros that the platform wants for this kind of target.
    pub fn platform_definitions(&self, node: Node, others: &[Value]) -> Vec<Value> {
        let mut definitions = Vec::new();
        let policies = self.policies(node);
        if matches!(self.kind(node), TargetKind::SharedLibrary | TargetKind::ModuleLibrary)
            && policies.is_new(Policy::DLL_DEFINES_ITSELF)
        {
            let listed = self.language_variable(node, "SHARED_LIBRARY_COMPILE_DEFINITIONS");
            definitions.extend(listed.items());
        }
        let is_msvc = ["COMPILER_ID", "SIMULATE_ID"]
            .iter()
            .any(|name| self.language_variable(node, name) == "MSVC");
        let names_character_set = |definition: &Value| {
            let name = definition.word().split('=').next();
            matches!(name, Some("_UNICODE" | "_SBCS" | "_MBCS"))
        };
        if is_msvc
            && policies.is_new(Policy::MSVC_NAMES_CHARACTER_SET)
            && !others.iter().any(names_character_set)
        {
            definitions.push("_MBCS".into());
        }
        definitions
    }
}
