//! Evaluates CMake projects and packages as CMake would, without CMake and without generating a
//! build system. An [`Evaluation`] goes in, and a [`Report`] comes out. Nothing is printed.
//! [`Evaluation::find`] gives one package with its flags, as a build script needs them.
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
//! assert!(report.ok && report.package("Greet").unwrap().found);
//! assert_eq!(report.variable("Greet_WORD").unwrap().value.as_str(), Some("hello"));
//! # Ok(()) }
//! ```
//!
//! It is not a sandbox: child processes run unconfined, unless [`Evaluation::allow_processes`]
//! turns them off. Evaluations share no state, and may run on several threads at once.

#![warn(missing_docs)]

mod cargo;
mod error;
mod evaluation;
mod query;

#[doc(inline)]
pub use cmk_report::{
    Author, CacheEntry, Diagnostic, Flags, HeldChange, IncludeDir, Link, Location, Package,
    PackageMode, Report, Severity, Target, Text, Variable,
};
pub use error::{Error, ErrorKind};
pub use evaluation::Evaluation;
pub use query::{Found, Language, Query};
