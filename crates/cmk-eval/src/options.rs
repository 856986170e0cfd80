//! The options that every evaluating sub-command shares.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgMatches, Args};
use cmk_driver::{CacheStep, DebugFind, Modules, Request, Subject};
use cmk_report::run::LogLevel;
use cmk_values::{Value, cat};

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub struct Evaluation {
    /// Set a cache entry
    #[arg(short = 'D', value_name = "NAME[:TYPE]=VALUE")]
    define: Vec<PathBuf>,
    /// Remove the cache entries that match
    #[arg(short = 'U', value_name = "GLOB")]
    undefine: Vec<PathBuf>,
    /// Run a script that fills the cache first
    #[arg(short = 'C', value_name = "FILE")]
    preload: Vec<PathBuf>,
    /// Switch warnings, as in -Wno-dev or -Werror=deprecated
    #[arg(short = 'W', value_name = "WARNING")]
    warning: Vec<PathBuf>,
    /// Keep the build folder and its cache here [default: a temporary folder]
    #[arg(short = 'B', value_name = "DIR", overrides_with = "build_dir")]
    build_dir: Option<PathBuf>,
    /// Start from the cache of a build folder, and change nothing there
    #[arg(long, value_name = "DIR")]
    cache_from: Option<PathBuf>,
    /// The generator that scripts see; nothing is generated
    #[arg(short = 'G', value_name = "NAME", overrides_with = "generator")]
    generator: Option<String>,
    /// Set CMAKE_INSTALL_PREFIX
    #[arg(long, value_name = "DIR")]
    install_prefix: Option<PathBuf>,
    /// A toolchain file
    #[arg(long, value_name = "FILE")]
    toolchain: Option<PathBuf>,
    /// The folder that holds CMake's Modules/, or `none` for the embedded modules
    /// [default: $CMK_CMAKE_ROOT, else that of the cmake on PATH]
    #[arg(long, value_name = "DIR")]
    cmake_root: Option<PathBuf>,
    /// Let scripts change files outside the build folder
    #[arg(long)]
    allow_writes: bool,
    /// Start no child process, not even the compiler
    #[arg(long)]
    no_exec: bool,
    /// End the run, and say where it was, after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Neither read nor keep facts about compilers between runs
    #[arg(long)]
    no_cache: bool,
    /// Show messages down to ERROR, WARNING, NOTICE, STATUS, VERBOSE, DEBUG or TRACE
    #[arg(long, alias = "loglevel", value_name = "LEVEL", value_parser = log_level)]
    log_level: Option<LogLevel>,
    /// Put CMAKE_MESSAGE_CONTEXT before messages
    #[arg(long)]
    log_context: bool,
    /// Log the search of every find command
    #[arg(long)]
    debug_find: bool,
    /// Log the search for these packages, and the searches in their files
    #[arg(long, value_name = "PKG,...", value_delimiter = ',')]
    debug_find_pkg: Vec<String>,
    /// Log the searches that set these variables
    #[arg(long, value_name = "VAR,...", value_delimiter = ',')]
    debug_find_var: Vec<String>,
    #[arg(long, hide = true, overrides_with = "no_warn_unused_cli")]
    no_warn_unused_cli: bool,
    #[command(flatten)]
    tracing: crate::trace_options::Tracing,
}

fn log_level(name: &str) -> Result<LogLevel, &'static str> {
    LogLevel::parse(name.as_bytes())
        .ok_or("the levels are ERROR, WARNING, NOTICE, STATUS, VERBOSE, DEBUG and TRACE")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse().ok().filter(|&number: &f64| number > 0.0);
    number
        .and_then(|it| Duration::try_from_secs_f64(it).ok())
        .ok_or("give a number of seconds above 0")
}

pub fn value(path: impl AsRef<Path>) -> Value {
    path.as_ref().into()
}

/// Reads `--cmake-root`.
pub fn modules(root: Option<&Path>) -> Modules {
    root.map_or(Modules::Automatic, |root| Modules::named(&value(root)))
}

impl Evaluation {
    /// `matches` are those of the sub-command: they tell the order of `-D`, `-U`, `-C` and `-W`.
    pub fn request(&self, subject: Subject, matches: &ArgMatches) -> Request {
        let placed = |id: &str, words: &[PathBuf], step: fn(Value) -> CacheStep| -> Vec<_> {
            matches
                .indices_of(id)
                .into_iter()
                .flatten()
                .zip(words.iter().map(value).map(step))
                .collect()
        };
        let mut steps = [
            placed("define", &self.define, CacheStep::Define),
            placed("undefine", &self.undefine, CacheStep::Remove),
            placed("preload", &self.preload, CacheStep::Preload),
            placed("warning", &self.warning, CacheStep::Warning),
        ]
        .concat();
        let prefix =
            self.install_prefix.iter().map(|it| cat!("CMAKE_INSTALL_PREFIX:PATH=", value(it)));
        steps.extend(prefix.map(|entry| (0, CacheStep::Define(entry))));
        steps.sort_by_key(|(index, _)| *index);
        Request {
            modules: modules(self.cmake_root.as_deref()),
            build_dir: self.build_dir.as_ref().map(value),
            cache_from: self.cache_from.as_ref().map(value),
            cache_steps: steps.into_iter().map(|(_, step)| step).collect(),
            generator: self.generator.as_ref().map(value),
            toolchain: self.toolchain.as_ref().map(value),
            log_level: self.log_level,
            log_context: self.log_context,
            debug_find: DebugFind {
                all: self.debug_find,
                packages: self.debug_find_pkg.iter().map(value).collect(),
                variables: self.debug_find_var.iter().map(value).collect(),
            },
            trace: self.tracing.trace(),
            allow_writes: self.allow_writes,
            no_exec: self.no_exec,
            timeout: self.timeout,
            no_cache: self.no_cache,
            own_program: own_program(),
            ..Request::new(subject)
        }
    }
}

/// What scripts start as `CMAKE_COMMAND` where no installation gives one.
pub fn own_program() -> Value {
    cmk_native::own_program().unwrap_or("cmk-eval".into())
}
