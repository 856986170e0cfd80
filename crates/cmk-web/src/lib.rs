//! The playground's engine: a project and a question come in as JSON, and the answer goes out so.
//! The page that asks is in `site/`.

mod answer;
#[cfg(any(target_arch = "wasm32", clippy))]
mod exports;
mod machine;
mod place;
mod transcript;
mod why;

pub use answer::answer;
