//! What commands remember from one call to the next, by family. It is plain data: the rules on it
//! are with the commands.

pub mod exports;
pub mod install;
mod packages;
mod project;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use cmk_host::Guard;
use cmk_values::random::Generator;
use cmk_values::{Map, Set, Value};

pub use self::packages::{DependencyProvider, KnownFiles, PackageRecord, Packages};
pub use self::project::{Definition, FileToGenerate, Owner, Project, Signature, SystemIncludes};
use crate::trace::Tracer;
use crate::{DirectoryId, Policy, Properties, TargetId};

/// One part for each family of commands.
#[derive(Default)]
pub struct State {
    pub scripting: Scripting,
    pub project: Project,
    pub packages: Packages,
    pub toolchain: Toolchain,
    /// Whether the run goes on past errors, and takes a required package that is missing as found.
    pub keeps_going: bool,
    pub(crate) language: Language,
    pub(crate) global_properties: Properties,
    seen: Set<Occasion>,
}

/// Something that has its effect only the first time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Occasion {
    /// A file passes `include_guard`, for a directory or with `None` for all.
    Guard(Option<DirectoryId>, Value),
    /// A file and line warn of a quoted argument in a condition.
    QuotedWarning(Value, u32),
    /// The variable of an experimental feature is read with this value.
    Gate(&'static str, Value),
    /// A policy warns of a package's root variable in a directory.
    RootWarning(Policy, Value, DirectoryId),
    /// A find command is logged.
    FindLog,
    /// A CPS file makes a target.
    CpsTarget(Value, TargetId),
    /// A test is added without `NAME`; only such a one may be added again.
    UnnamedTest(Value),
}

impl State {
    /// Notes an occasion, and tells whether it is the first of its kind.
    pub fn first_time(&mut self, occasion: Occasion) -> bool {
        self.seen.insert(occasion)
    }

    pub fn has_seen(&self, occasion: &Occasion) -> bool {
        self.seen.contains(occasion)
    }
}

#[derive(Default)]
pub(crate) struct Language {
    /// How many ids have been made up for deferred calls.
    pub deferred_ids: u64,
    /// The texts of the `CHECK_START` messages that wait for their result.
    pub open_checks: Vec<Value>,
    /// Whether the run ends without the running function having failed: by `message(FATAL_ERROR)`,
    /// or by an error inside a block or a file. CMake then reports an open `PUSH` on its way out.
    pub ends_cleanly: bool,
    /// What each open `cmake_diagnostic(PUSH)` has put aside.
    pub saved_actions: Vec<cmk_report::run::category::Actions>,
    /// Runs the `PRINT_` forms of `cmake_language`, which need to know of properties.
    pub printer: Option<crate::Builtin>,
    /// Made when tracing is first asked for, so that other runs have no observer.
    pub tracer: Option<Rc<RefCell<Tracer>>>,
}

/// Emptied by `RELEASE`, or dropped with the function, file or run that owns it.
pub type Lock = RefCell<Option<Guard>>;

/// Of `file` and `string`.
#[derive(Default)]
pub struct Scripting {
    pub locks_by_file: Map<Value, Weak<Lock>>,
    pub locks_of_run: Vec<Rc<Lock>>,
    /// What each pattern with `CONFIGURE_DEPENDS` found, by the options that it had.
    pub watched_globs: Map<(Value, [bool; 3]), Set<Value>>,
    pub random: Option<Generator>,
}

/// Of `project`, `enable_language` and `try_compile`.
#[derive(Default)]
pub struct Toolchain {
    /// The languages whose enabling has begun and not ended.
    pub under_way: Vec<Value>,
    pub in_toolchain_file: bool,
    pub top_level_includes_done: bool,
    /// Whether the build folder has not been configured before.
    pub is_first_run: bool,
    /// Set in the run of a trial project.
    pub trial: Option<Trial>,
    /// What enabling languages does in a trial project, by all that it starts from.
    pub platforms: Map<Value, Rc<Platform>>,
}

/// What a trial project has from the run that asks for it.
#[derive(Default)]
pub struct Trial {
    /// How many trials it stands in, itself included.
    pub depth: u32,
    /// Where the facts of the system and of the compilers are saved.
    pub info_dir: Value,
    pub languages: Vec<Value>,
    /// Whether its `project()` may use `platform`, or else should fill it in.
    pub shares_platform: bool,
    pub platform: Option<Rc<Platform>>,
}

/// What the platform's files have set and unset.
pub struct Platform {
    pub variables: Vec<(Value, Option<Value>)>,
    pub cache: Vec<(Value, Option<Value>)>,
    pub global_properties: Properties,
    pub directory_properties: Properties,
}
