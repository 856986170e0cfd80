//! The evaluator's core: scopes, cache, policies, call stack, control flow, properties and
//! targets; the [`Host`], the event stream and the command table. Knows no package.
//!
//! Internal to cmk-eval: this API may change in any release.

#[macro_use]
mod stop;
#[macro_use]
pub mod keywords;

mod builtins;
mod cache;
mod command;
mod condition;
mod diagnostic;
mod dialect;
mod directory;
mod environment;
mod event;
mod expand;
mod files;
pub mod find_event;
mod flow;
pub mod host;
mod interp;
pub mod limits;
mod listfile;
mod loading;
mod macro_arguments;
mod matching;
mod policy;
mod preamble;
mod properties;
mod scopes;
mod stack;
mod symbol;
mod target;
mod template;
mod trace;
mod variables;
mod watch;

pub use builtins::{DependencyProvider, Unwinding};
pub use cache::{CacheEntry, CacheType};
pub use cmk_syntax::decode;
pub use command::Builtin;
pub use diagnostic::{Console, Diagnostic, LogLevel, Severity, Stream};
pub use dialect::{Dialect, Feature};
pub use directory::{Directory, DirectoryId};
pub use event::{Event, Observer, Scope};
pub use files::Include;
pub use host::Host;
pub use interp::{Interp, Mode, Settings};
pub use listfile::{Invocation, Listfile, RawArgument};
pub use policy::{Policies, Policy, PolicyStatus, unset_notice};
pub use properties::Properties;
pub use stack::{Author, CallStack, Origin, Place};
pub use stop::{Outcome, Problem, Stop};
pub use target::{ImportGlobally, Target, TargetId, TargetKind, Visibility};
pub use trace::Trace;
