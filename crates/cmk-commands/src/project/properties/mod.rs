//! The commands that define, set and get properties.

mod define;
mod edit;
mod get;
mod owner;
mod set;
mod shorthands;
mod target;

pub use define::define_property;
pub use edit::Edit;
pub use get::{get_property, property_of};
pub use set::set_property;
pub use shorthands::*;
