//! A run, kept: entries in the order of events, inside frames that nest.

mod conditions;
mod listfile;
mod nesting;
mod obstacles;
mod queries;
mod recorder;
mod searches;
mod switches;
mod targets;
mod walk;
mod words;
mod writes;

use crate::pkg_config::PkgConfigCall;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use cmk_driver::{Evaluated, Listeners, Request, SetupError};
use cmk_host::Host;
use cmk_report::run::{Author, CacheType, Diagnostic, Policies, Setup, TargetKind, Visibility};
use cmk_values::{Map, Value};

pub use self::listfile::Listfile;
pub use self::queries::is_bookkeeping;
use self::recorder::Recorder;
pub use self::searches::{Call, Candidate, Item};
pub use self::targets::Fault;
pub use self::walk::{Read, Root, SETTERS};
pub use self::words::{Location, listed, policy_summary};

/// Recording stops after this many events, or this many bytes of values.
const MOST_ENTRIES: usize = 2_000_000;
const MOST_BYTES: usize = 256 << 20;
/// A longer value is kept by its start.
const LONGEST_VALUE: usize = 8192;

/// An index into [`Recording::frames`]. Frames are numbered as they open.
pub type FrameId = usize;
/// The run as a whole, which is also the outermost variable scope.
pub const ROOT: FrameId = 0;

/// Stands for the start-up, where no command runs.
pub const NO_COMMAND: usize = usize::MAX;

/// A line of a file. File 0 is no file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Spot {
    pub file: u32,
    pub line: u32,
}

pub struct File {
    pub path: Value,
    pub parsed: Option<Listfile>,
    /// Whether it is one of CMake's own modules, or an embedded one.
    pub standard: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FrameKind {
    Run,
    Directory,
    Function,
    Macro,
    Block,
    Include,
    FindModule,
    ConfigFile,
    VersionFile,
    /// A scope that a command opens for itself.
    Private,
    /// A `find_package` call, by its index in [`Recording::calls`].
    Package(usize),
}

impl FrameKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Run | Self::Directory => "directory",
            Self::Function => "function",
            Self::Macro => "macro",
            Self::Block => "block",
            Self::Include => "include",
            Self::FindModule => "Find module",
            Self::ConfigFile => "Config file",
            Self::VersionFile => "version file",
            Self::Private => "private scope",
            Self::Package(_) => "package",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Normal,
    Return,
    /// Cut short by a failed `UNWIND_INCLUDE` further in.
    Unwound,
    /// `break()` or `continue()`.
    Jump,
    Error,
}

pub struct Frame {
    pub kind: FrameKind,
    /// The function, macro, file or package.
    pub name: Value,
    pub parent: FrameId,
    /// The frame whose variable scope it writes to: itself, if it opens one.
    pub scope: FrameId,
    pub own_policies: bool,
    /// Whether it runs for `project()` or the start-up.
    pub platform: bool,
    /// The file that its commands stand in.
    pub file: u32,
    /// The indexes of its `Enter` and `Leave` entries.
    pub start: usize,
    pub end: usize,
    pub ending: Ending,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Here,
    ParentScope,
    /// `find_package` puts back what was there before the call.
    Restored,
    Cache(Option<CacheType>),
}

pub struct Write {
    pub name: Value,
    pub value: Option<Value>,
    /// What the written scope, or the cache, held until then.
    pub before: Option<Value>,
    pub scope: FrameId,
    pub reach: Reach,
}

impl Write {
    pub fn is_cache(&self) -> bool {
        matches!(self.reach, Reach::Cache(_))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PolicyCause {
    Set,
    /// A function or macro brings the policies of its definition.
    Definition,
    ScopeEnded,
}

pub enum What {
    /// With its arguments expanded. `span` is where it stands in its file.
    Command {
        name: Value,
        arguments: Box<[Value]>,
        span: (u32, u32),
        last_line: u32,
    },
    Branch(bool),
    Enter(FrameId),
    Leave(FrameId),
    Write(Write),
    Environment {
        name: Value,
        value: Option<Value>,
    },
    Policies(Box<Policies>, PolicyCause),
    PolicyScope {
        pushed: bool,
    },
    Target {
        name: Value,
        kind: TargetKind,
        visibility: Visibility,
    },
    Alias {
        name: Value,
        target: Value,
    },
    Property {
        target: Value,
        name: Value,
        value: Option<Value>,
    },
    /// Config mode has its prefixes, in this call.
    Prefixes(usize),
    Tried(Value),
    /// A call, and an index into its candidates.
    Candidate(usize, usize),
    /// The end of a `find_file` or the like, by its index in [`Recording::items`].
    Item(usize),
    /// A trial build that failed.
    Trial {
        log: Value,
    },
    /// A child that failed.
    Child {
        command: Box<[Value]>,
        said: Value,
    },
    Unwinding,
    Printed(Value),
    Diagnostic(Box<Diagnostic>),
}

pub struct Entry {
    pub what: What,
    pub at: Spot,
    pub frame: FrameId,
    /// An index into [`Recording::authors`].
    pub author: u32,
    /// The index of the innermost command that was running, or [`NO_COMMAND`].
    pub command: usize,
}

pub struct Recording {
    pub(crate) setup: Setup,
    pub(crate) files: Vec<File>,
    pub(crate) frames: Vec<Frame>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) authors: Vec<Author>,
    /// For each variable, the indexes of its writes.
    pub(crate) writes: Map<Value, Vec<usize>>,
    pub(crate) calls: Vec<Call>,
    pub(crate) items: Vec<Item>,
    /// Each with the frame of its macro.
    pub(crate) pkg_config: Vec<(FrameId, PkgConfigCall)>,
    /// For each command, the variables that it looked at.
    pub(crate) reads: BTreeMap<usize, Vec<Read>>,
    /// For each variable, how many entries there were when it was last looked at.
    pub(crate) last_reads: Map<Value, usize>,
    /// For each condition, the indexes of its outcomes.
    branches: Map<Spot, Vec<usize>>,
    /// For each command that searched, tried or started something, what failed; `None` if nothing did.
    outcomes: Map<usize, Option<Root>>,
    /// The entries that `option()` and `set(CACHE)` declare, each with its command.
    pub(crate) options: Map<Value, usize>,
    /// Made when a question first needs it.
    written_commands: OnceCell<conditions::WrittenCommands>,
    /// Whether a limit stopped the recording before the run ended.
    pub(crate) truncated: bool,
    pub(crate) failed: bool,
}

impl Recording {
    /// Evaluates a request. Searches for the package `survey` also list the copies that they hide;
    /// with an empty name, all do.
    pub fn of(
        request: &Request,
        host: Rc<dyn Host>,
        listeners: Listeners,
        survey: Option<Value>,
    ) -> Result<(Self, Evaluated), SetupError> {
        let recorder = Rc::new(RefCell::new(Recorder::new(Self::empty(), survey)));
        let evaluated =
            cmk_driver::evaluate(request, host, listeners.observed_by(recorder.clone()))?;
        let recording = recorder.borrow_mut().finish(Self::empty());
        Ok((Self { failed: !evaluated.report.ok, ..recording }, evaluated))
    }

    fn empty() -> Self {
        let run = Frame {
            kind: FrameKind::Run,
            name: Value::new(),
            parent: ROOT,
            scope: ROOT,
            own_policies: false,
            platform: false,
            file: 0,
            start: 0,
            end: usize::MAX,
            ending: Ending::Normal,
        };
        Self {
            setup: Setup::default(),
            files: vec![File { path: Value::new(), parsed: None, standard: false }],
            frames: vec![run],
            entries: Vec::new(),
            authors: Vec::new(),
            writes: Map::default(),
            calls: Vec::new(),
            items: Vec::new(),
            pkg_config: Vec::new(),
            reads: BTreeMap::new(),
            last_reads: Map::default(),
            branches: Map::default(),
            outcomes: Map::default(),
            options: Map::default(),
            written_commands: OnceCell::new(),
            truncated: false,
            failed: false,
        }
    }

    /// What to tell the reader if the recording is not whole.
    pub fn limit_notice(&self) -> Option<String> {
        let limit = format!("{MOST_ENTRIES} events or {} MiB of values", MOST_BYTES >> 20);
        let notice = format!("Only the start of the run is recorded: the limit is {limit}.");
        self.truncated.then_some(notice)
    }
}
