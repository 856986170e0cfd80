//! Bytes to a tree with spans. Knows nothing of evaluation.
//!
//! Internal to cmk-eval: this API may change in any release.

pub mod doubt;
mod encoding;
mod error;
mod lexer;
mod parser;
mod skim;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    listfile
);

pub use encoding::{Decoded, decode};
pub use error::{SyntaxError, SyntaxErrorKind};
pub use parser::parse;
pub use tree::{Argument, Command, Delimiter, Span, Tree};
