//! What to evaluate, and under which options. Paths may be relative to the host's working folder.

use std::time::Duration;

use cmk_host::Host;
use cmk_interp::{DebugFind, LogLevel, Trace};
use cmk_modules::{ModuleTree, TreeError};
use cmk_values::{Value, cat, path};

use crate::{PackageQuery, Wants};

/// What is evaluated.
#[derive(Debug, Clone)]
pub enum Subject {
    /// Nothing: only the options take effect, as in script mode.
    Empty,
    /// A folder with a `CMakeLists.txt`.
    Project(Value),
    /// Script mode. `arguments` become `CMAKE_ARGV<n>`.
    Script { file: Value, arguments: Vec<Value> },
    /// Code to run inside a project that enables C and CXX and asks for CMake 3.25.
    Code(Value),
}

impl Subject {
    /// What a path on the command line means: a project, or a lone file to include in one.
    pub fn at(host: &dyn Host, given: &[u8]) -> Self {
        let full = host.absolute(given);
        if host.is_file(&full) && path::name(&full) != b"CMakeLists.txt" {
            Self::Code(cat!("include(", cmk_values::quote::argument(&full), ")\n"))
        } else {
            Self::Project(full)
        }
    }
}

/// Which standard modules serve.
#[derive(Debug, Clone, Default)]
pub enum Modules {
    /// Those that `CMK_CMAKE_ROOT` names, else those of the `cmake` on `PATH`, else the embedded.
    #[default]
    Automatic,
    Embedded,
    At(Value),
}

impl Modules {
    pub fn locate(&self, host: &dyn Host) -> Result<ModuleTree, TreeError> {
        match self {
            Self::Embedded => Ok(ModuleTree::embedded()),
            Self::At(root) => ModuleTree::at(host, &host.absolute(root)),
            Self::Automatic => {
                let environment = host.environment();
                if let Some(root) =
                    environment.get(&b"CMK_CMAKE_ROOT"[..]).filter(|root| !root.is_empty())
                {
                    return Self::named(root).locate(host);
                }
                let found = environment
                    .get(&b"PATH"[..])
                    .and_then(|search| ModuleTree::on_path(host, search));
                Ok(found.unwrap_or_else(ModuleTree::embedded))
            }
        }
    }

    /// Reads a value of `--cmake-root`.
    pub fn named(root: &Value) -> Self {
        if *root == "none" { Self::Embedded } else { Self::At(root.clone()) }
    }
}

/// One `-D`, `-U`, `-C` or `-W`. They take effect in order.
#[derive(Debug, Clone)]
pub enum CacheStep {
    /// `NAME=VALUE` or `NAME:TYPE=VALUE`.
    Define(Value),
    /// A glob of names.
    Remove(Value),
    Preload(Value),
    /// What follows `-W`, such as `no-dev`.
    Warning(Value),
}

/// All that a run is to do, said up front.
#[derive(Debug, Clone)]
pub struct Request {
    pub subject: Subject,
    pub wants: Wants,
    pub modules: Modules,
    /// Kept, with its cache. Without it the build folder is temporary.
    pub build_dir: Option<Value>,
    /// A build folder whose cache the run starts from, and does not change.
    pub cache_from: Option<Value>,
    pub cache_steps: Vec<CacheStep>,
    /// Its options count where the request has none of its own.
    pub preset: Option<crate::presets::Choice>,
    pub generator: Option<Value>,
    pub toolchain: Option<Value>,
    pub log_level: Option<LogLevel>,
    pub log_context: bool,
    pub debug_find: DebugFind,
    pub trace: Option<Trace>,
    pub like_cmake: bool,
    /// Without a `build_dir`, take the preset's or the working folder, as CMake's own process does.
    pub builds_in_place: bool,
    pub allow_writes: bool,
    pub no_exec: bool,
    /// Go on past errors, and take a required package that is missing as found.
    pub keeps_going: bool,
    pub timeout: Option<Duration>,
    /// Neither read nor keep facts about compilers, and trial builds, between runs.
    pub no_cache: bool,
    /// How many trial builds may go side by side. By default, one for each processor.
    pub jobs: Option<usize>,
    /// The value of `CMAKE_COMMAND` where no installation gives one.
    pub own_program: Value,
}

impl Request {
    /// With the defaults of the command line.
    pub fn new(subject: Subject) -> Self {
        Self {
            subject,
            wants: Wants::default(),
            modules: Modules::Automatic,
            build_dir: None,
            cache_from: None,
            cache_steps: Vec::new(),
            preset: None,
            generator: None,
            toolchain: None,
            log_level: None,
            log_context: false,
            debug_find: Default::default(),
            trace: None,
            like_cmake: false,
            builds_in_place: false,
            allow_writes: false,
            no_exec: false,
            keeps_going: false,
            timeout: None,
            no_cache: false,
            jobs: None,
            own_program: Value::literal("cmk-eval"),
        }
    }

    /// Makes it the request for one package.
    #[must_use]
    pub fn asking_for(mut self, query: PackageQuery) -> Self {
        self.subject = Subject::Code(query.call());
        if let Some(config) = &query.config {
            self.define("CMAKE_BUILD_TYPE", config);
        }
        self.wants.package = Some(query);
        self
    }

    /// Adds a `-D`.
    pub fn define(&mut self, name: impl AsRef<[u8]>, value: impl AsRef<[u8]>) {
        self.cache_steps.push(CacheStep::Define(cat!(name, "=", value)));
    }
}
