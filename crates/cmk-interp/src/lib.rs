//! The evaluator's core: scopes, cache, policies, call stack, control flow, properties and
//! targets, and the command table. Knows no package by name, and no compiler.
//!
//! Internal to cmk-eval: this API may change in any release.

#[macro_use]
mod stop;
#[macro_use]
pub mod keywords;

mod audience;
pub mod build;
mod builtins;
mod cache;
mod command;
mod condition;
mod diagnostic;
mod dialect;
mod directory;
mod expand;
mod files;
mod flow;
mod gate;
mod interp;
pub mod limits;
mod listfile;
mod loading;
mod machine;
mod macro_arguments;
mod matching;
mod policy;
mod preamble;
mod properties;
pub mod registry;
mod scopes;
mod stack;
pub mod state;
mod symbol;
mod target;
mod template;
mod trace;
mod variables;
mod watch;

// Commands take all that they need from this crate.
pub use cmk_host::{self as host, Host};
pub use cmk_report::run::*;
pub use cmk_syntax::decode;

pub use self::cache::CacheEntry;
pub use self::command::Builtin;
pub use self::dialect::{Dialect, Feature};
pub use self::directory::{Directory, DirectoryId};
pub use self::files::Include;
pub use self::gate::Gate;
pub use self::interp::{DebugFind, Interp, Mode, Services, Settings};
pub use self::listfile::{Invocation, Listfile};
pub use self::policy::unset_notice;
pub use self::properties::Properties;
pub use self::stack::{CallStack, Origin};
pub use self::stop::{Outcome, Problem, Stop};
pub use self::target::{Target, TargetId};
pub use self::trace::Trace;
