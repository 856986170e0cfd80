//! One-file cases: reading them, running them on either engine, and judging the result.

pub mod coverage;
mod diff;
mod engine;
mod format;
mod judge;
mod memory;
mod probe;
mod registry;
mod stage;
mod subjects;
mod suite;
mod transcript;

pub use diff::{DiffLine, Side};
pub use engine::Engine;

pub use format::{Case, Kind};
pub use judge::Mismatch;
pub use subjects::Subjects;
pub use suite::{Judged, Runner, Verdict, discover};

#[derive(Debug, thiserror::Error)]
pub enum CaseError {
    #[error("line {line}: {message}")]
    Format { line: usize, message: String },
    #[error("{0}")]
    Setup(String),
    #[error("cannot lay out the case's files: {0}")]
    Io(#[from] std::io::Error),
}
