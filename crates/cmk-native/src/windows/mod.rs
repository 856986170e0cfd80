//! Windows.

mod api;
pub mod children;
pub mod console;
pub mod facts;
pub mod files;
pub mod interrupt;
pub mod launch;
pub mod pipes;
pub mod registry;
