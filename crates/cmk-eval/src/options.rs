//! The options that every evaluating sub-command shares.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgMatches, Args};
use cmk_driver::presets::{self, Choice, PresetError};
use cmk_driver::{CacheStep, DebugFind, Modules, Request, Subject};
use cmk_native::machine;
use cmk_report::run::LogLevel;
use cmk_values::{Value, cat};

use crate::render;

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub struct Evaluation {
    /// Take the options of a configure preset; other options override them
    #[arg(long, value_name = "NAME", overrides_with = "preset", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    preset: Option<String>,
    /// List the project's presets that can be used here, and stop
    #[arg(long, value_name = "KIND", num_args = 0..=1, require_equals = true, default_missing_value = "configure")]
    #[arg(value_parser = ["configure", "build", "test", "package", "workflow", "all"])]
    list_presets: Option<String>,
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
    /// Neither use nor keep what other runs have learnt of compilers and trial builds
    #[arg(long)]
    no_cache: bool,
    #[command(flatten)]
    pub jobs: crate::jobs::Jobs,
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

/// A word of the command line, as it was given.
pub fn value(word: impl AsRef<Path>) -> Value {
    word.as_ref().as_os_str().into()
}

/// Reads `--cmake-root`.
pub fn modules(root: Option<&Path>) -> Modules {
    root.map_or(Modules::Automatic, |root| Modules::named(&value(root)))
}

impl Evaluation {
    pub fn preset_of(&self, project: &Value) -> Option<Choice> {
        self.preset.as_ref().map(|name| Choice { name: value(name), project: project.clone() })
    }

    /// The list that `--list-presets` asks for, if it is given.
    pub fn preset_list(&self, project: Option<&Path>) -> Result<Option<String>, PresetError> {
        let Some(kind) = &self.list_presets else { return Ok(None) };
        let mut all = presets::list(&*machine(), &project.map_or(".".into(), value))?;
        all.retain(|preset| kind == "all" || kind == preset.kind.name());
        Ok(Some(render::presets::list(&all)))
    }

    /// Says that a project has presets and none is chosen, or what becomes of its build folder.
    pub fn note_presets(&self, project: Option<&Path>) {
        let (host, project) = (machine(), project.map_or(".".into(), value));
        if self.cache_from.is_some() {
            return;
        }
        match self.preset_of(&project).map(|choice| choice.read(&*host)) {
            None if presets::exist(&*host, &project) => render::presets::note_none_chosen(),
            Some(Ok(chosen)) if self.build_dir.is_none() => {
                chosen.binary_dir().inspect(|it| render::presets::note_build_folder(&*host, it));
            }
            _ => {}
        }
    }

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
            preset: self.preset.as_ref().map(|name| Choice::for_subject(value(name), &subject)),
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
            jobs: self.jobs.given(),
            own_program: own_program(),
            ..Request::new(subject)
        }
    }
}

/// What scripts start as `CMAKE_COMMAND` where no installation gives one.
pub fn own_program() -> Value {
    cmk_native::own_program().unwrap_or("cmk-eval".into())
}
