//! The keywords and variables that steer every search.

use cmk_interp::Interp;
use cmk_interp::find_event::{FindEvent, Step};
use cmk_values::{Value, path, truth};

/// Each step that can be switched off, with the keyword and the variable that do so.
#[rustfmt::skip]
const SWITCHES: [(Step, &str, &str); 6] = [
    (Step::PackageRoot, "NO_PACKAGE_ROOT_PATH", "CMAKE_FIND_USE_PACKAGE_ROOT_PATH"),
    (Step::CmakeVariables, "NO_CMAKE_PATH", "CMAKE_FIND_USE_CMAKE_PATH"),
    (Step::CmakeEnvironment, "NO_CMAKE_ENVIRONMENT_PATH", "CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH"),
    (Step::SystemEnvironment, "NO_SYSTEM_ENVIRONMENT_PATH", "CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH"),
    (Step::UserRegistry, "NO_CMAKE_PACKAGE_REGISTRY", "CMAKE_FIND_USE_PACKAGE_REGISTRY"),
    (Step::Platform, "NO_CMAKE_SYSTEM_PATH", "CMAKE_FIND_USE_CMAKE_SYSTEM_PATH"),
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

pub fn is_registry_view(word: &Value) -> bool {
    matches!(word.word(), "64" | "32" | "64_32" | "32_64" | "HOST" | "TARGET" | "BOTH")
}

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub hints: Vec<Value>,
    pub paths: Vec<Value>,
    pub suffixes: Vec<Value>,
    pub no_default_path: bool,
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
        const OLD_REGISTRY_SWITCH: &str = "CMAKE_FIND_PACKAGE_NO_PACKAGE_REGISTRY";
        let Some(&(_, keyword, variable)) = SWITCHES.iter().find(|it| it.0 == step) else {
            return true;
        };
        let by = match interp.get(variable) {
            _ if self.no_default_path => "NO_DEFAULT_PATH",
            _ if self.switched_off.contains(&step) => keyword,
            Some(value) if !truth::is_on(value) => variable,
            None if step == Step::UserRegistry && interp.is_on(OLD_REGISTRY_SWITCH) => {
                OLD_REGISTRY_SWITCH
            }
            _ => return true,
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
