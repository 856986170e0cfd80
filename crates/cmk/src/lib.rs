//! Evaluates CMake projects and packages as CMake would, without CMake and without generating a
//! build system. An [`Evaluation`] goes in, and a [`Report`] comes out. Nothing is printed.
//!
//! ```
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("GreetConfig.cmake"), "set(Greet_WORD hello)")?;
//! std::fs::write(
//!     folder.path().join("CMakeLists.txt"),
//!     "cmake_minimum_required(VERSION 3.25)\nproject(App NONE)\nfind_package(Greet REQUIRED)",
//! )?;
//!
//! let report = cmk::Evaluation::new().define("Greet_DIR", folder.path()).project(folder.path())?;
//!
//! assert!(report.ok && report.packages[0].found);
//! assert_eq!(report.variable("Greet_WORD").unwrap().value.as_str(), Some("hello"));
//! # Ok(()) }
//! ```

#![warn(missing_docs)]

mod cargo;
mod choice;
mod consumer;
mod evaluation;
mod flags;
mod gather;
mod json;
mod query;
mod report;
mod text;

pub use evaluation::{Error, Evaluation};
pub use flags::{Flags, IncludeDir, Link};
pub use query::{Found, Language, Query};
pub use report::{
    Author, CacheEntry, Diagnostic, HeldChange, Location, Package, PackageMode, Report, Severity,
    Target, Variable,
};
pub use text::Text;
