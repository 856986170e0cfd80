//! What all find commands share: the steps that give places, the switches, find roots and the disk.

mod disk;
mod options;
mod registry;
mod roots;
mod steps;

pub use disk::Disk;
pub use options::{Options, Order, library_width};
pub use roots::{Ignored, reroot};
pub use steps::{Sources, platform_prefixes};
