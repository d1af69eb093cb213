//! Rectangles onto sheets.

mod instance;
mod packing;

pub use instance::{Cuts, Instance2d, Item2d, Stock2d};
pub use packing::{Packing2d, Pattern2d, Placement};
