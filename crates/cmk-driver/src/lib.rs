//! Assembles one evaluation from a [`Plan`], and runs it. Renders nothing.
//!
//! Internal to cmk-eval: this API may change in any release.

mod cache_file;
mod effects;
mod plan;
mod session;
pub mod stage;
mod startup;
mod trial;

pub use cmk_commands::scripting::tools;
pub use cmk_find::DebugFind;
pub use effects::Effects;
pub use plan::{CacheStep, Modules, Plan, Subject};
pub use session::{Session, SetupError, Silent, replace_file};
