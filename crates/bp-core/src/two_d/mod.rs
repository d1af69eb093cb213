//! Rectangles onto sheets.

mod any;
mod blocks;
mod instance;
mod packing;
mod roll;

pub use blocks::{Block, blocks};
pub use instance::{Cuts, Instance2d, Item2d, Stock2d, first_stage_axes};
pub use packing::{Packing2d, Pattern2d, Placement};
pub use roll::Roll;
