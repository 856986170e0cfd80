//! Linux, macOS and their kin.

pub mod children;
pub mod facts;
pub mod files;
pub mod interrupt;
pub mod launch;
pub mod pipes;
