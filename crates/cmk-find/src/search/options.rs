//! The keywords and variables that steer every search.

use cmk_interp::find_event::{FindEvent, Step};
use cmk_interp::host::registry::View;
use cmk_interp::registry::Views;
use cmk_interp::{Interp, Outcome, Policy, bail};
use cmk_values::{Value, path, truth};

/// Each step that can be switched off, with the keyword and the variable that do so.
#[rustfmt::skip]
const SWITCHES: [(Step, &str, &str); 7] = [
    (Step::PackageRoot, "NO_PACKAGE_ROOT_PATH", "CMAKE_FIND_USE_PACKAGE_ROOT_PATH"),
    (Step::CmakeVariables, "NO_CMAKE_PATH", "CMAKE_FIND_USE_CMAKE_PATH"),
    (Step::CmakeEnvironment, "NO_CMAKE_ENVIRONMENT_PATH", "CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH"),
    (Step::SystemEnvironment, "NO_SYSTEM_ENVIRONMENT_PATH", "CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH"),
    (Step::UserRegistry, "NO_CMAKE_PACKAGE_REGISTRY", "CMAKE_FIND_USE_PACKAGE_REGISTRY"),
    (Step::Platform, "NO_CMAKE_SYSTEM_PATH", "CMAKE_FIND_USE_CMAKE_SYSTEM_PATH"),
    (Step::SystemRegistry, "NO_CMAKE_SYSTEM_PACKAGE_REGISTRY", "CMAKE_FIND_USE_SYSTEM_PACKAGE_REGISTRY"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RootMode {
    Both,
    /// With the keyword or variable that says so.
    Only(&'static str),
    Never,
}

/// When frameworks or application bundles are searched, beside the usual places.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    First,
    Last,
    Only,
    Never,
}

impl Order {
    pub fn of(interp: &Interp, variable: &str) -> Self {
        match interp.value(variable).word() {
            "FIRST" => Self::First,
            "LAST" => Self::Last,
            "ONLY" => Self::Only,
            _ => Self::Never,
        }
    }

    /// The passes of a search, each `true` if it is the one for Apple's layouts.
    pub fn passes(self) -> &'static [bool] {
        match self {
            Self::First => &[true, false],
            Self::Last => &[false, true],
            Self::Only => &[true],
            Self::Never => &[false],
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub hints: Vec<Value>,
    pub paths: Vec<Value>,
    pub suffixes: Vec<Value>,
    pub no_default_path: bool,
    registry_views: Option<Views>,
    no_install_prefix: bool,
    switched_off: Vec<Step>,
    root_mode: Option<RootMode>,
}

impl Options {
    /// Takes a keyword that stands alone, if it is one of the shared ones.
    pub fn take_switch(&mut self, word: &str) -> bool {
        match word {
            "NO_DEFAULT_PATH" => self.no_default_path = true,
            "NO_CMAKE_INSTALL_PREFIX" => self.no_install_prefix = true,
            "CMAKE_FIND_ROOT_PATH_BOTH" => self.root_mode = Some(RootMode::Both),
            "NO_CMAKE_FIND_ROOT_PATH" => self.root_mode = Some(RootMode::Never),
            "ONLY_CMAKE_FIND_ROOT_PATH" => {
                self.root_mode = Some(RootMode::Only("ONLY_CMAKE_FIND_ROOT_PATH"))
            }
            _ => match SWITCHES.iter().find(|(_, keyword, _)| *keyword == word) {
                Some(&(step, ..)) => self.switched_off.push(step),
                None => return false,
            },
        }
        true
    }

    /// Takes what follows `REGISTRY_VIEW`.
    pub fn take_registry_view(&mut self, word: Option<&Value>) -> Outcome {
        self.registry_views = word.and_then(Views::parse);
        if self.registry_views.is_none() {
            bail!("REGISTRY_VIEW takes {}", Views::WORDS);
        }
        Ok(())
    }

    /// The views in which registry expressions are read. A program of either width can be run.
    pub fn registry_views(&self, interp: &Interp, is_for_program: bool) -> Vec<View> {
        let old = || interp.target_view().unwrap_or(View::Bits32);
        let usual = || match (interp.is_new(Policy::REGISTRY_VIEW_FOLLOWS_TARGET), is_for_program) {
            (true, true) => Views::Both,
            (true, false) => Views::Target,
            (false, true) => Views::First(old()),
            (false, false) => Views::Only(old()),
        };
        interp.registry_views(self.registry_views.unwrap_or_else(usual))
    }

    /// For a search that another makes on its own behalf.
    pub fn switches_only(&self) -> Self {
        Self { hints: Vec::new(), paths: Vec::new(), suffixes: Vec::new(), ..self.clone() }
    }

    pub fn add_suffix(&mut self, suffix: &[u8]) {
        let suffix = path::tidy(suffix);
        let suffix = suffix.strip_prefix(b"/").unwrap_or(&suffix);
        if !suffix.is_empty() {
            self.suffixes.push(suffix.into());
        }
    }

    /// Whether a step is taken. Observers hear of one that is not.
    pub fn takes(&self, interp: &Interp, step: Step) -> bool {
        let old_switch = match step {
            Step::UserRegistry => Some("CMAKE_FIND_PACKAGE_NO_PACKAGE_REGISTRY"),
            Step::SystemRegistry if !interp.has_registry() => return false,
            Step::SystemRegistry => Some("CMAKE_FIND_PACKAGE_NO_SYSTEM_PACKAGE_REGISTRY"),
            _ => None,
        };
        let Some(&(_, keyword, variable)) = SWITCHES.iter().find(|it| it.0 == step) else {
            return true;
        };
        let by = match interp.get(variable) {
            _ if self.no_default_path => "NO_DEFAULT_PATH",
            _ if self.switched_off.contains(&step) => keyword,
            Some(value) if !truth::is_on(value) => variable,
            Some(_) => return true,
            None => match old_switch.filter(|name| interp.is_on(name)) {
                Some(name) => name,
                None => return true,
            },
        };
        crate::tell(interp, FindEvent::StepSkipped { step, by });
        false
    }

    /// Whether the install and staging prefixes are wanted, if anything says.
    pub(super) fn wants_install_prefix(&self, interp: &Interp) -> Option<bool> {
        let said = interp.get("CMAKE_FIND_USE_INSTALL_PREFIX").map(|value| truth::is_on(value));
        if self.no_install_prefix { Some(false) } else { said }
    }

    pub(super) fn root_mode(&self, interp: &Interp, variable: &'static str) -> RootMode {
        self.root_mode.unwrap_or_else(|| match interp.value(variable).word() {
            "NEVER" => RootMode::Never,
            "ONLY" => RootMode::Only(variable),
            _ => RootMode::Both,
        })
    }
}

/// The `64` of `lib64`, where the platform has such folders and a language says how wide it is.
pub fn library_width(interp: &Interp) -> Option<&'static str> {
    let (width, property) = match interp.value("CMAKE_SIZEOF_VOID_P").word() {
        _ if interp.value("CMAKE_INTERNAL_PLATFORM_ABI") == "ELF X32" => {
            ("x32", "FIND_LIBRARY_USE_LIBX32_PATHS")
        }
        "4" => ("32", "FIND_LIBRARY_USE_LIB32_PATHS"),
        "8" => ("64", "FIND_LIBRARY_USE_LIB64_PATHS"),
        _ => return None,
    };
    interp.global_properties().is_on(property).then_some(width)
}
