//! What a run tells while it goes on. Internal to cmk-eval: none of it is re-exported by `cmk`.
#![allow(missing_docs)]

pub mod category;
mod console;
mod diagnostic;
mod event;
pub mod find_event;
mod kinds;
mod place;
mod policy;
mod policy_names;

pub use cmk_host::Stream;

pub use self::console::{Console, LogLevel, Setup, Silent};
pub use self::diagnostic::{Code, Diagnostic, Severity};
pub use self::event::{Departure, Event, Observer, RawArgument, Scope};
pub use self::kinds::{CacheType, TargetKind, Visibility};
pub use self::place::{Author, Place, Position};
pub use self::policy::{Policies, Policy, PolicyStatus};
