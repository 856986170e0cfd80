//! What a run tells, as plain data: the finished [`Report`], and in [`run`] its events.
//!
//! Internal to cmk-eval, but for the types that `cmk` re-exports, which are promised for ever.
#![warn(missing_docs)]

pub mod details;
mod flags;
mod json;
mod report;
pub mod run;
mod text;

pub use flags::{Flags, IncludeDir, Link, OwnFlags};
pub use report::{
    Author, CacheEntry, Diagnostic, HeldChange, Location, Package, PackageMode, QueryAnswer,
    Report, Severity, Target, Variable,
};
pub use text::Text;

/// The version of the JSON reports. Keys may be added under it, never removed.
pub const SCHEMA: u32 = 1;

/// Writes a `#[non_exhaustive]` struct of this crate as a literal, which other crates otherwise cannot.
#[macro_export]
macro_rules! record {
    ($kind:ident { $($field:ident: $value:expr),* $(,)? }) => {{
        let mut record = $kind::default();
        $(record.$field = $value;)*
        record
    }};
}
