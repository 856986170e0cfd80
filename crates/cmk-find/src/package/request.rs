//! The arguments of `find_package`, with what variables and an outer call add to them.

use cmk_interp::{Feature, Interp, Outcome, bail};
use cmk_values::{Value, cat, list};

use super::version::VersionRequest;
use crate::search::Options;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Modes {
    #[default]
    Both,
    Module,
    Config,
}

#[derive(Debug, Clone)]
pub struct Component {
    pub name: Value,
    pub required: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Request {
    /// All arguments, for a dependency provider.
    pub words: Vec<Value>,
    pub name: Value,
    pub version: Option<VersionRequest>,
    pub exact: bool,
    pub quiet: bool,
    /// The keyword or variable that makes the package required.
    pub required: Option<Value>,
    pub optional: bool,
    pub components: Vec<Component>,
    /// The components of the call whose Find module makes this one.
    pub forwarded_components: Value,
    /// Components that a CPS file needs of this package, which must exist as targets.
    pub required_targets: Vec<Value>,
    pub modes: Modes,
    pub names: Vec<Value>,
    pub configs: Vec<Value>,
    pub cps: bool,
    pub options: Options,
    pub registry_view: Option<Value>,
    pub global: bool,
    pub no_policy_scope: bool,
    pub bypass_provider: bool,
    pub unwind_include: bool,
}

/// Where plain words go.
#[derive(Clone, Copy)]
enum List {
    Components { required: bool },
    Names,
    Configs,
    Hints,
    Paths,
    Suffixes,
    Nowhere,
}

/// What the arguments say that needs checking once all are read.
#[derive(Default)]
struct Unchecked {
    version: Option<Value>,
    module: bool,
    /// The first keyword that only config mode has.
    config_word: Option<Value>,
}

impl Request {
    /// `<Pkg>` with a suffix such as `_FOUND`.
    pub fn variable(&self, suffix: &str) -> Value {
        cat!(self.name, suffix)
    }

    pub fn parse(interp: &mut Interp, words: &[Value]) -> Outcome<Self> {
        let Some((name, rest)) = words.split_first() else { bail!("name the package to find") };
        let mut request = Self { words: words.to_vec(), name: name.clone(), ..Self::default() };
        let unchecked = request.read(interp, rest)?;
        request.modes = match (unchecked.module, &unchecked.config_word) {
            (true, Some(word)) => bail!("MODULE rules config mode out, and {word} asks for it"),
            (true, None) => Modes::Module,
            (false, Some(_)) => Modes::Config,
            (false, None) => Modes::Both,
        };
        if request.names.is_empty() {
            request.names.push(name.clone());
        }
        request.cps = request.configs.is_empty() && super::cps::is_enabled(interp);
        request.check_components()?;
        request.settle_version(interp, unchecked.version)?;
        request.settle_required(interp)?;
        request.global |= interp.is_on("CMAKE_FIND_PACKAGE_TARGETS_GLOBAL");
        Ok(request)
    }

    fn read(&mut self, interp: &mut Interp, words: &[Value]) -> Outcome<Unchecked> {
        let (mut words, mut list, mut unchecked) =
            (words.iter(), List::Nowhere, Unchecked::default());
        while let Some(word) = words.next() {
            if let Some(next) = self.config_keyword(word.word()) {
                unchecked.config_word.get_or_insert_with(|| word.clone());
                list = next;
                continue;
            }
            let before = std::mem::replace(&mut list, List::Nowhere);
            match word.word() {
                "QUIET" => self.quiet = true,
                "EXACT" => self.exact = true,
                "GLOBAL" => self.global = true,
                "MODULE" => unchecked.module = true,
                "NO_POLICY_SCOPE" => self.no_policy_scope = true,
                "BYPASS_PROVIDER" => self.bypass_provider = true,
                "COMPONENTS" => list = List::Components { required: true },
                "OPTIONAL_COMPONENTS" => list = List::Components { required: false },
                "REQUIRED" => {
                    (self.required, list) =
                        (Some(word.clone()), List::Components { required: true })
                }
                "OPTIONAL"
                    if interp.has(Feature::FindRequired) || matches!(before, List::Nowhere) =>
                {
                    interp.use_feature(Feature::FindRequired)?;
                    (self.optional, list) = (true, List::Components { required: true });
                }
                "UNWIND_INCLUDE" => {
                    interp.use_feature(Feature::UnwindInclude)?;
                    if interp.state.packages.roots.is_empty() {
                        bail!("UNWIND_INCLUDE belongs in a file that another find_package() loads");
                    }
                    self.unwind_include = true;
                }
                "REGISTRY_VIEW" => {
                    (self.registry_view, list) = (words.next().cloned(), before);
                    self.options.take_registry_view(self.registry_view.as_ref())?;
                }
                _ => {
                    list = before;
                    self.push(list, word, &mut unchecked)?;
                }
            }
        }
        Ok(unchecked)
    }

    /// Takes a keyword of the full signature, and tells where the words after it go.
    fn config_keyword(&mut self, word: &str) -> Option<List> {
        Some(match word {
            "NAMES" => List::Names,
            "CONFIGS" => List::Configs,
            "HINTS" => List::Hints,
            "PATHS" => List::Paths,
            "PATH_SUFFIXES" => List::Suffixes,
            "CONFIG" | "NO_MODULE" | "NO_CMAKE_BUILDS_PATH" => List::Nowhere,
            _ if self.options.take_switch(word) => List::Nowhere,
            _ => return None,
        })
    }

    fn push(&mut self, list: List, word: &Value, unchecked: &mut Unchecked) -> Outcome {
        match list {
            List::Components { required } => {
                self.components.push(Component { name: word.clone(), required })
            }
            List::Names => self.names.push(word.clone()),
            List::Configs
                if word.iter().any(|it| b":/\\".contains(it)) || !word.ends_with(b".cmake") =>
            {
                bail!("CONFIGS takes names of .cmake files without a folder, not `{word}`")
            }
            List::Configs => self.configs.push(word.clone()),
            List::Hints => self.options.hints.push(word.clone()),
            List::Paths => self.options.paths.push(word.clone()),
            List::Suffixes => self.options.add_suffix(word),
            List::Nowhere
                if unchecked.version.is_none() && word.first().is_some_and(u8::is_ascii_digit) =>
            {
                unchecked.version = Some(word.clone());
            }
            List::Nowhere => bail!(
                "`{word}` is neither a keyword nor a version; a component needs COMPONENTS before it"
            ),
        }
        Ok(())
    }

    fn check_components(&self) -> Outcome {
        let is_optional =
            |name: &Value| self.components.iter().any(|it| !it.required && it.name == *name);
        match self.components.iter().find(|it| it.required && is_optional(&it.name)) {
            Some(both) => {
                bail!("the component {} is given as both required and optional", both.name)
            }
            None => Ok(()),
        }
    }

    /// Inside its own Find module, a call takes over what it does not say from the outer one.
    fn settle_version(&mut self, interp: &mut Interp, mut version: Option<Value>) -> Outcome {
        if self.exact && version.is_none() {
            self.exact = false;
            interp.warn_author("EXACT is ignored, because no version is given");
        }
        if interp.is_on(self.variable("_FIND_MODULE")) {
            if version.is_none() {
                version = interp.non_empty(self.variable("_FIND_VERSION_COMPLETE")).cloned();
                self.exact = interp.is_on(self.variable("_FIND_VERSION_EXACT"));
            }
            self.forwarded_components = interp.value(self.variable("_FIND_COMPONENTS"));
        }
        self.version = version.map(VersionRequest::parse).transpose()?;
        if self.exact && self.version.as_ref().is_some_and(|it| it.max.is_some()) {
            bail!("EXACT cannot go with a range of versions");
        }
        Ok(())
    }

    fn settle_required(&mut self, interp: &mut Interp) -> Outcome {
        if self.required.is_some() && self.optional {
            bail!("REQUIRED and OPTIONAL contradict each other");
        }
        let switch = cat!("CMAKE_REQUIRE_FIND_PACKAGE_", self.name);
        match (interp.is_on(&switch), &self.required) {
            (true, Some(_)) => {
                interp.warn(format!("{switch} changes nothing: the call says REQUIRED"))
            }
            (true, None) => self.required = Some(switch),
            (false, None)
                if !self.optional
                    && interp.has(Feature::FindRequired)
                    && interp.is_on("CMAKE_FIND_REQUIRED") =>
            {
                self.required = Some("CMAKE_FIND_REQUIRED".into());
            }
            (false, _) => {}
        }
        Ok(())
    }

    /// The value of `<Pkg>_FIND_COMPONENTS`.
    pub fn component_list(&self) -> Value {
        match &self.components[..] {
            [] => self.forwarded_components.clone(),
            own => list::join(own.iter().map(|it| &it.name)),
        }
    }
}
