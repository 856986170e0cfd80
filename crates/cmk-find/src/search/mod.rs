//! What all find commands share: the steps that give places, the switches, find roots and the disk.

mod disk;
mod options;
mod roots;
mod steps;

pub use disk::Disk;
pub use options::{Options, Order, is_registry_view, library_width};
pub use roots::{Ignored, reroot};
pub use steps::{Sources, platform_prefixes};
